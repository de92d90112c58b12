import { distance, dot, norm } from '../../linalg/vector.ts';
import type { Smooth } from '../problem.ts';
import type { Proximable } from './penalties.ts';

/** A point with the smooth part's value and gradient. */
export interface Linearization {
  x: Float64Array;
  value: number;
  gradient: Float64Array;
}

/** A proximal gradient step of some length, from x to z. */
export interface ForwardBackward extends Linearization {
  length: number;
  z: Float64Array;
  /** |z - x|^2 / (2 length) */
  energy: number;
  /** <gradient, z - x> */
  slope: number;
  /** The forward-backward envelope at x: value + slope + energy + g(z). */
  envelope: number;
}

export function linearize(objective: Smooth, x: Float64Array): Linearization {
  const value = objective.value(x);
  const gradient = new Float64Array(x.length);
  objective.gradient(x, gradient);
  return { x, value, gradient };
}

export function forwardBackward(
  { x, value, gradient }: Linearization,
  penalty: Proximable,
  length: number,
): ForwardBackward {
  const z = penalty.prox(
    x.map((entry, i) => entry - length * gradient[i]),
    length,
  );
  const slope = gradient.reduce((sum, entry, i) => sum + entry * (z[i] - x[i]), 0);
  const energy = distance(z, x) ** 2 / (2 * length);
  const envelope = value + slope + energy + penalty.value(z);
  return { x, value, gradient, length, z, energy, slope, envelope };
}

/**
 * How far f(z) lies above the tangent at x, as a share of the step's energy. Over a very short step
 * the values differ by little but rounding, so the trapezoidal rule on the gradients stands in.
 */
export function overshoot(objective: Smooth, step: ForwardBackward): number {
  const { x, z, value, gradient, slope, energy } = step;
  const size = distance(z, x) / norm(x);
  if (energy === 0 || size < 4 * Number.EPSILON) return 0;
  if (size > 1e-5 && energy > 1e-10 * Math.abs(value)) {
    return (objective.value(z) - value - slope) / energy;
  }
  const change = linearize(objective, z).gradient.map((entry, i) => entry - gradient[i]);
  const move = z.map((entry, i) => entry - x[i]);
  return dot(change, move) / (2 * energy);
}
