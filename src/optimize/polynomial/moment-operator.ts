import { zeros } from '../../linalg/dense/matrix.ts';
import { applyMap } from '../../linalg/operator.ts';
import { seededRandom } from '../../linalg/random.ts';
import { buildSparse, transposeSparse } from '../../linalg/sparse.ts';
import type { SparseMatrix } from '../../linalg/types.ts';
import { addScaled, dot, norm, scale } from '../../linalg/vector.ts';
import { projectSemidefinite } from '../cones.ts';
import {
  addByMoment,
  countByMoment,
  type MomentIndex,
  momentIndex,
  monomialCount,
  monomialProduct,
  sumByMoment,
} from './monomials.ts';
import { degreeOf, type Polynomial } from './polynomial.ts';

/** Every polynomial of `equations` is to be zero, and every one of `inequalities` at least zero. */
export interface PolynomialSystem {
  equations: Polynomial[];
  inequalities?: Polynomial[];
}

/** How far a symmetric X is from being the moment matrix of a measure on a system's solutions. */
export interface MomentOperator {
  index: MomentIndex;
  /** The number of linear equations A X = b. */
  constraints: number;
  /** |A|^2, and the sum of |C_j|^2 over the localising maps of the inequalities. */
  squaredNorms: { equations: number; inequalities: number };
  /**
   * Half of |A X - b|^2 + sum |C_j X - Z_j|^2, where Z_j is the semidefinite part of C_j X,
   * with its gradient.
   */
  misfit(matrix: Float64Array): { value: number; gradient: Float64Array };
}

export function halfDegree(polynomial: Polynomial): number {
  return Math.ceil(degreeOf(polynomial) / 2);
}

/** y_0 = 1, the ties between entries with one monomial, and each equation times each monomial that fits. */
export function constraintCount(variables: number, order: number, halfDegrees: number[]): number {
  const rows = monomialCount(variables, order);
  const ties = (rows * (rows + 1)) / 2 - monomialCount(variables, 2 * order);
  return halfDegrees.reduce(
    (sum, half) => sum + monomialCount(variables, 2 * (order - half)),
    1 + ties,
  );
}

/**
 * The operators of Ma and Zhi, section 2. The ties are taken as orthonormal rows, so their part of
 * A'A X is simply X less the matrix of its mean moments y. The other rows act on y, and have unit
 * length as functions of X.
 */
export function momentOperator(
  { equations, inequalities = [] }: PolynomialSystem,
  variables: number,
  order: number,
): MomentOperator {
  const index = momentIndex(variables, order);
  const counts = countByMoment(index);
  const rows = equationRows(index, counts, equations, order);
  const columns = transposeSparse(rows);
  const localisers = inequalities.map((polynomial) => localiser(index, counts, polynomial, order));

  const misfit = (matrix: Float64Array): { value: number; gradient: Float64Array } => {
    const moments = sumByMoment(index, matrix).map((sum, k) => sum / counts[k]);
    const gradient = matrix.slice();
    addByMoment(index, gradient, -1, moments);
    const residual = applyMap(rows, moments);
    residual[0] -= 1;
    let squares = dot(gradient, gradient) + dot(residual, residual);
    const pull = applyMap(columns, residual);

    for (const { size, map, transposed } of localisers) {
      const negated = zeros(size, size);
      addScaled(negated.data, -1, applyMap(map, moments));
      const shortfall = projectSemidefinite(negated).data;
      squares += dot(shortfall, shortfall);
      addScaled(pull, -1, applyMap(transposed, shortfall));
    }
    addByMoment(
      index,
      gradient,
      1,
      pull.map((entry, k) => entry / counts[k]),
    );
    return { value: squares / 2, gradient };
  };

  const ties = (index.basis.size * (index.basis.size + 1)) / 2 - index.moments.size;
  const squaredNorms = {
    equations: Math.max(1, squaredNorm(rows, counts)),
    inequalities: localisers.length,
  };
  return { index, constraints: ties + rows.rows, squaredNorms, misfit };
}

/** y_0, and then the moments of x^b g for each equation g. */
function equationRows(
  { moments }: MomentIndex,
  counts: Float64Array,
  equations: Polynomial[],
  order: number,
): SparseMatrix {
  const variables = moments.exponents[0].length;
  const multiples = equations.flatMap((polynomial) => {
    const shifts = moments.exponents.slice(
      0,
      monomialCount(variables, 2 * (order - halfDegree(polynomial))),
    );
    return shifts.map((shift) => ({ polynomial, shift }));
  });

  return buildSparse(1 + multiples.length, moments.size, (add) => {
    add(0, 0, 1);
    for (const [row, { polynomial, shift }] of multiples.entries()) {
      const places = polynomial.map(({ powers }) =>
        moments.indexOf(monomialProduct(powers, shift)),
      );
      const length = norm(
        Float64Array.from(
          polynomial,
          ({ coefficient }, k) => coefficient / Math.sqrt(counts[places[k]]),
        ),
      );
      for (const [k, { coefficient }] of polynomial.entries())
        add(row + 1, places[k], coefficient / length);
    }
  });
}

/** The map from the moments to the localising matrix of one polynomial, scaled to norm one. */
function localiser(
  { basis, moments, entry }: MomentIndex,
  counts: Float64Array,
  polynomial: Polynomial,
  order: number,
): { size: number; map: SparseMatrix; transposed: SparseMatrix } {
  const size = monomialCount(basis.exponents[0].length, order - halfDegree(polynomial));
  const map = buildSparse(size * size, moments.size, (add) => {
    for (let at = 0; at < size * size; at++) {
      const shift = moments.exponents[entry[Math.floor(at / size) * basis.size + (at % size)]];
      for (const { coefficient, powers } of polynomial)
        add(at, moments.indexOf(monomialProduct(powers, shift)), coefficient);
    }
  });
  scale(map.values, 1 / Math.sqrt(squaredNorm(map, counts)));
  return { size, map, transposed: transposeSparse(map) };
}

/** Of a map on the moments, as a function of their matrix. The power method falls a little short, hence the margin. */
function squaredNorm(map: SparseMatrix, counts: Float64Array): number {
  const transposed = transposeSparse(map);
  const { normal } = seededRandom(1);
  let vector: Float64Array = Float64Array.from({ length: map.rows }, normal);
  for (let k = 0; k < 50; k++) {
    scale(vector, 1 / norm(vector));
    vector = applyMap(
      map,
      applyMap(transposed, vector).map((entry, i) => entry / counts[i]),
    );
  }
  return 1.05 * norm(vector);
}
