import { InputError } from '../../errors.ts';
import { requireSquare } from '../dense/matrix.ts';
import { forEachEntry, sparseDiagonal } from '../sparse.ts';
import type { LinearMap, Operator, SparseMatrix } from '../types.ts';

/** A factorisation met a pivot that is zero or not finite. */
export class PivotError extends InputError {
  constructor(
    method: string,
    /** Counted from 0. */
    readonly row: number,
    readonly pivot: number,
    remedy = 'Reorder the rows so that the diagonal is full, or choose another preconditioner.',
  ) {
    const kind = pivot === 0 ? 'a zero pivot' : `the pivot ${pivot}`;
    super(`${method} met ${kind} in row ${row}, counting from 0.`, remedy);
  }
}

/** M = (d + L) d^-1 (d + U), with L and U strictly triangular. As an operator it is M^-1. */
export interface Factors extends Operator {
  lower: SparseMatrix;
  upper: SparseMatrix;
  pivots: Float64Array;
  inversePivots: Float64Array;
}

/** Factors whose L and U are those of the matrix itself. */
export interface Splitting extends Factors {
  matrix: LinearMap;
  diagonal: Float64Array;
}

export function isSplittingOf(map: LinearMap | undefined, matrix: LinearMap): map is Splitting {
  return map !== undefined && 'matrix' in map && map.matrix === matrix;
}

/** The operator `weight` M^-1. */
export function factorsOf(
  lower: SparseMatrix,
  pivots: Float64Array,
  upper: SparseMatrix,
  weight = 1,
): Factors {
  const factors: Factors = {
    rows: pivots.length,
    columns: pivots.length,
    lower,
    upper,
    pivots,
    inversePivots: pivots.map((pivot) => 1 / pivot),
    apply(x: Float64Array, result: Float64Array): void {
      solveLowerPart(factors, x, result);
      sweepBack(factors, weight, result);
    },
  };
  return factors;
}

/** The strictly lower part, the diagonal and the strictly upper part of a square matrix. */
export function splitMatrix(matrix: SparseMatrix): Pick<Splitting, 'lower' | 'diagonal' | 'upper'> {
  requireSquare(matrix);
  const part = (keep: (i: number, j: number) => boolean): SparseMatrix => {
    const rowStart = new Int32Array(matrix.rows + 1);
    forEachEntry(matrix, (i, j) => {
      if (keep(i, j)) rowStart[i + 1]++;
    });
    for (let i = 0; i < matrix.rows; i++) rowStart[i + 1] += rowStart[i];
    const columnIndex = new Int32Array(rowStart[matrix.rows]);
    const values = new Float64Array(columnIndex.length);
    let at = 0;
    forEachEntry(matrix, (i, j, value) => {
      if (!keep(i, j)) return;
      columnIndex[at] = j;
      values[at++] = value;
    });
    return { rows: matrix.rows, columns: matrix.rows, rowStart, columnIndex, values };
  };
  return {
    lower: part((i, j) => j < i),
    diagonal: sparseDiagonal(matrix),
    upper: part((i, j) => j > i),
  };
}

export function checkPivot(method: string, row: number, pivot: number): void {
  if (!Number.isFinite(pivot) || !Number.isFinite(1 / pivot))
    throw new PivotError(method, row, pivot);
}

/** result = (d + L)^-1 x. The two may be one vector. */
export function solveLowerPart(factors: Factors, x: Float64Array, result: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = factors.lower;
  const { inversePivots } = factors;
  for (let i = 0, k = 0; i < rows; i++) {
    let sum = x[i];
    for (const end = rowStart[i + 1]; k < end; k++) sum -= values[k] * result[columnIndex[k]];
    result[i] = sum * inversePivots[i];
  }
}

/** result = (d + U)^-1 x. The two may be one vector. */
export function solveUpperPart(factors: Factors, x: Float64Array, result: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = factors.upper;
  const { inversePivots } = factors;
  for (let i = rows - 1, k = values.length - 1; i >= 0; i--) {
    let sum = x[i];
    for (const first = rowStart[i]; k >= first; k--) sum -= values[k] * result[columnIndex[k]];
    result[i] = sum * inversePivots[i];
  }
}

/** vector = weight (d + U)^-1 d vector */
function sweepBack(factors: Factors, weight: number, vector: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = factors.upper;
  const { pivots, inversePivots } = factors;
  for (let i = rows - 1, k = values.length - 1; i >= 0; i--) {
    let sum = weight * pivots[i] * vector[i];
    for (const first = rowStart[i]; k >= first; k--) sum -= values[k] * vector[columnIndex[k]];
    vector[i] = sum * inversePivots[i];
  }
}
