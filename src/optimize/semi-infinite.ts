import { addScaled, distance, dot } from '../linalg/vector.ts';
import { finiteCopy, requireBetween } from './problem.ts';
import type { Options, Result, Status } from './result.ts';

/** Minimise a convex f(x) over a convex set, with convex g(x; d) <= 0 for each of many d. */
export interface SemiInfiniteProblem {
  /** Returns f(x), and overwrites `subgradient` with one of f. */
  objective(x: Float64Array, subgradient: Float64Array): number;
  /**
   * Returns g(x; d) for a d that makes it largest, or nearly so, and overwrites `subgradient`
   * with one of g( . ; d). By whatever it misses the largest, the answer may be more infeasible.
   */
  worstConstraint(x: Float64Array, subgradient: Float64Array): number;
  /** Moves x to the nearest point of the set, which is otherwise the whole space. */
  project?(x: Float64Array): void;
}

export interface SemiInfiniteOptions extends Options {
  /** How far from the start a minimiser can lie. The guarantee rests on it. */
  distance: number;
  /** A bound L on every subgradient's length. With it, the run takes (L distance / tolerance)^2 steps. */
  lipschitz?: number;
}

/**
 * The inexact subgradient method of Nishijima, Poirion and Takeda (2025), Algorithm 1. It returns
 * the best iterate that violates no constraint by more than `tolerance`. On `converged`, no
 * feasible point within `distance` of the start is better than that by more than `tolerance`.
 *
 * Until such an iterate has appeared, each step lowers the squared distance to any feasible point
 * that is better by at least its own squared length. So the search is over once these squares add
 * up to distance^2, which is never later than the count that `lipschitz` gives.
 */
export function minimizeSemiInfinite(
  problem: SemiInfiniteProblem,
  start: ArrayLike<number>,
  options: SemiInfiniteOptions,
): Result {
  const { tolerance = 1e-2, maxIterations = 1e6, lipschitz, onProgress } = options;
  requireBetween(tolerance, 'tolerance', 0);
  requireBetween(options.distance, 'distance', 0);
  if (lipschitz !== undefined) requireBetween(lipschitz, 'lipschitz', 0);

  const x = finiteCopy(start, 'start');
  problem.project?.(x);
  const first = x.slice();
  const direction = new Float64Array(x.length);
  let best = { solution: first, objective: Infinity, residuals: { violation: Infinity } };
  let iterations = 0;
  let covered = 0;
  const finish = (status: Status): Result => ({ status, iterations, ...best });

  while (covered < options.distance ** 2) {
    if (iterations >= maxIterations) return finish('iteration-limit');
    iterations++;

    const violation = problem.worstConstraint(x, direction);
    const feasible = violation <= tolerance;
    const objective = feasible ? problem.objective(x, direction) : Infinity;
    const squaredSlope = dot(direction, direction);
    if (!Number.isFinite(squaredSlope + (feasible ? objective : violation)))
      return finish('not-finite');

    if (objective < best.objective) {
      best = { solution: x.slice(), objective, residuals: { violation: Math.max(violation, 0) } };
    }
    // A zero subgradient marks the minimum of f, or that of a constraint which is still violated.
    if (squaredSlope === 0) return finish(feasible ? 'converged' : 'infeasible');
    const progress = { iterations, objective: best.objective, residuals: best.residuals };
    if (onProgress?.(progress) === false) return finish('stopped');

    const fall = feasible ? tolerance : violation;
    addScaled(x, -fall / squaredSlope, direction);
    problem.project?.(x);
    covered += lipschitz === undefined ? fall ** 2 / squaredSlope : (tolerance / lipschitz) ** 2;
  }

  if (best.objective === Infinity) return finish('not-found');
  // Iterates that ran this far contradict `distance`: the problem may well be unbounded.
  return finish(distance(best.solution, first) > 10 * options.distance ? 'diverged' : 'converged');
}
