import { expect, test } from 'vitest';
import { baoProblems } from '../../../bench/reproduce/papers/bao-problems.ts';
import { fromRows } from '../../../src/linalg/dense/matrix.ts';
import { toOperator } from '../../../src/linalg/operator.ts';
import { levenbergMarquardt } from '../../../src/optimize/smooth/levenberg-marquardt.ts';

test.each(['P1', 'P2', 'P3', 'P4'])(
  'the defaults solve %s from products with the Jacobian alone',
  (name) => {
    const { f, start } = baoProblems(40)[name];
    const result = levenbergMarquardt({ ...f, jacobian: (x) => toOperator(f.jacobian(x)) }, start);
    expect(result.status).toBe('converged');
  },
);

test.each(['equations', 'unknowns'])(
  'the local method converges quadratically among the %s',
  (space) => {
    const circle = {
      size: 1,
      evaluate: ([a, b], f) => f.set([a * a + b * b - 1]),
      jacobian: ([a, b]) => fromRows([[2 * a, 2 * b]]),
    };
    const sizes = [];
    const onProgress = ({ residuals }) => sizes.push(residuals.equations);
    levenbergMarquardt(circle, [1, 0.8], {
      space,
      search: 'none',
      maxDamping: Infinity,
      onProgress,
    });
    expect(sizes.at(-1)).toBeLessThan(1e-8);
    expect(sizes.at(-2)).toBeLessThan(sizes.at(-3) ** 2);
  },
);

test('inconsistent equations end at the least squares, and say that it is no root', () => {
  const f = {
    size: 2,
    evaluate: ([x], values) => values.set([x - 1, x - 3]),
    jacobian: () => fromRows([[1], [1]]),
  };
  const result = levenbergMarquardt(f, [10]);
  expect(result.status).toBe('stationary-only');
  expect(result.solution[0]).toBeCloseTo(2, 5);
  expect(levenbergMarquardt({ ...f, evaluate: (_, values) => values.fill(NaN) }, [0]).status).toBe(
    'not-finite',
  );
  expect(() => levenbergMarquardt(f, [0, 0])).toThrow(/jacobian: It is 2 by 1/);
  expect(() => levenbergMarquardt(f, [0], { search: 'exact' })).toThrow(/search/);
});
