import fc from 'fast-check';
import { expect, test } from 'vitest';
import { symmetricEigen } from '../../../src/linalg/dense/eigen.ts';
import {
  fromFunction,
  fromRows,
  identity,
  multiplyVector,
} from '../../../src/linalg/dense/matrix.ts';
import { distance, dot, norm } from '../../../src/linalg/vector.ts';
import { minimiseOnBall } from '../../../src/optimize/smooth/ball-quadratic.ts';
import { secantUpdate } from '../../../src/optimize/smooth/secant-update.ts';
import { trustRegion } from '../../../src/optimize/smooth/trust-region.ts';

const rosenbrock = {
  value: ([a, b]) => (1 - a) ** 2 + 10 * (b - a * a) ** 2,
  gradient: ([a, b], g) => g.set([-2 * (1 - a) - 40 * a * (b - a * a), 20 * (b - a * a)]),
  hessian: ([a, b]) =>
    fromRows([
      [2 + 120 * a * a - 40 * b, -40 * a],
      [-40 * a, 20],
    ]),
};

test('the step on a ball meets the conditions for a global minimum', () => {
  const entries = fc.array(fc.integer({ min: -3, max: 3 }), { minLength: 12, maxLength: 12 });
  const property = fc.property(entries, fc.constantFrom(0.01, 1, 30), (values, radius) => {
    const matrix = fromFunction(3, 3, (i, j) => values[3 * Math.min(i, j) + Math.max(i, j)]);
    const gradient = Float64Array.from(values.slice(9));
    const spectrum = symmetricEigen(matrix);
    const { step } = minimiseOnBall(spectrum, gradient, radius);
    const slope = multiplyVector(matrix, step).map((value, i) => value + gradient[i]);
    const multiplier = -dot(slope, step) / (dot(step, step) || 1);
    expect(norm(step)).toBeLessThan(radius * (1 + 1e-9));
    expect(
      distance(
        slope,
        step.map((value) => -multiplier * value),
      ),
    ).toBeLessThan(1e-8);
    expect(multiplier + Math.min(0, spectrum.values[0])).toBeGreaterThan(-1e-8);
    expect(Math.abs(multiplier * (radius - norm(step)))).toBeLessThan(1e-8);
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('in the hard case the step follows the lowest eigenvector to the boundary', () => {
  const { step } = minimiseOnBall(
    symmetricEigen(
      fromRows([
        [-1, 0],
        [0, 1],
      ]),
    ),
    Float64Array.of(0, 2),
    2,
  );
  expect([Math.abs(step[0]), step[1]]).toEqual([
    expect.closeTo(Math.sqrt(3), 12),
    expect.closeTo(-1, 12),
  ]);
});

test.each(['bfgs', 'dfp'])('%s meets the secant equation', (formula) => {
  const [s, y] = [Float64Array.of(1, 2, -1), Float64Array.of(3, 1, 0.5)];
  expect(distance(multiplyVector(secantUpdate(identity(3), s, y, formula), s), y)).toBeLessThan(
    1e-13,
  );
});

test.each(['exact', 'bfgs', 'dfp'])('a curved valley with the %s Hessian', (hessian) => {
  const result = trustRegion(rosenbrock, [-1.2, 1], { hessian });
  expect(result.status).toBe('converged');
  expect(distance(result.solution, Float64Array.of(1, 1))).toBeLessThan(1e-5);
});

test('failures have names', () => {
  const slope = { value: ([x]) => -x, gradient: (_, g) => g.set([-1]) };
  expect(trustRegion(slope, [0], { maxIterations: 50 }).status).toBe('iteration-limit');
  expect(trustRegion({ ...slope, value: () => NaN }, [0]).status).toBe('not-finite');
  expect(trustRegion({ ...slope, value: ([x]) => x }, [0]).status).toBe('stalled');
  expect(trustRegion(rosenbrock, [0, 0], { onProgress: () => false })).toMatchObject({
    status: 'stopped',
    iterations: 1,
  });
  expect(() => trustRegion(rosenbrock, [0, NaN])).toThrow(/start: Entry 1 is NaN/);
  expect(() => trustRegion(rosenbrock, [0, 0, 0])).toThrow(/hessian: It is 2 by 2/);
});
