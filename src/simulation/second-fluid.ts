import { AllenCahnPhase } from './allen-cahn-phase.ts';
import { ConservativePhase } from './conservative-phase.ts';
import type { StepSolver } from './step-solver.ts';

/**
 * A model of the second fluid. In each time step it moves first, with the velocity extrapolated from
 * earlier steps, and the flow is then solved against it. In the conservative model that is the
 * leapfrog scheme for a capillary wave: second order, and neither damped nor amplified.
 */
export interface SecondFluid {
  /** The longest step that its waves allow. */
  readonly longestStep: number;
  /** The cells that the fluid may cross in an automatic step, if fewer than the flow allows. */
  readonly courant?: number;
  /** Whether the last attempt could not be solved. */
  readonly failed?: boolean;
  /** Sets the first fraction, from the case's region unless one is given on the nodes. */
  start(fraction: Float64Array | undefined): void;
  /** Takes over the stored fields, once a checkpoint has been copied into them. */
  resume(): void;
  /** Moves from the accepted state to the time `end`, and sets its forces on the flow there. */
  attempt(start: number, end: number, lastStep: number | undefined): void;
  /** Goes back to the accepted state, once no attempt has worked. */
  abandon(): void;
  /** Accepts the attempt, or the start, given the flow that was solved with it. */
  accept(state: Float64Array, step: number): void;
  /** The accepted fraction on the grid's nodes. */
  fraction(): Float64Array;
  /** In the arena: each node's volume times its density over the first fluid's. */
  masses(): Float64Array;
  monitors(state: Float64Array): Record<string, number>;
  /** Plain fields that hold its accepted state, brought up to date, for a checkpoint. */
  storedFields(): [name: string, values: Float64Array][];
}

export function createSecondFluid(
  solver: StepSolver,
  warn: (note: string) => void,
): SecondFluid | undefined {
  const { medium, problem } = solver.equations;
  if (!medium || !problem.phase) return undefined;
  const Model = problem.phase.model === 'allen-cahn' ? AllenCahnPhase : ConservativePhase;
  return new Model(solver, medium, problem.phase, warn);
}
