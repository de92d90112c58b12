import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { denseProjection } from '../../../bench/reproduce/papers/bertsimas-2011.ts';
import {
  cubeCorners,
  fromFactors,
  lorenz,
  puma,
} from '../../../bench/reproduce/papers/polynomial-systems.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { distance, dot } from '../../../src/linalg/vector.ts';
import { minimizePolynomial } from '../../../src/optimize/polynomial/global-minimum.ts';
import { momentOperator } from '../../../src/optimize/polynomial/moment-operator.ts';
import { monomialBasis } from '../../../src/optimize/polynomial/monomials.ts';
import {
  changeVariables,
  evaluatePolynomial,
} from '../../../src/optimize/polynomial/polynomial.ts';
import { realRoots } from '../../../src/optimize/polynomial/real-roots.ts';
import {
  affineProjection,
  squaresProgram,
  zeroPoint,
} from '../../../src/optimize/polynomial/squares-program.ts';
import { sumOfSquaresBound } from '../../../src/optimize/polynomial/sum-of-squares.ts';

function randomPolynomial(variables, degree, seed) {
  const { normal } = seededRandom(seed);
  return monomialBasis(variables, degree).exponents.map((powers) => ({
    coefficient: normal(),
    powers,
  }));
}

test('a change of variables keeps the values', () => {
  const polynomial = randomPolynomial(2, 5, 1);
  const moved = changeVariables(polynomial, [3, -1], [0.5, 2]);
  expect(evaluatePolynomial(moved, [-4, 0.25])).toBeCloseTo(
    evaluatePolynomial(polynomial, [1, -0.5]),
    9,
  );
});

describe('a global minimum', () => {
  test('within bounds is no worse than a fine grid, and above its bound however early it stops', () => {
    const property = fc.property(fc.integer({ min: 1, max: 4 }), fc.nat(), (degree, seed) => {
      const polynomial = randomPolynomial(2, degree, seed);
      const grid = Array.from({ length: 31 * 31 }, (_, k) => [
        (k % 31) / 10 - 1,
        Math.floor(k / 31) / 30,
      ]);
      const least = Math.min(...grid.map((point) => evaluatePolynomial(polynomial, point)));
      const bounds = { lower: [-1, 0], upper: [2, 1] };
      const { status, solution, objective, bound } = minimizePolynomial(polynomial, bounds);

      expect(status).toBe('converged');
      expect(objective).toBeCloseTo(evaluatePolynomial(polynomial, solution), 10);
      expect(objective).toBeLessThanOrEqual(least + 1e-9);
      expect(objective - bound).toBeLessThan(1e-2);
      expect(
        minimizePolynomial(polynomial, { ...bounds, maxIterations: 5 }).bound,
      ).toBeLessThanOrEqual(objective + 1e-12);
    });
    fc.assert(property, { seed: 1, numRuns: 12 });
  });

  test('within bounds uses the exact projection', () => {
    const program = squaresProgram(randomPolynomial(1, 4, 1), 1, 2, true);
    const point = zeroPoint(program).map(seededRandom(1).normal);
    expect(
      distance(affineProjection(program)(point), denseProjection(program, point)),
    ).toBeLessThan(1e-12);
  });

  test('is one of two equal wells, and not the saddle between them', () => {
    const wells = fromFactors(1, [[1, 1, 1, 1, 1], [-2, 1, 1], [5]]);
    for (const bounds of [{}, { lower: -3, upper: 3 }]) {
      const { status, solution, objective } = minimizePolynomial(wells, bounds);
      expect(status).toBe('converged');
      expect(Math.abs(solution[0])).toBeCloseTo(1, 8);
      expect(objective).toBeCloseTo(4, 12);
    }
  });

  test('gets a higher order where the first is not tight, and admits a gap that remains', () => {
    // x y + y z + z x is -1 at best on the cube, and the first relaxation gives -3 / 2.
    const triangle = fromFactors(3, [
      [1, 1, 2],
      [1, 2, 3],
      [1, 3, 1],
    ]);
    expect(sumOfSquaresBound(triangle, { box: true }).objective).toBeCloseTo(-1.5, 3);
    const { status, objective, bound } = minimizePolynomial(triangle, { lower: -1, upper: 1 });
    expect(status).toBe('stalled');
    expect(objective).toBeCloseTo(-1, 12);
    expect(bound).toBeGreaterThan(-1.02);
    expect(bound).toBeLessThan(-1);
  });

  test('is never claimed for a polynomial that falls without end', () => {
    expect(minimizePolynomial(fromFactors(1, [[1, 1, 1, 1]])).status).toBe('unbounded');
    const { status, bound } = minimizePolynomial(
      fromFactors(2, [
        [1, 1, 1],
        [-1, 2, 2, 2, 2],
      ]),
      { maxIterations: 500 },
    );
    expect(status).not.toBe('converged');
    expect(bound).toBe(-Infinity);
  });

  test('of a constant is that constant', () => {
    expect(minimizePolynomial(fromFactors(2, [[7]]), { lower: 0, upper: 1 })).toMatchObject({
      status: 'converged',
      objective: 7,
    });
  });

  test('is refused at once if too large or ill formed', () => {
    const large = fromFactors(40, [[1, 1, 1, 1, 1, 1, 1]]);
    expect(() => minimizePolynomial(large)).toThrow('12341 rows, and the limit is 300');
    expect(() => minimizePolynomial(lorenz[0], { lower: 0 })).toThrow('Only some');
    expect(() => sumOfSquaresBound([{ coefficient: 1, powers: [0.5] }])).toThrow('whole numbers');
    expect(() => sumOfSquaresBound([{ coefficient: Number.NaN, powers: [2] }])).toThrow('NaN');
  });
});

describe('real roots', () => {
  test('come from an operator with the published number of rows', () => {
    expect(momentOperator({ equations: puma }, 8, 3).constraints).toBe(14653);
  });

  test('come from a misfit whose gradient is right', () => {
    const { misfit } = momentOperator(
      { equations: lorenz, inequalities: [fromFactors(3, [[1, 3], [-1]])] },
      3,
      2,
    );
    const [matrix, direction] = [1, 2].map((seed) =>
      new Float64Array(100).map(seededRandom(seed).normal),
    );
    const at = (t) => misfit(matrix.map((entry, k) => entry + t * direction[k])).value;
    expect((at(1e-6) - at(-1e-6)) / 2e-6).toBeCloseTo(dot(misfit(matrix).gradient, direction), 5);
  });

  test('follow the centre, in any units', () => {
    const equations = [fromFactors(1, [[1, 1, 1], [-5e-6, 1], [4e-12]])];
    for (const root of [1e-6, 4e-6]) {
      const { solution } = realRoots({ equations }, { centre: [1.1 * root], scales: [1e-6] });
      expect(solution[0][0] / root).toBeCloseTo(1, 12);
    }
  });

  test('come from a higher order when the first finds none', () => {
    const system = {
      equations: [fromFactors(2, [[1, 1, 2], [-1]]), fromFactors(2, [[1, 1, 1], [-4]])],
    };
    expect(realRoots(system, { maxOrder: 1 }).status).toBe('not-found');
    const { status, solution } = realRoots(system);
    expect(status).toBe('converged');
    for (const [x, y] of solution)
      expect(Math.hypot(Math.abs(x) - 2, x * y - 1)).toBeLessThan(1e-10);
  });

  test('are not invented', () => {
    expect(realRoots({ equations: [fromFactors(1, [[1, 1, 1], [1e-3]])] })).toMatchObject({
      status: 'not-found',
      solution: [],
    });
    const beyond = { equations: cubeCorners(1), inequalities: [fromFactors(1, [[1, 1], [-2]])] };
    expect(realRoots(beyond).status).toBe('not-found');
  });

  test('are refused at once if too large, and stop when asked', () => {
    expect(() => realRoots({ equations: cubeCorners(20) }, { order: 3 })).toThrow(
      '1771 rows, and the limit is 500',
    );
    expect(() => realRoots({ equations: lorenz }, { order: 0 })).toThrow('from 1 up');
    expect(realRoots({ equations: lorenz }, { onProgress: () => false })).toMatchObject({
      status: 'stopped',
      iterations: 1,
    });
  });
});
