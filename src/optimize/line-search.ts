import { dot } from '../linalg/vector.ts';
import type { Smooth } from './problem.ts';

/** A function phi(t) of the length of a step, with phi(0) and phi'(0) known. */
export interface Line {
  value: number;
  /** Negative. For a function with kinks, the decrease that a model predicts for a unit step. */
  slope: number;
  valueAt(step: number): number;
  /** Only Wolfe's rule needs it. */
  slopeAt?(step: number): number;
}

export interface SearchOptions {
  /** The first step tried. Default 1. */
  initial?: number;
  /** The share of the predicted decrease that a step must achieve. Default 1e-4. */
  decrease?: number;
  /** Armijo's rule multiplies a failed step by this. Default 0.5. */
  shrink?: number;
  /** Wolfe's rule asks that the slope rise to this share of its first value. Default 0.9. */
  curvature?: number;
}

/** An accepted step. It is always the last at which `valueAt` was called. */
export interface Step {
  step: number;
  value: number;
  evaluations: number;
}

/** A search returns null when it finds no step. A value of NaN counts as a step too long. */
export type LineSearch = (line: Line, options?: SearchOptions) => Step | null;

const SHORTEST = 1e-30;
const MOST_BISECTIONS = 200;

/** The longest step initial * shrink^k with phi(t) <= phi(0) + decrease * t * phi'(0). */
export function armijoSearch(line: Line, options: SearchOptions = {}): Step | null {
  const { initial = 1, decrease = 1e-4, shrink = 0.5 } = options;
  if (!(shrink > 0 && shrink < 1)) return null;
  let evaluations = 0;
  for (let step = initial; step > SHORTEST * initial; step *= shrink) {
    const value = line.valueAt(step);
    evaluations++;
    if (value <= line.value + decrease * step * line.slope) return { step, value, evaluations };
  }
  return null;
}

/** Sufficient decrease, with phi(t) >= phi(0) + (1 - decrease) * t * phi'(0). */
export function goldsteinSearch(line: Line, options: SearchOptions = {}): Step | null {
  const { initial = 1, decrease = 0.2 } = options;
  const tooShort = (step: number, value: number): boolean =>
    value < line.value + (1 - decrease) * step * line.slope;
  return bisect(line, initial, decrease, tooShort);
}

/** Sufficient decrease, with phi'(t) >= curvature * phi'(0). */
export function wolfeSearch(line: Line, options: SearchOptions = {}): Step | null {
  const { initial = 1, decrease = 1e-4, curvature = 0.9 } = options;
  const { slopeAt } = line;
  if (!slopeAt) throw new TypeError("Wolfe's rule needs the slope along the line.");
  return bisect(line, initial, decrease, (step) => slopeAt(step) < curvature * line.slope);
}

export const LINE_SEARCHES = {
  armijo: armijoSearch,
  goldstein: goldsteinSearch,
  wolfe: wolfeSearch,
} satisfies Record<string, LineSearch>;

/** Doubles the step until one is too long, then halves the bracket. */
function bisect(
  line: Line,
  initial: number,
  decrease: number,
  tooShort: (step: number, value: number) => boolean,
): Step | null {
  let [low, high, step] = [0, Infinity, initial];
  for (let evaluations = 1; evaluations <= MOST_BISECTIONS; evaluations++) {
    const value = line.valueAt(step);
    if (!(value <= line.value + decrease * step * line.slope)) high = step;
    else if (tooShort(step, value)) low = step;
    else return { step, value, evaluations };
    step = high === Infinity ? 2 * step : (low + high) / 2;
  }
  return null;
}

/** The line from `x` along `direction`. After a search, `point` is the accepted point. */
export function lineThrough(
  objective: Pick<Smooth, 'value'> & Partial<Smooth>,
  x: Float64Array,
  direction: Float64Array,
  start: { value: number; slope: number },
): Line & { point: Float64Array } {
  const point = new Float64Array(x.length);
  const moveTo = (step: number): Float64Array => {
    for (let i = 0; i < x.length; i++) point[i] = x[i] + step * direction[i];
    return point;
  };
  const slopeAt = (step: number): number => {
    const gradient = new Float64Array(x.length);
    objective.gradient?.(moveTo(step), gradient);
    return dot(gradient, direction);
  };
  return {
    ...start,
    point,
    valueAt: (step: number): number => objective.value(moveTo(step)),
    slopeAt: objective.gradient && slopeAt,
  };
}
