// What the interior-point methods for linear, second-order and semidefinite cones share.
import { type Cholesky, cholesky } from '../linalg/dense/cholesky.ts';
import { copyMatrix } from '../linalg/dense/matrix.ts';
import type { Matrix } from '../linalg/types.ts';

/** The longest step for which `values + step * change` stays nonnegative. It may be Infinity. */
export function stepToBoundary(values: Float64Array, change: Float64Array): number {
  let step = Infinity;
  for (let i = 0; i < values.length; i++) {
    if (change[i] < 0) step = Math.min(step, -values[i] / change[i]);
  }
  return step;
}

/** values + step * change, as a new vector. */
export function stepped(values: Float64Array, step: number, change: Float64Array): Float64Array {
  const result = new Float64Array(values.length);
  for (let i = 0; i < result.length; i++) result[i] = values[i] + step * change[i];
  return result;
}

/**
 * Factors a matrix that is semidefinite but for rounding, as a Schur complement is near a
 * degenerate optimum or with redundant constraints. Its diagonal grows by the least share that
 * works. Undefined if the matrix is clearly indefinite, or not finite.
 */
export function shiftedCholesky(matrix: Matrix): Cholesky | undefined {
  const { rows, data } = matrix;
  const shifted = copyMatrix(matrix);
  for (let share = 1e-15; share < 1e-5; share *= 30) {
    for (let at = 0; at < data.length; at += rows + 1) {
      shifted.data[at] = data[at] === 0 ? 1 : data[at] * (1 + share);
    }
    const factors = cholesky(shifted);
    if (factors) return factors;
  }
  return undefined;
}
