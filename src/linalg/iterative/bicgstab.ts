import type { LinearMap } from '../types.ts';
import { addScaled, dot, norm } from '../vector.ts';
import {
  type Cycle,
  iterate,
  type SolveOptions,
  type SolveResult,
  type SolveStatus,
} from './skeleton.ts';

/**
 * BiCGSTAB (van der Vorst 1992) for any square system, preconditioned on the right. An iteration
 * applies the matrix twice.
 */
export function bicgstab(
  map: LinearMap,
  rhs: Float64Array,
  options: SolveOptions = {},
): SolveResult {
  return iterate(stabilisedCycle, map, rhs, options);
}

function stabilisedCycle(cycle: Cycle): SolveStatus | undefined {
  const { operator, residual, correction } = cycle;
  const [shadow, direction, image] = [cycle.vector(), cycle.vector(), cycle.vector()];
  const [update, smoothing] = [cycle.vector(), cycle.vector()];
  const advance = (step: number, change: Float64Array): void => {
    addScaled(correction, step, update);
    addScaled(residual, -step, change);
  };
  shadow.set(residual);
  direction.set(residual);

  for (let rho = 1, fresh = true; ; fresh = false) {
    cycle.precondition(direction, update);
    operator.apply(update, image);
    const alpha = rho / dot(shadow, image);
    // A breakdown belongs to one shadow vector, so a new start usually cures it.
    if (Math.abs(alpha) === Number.POSITIVE_INFINITY) return fresh ? 'breakdown' : undefined;
    advance(alpha, image);

    let omega = 0;
    if (norm(residual) > cycle.goal) {
      cycle.precondition(residual, update);
      operator.apply(update, smoothing);
      omega = dot(smoothing, residual) / (dot(smoothing, smoothing) || 1);
      advance(omega, smoothing);
    }
    if (!cycle.proceed(norm(residual))) return undefined;

    const nextRho = dot(shadow, residual);
    if (omega === 0 || nextRho === 0) return undefined;
    const memory = (nextRho / rho) * (alpha / omega);
    for (let i = 0; i < direction.length; i++) {
      direction[i] = residual[i] + memory * (direction[i] - omega * image[i]);
    }
    rho = nextRho;
  }
}
