import { fromFunction, requireFinite } from '../../linalg/dense/matrix.ts';
import { multiply } from '../../linalg/dense/product.ts';
import { seededRandom } from '../../linalg/random.ts';
import type { Matrix } from '../../linalg/types.ts';
import { norm, scale } from '../../linalg/vector.ts';
import { requireCount } from '../loop.ts';
import { requireShape } from '../problem.ts';

/** A matrix as the product of two thinner ones. */
export interface Factors {
  left: Matrix;
  right: Matrix;
}

export interface StartOptions<Start> {
  /** Default: random, from `seed`. */
  start?: Start;
  seed?: number;
}

export function scaledCopy(matrix: Matrix, factor: number): Matrix {
  return { ...matrix, data: matrix.data.map((entry) => factor * entry) };
}

/** Starting factors for a matrix that has been divided by `unit` to a norm of about one. */
export function startingFactors(
  { rows, columns }: Matrix,
  rank: number,
  unit: number,
  { start, seed = 1 }: StartOptions<Factors>,
): Factors {
  requireCount(rank, 'rank');
  if (start) {
    requireShape(start.left, 'start.left', rows, rank);
    requireShape(start.right, 'start.right', rank, columns);
    for (const { data } of [start.left, start.right]) requireFinite(data, 'The start');
    return { left: scaledCopy(start.left, 1), right: scaledCopy(start.right, 1 / unit) };
  }

  const { uniform } = seededRandom(seed);
  const left = fromFunction(rows, rank, () => uniform() / Math.sqrt(rows));
  const right = fromFunction(rank, columns, () => uniform() / Math.sqrt(columns));
  const balance = 1 / Math.sqrt(norm(multiply(left, right).data));
  for (const { data } of [left, right]) scale(data, balance);
  return { left, right };
}
