import type { NewtonKrylov } from '../newton.ts';

/** The most pseudo-time steps within one time step, unless the case says. */
export const MOST_DUAL_STEPS = 20000;

/** A residual this many times the first has blown up. */
export const BLOW_UP = 100;

/**
 * Plain pseudo-time marching, (37) of Ran and Yuan (2010): each step solves the first-order system
 * for the compact residual, and subtracts the result. It borrows the vectors and the preconditioner
 * of `newton`. Returns the norm of the last residual.
 */
export function march(
  newton: NewtonKrylov,
  state: Float64Array,
  goal: number,
  limit: number,
): number {
  const { preconditioner, weighed, change } = newton;
  const first = newton.measure();
  let residual = first;
  for (
    let step = 0, rebuild = 0;
    step < limit && residual > goal && residual < BLOW_UP * first;
    step++
  ) {
    // A system costs many steps to build, and changes ever more slowly.
    if (step === rebuild) {
      preconditioner.update(state);
      rebuild = 4 * step + 8;
    }
    preconditioner.apply(weighed, change);
    for (let i = 0; i < state.length; i++) state[i] -= change[i];
    newton.linearIterations++;
    residual = newton.measure();
  }
  return residual;
}
