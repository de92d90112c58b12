import type { Polynomial } from '../../../src/optimize/polynomial/polynomial.ts';

/** From terms that list their variables, counted from 1: [3, 1, 1, 2] is 3 x1 x1 x2. */
export function fromFactors(variables: number, terms: number[][]): Polynomial {
  return terms.map(([coefficient, ...factors]) => ({
    coefficient,
    powers: Array.from({ length: variables }, (_, i) => factors.filter((k) => k === i + 1).length),
  }));
}

/** The joint angles of a PUMA robot arm, as four sines and cosines. It has 16 real solutions. */
export const puma: Polynomial[] = [
  ...[1, 3, 5, 7].map((i) => [[1, i, i], [1, i + 1, i + 1], [-1]]),
  [
    [0.004731, 1, 3],
    [-0.3578, 2, 3],
    [-0.1238, 1],
    [-0.001637, 2],
    [-0.9338, 4],
    [1, 7],
    [-0.3571],
  ],
  [[0.2238, 1, 3], [0.7623, 2, 3], [0.2638, 1], [-0.07745, 2], [-0.6734, 4], [-0.6022]],
  [
    [1, 6, 8],
    [0.3578, 1],
    [0.004731, 2],
  ],
  [[-0.7623, 1], [0.2238, 2], [0.3461]],
].map((terms) => fromFactors(8, terms));

/** The right sides of Lorenz's equations with the parameters 10, 28 and 8 / 3. */
export const lorenz: Polynomial[] = [
  [
    [10, 2],
    [-10, 1],
  ],
  [
    [28, 1],
    [-1, 1, 3],
    [-1, 2],
  ],
  [
    [1, 1, 2],
    [-8 / 3, 3],
  ],
].map((terms) => fromFactors(3, terms));

/** x_i^2 = 1 for each variable. */
export function cubeCorners(variables: number): Polynomial[] {
  return Array.from({ length: variables }, (_, i) =>
    fromFactors(variables, [[1, i + 1, i + 1], [-1]]),
  );
}
