import { fromFunction } from '../../../src/linalg/dense/matrix.ts';
import { rowGram } from '../../../src/linalg/dense/product.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import type { Matrix } from '../../../src/linalg/types.ts';
import { distance, norm } from '../../../src/linalg/vector.ts';
import { choleskyColumns, choleskyStart } from '../../../src/optimize/copositive/factor-start.ts';
import { linearizedFactor } from '../../../src/optimize/copositive/linearized-factor.ts';
import { certifyMoments } from '../../../src/optimize/copositive/realizability.ts';
import { centringRotation, leastEntry } from '../../../src/optimize/copositive/rotation.ts';
import { diagonalScales, divideByScales } from '../../../src/optimize/copositive/symmetric.ts';
import type { Reproduce, Row } from '../row.ts';
import { claimsOf } from './claims.ts';
import { hidePairs, pentagon, probeMoments, uniformGram } from './moment-matrices.ts';

const paper = 'Jarre 2009';
const { near, within, atMost } = claimsOf(paper);
const SEEDS = [2, 3, 4];

export const reproduce: Reproduce = (full) => [
  ...tableOne(),
  ...starts(),
  ...rotations(),
  ...planted(),
  ...(full ? slow() : []),
];

function tableOne(): Row[] {
  return [
    { columns: 20, error: 8.71e-13, iterations: 38 },
    { columns: 10, error: 1.85e-12, iterations: 39 },
  ].flatMap(({ columns, error, iterations }) => {
    const runs = SEEDS.map((seed) => linearizedFactor(uniformGram(10, columns, seed)));
    const name = `Table 1, n = 10, k = ${columns}`;
    return [
      atMost(
        `${name}: largest final error`,
        Math.max(...runs.map((run) => run.objective)),
        1e-10,
        error,
      ),
      atMost(
        `${name}: most iterations`,
        Math.max(...runs.map((run) => run.iterations)),
        60,
        iterations,
      ),
    ];
  });
}

/** The tables call their errors absolute, but they match relative ones at unit diagonal. */
function starts(): Row[] {
  const cases = [
    [10, 20, 0.0621],
    [50, 25, 0.072],
    [50, 50, 0.0438],
    [50, 100, 0.0195],
  ];
  return cases.map(([n, columns, middle]) => {
    const errors = SEEDS.map((seed) => {
      const matrix = uniformGram(n, columns, seed);
      const scaled = divideByScales(matrix, diagonalScales(matrix));
      return (
        distance(rowGram(choleskyStart(n, choleskyColumns(scaled))).data, scaled.data) /
        norm(scaled.data)
      );
    });
    const mean = errors.reduce((a, b) => a + b) / errors.length;
    return within(
      `Tables 1-2, n = ${n}, k = ${columns}: mean error of the start, mid-range`,
      middle,
      mean,
      0.25,
    );
  });
}

function rotations(): Row[] {
  const worst = (count: number): number =>
    Math.max(
      ...SEEDS.map(
        (seed) => linearizedFactor(uniformGram(10, 5, seed), { rotations: count }).objective,
      ),
    );
  const factor = fromFunction(4, 8, seededRandom(1).uniform);
  const { direction } = centringRotation(factor);
  const rotated = (length: number): Matrix => ({
    ...factor,
    data: factor.data.map((entry, k) => entry + length * direction.data[k]),
  });
  const change = (length: number): number =>
    distance(rowGram(rotated(length)).data, rowGram(factor).data);
  const rise = leastEntry(rotated(0.1).data) - leastEntry(factor.data);

  return [
    atMost('Table 4, n = 10, k = 5: largest error without rotation', worst(0), 1e-3, 1.04e-4),
    atMost('Table 4, n = 10, k = 5: largest error with rotation', worst(1), 1e-3, 3.25e-7),
    {
      paper,
      check: 'One rotation raises the least entry, by more than 0',
      published: null,
      measured: rise,
      pass: rise > 0,
    },
    near(
      "Order in the step of a rotation's change to X X'",
      2,
      Math.log10(change(0.1) / change(0.01)),
      1e-6,
    ),
  ];
}

function planted(): Row[] {
  const error = (moments: Matrix): number => {
    const answer = certifyMoments(moments);
    return answer.verdict === 'realizable' && leastEntry(answer.factor.data) >= 0
      ? answer.error
      : 1;
  };
  const moments = probeMoments(8, 1);
  const attempts = [
    linearizedFactor(pentagon()),
    linearizedFactor(pentagon(), { start: 'central', rotations: 1 }),
  ];
  const certified = attempts.filter(({ status }) => status === 'converged').length;
  return [
    atMost('Planted: error of the certificate for 8 probes', error(moments), 1e-9),
    atMost(
      'Planted: the same with 20% of the pairs hidden',
      error(hidePairs(moments, 0.2, 1)),
      1e-6,
    ),
    atMost('Certificates for a matrix that is not completely positive', certified, 0),
  ];
}

function slow(): Row[] {
  const large = linearizedFactor(uniformGram(200, 400, 1), { tolerance: 1e-14 });
  const blocks = fromFunction(8, 8, (i, j) => (i === j ? 4 : Number(i < 4 !== j < 4)));
  const error = (count: number): number =>
    linearizedFactor(blocks, { start: 'central', rotations: count, maxIterations: 65 }).objective;
  return [
    atMost('Table 3, n = 200, k = 400: final error', large.objective, 1e-13, 2.49e-15),
    atMost(
      'Section 4.3, block matrix (our n = 8): error without rotation',
      error(0),
      1.56e-2,
      1.56e-2,
    ),
    atMost(
      'Section 4.3, block matrix (our n = 8): error with rotation',
      error(1),
      4.85e-5,
      4.85e-5,
    ),
  ];
}
