// Yang, Wang, Zhu and Wang (2024): Frank-Wolfe steps inside a nonconvex ball and gradient projection
// on its boundary, Algorithms 1 and 2.
import { InputError } from '../../errors.ts';
import { distance, dot, maxNorm, norm } from '../../linalg/vector.ts';
import { curvatureAlong } from '../curvature.ts';
import { loop, type Outcome } from '../loop.ts';
import { finiteCopy, requireBetween, type Smooth } from '../problem.ts';
import { projectOntoL1Ball } from '../proximal.ts';
import type { Options, Result } from '../result.ts';
import { type ConcaveMeasure, totalMeasure } from './concave-measures.ts';
import { type Linearization, linearize } from './forward-backward.ts';

/** The points with sum phi(|x_i|) <= budget. */
export interface ConcaveBall {
  measure: ConcaveMeasure;
  budget: number;
}

export interface ConcaveBallOptions extends Options {
  /** The gradient step on the boundary, below 1 / L. Default: found by backtracking. */
  step?: number;
}

interface Search extends ConcaveBall {
  objective: Smooth;
  /** The distance from the origin to a vertex of the ball. */
  reach: number;
  /** Running estimates of the Lipschitz constant, for each kind of step. */
  lipschitz: { inside: number; boundary: number };
}

/** A point this close to the budget, relatively, is on the boundary. */
const BOUNDARY = 1e-12;

/** Minimises a smooth function over a ball whose spikes favour sparse points. */
export function minimizeOnConcaveBall(
  objective: Smooth,
  ball: ConcaveBall,
  start: ArrayLike<number>,
  options: ConcaveBallOptions = {},
): Result {
  const { tolerance = 1e-9, step } = options;
  if (step !== undefined) requireBetween(step, 'step', 0);
  const reach = reachOf(ball);
  let point = linearize(objective, feasibleCopy(start, ball));
  const guess = curvatureAlong(objective, point.x, point.gradient) || 1;
  const search = { ...ball, objective, reach, lipschitz: { inside: guess, boundary: guess } };
  const firstSlope = maxNorm(point.gradient) || 1;
  let slack = slackOf(ball, point.x);

  const progress = loop(options, 10000, (): Outcome => {
    const { x } = point;
    const inside = slack > BOUNDARY;
    let stationarity: number;
    if (inside) {
      const direction = towardsVertex(point, reach);
      stationarity = -dot(point.gradient, direction) / (norm(direction) * firstSlope);
      if (stationarity > tolerance)
        point = linearize(objective, frankWolfe(search, point, direction));
    } else {
      point = linearize(objective, projectedStep(search, point, step));
      stationarity = distance(point.x, x) / norm(x);
    }
    slack = slackOf(ball, point.x);

    const outcome = { objective: point.value, residuals: { stationarity, slack } };
    const settled = inside || Math.abs(slack) <= BOUNDARY;
    if (stationarity <= tolerance && settled) return { ...outcome, status: 'converged' };
    return { ...outcome, status: distance(point.x, x) === 0 ? 'stalled' : undefined };
  });
  return { ...progress, solution: point.x };
}

/** The share of the budget that is left. */
function slackOf({ measure, budget }: ConcaveBall, x: Float64Array): number {
  return 1 - totalMeasure(measure, x) / budget;
}

function reachOf({ measure, budget }: ConcaveBall): number {
  requireBetween(budget, 'budget', 0);
  const reach = measure.inverse(budget);
  if (reach < 1e150) return reach;
  throw new InputError(
    `One variable can grow without bound on a budget of ${budget}.`,
    'Lower the budget: below 1 for exp and geman, and below pi / 2 for arctan.',
    { key: 'budget' },
  );
}

function feasibleCopy(start: ArrayLike<number>, { measure, budget }: ConcaveBall): Float64Array {
  const x = finiteCopy(start, 'start');
  const total = totalMeasure(measure, x);
  if (total <= budget * (1 + BOUNDARY)) return x;
  throw new InputError(`It measures ${total}, over the budget.`, 'Start inside the ball.', {
    key: 'start',
  });
}

/** From x to the vertex that minimises the tangent plane. Of tied vertices only one may be taken. */
function towardsVertex({ x, gradient }: Linearization, reach: number): Float64Array {
  const steepest = gradient.reduce(
    (best, entry, i) => (Math.abs(entry) > Math.abs(gradient[best]) ? i : best),
    0,
  );
  const direction = x.map((entry) => -entry);
  direction[steepest] -= Math.sign(gradient[steepest] || 1) * reach;
  return direction;
}

/** Whether f(next) lies under the quadratic of curvature `lipschitz` that touches f at the point. */
function majorized(
  search: Search,
  point: Linearization,
  next: Float64Array,
  lipschitz: number,
): boolean {
  const move = next.map((entry, i) => entry - point.x[i]);
  const bound = point.value + dot(point.gradient, move) + (lipschitz / 2) * dot(move, move);
  return search.objective.value(next) <= bound + 1e-13 * Math.abs(point.value);
}

/** Takes the step of the least curvature that majorizes f, from a little below the last one. */
function adaptiveStep(
  search: Search,
  point: Linearization,
  kind: keyof Search['lipschitz'],
  stepWith: (lipschitz: number) => Float64Array,
): Float64Array {
  let lipschitz = 0.9 * search.lipschitz[kind];
  for (let doubling = 0; doubling < 200; doubling++, lipschitz *= 2) {
    const next = stepWith(lipschitz);
    if (!majorized(search, point, next, lipschitz)) continue;
    search.lipschitz[kind] = lipschitz;
    return next;
  }
  return point.x.map(() => Number.NaN);
}

function frankWolfe(search: Search, point: Linearization, direction: Float64Array): Float64Array {
  const gap = -dot(point.gradient, direction);
  let share = 0;
  const moved = (by: number): Float64Array => point.x.map((entry, i) => entry + by * direction[i]);
  const next = adaptiveStep(search, point, 'inside', (lipschitz) => {
    share = Math.min(1, gap / (lipschitz * dot(direction, direction)));
    return moved(share);
  });
  if (!(slackOf(search, next) < 0)) return next;
  return moved(shareToBoundary(search, point.x, direction, share));
}

/**
 * Bisects for the share of a step at which it meets the boundary. A new entry costs a power of its
 * size, so the share may be tiny, and the bisection is on its logarithm.
 */
function shareToBoundary(
  ball: ConcaveBall,
  x: Float64Array,
  direction: Float64Array,
  outside: number,
): number {
  const moving = (_: number, i: number): boolean => direction[i] !== 0 || x[i] !== 0;
  const [from, along] = [x.filter(moving), direction.filter(moving)];
  let [low, high] = [1e-300, outside];
  for (let halving = 0; halving < 100; halving++) {
    const middle = Math.sqrt(low) * Math.sqrt(high);
    const trial = from.map((entry, i) => entry + middle * along[i]);
    const slack = slackOf(ball, trial);
    if (slack < 0) high = middle;
    else if (slack > BOUNDARY / 2) low = middle;
    else return middle;
  }
  return low;
}

/**
 * A gradient step projected onto the weighted l1 ball that touches the boundary at x from inside.
 * Zero entries stay zero, and the others keep their signs.
 */
function projectedStep(
  search: Search,
  point: Linearization,
  step: number | undefined,
): Float64Array {
  const { x, gradient } = point;
  const support: number[] = [];
  for (let i = 0; i < x.length; i++) if (x[i] !== 0) support.push(i);
  const sizes = Float64Array.from(support, (i) => Math.abs(x[i]));
  const weights = sizes.map((size) => search.measure.slope(size));
  // Counting what is left of the budget keeps rounding errors from adding up.
  const radius = Math.max(0, dot(weights, sizes) + search.budget * slackOf(search, sizes));

  const stepOf = (length: number): Float64Array => {
    const descended = sizes.map((size, k) => {
      const i = support[k];
      return Math.max(0, size - length * Math.sign(x[i]) * gradient[i]);
    });
    projectOntoL1Ball(descended, radius, weights);
    const next = new Float64Array(x.length);
    support.forEach((i, k) => {
      if (descended[k] > 0) next[i] = Math.sign(x[i]) * descended[k];
    });
    return next;
  };
  if (step !== undefined) return stepOf(step);
  return adaptiveStep(search, point, 'boundary', (lipschitz) => stepOf(1 / lipschitz));
}
