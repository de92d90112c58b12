import { addScaled, distance, dot, norm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { armijoSearch, lineThrough } from '../line-search.ts';
import { finiteCopy, requireBetween, type Smooth } from '../problem.ts';
import type { Options, Result, Status } from '../result.ts';
import type { DifferencePenalty, SeparableConvex } from './difference-penalties.ts';
import {
  applyMetric,
  type Metric,
  type MetricUpdate,
  memorylessMetric,
  plainMetric,
  solveMetric,
} from './memoryless-metric.ts';
import { scaledProx } from './scaled-prox.ts';

/** `tolerance` bounds the step over max(1, |x|), and is 1e-5 by default. */
export interface ProximalNewtonOptions extends Options {
  /** Default `bfgs`. With `none` this is the proximal difference-of-convex algorithm. */
  update?: MetricUpdate;
  /** The size of the smooth part's curvature, near which the metric stays. Default 1. */
  scale?: number;
}

export interface ProximalNewtonResult extends Result {
  /** Semismooth Newton steps, over all iterations. */
  innerIterations: number;
}

/** The residual of a subproblem may be this share of its step, each in the metric's norm. */
const INEXACTNESS = 0.01;

/**
 * Finds a critical point of smooth(x) + convex(x) - subtracted(x) by the inexact proximal DC
 * Newton-type method of Nakayama, Narushima and Yabe (2023). The objective never rises.
 */
export function proximalNewton(
  smooth: Smooth,
  penalty: DifferencePenalty,
  start: ArrayLike<number>,
  options: ProximalNewtonOptions = {},
): ProximalNewtonResult {
  const { tolerance = 1e-5, maxIterations = 5000, update = 'bfgs', scale = 1 } = options;
  checkMetric(update, scale);
  const { convex, subtracted } = penalty;
  const total = (at: Float64Array): number =>
    smooth.value(at) + convex.value(at) - (subtracted?.value(at) ?? 0);
  let x = finiteCopy(start, 'start');
  let objective = total(x);
  const [gradient, slopes] = [new Float64Array(x.length), new Float64Array(x.length)];
  smooth.gradient(x, gradient);
  let metric = plainMetric(scale, x.length);
  let innerIterations = 0;

  for (let iterations = 0; ; iterations++) {
    if (subtracted) subtracted.subgradient(x, slopes);
    const linear = gradient.map((entry, i) => entry - slopes[i]);
    const size = Math.max(1, norm(x));
    const inner = solveSubproblem(convex, metric, x, linear, tolerance * size);
    innerIterations += inner.iterations;
    const direction = inner.point.map((entry, i) => entry - x[i]);
    const progress = { iterations, objective, residuals: { step: norm(direction) / size } };
    const end = (status: Status): ProximalNewtonResult => {
      return { ...progress, status, solution: x, innerIterations };
    };

    if (!Number.isFinite(objective + norm(direction))) return end('not-finite');
    if (iterations > 0 && options.onProgress?.(progress) === false) return end('stopped');
    if (progress.residuals.step <= tolerance) {
      // Unlike a damped iterate, the proximal point has exact zeros.
      return { ...end('converged'), solution: inner.point, objective: total(inner.point) };
    }
    if (iterations >= maxIterations) return end('iteration-limit');

    const slope = dot(linear, direction) + convex.value(inner.point) - convex.value(x);
    const line = lineThrough({ value: total }, x, direction, { value: objective, slope });
    const found = slope < 0 && armijoSearch(line, { decrease: 0.5 });
    if (!found || distance(line.point, x) === 0) return end('stalled');

    const change = gradient.map((entry) => -entry);
    smooth.gradient(line.point, gradient);
    addScaled(change, 1, gradient);
    const step = direction.map((entry) => found.step * entry);
    metric = memorylessMetric(step, change, scale, update);
    [x, objective] = [line.point, found.value];
  }
}

/** Minimises linear' d + d' B d / 2 + convex(x + d), no more accurately than descent needs. */
function solveSubproblem(
  convex: SeparableConvex,
  metric: Metric,
  x: Float64Array,
  linear: Float64Array,
  shortStep: number,
): { point: Float64Array; iterations: number } {
  const centre = solveMetric(metric, linear).map((entry, i) => x[i] - entry);
  return scaledProx(convex, metric, centre, (point, residual) => {
    const step = point.map((entry, i) => entry - x[i]);
    // A short step ends the whole method, so it must not be short by inaccuracy alone.
    if (norm(step) <= shortStep && norm(residual) <= metric.scale * shortStep) return true;
    const allowed = INEXACTNESS ** 2 * dot(step, applyMetric(metric, step));
    return dot(residual, solveMetric(metric, residual)) <= allowed;
  });
}

function checkMetric(update: MetricUpdate, scale: number): void {
  requireBetween(scale, 'scale', 0);
  if (typeof update === 'string') requireChoice(update, 'update', ['bfgs', 'sr1', 'none']);
  else if (update !== 0 && update !== 1) requireBetween(update, 'update', 0, 1);
}
