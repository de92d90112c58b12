// Gfrerer (2024), "On a globally convergent semismooth* Newton method in nonsmooth nonconvex
// optimization", Algorithm 1.
import { InputError } from '../../errors.ts';
import { distance, norm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { curvatureAlong } from '../curvature.ts';
import { loop, type Outcome } from '../loop.ts';
import { finiteCopy, type Smooth } from '../problem.ts';
import type { Options, Result } from '../result.ts';
import { type ForwardBackward, forwardBackward, linearize, overshoot } from './forward-backward.ts';
import { type DirectionOptions, NewtonDirections } from './newton-directions.ts';
import type { Penalty } from './penalties.ts';

export interface SemismoothNewtonOptions extends Options, DirectionOptions {}

export interface SemismoothNewtonResult extends Result {
  /** The length of the last proximal step. */
  stepLength: number;
}

/** The paper's alpha, beta and sigma. */
const MOST_OVERSHOOT = 0.8;
const DECREASE = 0.2;
const DOUBLING = 0.1;

/** The proximal step stays within this factor of its first guess. */
const STEP_RANGE = 1e12;
const SMALLEST_SHARE = 1e-9;

interface Search {
  objective: Smooth;
  penalty: Penalty;
  longest: number;
}

/**
 * Minimises a smooth function plus a penalty, neither of which need be convex. Each Newton
 * direction is searched along the forward-backward envelope, so any start will do.
 */
export function semismoothNewton(
  objective: Smooth,
  penalty: Penalty,
  start: ArrayLike<number>,
  options: SemismoothNewtonOptions = {},
): SemismoothNewtonResult {
  const { tolerance = 1e-12, direction = 'conjugate-gradient' } = options;
  requireChoice(direction, 'direction', ['conjugate-gradient', 'exact']);
  if (!objective.hessian) {
    throw new InputError(
      'The objective has no `hessian`.',
      'Give one, as a matrix or an operator.',
    );
  }

  const first = linearize(objective, finiteCopy(start, 'start'));
  const guess = 1 / (curvatureAlong(objective, first.x, first.gradient) || 1);
  const search = { objective, penalty, longest: STEP_RANGE * guess };
  let step = forwardBackward(first, penalty, guess);
  while (tooLong(search, step)) step = forwardBackward(step, penalty, step.length / 2);

  const size = Math.max(norm(step.x), norm(step.z)) || 1;
  const directions = new NewtonDirections(objective as Required<Smooth>, penalty, options, size);
  const target = tolerance * stationarityOf(step);

  const progress = loop(options, 2000, (): Outcome => {
    if (step.energy > 0) {
      const found = searchEnvelope(search, step, directions.from(step));
      directions.adaptRadius(found.share);
      step = lengthen(search, found.step);
    }
    const stationarity = stationarityOf(step);
    const outcome = {
      objective: objective.value(step.z) + penalty.value(step.z),
      residuals: { stationarity },
    };
    if (outcome.objective < -1e100) return { ...outcome, status: 'diverged' };
    if (step.length < guess / STEP_RANGE) return { ...outcome, status: 'stalled' };
    const atRounding = distance(step.z, step.x) <= 16 * Number.EPSILON * norm(step.z);
    return { ...outcome, status: stationarity <= target || atRounding ? 'converged' : undefined };
  });
  return { ...progress, solution: step.z, stepLength: step.length };
}

/** |z - x| / length, which bounds the least subgradient at z. */
function stationarityOf({ x, z, length }: ForwardBackward): number {
  return distance(z, x) / length;
}

function tooLong({ objective, longest }: Search, step: ForwardBackward): boolean {
  return step.length > longest / STEP_RANGE ** 2 && !(overshoot(objective, step) <= MOST_OVERSHOOT);
}

/** Steps 5 to 8: halves the direction until the envelope falls, and the step until it is safe. */
function searchEnvelope(
  search: Search,
  from: ForwardBackward,
  direction: Float64Array,
): { step: ForwardBackward; share: number } {
  const rounding = 1e-14 * (Math.abs(from.value) + Math.abs(from.envelope));
  const ceiling = from.envelope - DECREASE * (1 - MOST_OVERSHOOT) * from.energy + rounding;
  let { length } = from;

  for (let share = 1; ; share = share > SMALLEST_SHARE ? share / 2 : 0) {
    const trial = from.z.map((entry, i) => entry + share * direction[i]);
    let step = forwardBackward(linearize(search.objective, trial), search.penalty, length);
    while (step.envelope <= ceiling || share === 0) {
      if (!tooLong(search, step)) return { step, share };
      length /= 2;
      step = forwardBackward(step, search.penalty, length);
    }
  }
}

/** Step 10: doubles the proximal step while f stays close to its tangent. */
function lengthen(search: Search, from: ForwardBackward): ForwardBackward {
  let step = from;
  let excess = overshoot(search.objective, step);
  while (
    step.energy > 0 &&
    excess <= DOUBLING * MOST_OVERSHOOT &&
    2 * step.length <= search.longest
  ) {
    const longer = forwardBackward(step, search.penalty, 2 * step.length);
    excess = overshoot(search.objective, longer);
    if (!(excess <= MOST_OVERSHOOT)) break;
    step = longer;
  }
  return step;
}
