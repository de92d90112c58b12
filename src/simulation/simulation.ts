import type { Frame } from '../grid/frame.ts';
import type { Layers } from '../grid/pieces.ts';
import type { Team } from '../parallel/team.ts';

export type SimulationStatus = 'running' | 'converged' | 'completed' | 'diverged' | 'not-converged';

/** All that a time-accurate run needs to go on, bit for bit. */
export interface Snapshot {
  numbers: Record<string, number>;
  /** One value for each distinct node, with x varying fastest. */
  fields: Record<string, Float64Array>;
}

/** Counts of what a run has computed. */
export interface Work {
  residuals: number;
  linearIterations: number;
  rejectedSteps: number;
  /** The most memory that the solver's arrays took at once. */
  bytes: number;
}

export interface SimulationOptions {
  /** Start from these fields, which may lie on another grid, instead of `initial`. */
  start?: Frame | Layers;
  /** Continue a time-accurate run. */
  resume?: Snapshot;
  /** The workers that share the grid. Each makes the same calls, and sees its own slab's fields. */
  team?: Team;
  /** Receives what the user should know, such as a projected initial velocity. */
  onNote?: (note: string) => void;
}

/** A flow being solved. It does no input or output: the caller advances it and looks at it. */
export interface Simulation {
  readonly status: SimulationStatus;
  /** Why the run diverged or did not converge, and what to try. The state is the last good one. */
  readonly failure: string | undefined;
  readonly time: number;
  /** Time steps, or Newton iterations over all grids. */
  readonly steps: number;
  /** Whether the present state is one to write: an output time, or a steady solve's end. */
  readonly frameDue: boolean;
  /** The part of the work that is done, from 0 to 1. */
  readonly progress: number;
  readonly work: Work;

  /** Takes one time step or one Newton iteration. Call it while the status is `running`. */
  advance(): void;
  /** The present row of the history. Its keys are the same throughout a run. */
  monitors(): Record<string, number>;
  /** The monitors and the costlier quantities of a summary, such as wall fluxes. */
  quantities(): Record<string, number>;
  /** A copy of the present fields. */
  frame(): Frame;
  /** Views of the present state, valid until the next step. A steady solve has none. */
  snapshot(): Snapshot | undefined;
}
