import { symmetricEigen } from '../linalg/dense/eigen.ts';
import { fromFunction, zeros } from '../linalg/dense/matrix.ts';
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

/** Onto the cone in which the first entry is at least the length of the rest. */
export function projectSecondOrder(x: Float64Array): Float64Array {
  const rest = x.subarray(1);
  const length = norm(rest);
  if (length <= x[0]) return x;
  if (length <= -x[0]) return x.fill(0);
  x[0] = (x[0] + length) / 2;
  scale(rest, x[0] / length);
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

/** The lower triangle by rows, with sqrt(2) off the diagonal so that inner products are kept. */
export function packSymmetric({ rows, data }: Matrix): Float64Array {
  const packed = new Float64Array((rows * (rows + 1)) / 2);
  for (let i = 0, at = 0; i < rows; i++) {
    for (let j = 0; j <= i; j++) packed[at++] = (i === j ? 1 : Math.SQRT2) * data[i * rows + j];
  }
  return packed;
}

/** The inverse of `packSymmetric`. */
export function unpackSymmetric(packed: Float64Array): Matrix {
  const size = Math.floor(Math.sqrt(2 * packed.length));
  const matrix = zeros(size, size);
  for (let i = 0, at = 0; i < size; i++) {
    for (let j = 0; j <= i; j++) {
      const entry = (i === j ? 1 : Math.SQRT1_2) * packed[at++];
      matrix.data[i * size + j] = entry;
      matrix.data[j * size + i] = entry;
    }
  }
  return matrix;
}
