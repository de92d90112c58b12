import { expect, it } from 'vitest';
import { relativeError } from '../../../bench/reproduce/papers/planted.ts';
import { InputError } from '../../../src/errors.ts';
import { fromFunction, zeros } from '../../../src/linalg/dense/matrix.ts';
import { multiply } from '../../../src/linalg/dense/product.ts';
import { applyMap } from '../../../src/linalg/operator.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { nonnegativeCompletion } from '../../../src/optimize/factor/completion.ts';
import { nonnegativePolyadic } from '../../../src/optimize/factor/polyadic.ts';
import {
  expandPolyadic,
  polyadicGramian,
  polyadicMisfit,
  splitUnknowns,
  unknownCount,
} from '../../../src/optimize/factor/polyadic-model.ts';
import { nonnegativeFactorization } from '../../../src/optimize/factor/rank-one-residue.ts';
import { expandTucker, nonnegativeTucker } from '../../../src/optimize/factor/tucker.ts';

const { uniform } = seededRandom(1);
const shape = [3, 5, 2, 4];
const unknowns = Float64Array.from({ length: unknownCount(shape, 2) }, uniform);
const tensor = expandPolyadic(splitUnknowns(unknowns, shape, 2));

it("has a Gramian that is the gradient's derivative at an exact fit of four indices", () => {
  const v = unknowns.map(uniform);
  const gradient = v.slice();
  polyadicMisfit(tensor, 2).gradient(
    unknowns.map((x, i) => x + 1e-7 * v[i]),
    gradient,
  );
  const expected = applyMap(polyadicGramian(unknowns, shape, 2), v);
  expect(
    relativeError(
      gradient.map((g) => g * 1e7),
      expected,
    ),
  ).toBeLessThan(1e-5);
});

it('caps the weights', () => {
  const { status, solution } = nonnegativePolyadic(tensor, 2, { maxWeight: 0.01, tolerance: 1e-6 });
  expect(status).toBe('converged');
  for (const weight of solution.weights) expect(weight).toBeCloseTo(0.01, 12);
});

it.each([1e-12, 1e12])('factors data of size %s', (unit) => {
  const scaled = { shape, data: tensor.data.map((entry) => unit * entry) };
  expect(
    relativeError(expandPolyadic(nonnegativePolyadic(scaled, 2).solution).data, scaled.data),
  ).toBeLessThan(1e-8);
  const tucker = nonnegativeTucker(scaled, [2, 2, 2, 2], { order: 'shuffled', maxIterations: 300 });
  expect(relativeError(expandTucker(tucker.solution).data, scaled.data)).toBeLessThan(1e-2);

  const matrix = { rows: 15, columns: 8, data: scaled.data };
  for (const factor of [nonnegativeFactorization, nonnegativeCompletion]) {
    const { left, right } = factor(matrix, 2).solution;
    expect(relativeError(multiply(left, right).data, matrix.data)).toBeLessThan(1e-3);
    expect(Math.min(...left.data, ...right.data)).toBeGreaterThanOrEqual(0);
  }
});

it('factors zero, and refuses bad input', () => {
  expect(nonnegativeFactorization(zeros(3, 3), 2).objective).toBe(0);
  const unknown = fromFunction(2, 2, () => Number.NaN);
  expect(() => nonnegativeFactorization(unknown, 1)).toThrow(InputError);
  expect(() => nonnegativeCompletion(unknown, 1)).toThrow(/no known entry/);
  expect(() => nonnegativePolyadic(tensor, 0)).toThrow(/rank/);
  expect(() => nonnegativeTucker({ ...tensor, shape: [3, 5] }, [1, 1])).toThrow(/15/);
});
