import { eigen } from '../../linalg/dense/eigen.ts';
import { fromFunction } from '../../linalg/dense/matrix.ts';
import { multiply } from '../../linalg/dense/product.ts';
import { pseudoInverse } from '../../linalg/dense/svd.ts';
import type { Matrix } from '../../linalg/types.ts';
import { centred, RESOLVED, significantRank, snapshotEigen } from './correlation.ts';

/** A mode goes as exp((growth + i turn) k) over the frames k. Its conjugate is implied. */
export interface Exponent {
  growth: number;
  /** From 0 to pi. */
  turn: number;
}

const MOST_DELAYS = 32;
const DEFAULT_RANK_LIMIT = 60;

/** The inner products of frames stacked with their successors, `delays` frames in each stack. */
function stacked({ rows, data }: Matrix, delays: number): Matrix {
  const size = rows - delays + 1;
  return fromFunction(size, size, (i, j) => {
    let sum = 0;
    for (let delay = 0; delay < delays; delay++) sum += data[(i + delay) * rows + j + delay];
    return sum;
  });
}

/**
 * The eigenvalues of the dynamic mode decomposition: of the affine map that best advances the
 * leading POD coefficients by one frame. Stacking frames gives a standing wave the two dimensions
 * that it needs to turn in, and the constant term makes the removal of the mean harmless.
 */
export function findExponents(correlation: Matrix, rank?: number): Exponent[] {
  const delays = Math.min(MOST_DELAYS, Math.max(2, Math.floor(correlation.rows / 5)));
  const { values, vectors } = snapshotEigen(centred(stacked(correlation, delays)));
  const steps = vectors.rows - 1;
  const resolved = values.filter((value) => value > RESOLVED * values[0]).length;
  const size = Math.min(
    rank ?? Math.min(DEFAULT_RANK_LIMIT, significantRank(values)),
    resolved,
    steps - 1,
  );
  if (size === 0) return [];

  const coefficient = (step: number, k: number): number => vectors.data[step * vectors.columns + k];
  const before = fromFunction(steps, size + 1, (step, k) =>
    k < size ? coefficient(step, k) : 1 / Math.sqrt(steps),
  );
  const after = fromFunction(steps, size, (step, k) => coefficient(step + 1, k));
  const map = multiply(pseudoInverse(before, 1e-8), after);

  const { real, imaginary } = eigen({
    rows: size,
    columns: size,
    data: map.data.subarray(0, size * size),
  });
  return Array.from(real.keys())
    .filter((k) => imaginary[k] >= 0)
    .map((k) => ({
      growth: Math.log(Math.max(1e-8, Math.hypot(real[k], imaginary[k]))),
      turn: Math.abs(Math.atan2(imaginary[k], real[k])),
    }));
}
