import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { columnOf, fromFunction, multiplyVector, zeros } from '../../linalg/dense/matrix.ts';
import { multiply } from '../../linalg/dense/product.ts';
import { seededRandom } from '../../linalg/random.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, dot } from '../../linalg/vector.ts';
import { type MonomialBasis, monomialCount } from './monomials.ts';

/** The number of singular values, given in rising order, before one is below 1e-8 or falls 1000-fold. */
function numericalRank(values: Float64Array): number {
  const falling = values.toReversed();
  const end = falling.findIndex(
    (value, k) => value < 1e-8 || (k > 0 && value < 1e-3 * falling[k - 1]),
  );
  return end < 0 ? values.length : end;
}

/** The moment matrix of a lower order, which is the leading block. */
function truncate(basis: MonomialBasis, matrix: Float64Array, order: number): Matrix {
  const size = monomialCount(basis.exponents[0].length, order);
  return fromFunction(size, size, (i, j) => matrix[i * basis.size + j]);
}

/** The ranks of the moment matrices of orders 0 to `order`. */
export function momentRanks(basis: MonomialBasis, matrix: Float64Array, order: number): number[] {
  return Array.from({ length: order + 1 }, (_, k) =>
    numericalRank(symmetricEigen(truncate(basis, matrix, k)).values),
  );
}

/**
 * The points of the measure behind a moment matrix, from the block M of a lower `order` that
 * already has the full `rank`. With M = U S U', and N_j the same block with its rows multiplied by
 * x_j, the matrices S^-1/2 U' N_j U S^-1/2 commute, and their eigenvalues are the coordinates. In
 * this basis they are symmetric, so the Schur vectors of a random sum of them are eigenvectors.
 */
export function extractPoints(
  basis: MonomialBasis,
  matrix: Float64Array,
  order: number,
  rank: number,
): Float64Array[] {
  const { values, vectors } = symmetricEigen(truncate(basis, matrix, order));
  const size = values.length;
  const first = size - rank;
  const whitening = fromFunction(
    size,
    rank,
    (i, k) => vectors.data[i * size + first + k] / Math.sqrt(values[first + k]),
  );

  const multiplications = basis.exponents[0].map((_, variable) => {
    const raised = basis.exponents
      .slice(0, size)
      .map((powers) => basis.indexOf(powers.with(variable, powers[variable] + 1)));
    const shifted = fromFunction(
      size,
      size,
      (i, j) => (matrix[raised[i] * basis.size + j] + matrix[raised[j] * basis.size + i]) / 2,
    );
    return multiply(whitening, multiply(shifted, whitening), { transposeLeft: true });
  });

  const { uniform } = seededRandom(1);
  const mixture = zeros(rank, rank);
  for (const { data } of multiplications) addScaled(mixture.data, uniform(), data);
  const common = symmetricEigen(mixture).vectors;

  return Array.from({ length: rank }, (_, k) => {
    const vector = columnOf(common, k);
    return Float64Array.from(multiplications, (times) =>
      dot(vector, multiplyVector(times, vector)),
    );
  });
}
