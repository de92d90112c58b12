// The small system that couples the ends of all the workers' parts of a line.
import type { Axis } from '../grid/grid.ts';
import { type FaceOperator, solveAugmented } from './face-rows.ts';
import { slabRows, spikesOf } from './factors.ts';

/** A coupling below this is lost in round-off. */
const NEGLIGIBLE = 1e-18;

/** What lies beyond one end of this worker's rows. */
export interface Seam {
  /** The weights on every worker's first and last rows, solved alone, that give the true row beyond. */
  mixture: number[];
  /** How the rows from `start` on respond to that row. */
  start: number;
  spike: number[];
}

export interface Seams {
  before: Seam;
  after: Seam;
  /** How many ranks away the end rows are felt from. */
  reach: number;
}

export function seamsOf(axis: Axis, operator: FaceOperator): Seams {
  const { rank, size } = axis.team;
  const spikes = Array.from({ length: size }, (_, other) =>
    spikesOf(slabRows(axis, operator, other)),
  );
  const lastBefore = (other: number): number => 2 * ((other + size - 1) % size) + 1;
  const firstAfter = (other: number): number => 2 * ((other + 1) % size);

  // Each end row is its local value plus the spikes times the neighbours' end rows.
  const system = Array.from({ length: 2 * size }, (_, end) => {
    const other = end >> 1;
    const [fromStart, fromEnd] = spikes[other].map(
      (spike) => spike[(end % 2) * (spike.length - 1)],
    );
    const row = new Array<number>(4 * size).fill(0);
    row[end] = row[2 * size + end] = 1;
    row[lastBefore(other)] -= fromStart;
    row[firstAfter(other)] -= fromEnd;
    return row;
  });
  const inverse = solveAugmented(system);

  const seam = (end: number, spike: number[]): Seam => {
    const isFelt = (weight: number): boolean => Math.abs(weight) > NEGLIGIBLE;
    const start = Math.max(0, spike.findIndex(isFelt));
    return {
      mixture: inverse[end],
      start,
      spike: spike.slice(start, spike.findLastIndex(isFelt) + 1),
    };
  };
  return {
    before: seam(lastBefore(rank), spikes[rank][0]),
    after: seam(firstAfter(rank), spikes[rank][1]),
    reach: reachOf(inverse),
  };
}

/** A rank's last row serves the rank after it, and its first row the rank before. */
function reachOf(inverse: number[][]): number {
  const size = inverse.length / 2;
  let reach = 1;
  for (const [end, weights] of inverse.entries()) {
    const served = (end >> 1) + (end % 2 ? 1 : -1);
    for (const [other, weight] of weights.entries()) {
      const apart = Math.abs((other >> 1) - served) % size;
      if (Math.abs(weight) > NEGLIGIBLE) reach = Math.max(reach, Math.min(apart, size - apart));
    }
  }
  return reach;
}
