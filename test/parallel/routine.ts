// What every rank of the transports' tests does.
import { broadcast, collect, gatherNearby } from '../../src/parallel/collectives.ts';
import { maxOver, sumOver } from '../../src/parallel/team.ts';

/** Longer than a thread's box, and no multiple of it. */
export const LONG = 40_001;

export const valuesOf = (rank: number, length = LONG) =>
  Float64Array.from({ length }, (_, index) => rank + index / LONG);

const bytesOf = (values: Float64Array) => new Uint8Array(values.buffer);

export function routine(team) {
  const { rank, size } = team;
  const [fromPrevious, fromNext] = [new Float64Array(LONG), new Float64Array(LONG)];
  const [back, forth] = [valuesOf(-rank - 1), valuesOf(rank)];
  team.exchange(...[back, forth, fromPrevious, fromNext].map(bytesOf));
  const gathered = new Float64Array(size * LONG);
  team.gather(valuesOf(rank), gathered);
  const nearby = new Float64Array(5);
  gatherNearby(team, Float64Array.of(rank), nearby, 2);

  return {
    fromPrevious,
    fromNext,
    gathered,
    nearby,
    sum: sumOver(team, [1e16, 1, -1e16][rank]),
    max: maxOver(team, rank === 1 ? Number.NaN : rank),
    collected: collect(team, valuesOf(rank, 9000 * rank + 1)),
    heard: collect(team, Float64Array.of(broadcast(team, 'é'.repeat(70_000 + rank)).length)),
  };
}
