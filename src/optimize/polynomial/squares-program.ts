import { cholesky } from '../../linalg/dense/cholesky.ts';
import { applyMap, toDense } from '../../linalg/operator.ts';
import {
  buildSparse,
  multiplySparse,
  sparseDiagonal,
  transposeSparse,
} from '../../linalg/sparse.ts';
import type { SparseMatrix } from '../../linalg/types.ts';
import { addScaled, dot } from '../../linalg/vector.ts';
import { refuseLarge } from '../size.ts';
import { type MomentIndex, momentIndex, monomialCount } from './monomials.ts';
import { type Polynomial, termDegree } from './polynomial.ts';

const SQUARES_LIMITS = { rows: 300, boxMoments: 2000 };

/**
 * The semidefinite pair for the largest g with p - g = v'Xv, where v lists the monomials:
 *
 *     minimise <C, X> with A X = p and X >= 0;   maximise p'y with A'y + S = C and S >= 0.
 *
 * A sums the entries of X that multiply each monomial but the constant, C does so for the
 * constant, and g = p(0) - <C, X>. On the box, X has one more block X_i for each variable, which
 * adds (1 - x_i^2) v'X_i v.
 */
export interface SquaresProgram {
  index: MomentIndex;
  /** The order of each block. X and S hold their blocks one after another. */
  blocks: number[];
  /** A and its transpose. */
  gather: SparseMatrix;
  scatter: SparseMatrix;
  /** C */
  cost: Float64Array;
  /** p, without p(0). */
  coefficients: Float64Array;
  constant: number;
}

/** A point (X, S, y) of the pair is one vector. These are views on it. */
export interface SquaresPoint {
  gram: Float64Array;
  slack: Float64Array;
  multipliers: Float64Array;
}

export function partsOf({ cost }: SquaresProgram, point: Float64Array): SquaresPoint {
  return {
    gram: point.subarray(0, cost.length),
    slack: point.subarray(cost.length, 2 * cost.length),
    multipliers: point.subarray(2 * cost.length),
  };
}

export function zeroPoint({ cost, coefficients }: SquaresProgram): Float64Array {
  return new Float64Array(2 * cost.length + coefficients.length);
}

export function refuseLargeSquares(variables: number, order: number, box: boolean): void {
  const what = `The relaxation of degree ${2 * order} in ${variables} variables`;
  const remedy = 'Lower the degree, or take fewer variables.';
  const rows = monomialCount(variables, order);
  refuseLarge({ what, size: rows, limit: SQUARES_LIMITS.rows, unit: 'rows', remedy });
  if (!box) return;
  const moments = monomialCount(variables, 2 * order);
  refuseLarge({ what, size: moments, limit: SQUARES_LIMITS.boxMoments, unit: 'moments', remedy });
}

/** The pair for squares of degree `order`, which is at least half the polynomial's. */
export function squaresProgram(
  polynomial: Polynomial,
  variables: number,
  order: number,
  box: boolean,
): SquaresProgram {
  refuseLargeSquares(variables, order, box);
  const index = momentIndex(variables, order);
  const { basis, moments, entry } = index;
  const small = monomialCount(variables, order - 1);
  const blocks = [basis.size, ...new Array<number>(box ? variables : 0).fill(small)];
  const cost = new Float64Array(blocks.reduce((sum, size) => sum + size * size, 0));

  const gather = buildSparse(moments.size - 1, cost.length, (addEntry) => {
    const add = (moment: number, at: number, value: number): void => {
      if (moment === 0) cost[at] = value;
      else addEntry(moment - 1, at, value);
    };
    for (const [at, moment] of entry.entries()) add(moment, at, 1);

    for (let at = entry.length; at < cost.length; at++) {
      const place = at - entry.length;
      const variable = Math.floor(place / small ** 2);
      const moment = entry[(Math.floor(place / small) % small) * basis.size + (place % small)];
      const powers = moments.exponents[moment];
      add(moment, at, 1);
      add(moments.indexOf(powers.with(variable, powers[variable] + 2)), at, -1);
    }
  });

  const coefficients = new Float64Array(gather.rows);
  let constant = 0;
  for (const { coefficient, powers } of polynomial) {
    if (termDegree(powers) === 0) constant += coefficient;
    else coefficients[moments.indexOf(powers) - 1] += coefficient;
  }
  return { index, blocks, gather, scatter: transposeSparse(gather), cost, coefficients, constant };
}

/**
 * The projection onto A X = p, A'y + S = C and <C, X> = p'y (Bertsimas, Freund and Sun, Lemma 2).
 * The first two sets concern separate parts of the point, and need A A' and I + A A'. The third
 * is one more equation, met by a step along what the other two leave of its normal.
 */
export function affineProjection(program: SquaresProgram): (point: Float64Array) => Float64Array {
  const { gather, scatter, cost, coefficients } = program;
  const normal = multiplySparse(gather, scatter);
  const [solveNormal, solveShifted] = [0, 1].map((shift) => shiftedSolver(normal, shift));

  // With `offset` 0 the right sides vanish, which leaves the linear part of the projection.
  const projectFeasible = (point: Float64Array, offset: 0 | 1): Float64Array => {
    const result = point.slice();
    const { gram, slack, multipliers } = partsOf(program, result);
    const excess = applyMap(gather, gram);
    addScaled(excess, -offset, coefficients);
    addScaled(gram, -1, applyMap(scatter, solveNormal(excess)));

    addScaled(slack, -offset, cost);
    addScaled(multipliers, -1, applyMap(gather, slack));
    multipliers.set(solveShifted(multipliers));
    slack.fill(0);
    addScaled(slack, offset, cost);
    addScaled(slack, -1, applyMap(scatter, multipliers));
    return result;
  };

  const gap = zeroPoint(program);
  partsOf(program, gap).gram.set(cost);
  addScaled(partsOf(program, gap).multipliers, -1, coefficients);
  const direction = projectFeasible(gap, 0);
  const rate = dot(gap, direction);

  return (point) => {
    const result = projectFeasible(point, 1);
    addScaled(result, -dot(gap, result) / rate, direction);
    return result;
  };
}

/** Without a box, each entry of X serves one monomial: A A' is diagonal, and there is no solve. */
function shiftedSolver(normal: SparseMatrix, shift: number): (right: Float64Array) => Float64Array {
  if (normal.values.length === normal.rows) {
    const diagonal = sparseDiagonal(normal);
    return (right) => right.map((entry, i) => entry / (diagonal[i] + shift));
  }
  const dense = toDense(normal);
  for (let i = 0; i < dense.rows; i++) dense.data[i * dense.rows + i] += shift;
  const factors = cholesky(dense);
  if (!factors) throw new Error("A A' exceeds the identity, yet has no Cholesky factor.");
  return (right) => factors.solve(right);
}
