// Gfrerer (2024), section 7 and Algorithm 3.
import { cg } from '../../linalg/iterative/cg.ts';
import type { LinearMap } from '../../linalg/types.ts';
import { requireCount } from '../loop.ts';
import type { Smooth } from '../problem.ts';
import { faceCurvature } from './face-model.ts';
import { forwardBackward, linearize } from './forward-backward.ts';
import { squaredLoss } from './losses.ts';
import { type Penalty, powerPenalty } from './penalties.ts';
import {
  type SemismoothNewtonOptions,
  type SemismoothNewtonResult,
  semismoothNewton,
} from './semismooth-newton.ts';

export interface SparseLeastSquaresOptions extends SemismoothNewtonOptions {
  weight: number;
  /** From 0 to 1. Default 1, the lasso. */
  exponent?: number;
  /** Default: zero for the lasso, and otherwise the lasso's solution. */
  start?: ArrayLike<number>;
  /** The most local solutions to compare when the exponent is below 1. Default 11. */
  attempts?: number;
}

/** Minimises |A x - b|^2 / 2 + weight * sum |x_i|^exponent. */
export function sparseLeastSquares(
  map: LinearMap,
  values: ArrayLike<number>,
  options: SparseLeastSquaresOptions,
): SemismoothNewtonResult & { attempts: number } {
  const { weight, exponent = 1, attempts = 11 } = options;
  requireCount(attempts, 'attempts');
  const loss = squaredLoss(map, values);
  const penalty = powerPenalty(weight, exponent);
  const lasso = (start: ArrayLike<number>): SemismoothNewtonResult =>
    semismoothNewton(loss, powerPenalty(weight), start, options);
  const zero = new Float64Array(map.columns);
  if (exponent === 1) return { ...lasso(options.start ?? zero), attempts: 1 };

  let latest = semismoothNewton(loss, penalty, options.start ?? lasso(zero).solution, options);
  let best = latest;
  let [count, bestCount] = [1, 1];
  while (count < attempts && count <= bestCount + 2 && latest.status === 'converged') {
    const before = latest.objective;
    latest = semismoothNewton(loss, penalty, nextStart(loss, penalty, latest), options);
    count++;
    if (latest.status === 'stopped') return { ...best, status: 'stopped', attempts: count };
    if (latest.status === 'converged' && latest.objective < best.objective) {
      [best, bestCount] = [latest, count];
    }
    if (Math.abs(latest.objective - before) <= 1e-12 * before) break;
  }
  return { ...best, attempts: count };
}

/** A new start: a quarter of a rough least-squares step on the support of a very long prox step. */
function nextStart(
  loss: Required<Smooth>,
  penalty: Penalty,
  { solution, stepLength }: SemismoothNewtonResult,
): Float64Array {
  const point = linearize(loss, solution);
  const { free } = penalty.face(forwardBackward(point, penalty, 1000 * stepLength).z);
  const start = solution.slice();
  if (free.length === 0) return start;

  const descent = Float64Array.from(free, (i) => -point.gradient[i]);
  const step = cg(faceCurvature(loss.hessian(solution), { free }), descent, { tolerance: 0.1 });
  for (let k = 0; k < free.length; k++) start[free[k]] += step.solution[k] / 4;
  return start;
}
