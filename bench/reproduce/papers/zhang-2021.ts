import { findRegions } from '../../../src/analysis/regions/regions.ts';
import { fromFunction, rowOf, transpose } from '../../../src/linalg/dense/matrix.ts';
import { rowGram } from '../../../src/linalg/dense/product.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import type { Matrix } from '../../../src/linalg/types.ts';
import {
  exteriorPointFactor,
  rotateToNonnegative,
} from '../../../src/optimize/copositive/exterior-point.ts';
import type { Row } from '../row.ts';
import { claimsOf } from './claims.ts';
import { worstCosine } from './planted.ts';
import { bipartite, FOUR_CYCLE, PENTAGON, TRIPARTITE, uniformFactor } from './positive-matrices.ts';

const { atMost, near } = claimsOf('Zhang 2021');

function special(
  name: string,
  matrix: Matrix,
  columns: number,
  starts: number,
  published: number,
): Row[] {
  const results = Array.from({ length: starts }, (_, seed) =>
    exteriorPointFactor(matrix, { columns, seed, restarts: 10_000 }),
  );
  const mean = results.reduce((sum, { iterations }) => sum + iterations, 0) / starts;
  return [
    atMost(
      `${name}, ${columns} columns: worst error of ${starts} runs`,
      Math.max(...results.map(({ objective }) => objective)),
      1e-12,
    ),
    atMost(`${name}: mean iterations`, mean, 10 * published, published),
  ];
}

function specialMatrices(starts: number): Row[] {
  return [
    ...special('A1', FOUR_CYCLE, 4, starts, 128),
    ...special('A2', PENTAGON, 5, starts, 283),
    ...special('A3 with k = 5', bipartite(5), 25, Math.ceil(starts / 4), 6121),
  ];
}

/** Table 1. Only the rate for rank 10 is far enough from 100% to scatter. */
function successRate(rank: 5 | 10 | 15 | 20, trials: number): Row[] {
  const published = { 5: 100, 10: 45, 15: 98, 20: 100 }[rank];
  const successes = Array.from({ length: trials }, (_, seed) =>
    rotateToNonnegative(uniformFactor(200, rank, 100 + seed), {
      seed,
      restarts: 0,
      weight: 0.1,
      tolerance: 1e-13,
    }),
  ).filter(({ status }) => status === 'converged');
  const check = `Rank ${rank}, 200 rows: percent of ${trials} single starts that reach 1e-13`;
  return [near(check, published, (100 * successes.length) / trials, rank === 10 ? 20 : 10)];
}

function plantedMemberships(): Row[] {
  const { uniform } = seededRandom(1);
  const memberships = fromFunction(200, 3, (i, k) => (i < 30 ? Number(i % 3 === k) : uniform()));
  const { solution, objective } = exteriorPointFactor(rowGram(memberships));
  return [
    atMost('200 tracers in 3 regions: error', objective, 1e-12),
    atMost(
      'The same: 1 less the worst cosine with the planted memberships',
      1 - worstCosine(transpose(solution), transpose(memberships)),
      1e-3,
    ),
  ];
}

/** psi = sin(pi x) sin(pi y) on [0, 2] x [0, 1] is positive in the left cell. */
function twoCells(): Row[] {
  const [xs, ys] = [33, 17].map((length) => Float64Array.from({ length }, (_, i) => i / 16));
  const field = (f: (x: number, y: number) => number): Float64Array =>
    fromFunction(17, 33, (j, i) => f(Math.PI * xs[i], Math.PI * ys[j])).data;
  const fields = {
    u: field((x, y) => Math.sin(x) * Math.cos(y)),
    v: field((x, y) => -Math.cos(x) * Math.sin(y)),
  };
  const { labels, starts } = findRegions(
    { time: 0, coordinates: [xs, ys], periodic: [false, false], fields },
    { count: 2, tracers: 400 },
  );
  const wrong = labels.filter((label, i) => (label === labels[0]) !== rowOf(starts, i)[0] < 1);
  return [
    atMost(
      "Two steady cells: share of tracers unlike the stream function's sign",
      wrong.length / labels.length,
      0.05,
    ),
  ];
}

export function reproduce(full: boolean): Row[] {
  const ranks = full ? ([5, 10, 15, 20] as const) : ([5, 20] as const);
  return [
    ...specialMatrices(20),
    ...(full ? special('A4', TRIPARTITE, 37, 3, 1e5) : []),
    ...ranks.flatMap((rank) => successRate(rank, full ? 60 : 20)),
    ...plantedMemberships(),
    ...twoCells(),
  ];
}
