import { expect, it } from 'vitest';
import { leadingEigen } from '../../src/linalg/dense/leading-eigen.ts';
import { fromFunction } from '../../src/linalg/dense/matrix.ts';

it('finds the repeated eigenvalues of a walk around a ring', () => {
  const size = 60;
  const walk = fromFunction(size, size, (i, j) =>
    i === j ? 0.5 : [1, size - 1].includes(Math.abs(i - j)) ? 0.25 : 0,
  );
  const { values, converged } = leadingEigen(walk, 5);
  expect(converged).toBe(true);
  expect([...values]).toEqual(
    [0, 1, 1, 2, 2].map((k) => expect.closeTo(Math.cos((Math.PI * k) / size) ** 2, 12)),
  );
});

it('copes with a rank below the number of vectors', () => {
  const { values, vectors } = leadingEigen(
    fromFunction(16, 16, () => 1),
    2,
  );
  expect([...values, Math.abs(vectors.data[3])]).toEqual(
    [16, 0, 0.25].map((x) => expect.closeTo(x, 10)),
  );
});
