import { symmetricEigen } from '../linalg/dense/eigen.ts';
import { fromFunction } from '../linalg/dense/matrix.ts';
import { rowGram } from '../linalg/dense/product.ts';
import type { Matrix } from '../linalg/types.ts';
import { norm, scale } from '../linalg/vector.ts';

// Each projection works in place, and returns its argument.

export function projectNonnegative(x: Float64Array): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] = Math.max(x[i], 0);
  return x;
}

/** Onto |x| <= radius. */
export function projectBall(x: Float64Array, radius: number): Float64Array {
  const length = norm(x);
  if (length > radius) scale(x, radius / length);
  return x;
}

/**
 * Lowers each eigenvalue of a symmetric matrix by `shift`, and drops those that end below zero.
 * With a shift, this is the proximal map of shift * trace on the semidefinite cone.
 */
export function projectSemidefinite(matrix: Matrix, shift = 0): Matrix {
  const size = matrix.rows;
  const { values, vectors } = symmetricEigen(matrix);
  const roots = values.filter((value) => value > shift).map((value) => Math.sqrt(value - shift));
  const first = size - roots.length;
  const factor = fromFunction(
    size,
    roots.length,
    (i, k) => roots[k] * vectors.data[i * size + first + k],
  );
  matrix.data.set(rowGram(factor).data);
  return matrix;
}
