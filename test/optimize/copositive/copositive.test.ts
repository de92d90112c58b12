import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { pentagon, randomSymmetric } from '../../../bench/reproduce/papers/moment-matrices.ts';
import { randomProgram } from '../../../bench/reproduce/papers/nishijima-2025.ts';
import { fromFunction, fromRows, identity, zeros } from '../../../src/linalg/dense/matrix.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { dot } from '../../../src/linalg/vector.ts';
import {
  copositiveLipschitz,
  minimizeCopositive,
} from '../../../src/optimize/copositive/program.ts';
import { refuteCompletelyPositive } from '../../../src/optimize/copositive/refute.ts';
import { quadraticForm, simplexLowerBound } from '../../../src/optimize/copositive/simplex.ts';
import { faceOracle } from '../../../src/optimize/copositive/simplex-faces.ts';
import { gridOracle } from '../../../src/optimize/copositive/simplex-grid.ts';
import { mixedIntegerOracle } from '../../../src/optimize/copositive/simplex-mixed-integer.ts';
import {
  drawFromGrid,
  drawFromSimplex,
  sampledGridOracle,
  sampledSimplexOracle,
} from '../../../src/optimize/copositive/simplex-sampling.ts';
import { minimizeSemiInfinite } from '../../../src/optimize/semi-infinite.ts';

const exact = faceOracle();

describe('the minimum over the simplex', () => {
  test('lies between the two figures of every oracle, ties and singular faces included', () => {
    const oracles = [
      gridOracle(0.5),
      sampledSimplexOracle({ accuracy: 1, samples: 20 }),
      sampledGridOracle({ accuracy: 1 }),
    ];
    const property = fc.property(fc.integer({ min: 1, max: 5 }), fc.nat(), (rows, seed) => {
      const { uniform } = seededRandom(seed);
      const form = randomSymmetric(rows, () => Math.floor(4 * uniform()) - 1);
      const minimum = exact(form).value;
      expect(simplexLowerBound(form)).toBeLessThanOrEqual(minimum + 1e-12);
      for (const oracle of oracles) {
        const { point, value, lowerBound } = oracle(form);
        expect(point.reduce((a, b) => a + b)).toBeCloseTo(1, 12);
        expect(quadraticForm(form, point)).toBeCloseTo(value, 12);
        expect(value).toBeGreaterThanOrEqual(minimum - 1e-12);
        expect(lowerBound).toBeLessThanOrEqual(minimum + 1e-12);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test("is 0 for Horn's form and the zero form, and 1 / n for the identity", async () => {
    const horn = { ...pentagon(0), data: pentagon(0).data.map((entry) => 1 - 2 * entry) };
    for (const oracle of [exact, await mixedIntegerOracle()]) {
      expect(oracle(horn).value).toBeCloseTo(0, 10);
      expect(oracle(zeros(3, 3)).value).toBe(0);
      expect(oracle(identity(4)).value).toBeCloseTo(0.25, 10);
    }
  });

  test('is sampled uniformly', () => {
    const [random, point, counts] = [seededRandom(1), new Float64Array(3), new Map()];
    let corner = 0;
    for (let k = 0; k < 6000; k++) {
      drawFromGrid(random, 2, point);
      counts.set(point.join(), (counts.get(point.join()) ?? 0) + 1);
      drawFromSimplex(random, point);
      corner += Number(point[0] > 0.5);
    }
    expect(counts.size).toBe(6);
    for (const count of counts.values()) expect(Math.abs(count - 1000)).toBeLessThan(120);
    expect(Math.abs(corner - 1500)).toBeLessThan(140);
  });

  test('is refused when the search is too large, with its size and the limit', () => {
    expect(() => exact(identity(26))).toThrow('26 rows, and the limit is 25');
    expect(() => gridOracle(1e-4)(identity(500))).toThrow(/over 1e308 points, and the limit/);
    expect(() => sampledSimplexOracle({ accuracy: 0.1 })(identity(400))).toThrow(/and the limit/);
  });
});

describe('the subgradient method', () => {
  const line = (constraint) => ({
    objective: (x, slope) => slope.fill(1) && x[0],
    worstConstraint: constraint,
  });

  test('takes the number of steps that its theorem asks for', () => {
    const program = randomProgram(1);
    const lipschitz = copositiveLipschitz(program);
    const options = { tolerance: 0.3, distance: Math.sqrt(5) };
    const counted = minimizeCopositive(program, [1, 1, 1, 1, 1], { ...options, lipschitz });
    const adaptive = minimizeCopositive(program, [1, 1, 1, 1, 1], options);
    expect(counted.iterations).toBe(Math.ceil((5 * lipschitz ** 2) / 0.09));
    expect(adaptive.iterations).toBeLessThan(counted.iterations);
    expect(adaptive.objective).toBeLessThan(0.3);
  });

  test("finds the clique number 2 of a pentagon, as Motzkin and Straus's copositive program", () => {
    const complement = fromFunction(5, 5, (i, j) => 1 - pentagon(0).data[i * 5 + j]);
    const program = {
      cost: [1],
      constant: fromFunction(5, 5, () => -1),
      coefficients: [complement],
    };
    expect(minimizeCopositive(program, [3], { distance: 2 }).objective).toBeCloseTo(2, 1);
  });

  test.each([
    ['infeasible', (_, slope) => slope.fill(0) && 1],
    ['not-found', (x, slope) => slope.fill(Math.sign(x[0] - 0.1)) && Math.abs(x[0] - 0.1) + 1],
    ['diverged', () => -1],
    ['not-finite', () => Number.NaN],
  ])('ends %s', (status, constraint) => {
    expect(minimizeSemiInfinite(line(constraint), [0], { distance: 1 }).status).toBe(status);
  });

  test('stays in its set, and stops when asked', () => {
    const problem = { ...line(() => -1), project: (x) => x.fill(Math.max(x[0], -0.5)) };
    expect(minimizeSemiInfinite(problem, [0], { distance: 1 }).objective).toBe(-0.5);
    const onProgress = ({ iterations }) => iterations < 3;
    expect(minimizeSemiInfinite(problem, [0], { distance: 1, onProgress })).toMatchObject({
      status: 'stopped',
      iterations: 3,
    });
  });

  test('refuses mismatched and asymmetric matrices', () => {
    const program = { cost: [1], constant: identity(2), coefficients: [identity(3)] };
    expect(() => minimizeCopositive(program, [0], { distance: 1 })).toThrow('3 by 3');
    expect(() =>
      refuteCompletelyPositive(
        fromRows([
          [1, 2],
          [0, 1],
        ]),
      ),
    ).toThrow('symmetric');
  });
});

test('a refutation holds a copositive witness, and a sampled oracle never fakes one', async () => {
  const { status, solution } = refuteCompletelyPositive(pentagon());
  expect(status).toBe('converged');
  expect(dot(solution.data, pentagon().data)).toBeLessThan(0);
  expect((await mixedIntegerOracle())(solution).value).toBeGreaterThanOrEqual(-1e-15);

  const oracle = sampledSimplexOracle({ accuracy: 1, samples: 2 });
  expect(refuteCompletelyPositive(pentagon(2), { oracle, tolerance: 0.02 }).status).toBe(
    'not-found',
  );
});
