import { distance, norm } from '../linalg/vector.ts';
import type { Smooth } from './problem.ts';

/**
 * A first guess at a gradient's Lipschitz constant, in any units: its rate of change over a short
 * step against `direction`. Zero if the step shows nothing.
 */
export function curvatureAlong(
  objective: Pick<Smooth, 'gradient'>,
  x: Float64Array,
  gradient: Float64Array,
  direction: Float64Array = gradient,
): number {
  const length = 1e-6 * (norm(x) || 1);
  const factor = length / (norm(direction) || 1);
  const nearby = new Float64Array(x.length);
  objective.gradient(
    x.map((value, i) => value - factor * direction[i]),
    nearby,
  );
  return distance(nearby, gradient) / length || 0;
}
