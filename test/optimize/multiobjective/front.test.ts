import fc from 'fast-check';
import { expect, test } from 'vitest';
import { distance, dot } from '../../../src/linalg/vector.ts';
import { commonDescent } from '../../../src/optimize/multiobjective/common-descent.ts';
import { paretoSteepestDescent } from '../../../src/optimize/multiobjective/descend.ts';
import { paretoFront } from '../../../src/optimize/multiobjective/front.ts';

const bowl = (...centre) => ({
  value: (x) => distance(x, Float64Array.from(centre)) ** 2,
  gradient: (x, g) => g.set(x.map((value, i) => 2 * (value - centre[i]))),
});

test('the direction lowers every objective by at least its squared length', () => {
  const gradient = fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 3, maxLength: 3 });
  const property = fc.property(fc.array(gradient, { minLength: 1, maxLength: 7 }), (lists) => {
    const gradients = lists.map((list) => Float64Array.from(list));
    const { direction, weights } = commonDescent(gradients);
    expect(Math.min(...weights)).toBeGreaterThanOrEqual(0);
    expect(weights.reduce((sum, weight) => sum + weight)).toBeCloseTo(1, 10);
    expect(Math.max(...gradients.map((g) => dot(g, direction)))).toBeCloseTo(
      -dot(direction, direction),
      9,
    );
  });
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test('the front of three bowls is the triangle between their centres', () => {
  const box = { lower: [-2, -2], upper: [3, 3], count: 15 };
  const { points, failures } = paretoFront([bowl(0, 0), bowl(1, 0), bowl(0, 1)], box);
  expect(failures).toEqual([]);
  expect(points.length).toBeGreaterThan(8);
  for (const { solution, weights } of points)
    expect(distance(solution, Float64Array.from(weights.slice(1)))).toBeLessThan(1e-6);
});

test('a unit step never settles on steep bowls, and a search does', () => {
  const bowls = [bowl(0, 0), bowl(5, 5)];
  expect(paretoSteepestDescent(bowls, [-3, 8], { step: 1, maxIterations: 100 }).status).toBe(
    'iteration-limit',
  );
  expect(paretoSteepestDescent(bowls, [-3, 8]).status).toBe('converged');
  expect(paretoSteepestDescent([...bowls, bowl(NaN, 0)], [-3, 8]).status).toBe('not-finite');
});
