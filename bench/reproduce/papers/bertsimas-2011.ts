import { responseOptimum } from '../../../src/analysis/optimum.ts';
import { zeros } from '../../../src/linalg/dense/matrix.ts';
import { leastSquares } from '../../../src/linalg/dense/svd.ts';
import { applyMap } from '../../../src/linalg/operator.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { forEachEntry } from '../../../src/linalg/sparse.ts';
import { distance, median, norm } from '../../../src/linalg/vector.ts';
import {
  affineProjection,
  type SquaresProgram,
  squaresProgram,
  zeroPoint,
} from '../../../src/optimize/polynomial/squares-program.ts';
import {
  squaresIteration,
  sumOfSquaresBound,
} from '../../../src/optimize/polynomial/sum-of-squares.ts';
import type { Reproduce, Row } from '../row.ts';
import { claimsOf, ifConverged, largestDifference } from './claims.ts';
import { fromFactors } from './polynomial-systems.ts';
import { randomSquares } from './random-squares.ts';

const paper = 'Bertsimas 2011';
const { near, atMost, differs } = claimsOf(paper);

export const reproduce: Reproduce = (full) => [
  ...table({ variables: 2, order: 2, count: 11, iterations: 820, gap: 1.77e-3 }),
  ...(full ? table({ variables: 3, order: 2, count: 11, iterations: 2113.5, gap: 2.57e-3 }) : []),
  ...sizes(),
  ...theory(),
  ...planted(),
];

/** The paper's instances have no seed, so only medians can be compared. */
function table(published: {
  variables: number;
  order: number;
  count: number;
  iterations: number;
  gap: number;
}): Row[] {
  const { variables, order, count } = published;
  const runs = Array.from({ length: count }, (_, seed) => {
    const { polynomial, minimum } = randomSquares(variables, order, seed + 1);
    const { status, iterations, leading, bound } = sumOfSquaresBound(polynomial);
    const { coefficients } = squaresProgram(polynomial, variables, order, false);
    const multipliers = leading.subarray(-coefficients.length);
    return {
      iterations,
      sound: status === 'converged' && bound <= minimum,
      gap: Math.abs(coefficients.reduce((sum, entry, k) => sum + entry * multipliers[k], minimum)),
    };
  });
  const name = `Table 1, n = ${variables}`;
  const iterations = median(runs.map((run) => run.iterations));
  const ratio = iterations / published.iterations;
  return [
    {
      paper,
      check: `${name}: median iterations, within a factor of 3`,
      published: published.iterations,
      measured: iterations,
      pass: ratio > 1 / 3 && ratio < 3,
    },
    differs({
      what: `${name}: median objective gap`,
      published: published.gap,
      measured: median(runs.map((run) => run.gap)),
      cause:
        "The stopping rule is relative to coefficients of 30 or more, and the gap follows them. The paper's may be relative",
      required: 'each run converges, and no bound lies above the true minimum',
      holds: runs.every((run) => run.sound),
    }),
  ];
}

function sizes(): Row[] {
  return [
    [2, 2, 6, 15],
    [3, 2, 10, 35],
    [10, 2, 66, 1001],
    [2, 3, 10, 28],
    [4, 3, 35, 210],
  ].flatMap(([variables, order, rows, moments]) => {
    const { blocks, coefficients } = squaresProgram([], variables, order, false);
    const name = `Degree ${2 * order}, n = ${variables}`;
    return [
      near(`${name}: N`, rows, blocks[0], 0),
      near(`${name}: M`, moments, coefficients.length + 1, 0),
    ];
  });
}

/** The projection onto the optimality conditions, written out as a dense system. */
export function denseProjection(
  { gather, cost, coefficients }: SquaresProgram,
  point: Float64Array,
): Float64Array {
  const [entries, moments] = [cost.length, coefficients.length];
  const system = zeros(moments + entries + 1, point.length);
  const set = (row: number, column: number, value: number): void => {
    system.data[row * point.length + column] = value;
  };
  forEachEntry(gather, (moment, entry, value) => {
    set(moment, entry, value);
    set(moments + entry, 2 * entries + moment, value);
  });
  for (const [entry, value] of cost.entries()) {
    set(moments + entry, entries + entry, 1);
    set(moments + entries, entry, value);
  }
  for (const [moment, value] of coefficients.entries())
    set(moments + entries, 2 * entries + moment, -value);

  const right = [...coefficients, ...cost, 0];
  const step = leastSquares(
    system,
    applyMap(system, point).map((value, row) => value - right[row]),
  );
  return point.map((value, k) => value - step[k]);
}

function theory(): Row[] {
  const { polynomial } = randomSquares(2, 2, 1);
  const program = squaresProgram(polynomial, 2, 2, false);
  const project = affineProjection(program);
  const point = zeroPoint(program).map(seededRandom(1).normal);
  const optimum = sumOfSquaresBound(polynomial, { tolerance: 1e-7, gap: 'absolute' }).leading;

  const { step, result } = squaresIteration(program, 'positive');
  const { leading, averaged } = result('stopped');
  const offset = (u: Float64Array): number => distance(u, project(u));
  let worst = 0;
  for (let k = 1; k <= 1000; k++) {
    step();
    worst = Math.max(worst, (offset(averaged) * k) / (2 * norm(optimum)));
  }
  return [
    atMost(
      'Lemma 2 against a dense projection',
      largestDifference(project(point), denseProjection(program, point)),
      1e-12,
    ),
    atMost('Theorem 1: largest distance of the averaged sequence over its bound', worst, 1),
    atMost(
      'Distance of the leading sequence over that of the averaged one, at step 1000',
      offset(leading) / offset(averaged),
      1,
    ),
  ];
}

/** Two wells, of which the one near x = 0.96 is a decoy. */
function planted(): Row[] {
  const [minimum, place] = [-1.305428484, -1.035578714];
  const wells = fromFactors(2, [
    [1, 1, 1, 1, 1],
    [-2, 1, 1],
    [0.3, 1],
    [1, 2, 2],
    [1, 2, 2, 2, 2],
  ]);
  const direct = sumOfSquaresBound(wells);

  const x = Array.from({ length: 49 }, (_, k) => (k % 7) / 2 - 1.5);
  const y = Array.from({ length: 49 }, (_, k) => Math.floor(k / 7) / 2 - 1.5);
  const response = x.map((a, k) => a ** 4 - 2 * a ** 2 + 0.3 * a + y[k] ** 2 + y[k] ** 4);
  const fitted = responseOptimum({ x, y }, response);

  const motzkin = fromFactors(2, [
    [1, 1, 1, 1, 1, 2, 2],
    [1, 1, 1, 2, 2, 2, 2],
    [-3, 1, 1, 2, 2],
    [1],
  ]);
  const claims = Number(Number.isFinite(sumOfSquaresBound(motzkin, { maxIterations: 2000 }).bound));
  return [
    atMost(
      'Planted wells: error of the estimated minimum',
      ifConverged(direct, Math.abs(direct.objective - minimum)),
      1e-3,
    ),
    atMost(
      'Planted wells: error of the first moments',
      largestDifference(direct.solution, [place, 0]),
      2e-2,
    ),
    atMost(
      'Planted wells, sampled, fitted and polished: error of the point',
      largestDifference([fitted.point.x, fitted.point.y], [place, 0]),
      1e-8,
    ),
    atMost(
      'Planted wells, sampled and fitted: distance of the sure bound from the minimum',
      Math.abs(minimum - fitted.bound),
      1e-3,
    ),
    atMost("Bounds claimed for Motzkin's polynomial, which has no such certificate", claims, 0),
  ];
}
