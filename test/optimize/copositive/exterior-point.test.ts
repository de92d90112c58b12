import { expect, it } from 'vitest';
import {
  FOUR_CYCLE,
  PENTAGON,
  uniformFactor,
} from '../../../bench/reproduce/papers/positive-matrices.ts';
import { fromFunction, fromRows } from '../../../src/linalg/dense/matrix.ts';
import { rowGram } from '../../../src/linalg/dense/product.ts';
import { distance, norm } from '../../../src/linalg/vector.ts';
import {
  exteriorPointFactor,
  rotateToNonnegative,
} from '../../../src/optimize/copositive/exterior-point.ts';

it('finds nothing for a doubly nonnegative matrix that has no nonnegative factor', () => {
  const matrix = fromFunction(5, 5, (i, j) =>
    i === j ? 1.62 : [1, 4].includes(Math.abs(i - j)) ? 1 : 0,
  );
  const { status, objective, restarts } = exteriorPointFactor(matrix, { columns: 15, restarts: 3 });
  expect([status, restarts]).toEqual(['not-found', 3]);
  expect(objective).toBeGreaterThan(1e-3);
});

it('escapes some local minima by restarting from -X, and all by restarting at random', () => {
  const successes = (options) =>
    [0, 1, 2, 3, 4, 5, 6, 7].filter(
      (seed) =>
        exteriorPointFactor(PENTAGON, { columns: 5, seed, ...options }).status === 'converged',
    ).length;
  expect(successes({ restartFrom: 'opposite', restarts: 5 })).toBeGreaterThan(
    successes({ restarts: 0 }),
  );
  expect(successes({})).toBe(8);
});

it('keeps rows of zeros, in any units', () => {
  const matrix = fromFunction(5, 5, (i, j) =>
    i * j === 0 ? 0 : 1e-9 * FOUR_CYCLE.data[4 * i + j - 5],
  );
  const { status, solution } = exteriorPointFactor(matrix, { columns: 4, seed: 3 });
  expect(status).toBe('converged');
  expect(Math.min(...solution.data)).toBe(0);
  expect(distance(rowGram(solution).data, matrix.data) / norm(matrix.data)).toBeLessThan(1e-12);
});

it('factors the leading part when given fewer columns, and reports the true error', () => {
  const uniform = uniformFactor(40, 4, 1);
  const root = {
    ...uniform,
    data: uniform.data.map((value, at) => (at % 4 === 3 ? 1e-3 * value : value)),
  };
  const { status, solution, objective } = rotateToNonnegative(root, { columns: 3 });
  const { data } = rowGram(root);
  expect([status, solution.columns]).toEqual(['not-found', 3]);
  expect(objective).toBeLessThan(1e-6);
  expect(objective).toBeCloseTo(distance(rowGram(solution).data, data) / norm(data), 13);
});

it('does not certify an indefinite matrix, and refuses one with no positive part', () => {
  expect(
    exteriorPointFactor(
      fromRows([
        [1, 2],
        [2, 1],
      ]),
    ).status,
  ).toBe('not-found');
  expect(() => exteriorPointFactor(fromRows([[-1]]))).toThrow(/no positive part/);
});
