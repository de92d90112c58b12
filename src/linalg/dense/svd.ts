import { SingularValueDecomposition } from 'ml-matrix';
import type { Matrix } from '../types.ts';
import { symmetricEigen } from './eigen.ts';
import { multiplyTransposeVector, multiplyVector, transpose, zeros } from './matrix.ts';
import { fromLibrary, toLibrary } from './ml-matrix.ts';
import { gram, multiply, rowGram } from './product.ts';

/** A = U diag(values) V', with as many values as the shorter side of A, in descending order. */
export interface SVD {
  u: Matrix;
  values: Float64Array;
  v: Matrix;
}

export function svd(matrix: Matrix): SVD {
  if (matrix.rows < matrix.columns) {
    const { u, values, v } = svd(transpose(matrix));
    return { u: v, values, v: u };
  }
  if (matrix.columns === 0) {
    return { u: zeros(matrix.rows, 0), values: new Float64Array(0), v: zeros(0, 0) };
  }
  const { scaled, scale } = toLibrary(matrix);
  const factors = new SingularValueDecomposition(scaled);
  return {
    u: fromLibrary(factors.leftSingularVectors),
    values: Float64Array.from(factors.diagonal, (value) => scale * value),
    v: fromLibrary(factors.rightSingularVectors),
  };
}

/**
 * The shortest x that minimises |A x - b|, for any shape and rank. Singular values below `cutoff`
 * times the largest count as zero.
 */
export function leastSquares(
  matrix: Matrix,
  b: Float64Array,
  cutoff: number = Number.EPSILON * Math.max(matrix.rows, matrix.columns),
): Float64Array {
  const { u, values, v } = svd(matrix);
  const coefficients = multiplyTransposeVector(u, b).map((projection, k) =>
    values[k] > cutoff * values[0] ? projection / values[k] : 0,
  );
  return multiplyVector(v, coefficients);
}

/** The matrix that takes b to that same x. */
export function pseudoInverse(matrix: Matrix, cutoff: number): Matrix {
  const { u, values, v } = svd(matrix);
  const data = v.data.map((entry, at) => {
    const value = values[at % values.length];
    return value > cutoff * values[0] ? entry / value : 0;
  });
  return multiply({ ...v, data }, u, { transposeRight: true });
}

/** The largest singular value. */
export function spectralNorm(matrix: Matrix): number {
  const { values } = symmetricEigen(matrix.rows < matrix.columns ? rowGram(matrix) : gram(matrix));
  return Math.sqrt(values.at(-1) ?? 0);
}
