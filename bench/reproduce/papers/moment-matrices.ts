import { fromFunction } from '../../../src/linalg/dense/matrix.ts';
import { rowGram } from '../../../src/linalg/dense/product.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import type { Matrix } from '../../../src/linalg/types.ts';

/** W W', with W uniform on (0, 1). */
export function uniformGram(rows: number, columns: number, seed: number): Matrix {
  return rowGram(fromFunction(rows, columns, seededRandom(seed).uniform));
}

/** A symmetric matrix of independent draws. */
export function randomSymmetric(rows: number, draw: () => number): Matrix {
  const { data } = fromFunction(rows, rows, draw);
  return fromFunction(rows, rows, (i, j) => data[Math.max(i, j) * rows + Math.min(i, j)]);
}

/**
 * A multiple of the identity plus the adjacency of a cycle of five. It is semidefinite from the
 * golden ratio up, but completely positive only from 2 up.
 */
export function pentagon(diagonal = 1.62): Matrix {
  return fromFunction(5, 5, (i, j) => (i === j ? diagonal : Number(Math.abs(i - j) % 3 === 1)));
}

/** The second moments of a phase fraction at probes around a pipe, as drops of random size pass by. */
export function probeMoments(probes: number, seed: number): Matrix {
  const { uniform } = seededRandom(seed);
  const drops = Array.from({ length: 200 }, () => ({
    centre: uniform(),
    radius: 0.05 + 0.3 * uniform(),
  }));
  const samples = fromFunction(probes, drops.length, (i, k) => {
    const turn = Math.abs(i / probes - drops[k].centre);
    const depth = drops[k].radius - Math.min(turn, 1 - turn);
    return (1 + Math.tanh(depth / 0.1)) / (2 * Math.sqrt(drops.length));
  });
  return rowGram(samples);
}

/** A copy in which a share of the pairs off the diagonal is NaN. */
export function hidePairs({ rows, data }: Matrix, share: number, seed: number): Matrix {
  const lots = randomSymmetric(rows, seededRandom(seed).uniform).data;
  const offDiagonal = lots.filter((_, k) => k % (rows + 1) !== 0).sort();
  const cut = offDiagonal[Math.floor(share * offDiagonal.length)];
  return fromFunction(rows, rows, (i, j) =>
    i !== j && lots[i * rows + j] <= cut ? Number.NaN : data[i * rows + j],
  );
}
