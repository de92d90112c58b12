import {
  columnOf,
  fromColumns,
  fromFunction,
  fromRows,
  rowOf,
  transpose,
  zeros,
} from '../../linalg/dense/matrix.ts';
import { seededRandom } from '../../linalg/random.ts';
import type { Matrix } from '../../linalg/types.ts';
import { nonnegativeCompletion } from '../../optimize/factor/completion.ts';
import type { Factors } from '../../optimize/factor/factors.ts';
import { descendNonnegative } from '../../optimize/factor/nonnegative-least-squares.ts';
import { nonnegativeFactorization } from '../../optimize/factor/rank-one-residue.ts';
import type { Result } from '../../optimize/result.ts';
import type { Snapshots } from '../series.ts';
import { bestOfStarts } from './starts.ts';

/** The search works on about this many values. */
const SAMPLE_VALUES = 1.5e5;
const FEWEST_SAMPLED = 600;

/** Each column's weighted sum of squares. */
function columnEnergies({ matrix, weights }: Snapshots): Float64Array {
  const energies = new Float64Array(matrix.columns);
  for (let i = 0; i < matrix.rows; i++) {
    const row = rowOf(matrix, i);
    for (let j = 0; j < row.length; j++) energies[j] += weights[j] * row[j] ** 2 || 0;
  }
  return energies;
}

/**
 * Columns whose plain sums of squares estimate the weighted sums over all nodes. On a large grid
 * they are drawn in proportion to the root of their energy.
 */
function sampleColumns(snapshots: Snapshots): { sample: Matrix; complete: boolean } {
  const { matrix, weights } = snapshots;
  const sizes = columnEnergies(snapshots).map(Math.sqrt);
  const wanted = Math.max(FEWEST_SAMPLED, SAMPLE_VALUES / matrix.rows);
  const complete = sizes.filter((size) => size > 0).length <= wanted;
  const total = sizes.reduce((sum, size) => sum + size, 0);
  const { uniform } = seededRandom(1);

  const chosen: { column: number; factor: number }[] = [];
  sizes.forEach((size, column) => {
    const chance = complete ? Math.sign(size) : Math.min(1, (wanted * size) / total);
    if (uniform() < chance) chosen.push({ column, factor: Math.sqrt(weights[column] / chance) });
  });
  const entry = (i: number, k: number): number =>
    chosen[k].factor * matrix.data[i * matrix.columns + chosen[k].column];
  return { sample: fromFunction(matrix.rows, chosen.length, entry), complete };
}

/** The best nonnegative combination of the rows of `basis` for the known values. NaN if none is. */
function fitKnown(values: Float64Array, basis: Matrix, weights?: Float64Array): Float64Array {
  const { rows: size, columns, data } = basis;
  const gram = zeros(size, size);
  const pull = new Float64Array(size);
  let known = 0;
  for (let i = 0; i < columns; i++) {
    if (Number.isNaN(values[i])) continue;
    known++;
    for (let a = 0; a < size; a++) {
      const weighted = (weights?.[i] ?? 1) * data[a * columns + i];
      pull[a] += weighted * values[i];
      for (let b = 0; b < size; b++) gram.data[a * size + b] += weighted * data[b * columns + i];
    }
  }
  const x = new Float64Array(size);
  descendNonnegative(gram, pull, x, 2000);
  return known > 0 ? x : x.fill(Number.NaN);
}

function shapesFor({ matrix }: Snapshots, amplitudes: Matrix): Matrix {
  const basis = transpose(amplitudes);
  return fromColumns(
    Array.from({ length: matrix.columns }, (_, j) => fitKnown(columnOf(matrix, j), basis)),
  );
}

function amplitudesFor({ matrix, weights }: Snapshots, shapes: Matrix): Matrix {
  return fromRows(
    Array.from({ length: matrix.rows }, (_, i) => fitKnown(rowOf(matrix, i), shapes, weights)),
  );
}

/** Amplitudes times shapes of any form. The amplitudes are found first, and then every node's share. */
export function matrixParts(snapshots: Snapshots, count: number, starts: number): Result<Factors> {
  const { sample, complete } = sampleColumns(snapshots);
  const hasGaps = sample.data.some(Number.isNaN);
  const found = bestOfStarts<Factors>(starts, (options) =>
    hasGaps
      ? nonnegativeCompletion(sample, count, { ...options, tolerance: 1e-4 })
      : nonnegativeFactorization(sample, count, { ...options, tolerance: 1e-7 }),
  );

  const shapes = shapesFor(snapshots, found.solution.left);
  const left = complete ? found.solution.left : amplitudesFor(snapshots, shapes);
  return { ...found, solution: { left, right: shapes } };
}
