import { QrDecomposition } from 'ml-matrix';
import { InputError } from '../../errors.ts';
import type { Matrix } from '../types.ts';
import { fromLibrary, toLibrary } from './ml-matrix.ts';

export interface QR {
  /** Orthonormal columns, in the shape of the matrix. */
  q: Matrix;
  /** Square and upper triangular. */
  r: Matrix;
}

/** Householder's A = Q R, for a matrix that is square or tall. */
export function qr(matrix: Matrix): QR {
  if (matrix.rows < matrix.columns) {
    throw new InputError(
      `A ${matrix.rows} x ${matrix.columns} matrix is too wide for QR.`,
      'Factor its transpose.',
    );
  }
  const { scaled, scale } = toLibrary(matrix);
  const factors = new QrDecomposition(scaled);
  return {
    q: fromLibrary(factors.orthogonalMatrix),
    r: fromLibrary(factors.upperTriangularMatrix, scale),
  };
}
