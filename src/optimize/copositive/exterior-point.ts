// Zhang and Li, "Exterior point method for completely positive factorization". Every factor of
// A = W W' is W Q for some Q with orthonormal rows, and the method seeks one with W Q >= 0 by
// minimising  f(X) = |X X' - I|^2 / 4 + weight |min(W X, 0)|^2 / 2.
import { InputError } from '../../errors.ts';
import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { fromFunction, fromRows, rowOf } from '../../linalg/dense/matrix.ts';
import { gram, multiply } from '../../linalg/dense/product.ts';
import { svd } from '../../linalg/dense/svd.ts';
import { seededRandom } from '../../linalg/random.ts';
import type { Matrix } from '../../linalg/types.ts';
import { distance, dot, norm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { projectNonnegative } from '../cones.ts';
import { loop, requireCount, requireNonnegative } from '../loop.ts';
import { finiteCopy, requireBetween, type Smooth } from '../problem.ts';
import type { Options, Result } from '../result.ts';
import { conjugateSteps } from '../smooth/conjugate-gradient.ts';
import { symmetricCopy } from './symmetric.ts';

export interface ExteriorPointOptions extends Options {
  /** The factor's columns. Default the rank. More make it easier; fewer factor the leading part. */
  columns?: number;
  /** lambda. Default 2 rank / rows. */
  weight?: number;
  /** How many times to leave a local minimum. Default 100. */
  restarts?: number;
  /** Start again from a random point (the default), or from -X. */
  restartFrom?: 'random' | 'opposite';
  /** A gradient below this and below f marks a local minimum. Default 1e-7. */
  stationary?: number;
  /** The most iterations from one start. Default 5000. */
  iterationsPerStart?: number;
  seed?: number;
}

/**
 * The solution is B >= 0 and the objective is |A - B B'| / |A|. The status is `converged` when that
 * is within the tolerance, by default 1e-12, and otherwise `not-found`, with the best B seen.
 */
export interface ExteriorPointResult extends Result<Matrix> {
  restarts: number;
}

/** Seeks B >= 0 with B B' = `matrix`. It is a heuristic: failure proves nothing. */
export function exteriorPointFactor(
  matrix: Matrix,
  options: ExteriorPointOptions = {},
): ExteriorPointResult {
  const target = symmetricCopy(matrix, 'matrix');
  const { values, vectors } = symmetricEigen(target);
  const size = target.rows;
  const rank = values.filter((value) => value > 1e-14 * size * values[size - 1]).length;
  const root = fromFunction(size, Math.max(1, rank), (i, k) => {
    const value = values[size - 1 - k];
    return value > 0 && target.data[i * (size + 1)] > 0
      ? Math.sqrt(value) * vectors.data[i * size + size - 1 - k]
      : 0;
  });
  return search(root, options, (factor) => {
    const product = multiply(factor, factor, { transposeRight: true });
    return distance(product.data, target.data) / (norm(target.data) || 1);
  });
}

/** The same for A = root root', which is never formed: the work grows linearly with the rows. */
export function rotateToNonnegative(
  root: Matrix,
  options: ExteriorPointOptions = {},
): ExteriorPointResult {
  finiteCopy(root.data, 'root', root.rows * root.columns);
  const { u, values } = svd(root);
  const rank = Math.max(1, values.filter((value) => value > 1e-13 * values[0]).length);
  const isBlank = Array.from({ length: root.rows }, (_, i) => norm(rowOf(root, i)) === 0);
  const ordered = fromFunction(root.rows, rank, (i, k) =>
    isBlank[i] ? 0 : values[k] * u.data[i * u.columns + k],
  );
  return search(ordered, options, (factor) => gramDistance(root, factor));
}

/** |W W' - B B'| / |W W'|, within the span of both so that small differences keep their digits. */
function gramDistance(root: Matrix, factor: Matrix): number {
  const both = fromFunction(root.rows, root.columns + factor.columns, (i, j) =>
    j < root.columns ? root.data[i * root.columns + j] : rowOf(factor, i)[j - root.columns],
  );
  const coordinates = multiply(svd(both).u, both, { transposeLeft: true });
  const signed = {
    ...coordinates,
    data: coordinates.data.map((v, at) => (at % both.columns < root.columns ? v : -v)),
  };
  const difference = multiply(signed, coordinates, { transposeRight: true });
  return norm(difference.data) / (norm(gram(root).data) || 1);
}

/** f below this is zero but for rounding. */
const SOLVED = 1e-30;

/** Algorithm 3. The columns of `root` come in order of falling length. */
function search(
  root: Matrix,
  options: ExteriorPointOptions,
  errorOf: (factor: Matrix) => number,
): ExteriorPointResult {
  const { columns = root.columns, tolerance = 1e-12, restartFrom = 'random', seed = 1 } = options;
  const { restarts: mostRestarts = 100, stationary = 1e-7, iterationsPerStart = 5000 } = options;
  requireCount(columns, 'columns', 10_000);
  requireCount(iterationsPerStart, 'iterationsPerStart');
  requireNonnegative(mostRestarts, 'restarts');
  requireBetween(stationary, 'stationary', 0);
  requireChoice(restartFrom, 'restartFrom', ['random', 'opposite']);

  const rank = Math.min(root.columns, columns);
  const leading = fromFunction(root.rows, rank, (i, k) => root.data[i * root.columns + k]);
  const penalty = exteriorPenalty(leading, columns, options.weight);
  const random = seededRandom(seed);
  const anywhere = (): Matrix => nearestOrthonormal(fromFunction(rank, columns, random.normal));

  let rotation = anywhere();
  let step = conjugateSteps(penalty, rotation.data, {});
  let best = { solution: leading, objective: Infinity };
  let [restarts, started] = [0, 0];
  const consider = (): void => {
    const solution = multiply(leading, nearestOrthonormal(rotation));
    projectNonnegative(solution.data);
    const objective = errorOf(solution);
    if (objective < best.objective) best = { solution, objective };
  };

  const end = loop(options, 1_000_000, (iteration) => {
    const { objective, residuals, status } = step();
    const isTrapped = residuals.gradient < stationary && objective > residuals.gradient;
    const isSolved = objective < Math.max(SOLVED, (tolerance / 1000) ** 2);
    const outcome = { objective, residuals };
    if (!(status || isTrapped || isSolved || iteration - started >= iterationsPerStart))
      return outcome;

    consider();
    if (best.objective <= tolerance) return { ...outcome, status: 'converged' };
    // With f at zero, what error is left belongs to the part of A that `leading` lacks.
    if (isSolved || restarts >= mostRestarts) return { ...outcome, status: 'not-found' };
    const opposite = { ...rotation, data: rotation.data.map((value) => -value) };
    rotation = restartFrom === 'random' ? anywhere() : opposite;
    step = conjugateSteps(penalty, rotation.data, {});
    [restarts, started] = [restarts + 1, iteration];
    return outcome;
  });
  if (end.status === 'iteration-limit' || end.status === 'stopped') consider();
  return { ...end, ...best, restarts };
}

/** The polar factor. */
function nearestOrthonormal(matrix: Matrix): Matrix {
  const { u, v } = svd(matrix);
  return multiply(u, v, { transposeRight: true });
}

/** f, for the rows of W scaled to unit length. Its gradient uses what its last value computed. */
function exteriorPenalty(root: Matrix, columns: number, chosenWeight?: number): Smooth {
  const rank = root.columns;
  const rows = Array.from({ length: root.rows }, (_, i) => rowOf(root, i))
    .filter((row) => norm(row) > 0)
    .map((row) => row.map((value) => value / norm(row)));
  if (rows.length === 0) {
    throw new InputError(
      'The matrix has no positive part.',
      'Give a semidefinite one that is not zero.',
    );
  }
  const unit = fromRows(rows);
  const weight = chosenWeight ?? (2 * rank) / unit.rows;
  requireBetween(weight, 'weight', 0);

  let negative: Matrix;
  let excess: Matrix;
  const shaped = (data: Float64Array): Matrix => ({ rows: rank, columns, data });
  return {
    value(x: Float64Array): number {
      negative = multiply(unit, shaped(x));
      excess = multiply(shaped(x), shaped(x), { transposeRight: true });
      const { data } = negative;
      for (let at = 0; at < data.length; at++) data[at] = Math.min(data[at], 0);
      for (let k = 0; k < rank; k++) excess.data[k * (rank + 1)] -= 1;
      return dot(excess.data, excess.data) / 4 + (weight * dot(data, data)) / 2;
    },
    gradient(x: Float64Array, result: Float64Array): void {
      const pull = multiply(unit, negative, { transposeLeft: true }).data;
      const stretch = multiply(excess, shaped(x)).data;
      for (let at = 0; at < result.length; at++) result[at] = stretch[at] + weight * pull[at];
    },
  };
}
