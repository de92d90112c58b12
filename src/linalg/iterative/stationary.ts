import type { LinearMap } from '../types.ts';
import { addScaled, dot, norm } from '../vector.ts';
import { type Cycle, iterate, type SolveOptions, type SolveResult } from './skeleton.ts';

export interface StationaryOptions extends SolveOptions {
  /**
   * The factor on each update. Default 1. `minimal-residual` takes the one that leaves the least
   * residual, which Axelsson (1972) calls steepest descent.
   */
  step?: number | 'minimal-residual';
}

/** The iteration x += step M^-1 (b - A x). With the preconditioner `ssor`, it is the SSOR method. */
export function stationary(
  map: LinearMap,
  rhs: Float64Array,
  options: StationaryOptions = {},
): SolveResult {
  return iterate((cycle) => relax(cycle, options.step ?? 1), map, rhs, options);
}

function relax(cycle: Cycle, step: number | 'minimal-residual'): undefined {
  const { operator, residual, correction } = cycle;
  const [update, image] = [cycle.vector(), cycle.vector()];
  do {
    cycle.precondition(residual, update);
    operator.apply(update, image);
    const factor =
      typeof step === 'number' ? step : dot(image, residual) / (dot(image, image) || 1);
    if (factor === 0) return;
    addScaled(correction, factor, update);
    addScaled(residual, -factor, image);
  } while (cycle.proceed(norm(residual)));
}
