import { Matrix as LibraryMatrix } from 'ml-matrix';
import type { Matrix } from '../types.ts';
import { maxNorm } from '../vector.ts';
import { fromFunction, requireFinite, requireLength } from './matrix.ts';

/**
 * A matrix for ml-matrix, divided by `scale`. The library's iterations never end on NaN, and some
 * of its thresholds are absolute, so it gets finite entries of order one.
 */
export function toLibrary({ rows, columns, data }: Matrix): {
  scaled: LibraryMatrix;
  scale: number;
} {
  requireLength(data, rows * columns, `The ${rows} x ${columns} matrix`);
  requireFinite(data, 'The matrix');
  const scale = 2 ** Math.floor(Math.log2(maxNorm(data) || 1));
  const scaled = new LibraryMatrix(rows, columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) scaled.set(i, j, data[i * columns + j] / scale);
  }
  return { scaled, scale };
}

export function fromLibrary(matrix: LibraryMatrix, scale: number = 1): Matrix {
  return fromFunction(matrix.rows, matrix.columns, (i, j) => scale * matrix.get(i, j));
}
