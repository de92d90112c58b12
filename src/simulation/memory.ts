import type { Problem } from '../physics/problem.ts';
import { STEADY_KRYLOV } from './continuation.ts';
import { STEP_KRYLOV } from './step-solver.ts';

/** About how many bytes a problem's arrays take in the solver. */
export function estimateBytes(problem: Problem): number {
  const dimensions = problem.axes.length;
  const unknowns = 1 + dimensions + problem.scalars.length;
  const nodes = problem.axes.reduce((product, { cells }) => product * (cells + 3), 1);
  const vectors =
    unknowns *
    (6 * 8 + 4 * (2 * (problem.time ? STEP_KRYLOV.capacity + 7 : STEADY_KRYLOV.capacity) + 4));
  const blocks =
    (2 * dimensions + 3) * 16 * (Math.min(unknowns, 4) + Math.ceil((unknowns - 4) / 4));
  const bundles = problem.axes.reduce(
    (sum, { cells }) => sum + (cells + 17) * 24 * 8 * (10 * unknowns + 5),
    0,
  );
  return nodes * (vectors + 1.4 * (blocks + 96 * Math.ceil(unknowns / 4))) + bundles;
}
