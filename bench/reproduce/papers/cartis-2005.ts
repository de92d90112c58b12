import { fromFunction, fromRows } from '../../../src/linalg/dense/matrix.ts';
import { leastSquares } from '../../../src/linalg/dense/svd.ts';
import { dot } from '../../../src/linalg/vector.ts';
import { minimizeLinearMisfit } from '../../../src/optimize/linear/norm-fit.ts';
import type { PrimalDual } from '../../../src/optimize/linear/path.ts';
import type { PathOptions, PathStep } from '../../../src/optimize/linear/path-following.ts';
import {
  type CentralPathResult,
  followCentralPath,
} from '../../../src/optimize/linear/standard.ts';
import type { Row } from '../row.ts';
import { claimsOf, ifConverged } from './claims.ts';
import { compareWithHighs } from './random-programs.ts';

const { atMost, near, within } = claimsOf('Cartis 2005');

function point(x: number[], y: number, s: number[]): PrimalDual {
  return { x: Float64Array.from(x), y: Float64Array.of(y), s: Float64Array.from(s) };
}

const STARTS = [
  point([8, 1.95, 0.05], -0.1, [1, 8.1, 0.1]),
  point([8, 1.99, 0.01], -0.1, [1, 8.1, 0.1]),
];

/** Minimises x1 + alpha x2 with x2 + x3 = 2, and keeps every step. */
function trace(
  start: PrimalDual,
  options: PathOptions,
  alpha = 8,
): CentralPathResult & { steps: PathStep[] } {
  const program = {
    cost: Float64Array.of(1, alpha, 0),
    matrix: fromRows([[0, 1, 1]]),
    values: Float64Array.of(2),
  };
  const steps: PathStep[] = [];
  return {
    ...followCentralPath(program, start, { ...options, onStep: (step) => steps.push(step) }),
    steps,
  };
}

function gapAt({ point: { x, s } }: PathStep): number {
  return dot(x, s);
}

function failure(): Row[] {
  const { steps, status } = trace(STARTS[0], { corrector: 'full', centring: 0.1 });
  const { direction, correction = direction, primalStep, dualStep } = steps[0];
  const table: [string, number, number][] = [
    ['first dx1', -7.2067, direction.x[0]],
    ['first dx2', -3.8122, direction.x[1]],
    ['first ds2', 8.1422, direction.s[1]],
    ['first corrector of x2', 103.47, correction.x[1]],
    ['first corrector of s2', -413.87, correction.s[1]],
    ['longest first primal step', 5.0173e-4, primalStep / 0.995],
    ['longest first dual step', 2.4647e-4, dualStep / 0.995],
    ['x3 after 4 steps', 3.125e-11, steps[4].point.x[2]],
    ['corrector of x2 after 4 steps', 3.8825e29, steps[4].correction?.x[1] ?? 0],
    ['gap after 4 steps', 23.996, gapAt(steps[4])],
  ];
  const second = trace(STARTS[1], { corrector: 'full' });
  const rises = [3.1762e-3, 1.6115e-5, 8.0581e-8];
  return [
    ...table.map(([name, published, measured]) =>
      within(`Example 1: ${name}`, published, measured, 1e-4),
    ),
    ...rises.map((published, k) => {
      const rise = second.steps[k + 1].centring - second.steps[k].centring;
      return within(`Example 2: rise of sigma in step ${k + 1}`, published, rise, 1e-3);
    }),
    near(
      'Examples on which the full corrector stalls',
      2,
      [status, second.status].filter((end) => end === 'stalled').length,
      0,
    ),
  ];
}

function stepRules(): Row[] {
  const stuck = (['separate', 'common', 'widening'] as const).map((stepRule) => {
    const { residuals } = trace(STARTS[0], { corrector: 'full', centring: 0.1, stepRule });
    return atMost(
      `Example 1, ${stepRule} steps: the proven floor 15.6 over the last gap`,
      15.6 / residuals.gap,
      1,
    );
  });
  const edge = point([16, 0.3, 1.7], -1, [1, 1, 1]);
  const settings = { corrector: 'full', centring: 0.5, centrality: 0.05 } as const;
  const [blocked] = trace(edge, { ...settings, stepRule: 'neighbourhood' }, 0).steps;
  const widened = trace(edge, { ...settings, stepRule: 'widening' }, 0);
  const slope = 0.5 * 0.95 * 6 - blocked.direction.x[1] * blocked.direction.s[1];
  return [
    ...stuck,
    near('Problem (3.17): left side of (3.15), by its formula', -1.35, slope, 1e-12),
    near('Problem (3.17): step of the gamma rule', 0, blocked.primalStep, 0),
    atMost('Problem (3.17): last gap of the variable gamma rule', widened.residuals.gap, 1e-8),
  ];
}

function cures(): Row[] {
  const methods: [string, PathOptions, number][] = [
    ["Mehrotra's corrector", { corrector: 'mehrotra' }, 10],
    ['no corrector', { corrector: 'none', centring: 0.1 }, 20],
    ['second-order corrector, sigma 0.1', { centring: 0.1 }, 40],
    ['our default', {}, 40],
  ];
  return STARTS.flatMap((start, k) =>
    methods.map(([name, options, most]) => {
      const result = trace(start, options);
      return atMost(
        `Example ${k + 1}, ${name}: steps to a gap of 1e-8`,
        ifConverged(result, result.iterations),
        most,
      );
    }),
  );
}

function plantedFits(): Row[] {
  const viscosity = 0.01;
  const times = Array.from({ length: 101 }, (_, i) => i / 10);
  const matrix = fromFunction(times.length, 2, (i, j) => (j ? -4 * times[i] : 1));
  const values = Float64Array.from(
    times,
    (t, i) => Math.log(0.25) - 4 * viscosity * t + (i % 10 === 7 ? t / 4 : 0),
  );
  const error = (solution: Float64Array): number => Math.abs(solution[1] / viscosity - 1);

  const xs = Array.from({ length: 41 }, (_, i) => i / 20 - 1);
  const line = minimizeLinearMisfit({
    matrix: fromFunction(xs.length, 2, (i, j) => xs[i] ** j),
    values: xs.map((x) => x * x),
    norm: 'max',
  });
  return [
    atMost(
      'Decay of energy with 10% spikes: error of viscosity in the 1-norm',
      error(minimizeLinearMisfit({ matrix, values, norm: 'l1' }).solution),
      1e-7,
    ),
    atMost(
      'The same: 10% over the error of least squares',
      0.1 / error(leastSquares(matrix, values)),
      1,
    ),
    atMost(
      'Minimax line for x^2: distance from the constant 1/2',
      Math.hypot(line.solution[0] - 0.5, line.solution[1]),
      1e-8,
    ),
    atMost('The same: distance of the worst error from 1/2', Math.abs(line.objective - 0.5), 1e-8),
  ];
}

export async function againstHighs(count: number): Promise<Row[]> {
  const { difference, disagreements, outcomes } = await compareWithHighs(count);
  const mix = `${outcomes.infeasible} infeasible, ${outcomes.unbounded} unbounded`;
  return [
    atMost(`${count} random programs (${mix}): statuses unlike HiGHS's`, disagreements.length, 0),
    atMost("The same: largest relative difference from HiGHS's optimum", difference, 1e-7),
  ];
}

export async function reproduce(full: boolean): Promise<Row[]> {
  return [
    ...failure(),
    ...stepRules(),
    ...cures(),
    ...plantedFits(),
    ...(await againstHighs(full ? 3000 : 300)),
  ];
}
