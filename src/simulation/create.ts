import { InputError } from '../errors.ts';
import { ARENA_LIMIT } from '../kernels/arena.ts';
import { createFlowArena } from '../kernels/flow.ts';
import { bodyNotes, surveyBodies } from '../physics/bodies/survey.ts';
import { short } from '../physics/fields.ts';
import { requireBalancedFlux } from '../physics/net-flux.ts';
import type { Problem } from '../physics/problem.ts';
import { estimateBytes, fewestWorkers } from './memory.ts';
import type { Simulation, SimulationOptions } from './simulation.ts';
import { SteadySimulation } from './steady.ts';
import { UnsteadySimulation } from './unsteady.ts';

/** Refuses, before anything is allocated, a problem that cannot be solved. */
export function requireSolvable(problem: Problem, workers: number = 1): void {
  const bytes = estimateBytes(problem, workers);
  if (bytes > ARENA_LIMIT) {
    const shrink = (ARENA_LIMIT / bytes) ** (1 / problem.axes.length);
    const cells = (factor: number): string =>
      problem.axes.map((axis) => Math.floor(factor * axis.cells)).join(' x ');
    const enough = fewestWorkers(problem);
    throw new InputError(
      `A grid of ${cells(1)} cells needs about ${short((workers * bytes) / 1e9, 3)} GB of memory, and each worker can hold ${short(ARENA_LIMIT / 1e9, 2)} GB.`,
      `Use ${enough ? `at least ${enough} workers, or ` : ''}at most about ${cells(0.97 * shrink)} cells, with \`cluster\` to put them where they matter.`,
      { key: 'grid' },
    );
  }
  surveyBodies(problem);
  requireBalancedFlux(problem);
}

/** Sets up a problem's solver, ready to advance. Faults of the input throw an `InputError`. */
export function createSimulation(problem: Problem, options: SimulationOptions = {}): Simulation {
  const workers = options.team?.size ?? 1;
  requireSolvable(problem, workers);
  for (const note of bodyNotes(problem)) options.onNote?.(note);
  // Room that is never touched costs nothing, so the estimate need not be exact.
  const arena = createFlowArena(2 * estimateBytes(problem, workers) + 2 ** 24);
  if (problem.time) return new UnsteadySimulation(problem, problem.time, arena, options);
  return new SteadySimulation(problem, arena, options);
}
