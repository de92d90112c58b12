// Nesterov and Todd's scaling: W = G G' with W S W = X, under which X and S become one diagonal.
import { cholesky } from '../../linalg/dense/cholesky.ts';
import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { fromFunction } from '../../linalg/dense/matrix.ts';
import { multiply, rowGram } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { linearPart, matrixPart, type StackedPoint } from './program.ts';

export interface Scaling {
  factor: Matrix;
  weight: Matrix;
  /** The diagonal of G'S G, which is also that of inv(G) X inv(G)'. */
  diagonal: Float64Array;
  /** x / s for the inequalities. */
  ratios: Float64Array;
}

/** Undefined if rounding has taken X or S out of the cone. */
export function scalingAt(order: number, { x, s }: StackedPoint): Scaling | undefined {
  const lower = cholesky(matrixPart(order, x))?.lower;
  if (!lower || !s.every(Number.isFinite)) return undefined;
  const { values, vectors } = symmetricEigen(intoBasis(lower, matrixPart(order, s)));
  if (!(values[0] > 0)) return undefined;

  const diagonal = values.map(Math.sqrt);
  const factor = multiply(lower, vectors);
  for (let at = 0; at < order ** 2; at++) factor.data[at] /= Math.sqrt(diagonal[at % order]);
  const slacks = linearPart(order, s);
  const ratios = linearPart(order, x).map((value, i) => value / slacks[i]);
  return { factor, weight: rowGram(factor), diagonal, ratios };
}

/** G' M G */
export function intoBasis(factor: Matrix, matrix: Matrix): Matrix {
  return symmetricPart(multiply(factor, multiply(matrix, factor), { transposeLeft: true }));
}

/** G M G' */
export function outOfBasis(factor: Matrix, matrix: Matrix): Matrix {
  return symmetricPart(multiply(multiply(factor, matrix), factor, { transposeRight: true }));
}

/** (M + M') / 2, in place. */
export function symmetricPart(matrix: Matrix): Matrix {
  const { rows, data } = matrix;
  for (let i = 1; i < rows; i++) {
    for (let j = 0; j < i; j++) {
      const mean = (data[i * rows + j] + data[j * rows + i]) / 2;
      data[i * rows + j] = mean;
      data[j * rows + i] = mean;
    }
  }
  return matrix;
}

/**
 * The longest step for which diag(diagonal) + step * change stays definite, to within 2% or so and
 * up to `most`. A few attempts at Cholesky's factorisation cost less than the eigenvalues would.
 */
export function stepWithinCone(diagonal: Float64Array, change: Matrix, most: number): number {
  const { rows, data } = change;
  const isInside = (step: number): boolean =>
    cholesky(
      fromFunction(rows, rows, (i, j) => step * data[i * rows + j] + (i === j ? diagonal[i] : 0)),
    ) !== undefined;
  if (isInside(most)) return most;

  let [low, high] = [most / 2, most];
  while (low > 1e-12 && !isInside(low)) [low, high] = [low / 2, low];
  for (let halving = 0; halving < 6; halving++) {
    const middle = (low + high) / 2;
    if (isInside(middle)) low = middle;
    else high = middle;
  }
  return low;
}
