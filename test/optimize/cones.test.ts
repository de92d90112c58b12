import fc from 'fast-check';
import { expect, test } from 'vitest';
import { fromFunction, fromRows } from '../../src/linalg/dense/matrix.ts';
import { distance, dot } from '../../src/linalg/vector.ts';
import { projectBall, projectNonnegative, projectSemidefinite } from '../../src/optimize/cones.ts';

const vectors = fc
  .array(fc.integer({ min: -9, max: 9 }), { minLength: 9, maxLength: 9 })
  .map((entries) => fromFunction(3, 3, (i, j) => entries[3 * i + j] + entries[3 * j + i]).data);

test.each([
  ['nonnegative', projectNonnegative],
  ['semidefinite', (x) => projectSemidefinite({ rows: 3, columns: 3, data: x }).data],
])('the %s cone splits a point into orthogonal parts, as Moreau showed', (_, project) => {
  const property = fc.property(vectors, (x) => {
    const plus = project(x.slice());
    const minus = project(x.map((entry) => -entry));
    expect(
      distance(
        plus.map((entry, i) => entry - minus[i]),
        x,
      ),
    ).toBeLessThan(1e-12);
    expect(dot(plus, minus)).toBeCloseTo(0, 11);
  });
  fc.assert(property, { seed: 1 });
});

test('a shift lowers the eigenvalues 3 and 1 to 1 and 0', () => {
  const { data } = projectSemidefinite(
    fromRows([
      [2, 1],
      [1, 2],
    ]),
    2,
  );
  for (const entry of data) expect(entry).toBeCloseTo(0.5, 14);
});

test('a ball moves only the points outside it', () => {
  expect([...projectBall(Float64Array.of(6, 8), 5)]).toEqual([3, 4]);
  expect([...projectBall(Float64Array.of(1, 2), 5)]).toEqual([1, 2]);
});
