import type { LinearMap } from '../types.ts';
import { dot } from '../vector.ts';
import {
  type Cycle,
  iterate,
  type SolveOptions,
  type SolveResult,
  type SolveStatus,
} from './skeleton.ts';

/**
 * Conjugate gradients (Hestenes and Stiefel 1952), for a symmetric positive definite matrix and
 * preconditioner. A direction of negative curvature ends it with the status `indefinite`.
 */
export function cg(map: LinearMap, rhs: Float64Array, options: SolveOptions = {}): SolveResult {
  return iterate(conjugateGradients, map, rhs, options);
}

function conjugateGradients(cycle: Cycle): SolveStatus | undefined {
  const { operator, residual, correction } = cycle;
  const [direction, image] = [cycle.vector(), cycle.vector()];
  let previousEnergy = Number.POSITIVE_INFINITY;
  let squares: number;
  do {
    cycle.precondition(residual, image);
    const energy = dot(residual, image);
    if (energy <= 0) return 'indefinite-preconditioner';
    const memory = energy / previousEnergy;
    for (let i = 0; i < image.length; i++) direction[i] = image[i] + memory * direction[i];
    previousEnergy = energy;

    operator.apply(direction, image);
    const curvature = dot(direction, image);
    if (curvature <= 0) return 'indefinite';
    const step = energy / curvature;
    squares = 0;
    for (let i = 0; i < image.length; i++) {
      correction[i] += step * direction[i];
      residual[i] -= step * image[i];
      squares += residual[i] * residual[i];
    }
  } while (cycle.proceed(Math.sqrt(squares)));
}
