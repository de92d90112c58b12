import { applyMap } from '../../linalg/operator.ts';
import { dot, norm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { LINE_SEARCHES, lineThrough } from '../line-search.ts';
import {
  finiteCopy,
  jacobianOf,
  requireBetween,
  type Smooth,
  type VectorFunction,
  valuesOf,
} from '../problem.ts';
import type { Options, RootResult, Status } from '../result.ts';
import { type DampedSystem, dampedStep, transposed } from './damped-step.ts';

/** `tolerance` bounds |f|, and is 1e-8 times the root of the number of unknowns by default. */
export interface LevenbergMarquardtOptions extends Options, Partial<DampedSystem> {
  /** Used when a whole step does not cut |f| by a fifth. `none` always takes it. Default `armijo`. */
  search?: keyof typeof LINE_SEARCHES | 'none';
  /** The damping is min(|f|^dampingPower, maxDamping). Defaults 1 and 1e-3. */
  dampingPower?: number;
  maxDamping?: number;
  /**
   * A search follows the gradient g instead of the step d unless -g'd >= descent |g|^2, or with
   * the space `unknowns`, descent |d|^2. The default, 0, keeps every step that leads downhill.
   */
  descent?: number;
}

export interface LevenbergMarquardtResult extends RootResult {
  /** The number of iterations that needed a line search. */
  searches: number;
}

type Settings = Required<Omit<LevenbergMarquardtOptions, 'onProgress'>>;

const WHOLE_STEP_DECREASE = 0.8;

/**
 * Solves f(x) = 0, above all with fewer equations than unknowns and a Jacobian of any rank, by the
 * inexact Levenberg-Marquardt method of Bao, Yu, Wang, Hu and Yao. Every step lies in the range of
 * J', so linear equations get the solution nearest the start.
 */
export function levenbergMarquardt(
  f: VectorFunction,
  start: ArrayLike<number>,
  options: LevenbergMarquardtOptions = {},
): LevenbergMarquardtResult {
  let x = finiteCopy(start, 'start');
  const settings = settle(options, x.length);
  let residual = valuesOf(f, x);
  let [innerIterations, searches, steepest] = [0, 0, 0];

  for (let iterations = 0; ; iterations++) {
    const jacobian = jacobianOf(f, x);
    const gradient = applyMap(transposed(jacobian), residual);
    const [size, slope] = [norm(residual), norm(gradient)];
    const residuals = { equations: size, gradient: slope };
    const progress = { iterations, objective: size ** 2 / 2, residuals };
    const end = (status: Status): LevenbergMarquardtResult => {
      return { ...progress, status, solution: x, innerIterations, searches };
    };
    steepest = Math.max(steepest, slope / size);

    if (iterations > 0 && options.onProgress?.(progress) === false) return end('stopped');
    if (size <= settings.tolerance) return end('converged');
    if (!Number.isFinite(size + slope)) return end('not-finite');
    if (slope <= 1e-14 * steepest * size) return end('stationary-only');
    if (iterations >= settings.maxIterations) return end('iteration-limit');

    const inner = dampedStep(jacobian, residual, {
      ...settings,
      damping: Math.min(size ** settings.dampingPower, settings.maxDamping),
      accuracy: Math.min(0.8 * size, 0.8 * size ** 2, 1e-3 * Math.sqrt(x.length)),
    });
    innerIterations += inner.iterations;
    const whole = x.map((entry, i) => entry + inner.step[i]);
    const wholeResidual = valuesOf(f, whole);
    if (settings.search === 'none' || norm(wholeResidual) <= WHOLE_STEP_DECREASE * size) {
      [x, residual] = [whole, wholeResidual];
      continue;
    }

    searches++;
    const next = searchFrom(f, { x, value: progress.objective, gradient }, inner.step, settings);
    if (!next) return end(slope <= 1e-6 * steepest * size ? 'stationary-only' : 'stalled');
    [x, residual] = [next, valuesOf(f, next)];
  }
}

function searchFrom(
  f: VectorFunction,
  { x, value, gradient }: { x: Float64Array; value: number; gradient: Float64Array },
  step: Float64Array,
  { search, space, descent }: Settings,
): Float64Array | undefined {
  const yardstick = space === 'equations' ? gradient : step;
  const descends = -dot(gradient, step) > descent * dot(yardstick, yardstick);
  const direction = descends ? step : gradient.map((entry) => -entry);
  const line = lineThrough(halfSquares(f), x, direction, {
    value,
    slope: dot(gradient, direction),
  });
  const constants = { decrease: search === 'goldstein' ? 0.2 : 0.6, shrink: 0.7, curvature: 0.9 };
  const found = search !== 'none' && LINE_SEARCHES[search](line, constants);
  return found && found.value < value ? line.point : undefined;
}

function halfSquares(f: VectorFunction): Smooth {
  return {
    value: (x) => norm(valuesOf(f, x)) ** 2 / 2,
    gradient: (x, result) => transposed(f.jacobian(x)).apply(valuesOf(f, x), result),
  };
}

function settle(options: LevenbergMarquardtOptions, unknowns: number): Settings {
  const { tolerance = 1e-8 * Math.sqrt(unknowns), maxIterations = 500, descent = 0 } = options;
  const { space = 'equations', solver = 'cg', search = 'armijo' } = options;
  const { dampingPower = 1, maxDamping = 1e-3 } = options;
  requireChoice(space, 'space', ['equations', 'unknowns']);
  requireChoice(solver, 'solver', ['cg', 'assembled-cg', 'cholesky']);
  requireChoice(search, 'search', [...Object.keys(LINE_SEARCHES), 'none']);
  requireBetween(dampingPower, 'dampingPower', 0);
  if (maxDamping !== Infinity) requireBetween(maxDamping, 'maxDamping', 0);
  if (descent !== 0) requireBetween(descent, 'descent', 0);
  return { tolerance, maxIterations, descent, space, solver, search, dampingPower, maxDamping };
}
