import { InputError } from '../../errors.ts';
import { addScaled, norm } from '../../linalg/vector.ts';
import { armijoSearch } from '../line-search.ts';
import { finiteCopy, requireBetween, type Smooth } from '../problem.ts';
import type { Options, Result, Status } from '../result.ts';
import { commonDescent } from './common-descent.ts';

/** `objective` is the sum of the objectives under `weights`. */
export interface ParetoResult extends Result {
  values: number[];
  /** The convex combination of the gradients that is shortest at the solution. */
  weights: number[];
}

/** The length of the step from `x` along the common descent direction, or null if there is none. */
export type StepRule = (x: Float64Array, direction: Float64Array, length: number) => number | null;

/**
 * Follows the direction that lowers all objectives fastest until its length is within the
 * tolerance. The objectives are evaluated only to report them.
 */
export function descend(
  objectives: Smooth[],
  start: ArrayLike<number>,
  rule: StepRule,
  options: Options,
): ParetoResult {
  const { tolerance = 1e-6, maxIterations = 10_000, onProgress } = options;
  if (objectives.length === 0) {
    throw new InputError('There are no objectives.', 'Give at least one.');
  }
  const x = finiteCopy(start, 'start');
  const gradients = objectives.map(() => new Float64Array(x.length));

  for (let iterations = 0; ; iterations++) {
    for (const [j, objective] of objectives.entries()) objective.gradient(x, gradients[j]);
    const { direction, weights } = commonDescent(gradients);
    const length = norm(direction);
    const end = (status: Status): ParetoResult => {
      const values = objectives.map((objective) => objective.value(x));
      const objective = values.reduce((sum, value, j) => sum + weights[j] * value, 0);
      const residuals = { direction: length };
      return { status, solution: x, iterations, objective, residuals, values, weights };
    };

    if (!Number.isFinite(length)) return end('not-finite');
    if (iterations > 0 && onProgress?.(end('stopped')) === false) return end('stopped');
    if (length <= tolerance) return end('converged');
    if (iterations >= maxIterations) return end('iteration-limit');
    const step = rule(x, direction, length);
    if (step === null) return end('stalled');
    addScaled(x, step, direction);
  }
}

export interface SteepestDescentOptions extends Options {
  /** A fixed step, or Armijo's search on every objective at once, which is the default. */
  step?: number | 'armijo';
}

/** Multiobjective steepest descent (Fliege and Svaiter 2000). */
export function paretoSteepestDescent(
  objectives: Smooth[],
  start: ArrayLike<number>,
  options: SteepestDescentOptions = {},
): ParetoResult {
  const { step = 'armijo' } = options;
  if (step === 'armijo') return descend(objectives, start, armijoRule(objectives), options);
  requireBetween(step, 'step', 0);
  return descend(objectives, start, () => step, options);
}

/** Searches on the largest change of any objective, whose slope is -|d|^2. */
function armijoRule(objectives: Smooth[]): StepRule {
  return (x, direction, length) => {
    const before = objectives.map((objective) => objective.value(x));
    const valueAt = (step: number): number => {
      const trial = x.map((value, i) => value + step * direction[i]);
      return Math.max(...objectives.map((objective, j) => objective.value(trial) - before[j]));
    };
    return armijoSearch({ value: 0, slope: -length * length, valueAt })?.step ?? null;
  };
}
