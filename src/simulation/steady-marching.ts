import { BLOW_UP, march } from '../implicit/structured/marching.ts';
import type { StructuredPreconditioner } from '../implicit/structured/preconditioner.ts';
import { Continuation } from './continuation.ts';

/** The most pseudo-time steps that count as one iteration. */
const BATCH = 500;

/** The papers' way to a steady state: pseudo-time steps at a fixed Courant number. */
export class SteadyMarching extends Continuation {
  /** Marches until the residual halves. If it blows up, the state stays and the steps shorten. */
  override iterate(goal: number): void {
    const { equations, state, newton } = this;
    equations.reference.set(state);
    // The first steps change the flow most, and with it the speed that sets beta.
    const limit = Math.min(BATCH, 1 + newton.linearIterations);
    const residual = march(newton, state, Math.max(goal, this.residual / 2), limit);
    if (residual < BLOW_UP * this.residual) {
      this.residual = residual;
      return;
    }
    state.set(equations.reference);
    (newton.preconditioner as StructuredPreconditioner).courant /= 2;
    this.step /= 2;
    this.rejected++;
  }
}
