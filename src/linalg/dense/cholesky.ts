import type { Matrix } from '../types.ts';
import { requireLength, requireSquare, zeros } from './matrix.ts';

export interface Cholesky {
  /** L in A = L L'. */
  lower: Matrix;
  solve(b: Float64Array, result?: Float64Array): Float64Array;
}

/** Factors a symmetric matrix from its lower triangle. Undefined unless it is positive definite. */
export function cholesky(matrix: Matrix): Cholesky | undefined {
  requireSquare(matrix);
  const size = matrix.rows;
  const lower = zeros(size, size);
  const { data } = lower;

  for (let i = 0; i < size; i++) {
    const row = i * size;
    for (let j = 0; j <= i; j++) {
      const other = j * size;
      let rest = matrix.data[row + j];
      for (let k = 0; k < j; k++) rest -= data[row + k] * data[other + k];

      if (j < i) data[row + j] = rest / data[other + j];
      else if (rest > 0 && rest < Infinity) data[row + j] = Math.sqrt(rest);
      else return undefined;
    }
  }

  const solve = (b: Float64Array, result: Float64Array = new Float64Array(size)): Float64Array => {
    requireLength(b, size, 'The right-hand side');
    result.set(b);
    return solveLowerTranspose(lower, solveLower(lower, result));
  };
  return { lower, solve };
}

/** Overwrites b with the solution of L x = b. */
export function solveLower({ rows, data }: Matrix, b: Float64Array): Float64Array {
  for (let i = 0; i < rows; i++) {
    let rest = b[i];
    for (let k = 0; k < i; k++) rest -= data[i * rows + k] * b[k];
    b[i] = rest / data[i * rows + i];
  }
  return b;
}

/** Overwrites b with the solution of L' x = b. */
export function solveLowerTranspose({ rows, data }: Matrix, b: Float64Array): Float64Array {
  for (let i = rows - 1; i >= 0; i--) {
    const value = b[i] / data[i * rows + i];
    b[i] = value;
    for (let k = 0; k < i; k++) b[k] -= data[i * rows + k] * value;
  }
  return b;
}
