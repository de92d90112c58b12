// The nonlinear conjugate gradient method of Zhang and Li, "Exterior point method for completely
// positive factorization": their Algorithms 1 and 2. It converges for any continuously
// differentiable function that is bounded below.
import { dot, norm } from '../../linalg/vector.ts';
import type { Line, SearchOptions, Step } from '../line-search.ts';
import { loop, type Outcome } from '../loop.ts';
import { finiteCopy, requireBetween, type Smooth } from '../problem.ts';
import type { Options, Result } from '../result.ts';

export interface ConjugateGradientOptions extends Options {
  /** rho and sigma of Wolfe's conditions, with 2 rho < sigma < 1. Defaults 0.1 and 0.4. */
  decrease?: number;
  curvature?: number;
  /** nu > 1/4, which keeps each direction downhill. Default 1. */
  damping?: number;
  /** kappa: the old direction's part is at most this many times the gradient. Default 1000. */
  memoryLimit?: number;
  /** The last step must also lower the value by less than this. By default it need not. */
  valueTolerance?: number;
}

const MOST_TRIALS = 200;

/**
 * Finds a step that meets the weak Wolfe conditions. It doubles the step until that is too long,
 * then shrinks the bracket to the minimum of a parabola, kept away from the bracket's short end.
 */
export function interpolatingSearch(
  line: Required<Line>,
  options: SearchOptions = {},
): Step | null {
  const { decrease = 0.1, curvature = 0.4 } = options;
  const share = curvature / (2 * (curvature - decrease));
  let low = { step: 0, value: line.value, slope: line.slope };
  let high: { step: number; value: number } | undefined;
  let step = options.initial ?? share;

  for (let evaluations = 1; evaluations <= MOST_TRIALS; evaluations++) {
    const value = line.valueAt(step);
    if (!(value <= line.value + decrease * step * line.slope)) high = { step, value };
    else if (high) {
      const slope = line.slopeAt(step);
      if (slope >= curvature * line.slope) return { step, value, evaluations };
      low = { step, value, slope };
    }
    if (!high) {
      step *= 2;
      continue;
    }
    const width = high.step - low.step;
    const fall = -width * low.slope;
    const vertex = fall / (2 * (high.value - low.value + fall));
    step = low.step + width * (vertex > 1 - share && vertex < 1 ? vertex : 1 - share);
    if (step === low.step) break;
  }
  return null;
}

/** Minimises a smooth function until its gradient's length is below the tolerance, by default 1e-8. */
export function nonlinearConjugateGradient(
  objective: Smooth,
  start: ArrayLike<number>,
  options: ConjugateGradientOptions = {},
): Result {
  const { tolerance = 1e-8, valueTolerance = Infinity } = options;
  const x = finiteCopy(start, 'start');
  const step = conjugateSteps(objective, x, options);
  const end = loop(options, 10_000, () => {
    const { fall, ...outcome } = step();
    const met = outcome.residuals.gradient <= tolerance && fall < valueTolerance;
    return met ? { ...outcome, status: 'converged' } : outcome;
  });
  return { ...end, solution: x };
}

/** Each call of the result moves `x` by one step, and tells how far the value fell. */
export function conjugateSteps(
  objective: Smooth,
  x: Float64Array,
  options: ConjugateGradientOptions,
): () => Outcome & { fall: number } {
  const { decrease = 0.1, curvature = 0.4, damping = 1, memoryLimit = 1000 } = options;
  requireBetween(curvature, 'curvature', 0, 1);
  requireBetween(decrease, 'decrease', 0, curvature / 2);
  requireBetween(damping, 'damping', 1 / 4);
  requireBetween(memoryLimit, 'memoryLimit', 0);

  const [gradient, next, trial] = [x, x, x].map(() => new Float64Array(x.length));
  let value = objective.value(x);
  objective.gradient(x, gradient);
  const direction = gradient.map((entry) => -entry);

  const valueAt = (step: number): number => {
    for (let i = 0; i < x.length; i++) trial[i] = x[i] + step * direction[i];
    return objective.value(trial);
  };
  // The search asks for a slope only where it has just asked for the value.
  const slopeAt = (): number => {
    objective.gradient(trial, next);
    return dot(next, direction);
  };

  return () => {
    const slope = dot(gradient, direction);
    const found =
      slope < 0 && interpolatingSearch({ value, slope, valueAt, slopeAt }, { decrease, curvature });
    if (!found) {
      const status = valueAt(2 ** 100) < value - 1e30 ? 'diverged' : 'stalled';
      return { objective: value, residuals: { gradient: norm(gradient) }, fall: 0, status };
    }

    const memory = memoryOf(gradient, next, direction, damping, memoryLimit);
    for (let i = 0; i < x.length; i++) direction[i] = memory * direction[i] - next[i];
    x.set(trial);
    gradient.set(next);
    const fall = value - found.value;
    value = found.value;
    return { objective: value, residuals: { gradient: norm(gradient) }, fall };
  };
}

/** beta of the paper's (24): Polak and Ribiere's, damped, and kept between 0 and a limit. */
function memoryOf(
  old: Float64Array,
  gradient: Float64Array,
  direction: Float64Array,
  damping: number,
  limit: number,
): number {
  let along = 0;
  let changeSquared = 0;
  for (let i = 0; i < old.length; i++) {
    along += gradient[i] * (gradient[i] - old[i]);
    changeSquared += (gradient[i] - old[i]) ** 2;
  }
  const oldSquared = dot(old, old);
  const damped = along - ((damping * changeSquared) / oldSquared) * dot(gradient, direction);
  return Math.min(Math.max(0, damped) / oldSquared, (limit * norm(gradient)) / norm(direction));
}
