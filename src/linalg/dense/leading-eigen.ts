import { toOperator } from '../operator.ts';
import { seededRandom } from '../random.ts';
import type { LinearMap, Matrix, Operator } from '../types.ts';
import { addScaled, norm } from '../vector.ts';
import { symmetricEigen } from './eigen.ts';
import { fromFunction, fromRows, rowOf, transpose } from './matrix.ts';
import { multiply } from './product.ts';
import { qr } from './qr.ts';

export interface LeadingEigen {
  /** In descending order. */
  values: Float64Array;
  /** Orthonormal rows. */
  vectors: Matrix;
  converged: boolean;
}

/** Extra vectors widen the gap between the wanted eigenvalues and the rest. */
const GUARD = 4;
const MOST_DEGREE = 12;
const MOST_ROUNDS = 40;

/**
 * The largest eigenvalues of a positive semidefinite map, repeated ones included, by subspace
 * iteration with a Chebyshev filter. The tolerance bounds |A v - value v| over the largest value.
 */
export function leadingEigen(map: LinearMap, count: number, tolerance = 1e-8): LeadingEigen {
  const operator = toOperator(map);
  const width = Math.min(map.rows, count + GUARD);
  let block = fromFunction(width, map.rows, seededRandom(1).normal);

  for (let round = 1; ; round++) {
    const { values, vectors, errors } = ritzPairs(operator, block);
    const converged = errors.slice(0, count).every((error) => error <= tolerance * values[0]);
    if (converged || round === MOST_ROUNDS) {
      const wanted = { ...vectors, rows: count, data: vectors.data.slice(0, count * map.rows) };
      return { values: values.slice(0, count), vectors: wanted, converged };
    }
    // The filter must not amplify the first vector so much that it swamps the last.
    const cutoff = Math.max(values[width - 1], 1e-6 * values[0]);
    const growth = Math.acosh(Math.max(1, (2 * values[0]) / cutoff - 1));
    const degree = Math.max(1, Math.min(MOST_DEGREE, Math.floor(14 / growth)));
    block = fromRows(
      Array.from(values, (_, k) => filter(operator, rowOf(vectors, k), cutoff, degree)),
    );
  }
}

function imageOf(operator: Operator, vector: Float64Array): Float64Array {
  const image = new Float64Array(vector.length);
  operator.apply(vector, image);
  return image;
}

/** The best approximations to eigenpairs within the span of the block's rows. */
function ritzPairs(
  operator: Operator,
  block: Matrix,
): { values: Float64Array; vectors: Matrix; errors: Float64Array } {
  const basis = transpose(qr(transpose(block)).q);
  const size = basis.rows;
  const images = fromRows(
    Array.from({ length: size }, (_, k) => imageOf(operator, rowOf(basis, k))),
  );
  const small = symmetricEigen(multiply(basis, images, { transposeRight: true }));
  const rotation = fromFunction(size, size, (k, j) => small.vectors.data[j * size + size - 1 - k]);

  const values = small.values.reverse();
  const [vectors, residuals] = [multiply(rotation, basis), multiply(rotation, images)];
  const errors = values.map((value, k) => {
    addScaled(rowOf(residuals, k), -value, rowOf(vectors, k));
    return norm(rowOf(residuals, k));
  });
  return { values, vectors, errors };
}

/** T_degree(2 A / cutoff - 1) v, which stays small for eigenvalues between 0 and the cutoff. */
function filter(
  operator: Operator,
  vector: Float64Array,
  cutoff: number,
  degree: number,
): Float64Array {
  let before: Float64Array = new Float64Array(vector.length);
  let current = vector;
  for (let k = 0; k < degree; k++) {
    const next = imageOf(operator, current);
    for (let i = 0; i < next.length; i++) {
      next[i] = (k === 0 ? 1 : 2) * ((2 * next[i]) / cutoff - current[i]) - before[i];
    }
    [before, current] = [current, next];
  }
  return current;
}
