import { EigenvalueDecomposition } from 'ml-matrix';
import type { Matrix } from '../types.ts';
import { norm } from '../vector.ts';
import { columnOf, fromColumns, requireSquare, zeros } from './matrix.ts';
import { fromLibrary, toLibrary } from './ml-matrix.ts';

export interface SymmetricEigen {
  /** In ascending order. */
  values: Float64Array;
  /** Orthonormal columns. */
  vectors: Matrix;
}

/** Conjugate eigenvalues are neighbours, with the positive imaginary part first. */
export interface Eigen {
  real: Float64Array;
  imaginary: Float64Array;
  /** The two parts of the eigenvectors, as columns of unit length. */
  vectorsReal: Matrix;
  vectorsImaginary: Matrix;
}

export function symmetricEigen(matrix: Matrix): SymmetricEigen {
  requireSquare(matrix);
  if (matrix.rows === 0) return { values: new Float64Array(0), vectors: zeros(0, 0) };
  const { scaled, scale } = toLibrary(matrix);
  const factors = new EigenvalueDecomposition(scaled, { assumeSymmetric: true });
  return {
    values: Float64Array.from(factors.realEigenvalues, (value) => scale * value),
    vectors: fromLibrary(factors.eigenvectorMatrix),
  };
}

export function eigen(matrix: Matrix): Eigen {
  requireSquare(matrix);
  const { scaled, scale } = toLibrary(matrix);
  const factors = new EigenvalueDecomposition(scaled);
  const real = Float64Array.from(factors.realEigenvalues, (value) => scale * value);
  const imaginary = Float64Array.from(factors.imaginaryEigenvalues, (value) => scale * value);

  // A conjugate pair shares two real columns: the first vector's real and imaginary parts.
  const packed = fromLibrary(factors.eigenvectorMatrix);
  const vectors = Array.from(imaginary, (part, k) => {
    const first = part < 0 ? k - 1 : k;
    const a = columnOf(packed, first);
    const b = part === 0 ? new Float64Array(a.length) : columnOf(packed, first + 1);
    const length = Math.hypot(norm(a), norm(b));
    return [a.map((x) => x / length), b.map((x) => (part < 0 ? -x : x) / length)];
  });
  return {
    real,
    imaginary,
    vectorsReal: fromColumns(vectors.map(([part]) => part)),
    vectorsImaginary: fromColumns(vectors.map(([, part]) => part)),
  };
}
