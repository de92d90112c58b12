// The factors of a compact operator on one worker's part of an axis.
import type { Axis } from '../grid/grid.ts';
import { slabStart } from '../parallel/team.ts';
import type { FaceOperator, FaceRow } from './face-rows.ts';

/** Sets a row to three weights on the input from row `from`, plus a fourth on the last step's result. */
export interface Step {
  row: number;
  from: number;
  weights: number[];
}

/** The rows of the faces that follow a rank's nodes. */
export function slabRows(axis: Axis, operator: FaceOperator, rank: number): FaceRow[] {
  const start = slabStart(axis.count, rank, axis.team.size);
  const end = Math.min(axis.cells, slabStart(axis.count, rank + 1, axis.team.size));
  return Array.from({ length: end - start }, (_, row) => operator(start + row));
}

function pivotsOf(rows: FaceRow[]): number[] {
  const pivots = [1];
  for (let row = 1; row < rows.length; row++) {
    pivots.push(1 - (rows[row].lower * rows[row - 1].upper) / pivots[row - 1]);
  }
  return pivots;
}

/**
 * The steps of the elimination, then the factors of the back substitution from the last row but
 * one. A long stencil takes several steps, each adding to the one before.
 */
export function factor(rows: FaceRow[]): [Step[], number[]] {
  const pivots = pivotsOf(rows);
  const backwards = rows.every(({ lower }) => lower === 0);
  const steps: Step[] = [];
  for (let done = 0; done < rows.length; done++) {
    const row = backwards ? rows.length - 1 - done : done;
    const { lower, upper, offset, weights } = rows[row];
    const coupling = -(backwards ? upper : lower) / pivots[row];
    for (let k = 0; k < weights.length; k += 3) {
      const three = [k, k + 1, k + 2].map((index) => (weights[index] ?? 0) / pivots[row]);
      steps.push({ row, from: row + offset + k, weights: [...three, k === 0 ? coupling : 1] });
    }
  }
  if (backwards || rows.every(({ upper }) => upper === 0)) return [steps, []];
  return [
    steps,
    rows
      .map(({ upper }, row) => -upper / pivots[row])
      .slice(0, -1)
      .reverse(),
  ];
}

/** How the rows respond to a unit value just before the first, and just after the last. */
export function spikesOf(rows: FaceRow[]): number[][] {
  const pivots = pivotsOf(rows);
  const last = rows.length - 1;
  const respond = (forced: number, force: number): number[] => {
    const values: number[] = [];
    for (const [row, { lower }] of rows.entries()) {
      values.push(
        ((row === forced ? force : 0) - lower * (row > 0 ? values[row - 1] : 0)) / pivots[row],
      );
    }
    for (let row = last - 1; row >= 0; row--)
      values[row] -= (rows[row].upper / pivots[row]) * values[row + 1];
    return values;
  };
  return [respond(0, -rows[0].lower), respond(last, -rows[last].upper)];
}
