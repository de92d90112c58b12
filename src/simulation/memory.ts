import { planeCount } from '../grid/pieces.ts';
import { ARENA_LIMIT } from '../kernels/arena.ts';
import { FEWEST_PLANES } from '../parallel/team.ts';
import type { Problem } from '../physics/problem.ts';
import { STEADY_KRYLOV } from './continuation.ts';
import { STEP_KRYLOV } from './step-solver.ts';

/** The multigrid's bytes for each node of the finest level. Only a fixed time step can be long. */
function multigridBytes({ axes, time }: Problem, unknowns: number): number {
  const level = (block: number, value: number): number => (2 * axes.length + 3) * block + 6 * value;
  const lanes = (count: number): number => Math.max(0, Math.ceil(count / 4)) * level(16, 16);
  const coupled = level(16 * Math.min(unknowns, 4), 16) + lanes(unknowns - 4);
  const projection = level(4, 4) + lanes(unknowns - 1);
  const withCoarseLevels = axes.length === 2 ? 1.45 : 1.25;
  return withCoarseLevels * ((time ? projection : 0) + (!time || time.step ? coupled : 0));
}

/** About how many bytes a problem's arrays take in each worker. */
export function estimateBytes(problem: Problem, workers: number = 1): number {
  const dimensions = problem.axes.length;
  const unknowns = 1 + dimensions + problem.scalars.length;
  const slab = problem.axes.map(({ cells }, axis) =>
    axis === dimensions - 1 ? Math.ceil(cells / workers) : cells,
  );
  const nodes = slab.reduce((product, cells) => product * (cells + 1), 1);
  const padded = slab.reduce((product, cells) => product * (cells + 3), 1);
  const [doubles, { capacity }] = problem.time
    ? [problem.bodies?.length ? 14 : 12, STEP_KRYLOV]
    : [7, STEADY_KRYLOV];
  const vectors = unknowns * (8 * doubles + 4 * (2 * capacity + 5));
  const bundles = slab.reduce(
    (sum, cells) => sum + (cells + 17) * (workers > 1 ? 128 : 40) * 8 * (10 * unknowns + 5),
    0,
  );
  const edges = workers > 1 ? (nodes / slab[dimensions - 1]) * 160 * (unknowns + 4) : 0;
  const phase = problem.phase ? 8 * (30 + 19 * dimensions) : 0;
  const bodies = problem.bodies?.length ? 8 * (4 + 7 * dimensions + 2 * unknowns) : 0;
  return (
    nodes * vectors +
    padded * (phase + bodies + multigridBytes(problem, unknowns)) +
    bundles +
    edges
  );
}

/** The most workers that can share a problem. The papers' structured methods are serial. */
export function mostWorkers(problem: Problem): number {
  if (problem.numerics.structured) return 1;
  return Math.max(1, Math.floor(planeCount(problem.axes) / FEWEST_PLANES));
}

/** The fewest workers whose slabs each fit in a WebAssembly memory, if any number will do. */
export function fewestWorkers(problem: Problem): number | undefined {
  const most = mostWorkers(problem);
  if (estimateBytes(problem, most) > ARENA_LIMIT) return undefined;
  let workers = 1;
  while (estimateBytes(problem, workers) > ARENA_LIMIT) workers++;
  return workers;
}
