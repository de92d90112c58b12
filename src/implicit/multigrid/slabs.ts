// How the levels are shared out along the last axis.
import type { Team } from '../../parallel/team.ts';
import type { Coarsening, LevelAxis, Taps } from './coarsening.ts';

/** The planes of a level that each worker answers for. */
export interface Split {
  team: Team;
  /** The first plane of each rank, and then the number of planes. */
  starts: number[];
  /** Whether every worker holds, and smooths, the whole level. */
  whole: boolean;
}

/** A level that is this small, or this small a part of a finest slab, is not worth messages. */
const SMALL = { nodes: 1000, part: 1 / 32 };

/** With a plane fewer, a worker might have none on the next level. */
const THINNEST = 2;

export function nodeCount(axes: LevelAxis[]): number {
  return axes.reduce((product, { lengths }) => product * lengths.length, 1);
}

/** A coarse plane stays with the worker that has it on the finer level. */
export function coarserSplit(fine: Split, coarsenings: Coarsening[], finestNodes: number): Split {
  const { team } = fine;
  const { inject } = coarsenings[coarsenings.length - 1];
  const starts = fine.starts.map((start) => inject.filter(([plane]) => plane < start).length);
  const isThin = starts.some((start, rank) => start - starts[rank - 1] < THINNEST);
  const nodes = nodeCount(coarsenings.map(({ axis }) => axis));
  const isSmall = nodes <= Math.max(SMALL.nodes, (SMALL.part * finestNodes) / team.size);
  return { team, starts, whole: fine.whole || isThin || isSmall };
}

/** The stencils of this worker's planes of `target`, counted from the first that `source` holds. */
export function localTaps(taps: Taps[], target: Split, source: Split): Taps[] {
  if (target.whole && source.whole) return taps;
  const { rank } = target.team;
  const first = source.whole ? 0 : source.starts[rank];
  return taps
    .slice(target.starts[rank], target.starts[rank + 1])
    .map(([middle, ...weights]) => [middle - first, ...weights]);
}
