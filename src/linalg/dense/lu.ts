import type { Matrix } from '../types.ts';
import { copyMatrix, requireLength, requireSquare, rowOf } from './matrix.ts';

export interface LU {
  determinant: number;
  solve(b: Float64Array, result?: Float64Array): Float64Array;
}

/** Gaussian elimination with row pivoting. Undefined if a pivot is zero or not finite. */
export function lu(matrix: Matrix): LU | undefined {
  requireSquare(matrix);
  const size = matrix.rows;
  const factors = copyMatrix(matrix);
  const pivotRows = new Int32Array(size);
  let determinant = 1;

  for (let k = 0; k < size; k++) {
    pivotRows[k] = largestBelow(factors, k);
    if (pivotRows[k] !== k) {
      swapRows(factors, k, pivotRows[k]);
      determinant = -determinant;
    }
    const pivot = factors.data[k * size + k];
    if (pivot === 0 || !Number.isFinite(pivot)) return undefined;
    determinant *= pivot;
    eliminateBelow(factors, k);
  }

  const solve = (b: Float64Array, result: Float64Array = new Float64Array(size)): Float64Array => {
    requireLength(b, size, 'The right-hand side');
    result.set(b);
    pivotRows.forEach((row, k) => {
      [result[k], result[row]] = [result[row], result[k]];
    });
    return substitute(factors, result);
  };
  return { determinant, solve };
}

function largestBelow({ rows, data }: Matrix, k: number): number {
  let best = k;
  for (let i = k + 1; i < rows; i++) {
    if (Math.abs(data[i * rows + k]) > Math.abs(data[best * rows + k])) best = i;
  }
  return best;
}

function swapRows(matrix: Matrix, first: number, second: number): void {
  const saved = rowOf(matrix, first).slice();
  rowOf(matrix, first).set(rowOf(matrix, second));
  rowOf(matrix, second).set(saved);
}

function eliminateBelow({ rows, data }: Matrix, k: number): void {
  const pivotRow = k * rows;
  for (let row = pivotRow + rows; row < data.length; row += rows) {
    const factor = data[row + k] / data[pivotRow + k];
    data[row + k] = factor;
    for (let j = k + 1; j < rows; j++) data[row + j] -= factor * data[pivotRow + j];
  }
}

function substitute({ rows, data }: Matrix, x: Float64Array): Float64Array {
  for (let i = 1; i < rows; i++) {
    let rest = x[i];
    for (let k = 0; k < i; k++) rest -= data[i * rows + k] * x[k];
    x[i] = rest;
  }
  for (let i = rows - 1; i >= 0; i--) {
    let rest = x[i];
    for (let k = i + 1; k < rows; k++) rest -= data[i * rows + k] * x[k];
    x[i] = rest / data[i * rows + i];
  }
  return x;
}
