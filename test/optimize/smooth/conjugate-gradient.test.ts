import fc from 'fast-check';
import { expect, it } from 'vitest';
import {
  interpolatingSearch,
  nonlinearConjugateGradient,
} from '../../../src/optimize/smooth/conjugate-gradient.ts';

it("meets Wolfe's conditions on lines of any scale", () => {
  const property = fc.property(
    fc.integer({ min: -8, max: 8 }),
    fc.constantFrom(1.5, 2, 6),
    (exponent, power) => {
      const centre = 1.3 * 10 ** exponent;
      const valueAt = (t) => Math.abs(t - centre) ** power;
      const slopeAt = (t) => power * Math.sign(t - centre) * Math.abs(t - centre) ** (power - 1);
      const { step, value } = interpolatingSearch({
        value: valueAt(0),
        slope: slopeAt(0),
        valueAt,
        slopeAt,
      });
      expect(value).toBeLessThanOrEqual(valueAt(0) + 0.1 * step * slopeAt(0));
      expect(slopeAt(step)).toBeGreaterThanOrEqual(0.4 * slopeAt(0));
    },
  );
  fc.assert(property, { seed: 1 });
});

it("minimises Rosenbrock's function, also from its minimum", () => {
  const rosenbrock = {
    value: ([x, y]) => (1 - x) ** 2 + 100 * (y - x * x) ** 2,
    gradient: ([x, y], result) =>
      result.set([2 * (x - 1) - 400 * x * (y - x * x), 200 * (y - x * x)]),
  };
  for (const start of [
    [-1.2, 1],
    [1, 1],
  ]) {
    const { status, solution } = nonlinearConjugateGradient(rosenbrock, start);
    expect([status, ...solution]).toEqual([
      'converged',
      expect.closeTo(1, 7),
      expect.closeTo(1, 7),
    ]);
  }
});

it('says so when a function has no minimum, or no value', () => {
  const gradient = (_, result) => result.fill(1);
  expect(nonlinearConjugateGradient({ value: ([x]) => x, gradient }, [0]).status).toBe('diverged');
  expect(nonlinearConjugateGradient({ value: () => Number.NaN, gradient }, [0]).status).toBe(
    'not-finite',
  );
});
