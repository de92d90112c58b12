import {
  columnOf,
  fromFunction,
  multiplyTransposeVector,
  multiplyVector,
  requireFinite,
  rowOf,
  transpose,
  zeros,
} from '../../linalg/dense/matrix.ts';
import { svd } from '../../linalg/dense/svd.ts';
import type { Matrix } from '../../linalg/types.ts';
import { maxNorm, norm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { solveByAnyMeans } from '../conic/attempts.ts';
import { finiteCopy, requireShape } from '../problem.ts';
import type { Result } from '../result.ts';
import { type LinearProgramOptions, solveLinearProgram } from './program.ts';

export const NORMS = ['l2', 'l1', 'max'] as const;

export interface LinearFit {
  matrix: Matrix;
  values: ArrayLike<number>;
  /** `l1` sums the errors' magnitudes, so spikes barely count; `max` takes the worst. */
  norm: (typeof NORMS)[number];
  /** matrix x <= values */
  inequalities?: { matrix: Matrix; values: ArrayLike<number> };
}

/**
 * Minimises |matrix x - values| in the chosen norm. The work grows linearly with
 * the number of rows. Combinations of x that affect nothing are left at zero.
 */
export function minimizeLinearMisfit(fit: LinearFit, options: LinearProgramOptions = {}): Result {
  requireChoice(fit.norm, 'norm', NORMS);
  const count = fit.values.length;
  const { basis, targets, recover } = orthonormalised(fit);
  const solve = { l2: leastSquares, l1: leastAbsolute, max: minimax }[fit.norm];
  const result = basis.columns > 0 ? solve(basis, targets, count, options) : fixed(targets, count);
  if (result.status === 'infeasible') {
    const solution = new Float64Array(fit.matrix.columns).fill(Number.NaN);
    return { ...result, solution, objective: Infinity };
  }

  const solution = recover(result.solution);
  const errors = multiplyVector(fit.matrix, solution).map((value, i) => value - fit.values[i]);
  return { ...result, solution, objective: misfitNorm(errors, fit.norm) };
}

export function misfitNorm(errors: Float64Array, kind: LinearFit['norm']): number {
  if (kind === 'l2') return norm(errors);
  return kind === 'max' ? maxNorm(errors) : errors.reduce((sum, e) => sum + Math.abs(e), 0);
}

/** The data's rows followed by the inequalities', in variables that make the columns orthonormal. */
interface Orthonormalised {
  basis: Matrix;
  targets: Float64Array;
  recover(z: Float64Array): Float64Array;
}

/** Normal equations square the condition number, which a polynomial fit cannot afford. */
function orthonormalised({ matrix, values, inequalities }: LinearFit): Orthonormalised {
  const { rows, columns } = matrix;
  const limits = inequalities ?? { matrix: zeros(0, columns), values: [] };
  requireShape(limits.matrix, 'inequalities.matrix', limits.values.length, columns);
  const targets = Float64Array.from([
    ...finiteCopy(values, 'values', rows),
    ...Array.from(limits.values),
  ]);
  requireFinite(targets, 'The right-hand side of the inequalities');

  const sizes = Float64Array.from({ length: columns }, (_, j) => norm(columnOf(matrix, j)) || 1);
  const stacked = fromFunction(targets.length, columns, (i, j) =>
    i < rows
      ? matrix.data[i * columns + j] / sizes[j]
      : limits.matrix.data[(i - rows) * columns + j] / sizes[j],
  );
  for (let i = rows; i < stacked.rows; i++) {
    const row = rowOf(stacked, i);
    const size = Math.sqrt(stacked.rows) * norm(row) || 1;
    row.set(row.map((value) => value / size));
    targets[i] /= size;
  }

  const { u, values: singular, v } = svd(stacked);
  const rank = singular.filter((value) => value > 1e-13 * singular[0]).length;
  const basis = fromFunction(u.rows, rank, (i, k) => u.data[i * u.columns + k]);
  // Starting near the least-squares fit makes tolerances relative to the errors, not the data.
  const origin = multiplyTransposeVector(
    basis,
    targets.map((value, i) => (i < rows ? value : 0)),
  );
  const fitted = multiplyVector(basis, origin);
  return {
    basis,
    targets: targets.map((value, i) => value - fitted[i]),
    recover(z: Float64Array): Float64Array {
      const weights = singular.map((value, k) => (k < rank ? (origin[k] + z[k]) / value : 0));
      return multiplyVector(v, weights).map((value, j) => value / sizes[j]);
    },
  };
}

/** The dual: weights in [-1, 1] for the data, orthogonal to the basis. The fit is its multipliers. */
function leastAbsolute(
  basis: Matrix,
  targets: Float64Array,
  count: number,
  options: LinearProgramOptions,
): Result {
  const { multipliers, status, ...dual } = solveLinearProgram(
    {
      cost: targets,
      equalities: { matrix: transpose(basis), values: new Float64Array(basis.columns) },
      lower: targets.map((_, i) => (i < count ? -1 : 0)),
      upper: targets.map((_, i) => (i < count ? 1 : Infinity)),
    },
    { ...options, onProgress: (at) => options.onProgress?.({ ...at, objective: -at.objective }) },
  );
  return { ...dual, solution: multipliers, status: status === 'unbounded' ? 'infeasible' : status };
}

/** The least t with -t <= error <= t. */
function minimax(
  basis: Matrix,
  targets: Float64Array,
  count: number,
  options: LinearProgramOptions,
): Result {
  const { rows, columns, data } = basis;
  const matrix = fromFunction(rows + count, columns + 1, (i, j) => {
    if (j === columns) return i < count || i >= rows ? -1 : 0;
    return i < rows ? data[i * columns + j] : -data[(i - rows) * columns + j];
  });
  const values = [...targets, ...targets.subarray(0, count).map((value) => -value)];
  const cost = new Float64Array(columns + 1);
  cost[columns] = 1;

  const { multipliers: _, ...result } = solveLinearProgram(
    { cost, inequalities: { matrix, values } },
    options,
  );
  return { ...result, solution: result.solution.subarray(0, columns) };
}

/** The least t with (t, errors) in a second-order cone, and each inequality's room in its own. */
function leastSquares(
  basis: Matrix,
  targets: Float64Array,
  count: number,
  options: LinearProgramOptions,
): Result {
  const { rows, columns, data } = basis;
  if (rows > count) {
    // The cone solver proves nothing when it fails, but a linear program with these limits does.
    const limits = { rows: rows - count, columns, data: data.subarray(count * columns) };
    const inequalities = { matrix: limits, values: targets.subarray(count) };
    const search = solveLinearProgram({ cost: new Float64Array(columns), inequalities });
    if (search.status === 'infeasible') return search;
  }
  const { status, multipliers, ...progress } = solveByAnyMeans(
    {
      cost: [0, ...targets],
      matrix: fromFunction(columns + 1, rows + 1, (i, j) => {
        if (i > 0 && j > 0) return data[(j - 1) * columns + i - 1];
        return i + j === 0 ? -1 : 0;
      }),
      values: Array.from({ length: columns + 1 }, (_, i) => (i === 0 ? -1 : 0)),
      cones: [count + 1, ...new Array<number>(rows - count).fill(1)],
    },
    {
      tolerance: 1e-11,
      ...options,
      onProgress: (at) => options.onProgress?.({ ...at, objective: -at.objective }),
    },
  );
  const { objective, iterations, residuals } = progress;
  return { status, solution: multipliers.subarray(1), objective, iterations, residuals };
}

/** With nothing to choose, the inequalities hold or they do not. */
function fixed(targets: Float64Array, count: number): Result {
  const status = targets.subarray(count).some((room) => room < 0) ? 'infeasible' : 'converged';
  return { status, solution: new Float64Array(0), objective: 0, iterations: 0, residuals: {} };
}
