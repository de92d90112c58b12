import { copyMatrix, fromColumns, rowOf, zeros } from '../../linalg/dense/matrix.ts';
import { rowGram } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, dot, norm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { projectNonnegative } from '../cones.ts';
import type { Options, Result, Status } from '../result.ts';
import { refuseLarge } from '../size.ts';
import { centralStart, choleskyColumns, choleskyStart } from './factor-start.ts';
import {
  clearUnknown,
  type Linearization,
  leastNonnegativeStep,
  linearize,
  linearizeKnown,
} from './linearization.ts';
import { rotateFactor } from './rotation.ts';
import { diagonalScales, divideByScales, principalPart, symmetricCopy } from './symmetric.ts';

export const FACTOR_LIMITS = { cholesky: 400, central: 50, gaps: 50 };

/** Dykstra's passes for one step. */
const PASSES = 300;

export interface LinearizedFactorOptions extends Options {
  /** `cholesky` (the default) gives at most 2n columns, and `central` n (n + 1) / 2. */
  start?: 'cholesky' | 'central';
  /** How often to rotate the factor away from zero before each step. Default 0. */
  rotations?: number;
}

/**
 * Seeks X >= 0 with X X' = B by the Lyapunov-type method of Jarre and Schmallowsky (2009),
 * Algorithm 2.1. NaN marks an entry of B that may be anything. `objective` is |X X' - B| / |B| over
 * the known entries, with B scaled to unit diagonal. This is a heuristic: on `not-found`, X X' is a
 * completely positive matrix near B, and B may be completely positive all the same.
 */
export function linearizedFactor(
  matrix: Matrix,
  options: LinearizedFactorOptions = {},
): Result<Matrix> {
  const whole = symmetricCopy(matrix, 'matrix', { gaps: true });
  const n = whole.rows;
  refuseLargeFactor(whole, options.start ?? 'cholesky');
  const scales = diagonalScales(whole);
  const scaled = divideByScales(whole, scales);

  // A row whose diagonal is not positive can only have a zero row in the factor.
  const kept = [...scales.keys()].filter((i) => scaled.data[i * n + i] > 0);
  const found = kept.length > 0 ? followPath(principalPart(scaled, kept), options) : undefined;
  const solution = zeros(n, found?.solution.columns ?? 1);
  if (found)
    for (const [row, i] of kept.entries()) rowOf(solution, i).set(rowOf(found.solution, row));

  const error = relativeError(solution, scaled);
  const status = found?.status ?? 'converged';
  for (let k = 0; k < solution.data.length; k++)
    solution.data[k] *= scales[Math.floor(k / solution.columns)];
  return {
    status: status === 'converged' && error > (options.tolerance ?? 1e-12) ? 'not-found' : status,
    solution,
    iterations: found?.iterations ?? 0,
    objective: error,
    residuals: { error },
  };
}

export function refuseLargeFactor(matrix: Matrix, start: 'cholesky' | 'central'): void {
  requireChoice(start, 'start', ['cholesky', 'central']);
  const gaps = matrix.data.some(Number.isNaN);
  refuseLarge({
    what: gaps ? 'The matrix to complete' : `The matrix to factor from the ${start} start`,
    size: matrix.rows,
    limit: FACTOR_LIMITS[gaps ? 'gaps' : start],
    unit: 'rows',
    remedy: 'Take fewer rows and columns.',
  });
}

/** X X' - B, and zero where B is unknown. */
function misfit(factor: Matrix, target: Matrix): Matrix {
  const difference = rowGram(factor);
  addScaled(difference.data, -1, target.data);
  return clearUnknown(difference, target);
}

function relativeError(factor: Matrix, target: Matrix): number {
  return (
    norm(misfit(factor, target).data) / (norm(clearUnknown(copyMatrix(target), target).data) || 1)
  );
}

function startingFactor(
  target: Matrix,
  { start, tolerance = 1e-12 }: LinearizedFactorOptions,
): Matrix {
  if (start === 'central') return centralStart(target.rows);
  const columns = choleskyColumns(target);
  const plain = fromColumns(columns);
  projectNonnegative(plain.data);
  return relativeError(plain, target) <= tolerance ? plain : choleskyStart(target.rows, columns);
}

/** Follows the segment from the central X0 X0' to B, which runs inside the cone if B is in it. */
function followPath(
  target: Matrix,
  options: LinearizedFactorOptions,
): Pick<Result<Matrix>, 'status' | 'solution' | 'iterations'> {
  const { tolerance = 1e-12, maxIterations = 200, rotations = 0, onProgress } = options;
  const gaps = target.data.some(Number.isNaN);
  let factor = startingFactor(target, options);
  const path = misfit(factor, target).data;
  const errors = [relativeError(factor, target)];
  let status: Status | undefined = errors[0] <= tolerance ? 'converged' : undefined;

  while (!status && errors.length <= maxIterations) {
    for (let k = 0; k < rotations; k++)
      factor = rotateFactor(factor, (0.05 * norm(misfit(factor, target).data)) / rotations ** 2);
    factor = advance(
      factor,
      gaps ? linearizeKnown(factor, target) : linearize(factor),
      target,
      path,
    );

    const error = relativeError(factor, target);
    const iterations = errors.push(error) - 1;
    const stagnant = iterations >= 10 && error > 0.9 * errors[iterations - 10];
    if (error <= tolerance) status = 'converged';
    else if (stagnant) status = 'not-found';
    if (onProgress?.({ iterations, objective: error, residuals: { error } }) === false)
      status ??= 'stopped';
  }
  return { status: status ?? 'iteration-limit', solution: factor, iterations: errors.length - 1 };
}

/** Aims halfway between B and the point of the path nearest to X X', and nearer if that fails. */
function advance(
  factor: Matrix,
  linearization: Linearization,
  target: Matrix,
  path: Float64Array,
): Matrix {
  const current = misfit(factor, target);
  const along = dot(current.data, path) / dot(path, path);
  const change = {
    ...current,
    data: path.map((entry, k) => (along / 2) * entry - current.data[k]),
  };
  let best = { factor, error: norm(current.data) };
  const enough = 0.9 * best.error;

  for (let attempt = 0; attempt < 3 && best.error > enough; attempt++) {
    const step = leastNonnegativeStep(
      linearization,
      factor,
      change,
      0.01 * norm(change.data),
      PASSES,
    );
    const length = exactLength(
      current.data,
      linearization.apply(step).data,
      clearUnknown(rowGram(step), target).data,
    );
    const next = copyMatrix(factor);
    addScaled(next.data, length, step.data);
    projectNonnegative(next.data);

    const error = norm(misfit(next, target).data);
    if (error < best.error) best = { factor: next, error };
    change.data = change.data.map((entry) => entry / 4);
  }
  return best.factor;
}

/** The t in (0, 1] that minimises the quartic |a + t b + t^2 c|^2. */
function exactLength(a: Float64Array, b: Float64Array, c: Float64Array): number {
  const [ab, ac, bb, bc, cc] = [dot(a, b), dot(a, c), dot(b, b), dot(b, c), dot(c, c)];
  const value = (t: number): number => t * (2 * ab + t * (bb + 2 * ac + t * (2 * bc + t * cc)));
  const slope = (t: number): number => ab + t * (bb + 2 * ac + t * (3 * bc + t * 2 * cc));

  // The slope turns at the roots of a quadratic, so each piece between them has one minimum at most.
  const spread = Math.sqrt(9 * bc ** 2 - 6 * cc * (bb + 2 * ac));
  const turns = [-spread, spread]
    .map((root) => (root - 3 * bc) / (6 * cc))
    .filter((t) => t > 0 && t < 1);
  const ends = [0, ...turns, 1];
  let best = 1;
  for (let piece = 1; piece < ends.length; piece++) {
    let [low, high] = [ends[piece - 1], ends[piece]];
    for (let halving = 0; halving < 50; halving++) {
      const middle = (low + high) / 2;
      if (slope(middle) < 0) low = middle;
      else high = middle;
    }
    if (value(high) < value(best)) best = high;
  }
  return best;
}
