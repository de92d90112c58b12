/**
 * The workers that share a run. Each holds a slab of the last axis, in order of rank, and every
 * one of them must make the same calls in the same order.
 */
export interface Team {
  readonly rank: number;
  readonly size: number;
  /** Swaps bytes with the ranks before and after this one, in a ring. All have one length. */
  exchange(
    toPrevious: Uint8Array,
    toNext: Uint8Array,
    fromPrevious: Uint8Array,
    fromNext: Uint8Array,
  ): void;
  /** Puts every rank's `part`, all of one length, into `whole` in order of rank. */
  gather(part: Float64Array, whole: Float64Array): void;
  /** Replaces each entry by its sum over the ranks, with the same bits on each. */
  sum(values: Float64Array): void;
  /** Replaces each entry by its largest value over the ranks. */
  max(values: Float64Array): void;
}

/** The fewest planes in a slab: the widest stencil must not reach beyond a neighbour. */
export const FEWEST_PLANES = 8;

/** A team of one, which is its own neighbour. */
export const SOLO: Team = {
  rank: 0,
  size: 1,
  exchange(toPrevious, toNext, fromPrevious, fromNext): void {
    fromNext.set(toPrevious);
    fromPrevious.set(toNext);
  },
  gather: (part, whole) => whole.set(part),
  sum: () => {},
  max: () => {},
};

const single = new Float64Array(1);

export function sumOver(team: Team, value: number): number {
  single[0] = value;
  team.sum(single);
  return single[0];
}

export function maxOver(team: Team, value: number): number {
  single[0] = value;
  team.max(single);
  return single[0];
}

/** The first of `count` planes that a rank holds. Rank `size` gives the end. */
export function slabStart(count: number, rank: number, size: number): number {
  return Math.floor((count * rank) / size);
}
