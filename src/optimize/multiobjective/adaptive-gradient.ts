import { requireChoice } from '../choice.ts';
import { requireBetween, type Smooth } from '../problem.ts';
import type { Options } from '../result.ts';
import { descend, type ParetoResult, type StepRule } from './descend.ts';

export interface AdaptiveGradientOptions extends Options {
  /** `conservative` steps only shrink. `flexible` ones, the default, may grow again. */
  variant?: 'flexible' | 'conservative';
  /** The length of the first move, in the units of the variables. Default 1. */
  stepScale?: number;
}

const FIRST_DIVISOR = 1e-3;
const LEAST_DIVISOR = 1e-4;
const FLEXIBLE_PROGRESS = 0.95;

/**
 * Finds a Pareto-critical point from gradients alone, with no line search: the adaptive
 * multiobjective gradient method of Goncalves, Grapiglia and Melo. Objectives may rise on the way.
 */
export function paretoAdaptiveGradient(
  objectives: Smooth[],
  start: ArrayLike<number>,
  options: AdaptiveGradientOptions = {},
): ParetoResult {
  const { variant = 'flexible', stepScale = 1 } = options;
  requireChoice(variant, 'variant', ['flexible', 'conservative']);
  requireBetween(stepScale, 'stepScale', 0);
  const progress = variant === 'flexible' ? FLEXIBLE_PROGRESS : 0;
  return descend(objectives, start, adaptiveRule(stepScale, progress), options);
}

/**
 * The step is stepScale / b. As in AdaGrad, b^2 gathers |d|^2, except when |d| has fallen below
 * `progress` times its record: then b is kept, or halved while the move is still long.
 */
function adaptiveRule(stepScale: number, progress: number): StepRule {
  let divisor = FIRST_DIVISOR;
  let record = Number.NaN;
  let ceiling = Number.NaN;

  return (_x, _direction, length) => {
    if (Number.isNaN(record)) {
      record = length;
      ceiling = Math.max(length, FIRST_DIVISOR);
    }
    if (length <= progress * record) {
      const isLong = length > stepScale / (2 * divisor);
      divisor = Math.min(ceiling, isLong ? Math.max(LEAST_DIVISOR, divisor / 2) : divisor);
      record = length;
    } else {
      divisor = Math.hypot(divisor, length);
    }
    return stepScale / divisor;
  };
}
