import { identity } from '../../../src/linalg/dense/matrix.ts';
import { type Random, seededRandom } from '../../../src/linalg/random.ts';
import type { Matrix } from '../../../src/linalg/types.ts';
import {
  type CopositiveProgram,
  copositiveLipschitz,
  minimizeCopositive,
} from '../../../src/optimize/copositive/program.ts';
import { refuteCompletelyPositive } from '../../../src/optimize/copositive/refute.ts';
import type { SimplexOracle } from '../../../src/optimize/copositive/simplex.ts';
import { faceOracle } from '../../../src/optimize/copositive/simplex-faces.ts';
import { gridOracle, searchGrid } from '../../../src/optimize/copositive/simplex-grid.ts';
import { mixedIntegerOracle } from '../../../src/optimize/copositive/simplex-mixed-integer.ts';
import {
  sampledGridOracle,
  sampledSimplexOracle,
} from '../../../src/optimize/copositive/simplex-sampling.ts';
import type { Reproduce, Row } from '../row.ts';
import { interfaceOvershoots, minimaxLine } from './bounded-profiles.ts';
import { claimsOf, ifConverged } from './claims.ts';
import { pentagon, randomSymmetric, uniformGram } from './moment-matrices.ts';

const paper = 'Nishijima 2025';
const { near, atMost, differs } = claimsOf(paper);
const exact = faceOracle();

export const reproduce: Reproduce = async (full) => {
  const mixedInteger = await mixedIntegerOracle();
  return [
    ...oracles(mixedInteger, full),
    ...programs('exact oracle', exact, 0.2, 10, -0.577),
    ...programs('grid oracle', gridOracle(0.1), 0.1, full ? 10 : 1, -0.288),
    ...(full ? programs('mixed-integer oracle', mixedInteger, 0.2, 1, -0.577) : []),
    ...refutations(),
    ...planted(),
  ];
};

function mean(values: number[]): number {
  return values.reduce((a, b) => a + b) / values.length;
}

function tenForms(n: number, { uniform }: Random): Matrix[] {
  return Array.from({ length: 10 }, () => randomSymmetric(n, () => 2 * uniform() - 1));
}

function gaps(oracle: SimplexOracle, forms: Matrix[]): number[] {
  return forms.map((form) => oracle(form).value - exact(form).value);
}

function gridTrials(n: number, accuracy: number): number[][] {
  const random = seededRandom(1);
  return Array.from({ length: 39 }, () => gaps(gridOracle(accuracy), tenForms(n, random)));
}

/**
 * Most gaps are nil and a few are large, so the paper's mean of ten draws is largely chance. If its
 * method is ours, that mean lies among 39 of ours 19 times in 20.
 */
function gridRows(n: number, accuracy: number, published: number): Row[] {
  const trials = gridTrials(n, accuracy);
  const means = trials.map(mean);
  const [least, most] = [Math.min(...means), Math.max(...means)];
  const name = `Table 2, grid, n = ${n}, accuracy ${accuracy}`;
  return [
    atMost(`${name}: largest gap`, Math.max(...trials.flat()), accuracy),
    {
      paper,
      check: `${name}: mean gap; the paper's, of ten draws, lies among 39 such means of ours, ${least.toExponential(1)} to ${most.toExponential(1)}`,
      published,
      measured: mean(means),
      pass: least <= published && published <= most,
    },
  ];
}

function finestGridRow(): Row {
  const found = gridTrials(10, 0.1).flat();
  return differs({
    what: 'Table 2, grid, n = 10, accuracy 0.1: mean gap',
    published: 6e-6,
    measured: mean(found),
    cause: "Not established: the paper's mean of ten draws lies below 39 such means of ours",
    required: 'every gap is within the accuracy',
    holds: Math.max(...found) <= 0.1,
  });
}

function oracles(mixedInteger: SimplexOracle, full: boolean): Row[] {
  const random = seededRandom(1);
  const [five, ten] = [tenForms(5, random), tenForms(10, random)];
  return [
    near(
      'Table 2, n = 5: mean minimum of ten draws, whose deviation is 0.21',
      -0.796,
      mean(five.map((form) => exact(form).value)),
      0.2,
    ),
    atMost(
      'Mixed-integer program against the search of faces, n = 5 and 10: largest difference',
      Math.max(...gaps(mixedInteger, [...five, ...ten]).map(Math.abs)),
      1e-8,
    ),
    ...gridRows(5, 1, 5.54e-3),
    ...gridRows(5, 0.1, 1.01e-4),
    ...gridRows(10, 1, 5e-3),
    ...(full ? [finestGridRow()] : []),
    ...[
      [5, 15],
      [10, 55],
      [50, 1275],
      [100, 5050],
    ].map(([n, size]) =>
      near(`Points of the grid with r = 2, n = ${n}`, size, searchGrid(identity(n), 2).visited, 0),
    ),
    atMost(
      'Table 2, sampled simplex, n = 5, accuracy 1: mean gap',
      mean(gaps(sampledSimplexOracle({ accuracy: 1 }), five)),
      1,
      0.169,
    ),
    atMost(
      'Sampled grid, n = 5, accuracy 0.1: mean gap',
      mean(gaps(sampledGridOracle({ accuracy: 0.1 }), five)),
      0.1,
    ),
  ];
}

/** Section 5.2 with n = m = 5. The diagonal of the slack is x, so the minimum is 0, at x = 0. */
export function randomProgram(seed: number, n = 5): CopositiveProgram {
  const { normal } = seededRandom(seed);
  const withDiagonal = (draw: () => number, one: number): Matrix => {
    const matrix = randomSymmetric(n, draw);
    for (let j = 0; j < 5; j++) matrix.data[j * n + j] = Number(j === one);
    return matrix;
  };
  return {
    cost: Array.from({ length: 5 }, () => Math.abs(normal())),
    constant: withDiagonal(() => Math.abs(normal()) + 0.01, -1),
    coefficients: Array.from({ length: 5 }, (_, i) => withDiagonal(normal, i)),
  };
}

function programs(
  name: string,
  oracle: SimplexOracle,
  tolerance: number,
  count: number,
  published: number,
): Row[] {
  const runs = Array.from({ length: count }, (_, seed) => {
    const program = randomProgram(seed + 1);
    const options = {
      oracle,
      tolerance,
      distance: Math.sqrt(5),
      lipschitz: copositiveLipschitz(program),
    };
    return minimizeCopositive(program, [1, 1, 1, 1, 1], options);
  });
  const objectives = runs.map((run) => ifConverged(run, run.objective));
  return [
    atMost(`Table 5, ${name}: mean objective of ${count}`, mean(objectives), tolerance, published),
    atMost(`Table 5, ${name}: largest objective`, Math.max(...objectives), tolerance),
    atMost(
      `Table 5, ${name}: largest possible violation`,
      Math.max(...runs.map((run) => run.residuals.violationBound)),
      0.2,
    ),
  ];
}

/** The paper's own matrices are printed elsewhere, so a matrix that Horn's form refutes stands in. */
function refutations(): Row[] {
  const [fine, coarse] = [15, 5].map((t) =>
    refuteCompletelyPositive(pentagon(), { tolerance: 1 / (5 * t), exit: 'threshold' }),
  );
  const flagged = [1, 2, 5, 10].filter(
    (columns) =>
      refuteCompletelyPositive(uniformGram(5, columns, 1), { tolerance: 1 / 75 }).status ===
      'converged',
  );
  return [
    atMost(
      'Theorem 4.8 with t = 15, stand-in matrix: iterations to refute it',
      ifConverged(fine, fine.iterations),
      75 ** 2,
    ),
    atMost(
      'Theorem 4.8 with t = 15: objective at the exit',
      fine.residuals.relaxedObjective,
      -0.0667,
    ),
    near('Theorem 4.8 with t = 5: matrices refuted', 0, Number(coarse.status === 'converged'), 0),
    atMost('Completely positive matrices refuted, of 4', flagged.length, 0),
  ];
}

function planted(): Row[] {
  const tolerance = 0.01;
  const line = minimaxLine(tolerance);
  const [a, b, error] = line.solution;
  const { plain, bounded } = interfaceOvershoots(tolerance);
  return [
    atMost(
      'Planted: minimax line for x^2, distance of its error from 1/8',
      ifConverged(line, Math.abs(error - 1 / 8)),
      2 * tolerance,
    ),
    atMost(
      'Planted: its largest distance from x - 1/8',
      Math.max(Math.abs(a + 1 / 8), Math.abs(a + b - 7 / 8)),
      2 * tolerance,
    ),
    {
      paper,
      check: 'Planted: overshoot of least squares at a tanh interface, over 0.05',
      published: null,
      measured: plain,
      pass: plain > 0.05,
    },
    atMost('Planted: overshoot of the bounded fit', bounded, tolerance),
  ];
}
