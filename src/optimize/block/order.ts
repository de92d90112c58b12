import { type Random, seededRandom } from '../../linalg/random.ts';
import { requireChoice } from '../choice.ts';

/** In turn, in a new permutation each sweep, or drawn with replacement. */
export type BlockOrder = 'cyclic' | 'shuffled' | 'random';

function shuffle(indices: number[], random: Random): number[] {
  for (let last = indices.length - 1; last > 0; last--) {
    const other = Math.floor(random.uniform() * (last + 1));
    [indices[last], indices[other]] = [indices[other], indices[last]];
  }
  return indices;
}

/** Gives the blocks of each sweep. Every sweep visits every block, as convergence requires. */
export function sweepOrder(order: BlockOrder, count: number, seed: number = 1): () => number[] {
  requireChoice(order, 'order', ['cyclic', 'shuffled', 'random']);
  const random = seededRandom(seed);
  const all = Array.from({ length: count }, (_, index) => index);

  return (): number[] => {
    if (order === 'cyclic') return all;
    if (order === 'shuffled') return shuffle([...all], random);
    const draws = all.map(() => Math.floor(random.uniform() * count));
    const drawn = new Set(draws);
    return [...draws, ...all.filter((index) => !drawn.has(index))];
  };
}
