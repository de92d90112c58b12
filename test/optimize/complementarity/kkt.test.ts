import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  fromFunction,
  fromRows,
  identity,
  multiplyVector,
} from '../../../src/linalg/dense/matrix.ts';
import { gram } from '../../../src/linalg/dense/product.ts';
import { toSparse } from '../../../src/linalg/operator.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { distance, dot } from '../../../src/linalg/vector.ts';
import { solveComplementarity } from '../../../src/optimize/complementarity/complementarity.ts';
import { solveKKT } from '../../../src/optimize/complementarity/kkt.ts';
import { truncatedCG } from '../../../src/optimize/complementarity/truncated-cg.ts';

const toward = (target) => ({
  size: 2,
  evaluate: (x, f) => f.set(x.map((value, i) => value - target[i])),
  jacobian: () => identity(2),
});

test('a planted monotone problem is solved under every option', () => {
  const preconditioners = fc.constantFrom('none', 'ssor', 'cholesky');
  const property = fc.property(
    fc.nat(),
    preconditioners,
    fc.boolean(),
    (seed, preconditioner, clippedSteps) => {
      const { normal } = seededRandom(seed);
      const matrix = gram(fromFunction(12, 6, () => normal() / 3));
      const signed = Float64Array.from({ length: 6 }, normal);
      const answer = signed.map((value) => Math.max(0, value));
      const offset = multiplyVector(matrix, answer).map(
        (value, i) => Math.max(0, -signed[i]) - value,
      );
      const f = {
        size: 6,
        evaluate: (x, values) =>
          values.set(multiplyVector(matrix, x).map((value, i) => value + offset[i])),
        jacobian: () => matrix,
      };
      const result = solveComplementarity(
        f,
        answer.map(() => 1),
        { preconditioner, clippedSteps },
      );
      expect(result.status).toBe('converged');
      expect(distance(result.solution, answer)).toBeLessThan(1e-6);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 40 });
});

test('a truncated step ends on the ball of the SSOR matrix', () => {
  const { normal } = seededRandom(1);
  const matrix = fromFunction(5, 5, () => normal());
  const model = {
    columns: toSparse(fromFunction(5, 5, (i, j) => matrix.data[5 * j + i])),
    shift: 0.1,
    gradient: Float64Array.of(1, 2, 3, 4, 5),
  };
  const entry = (i, j) => gram(matrix).data[5 * i + j] + (i === j ? 0.1 : 0);
  const factor = fromFunction(5, 5, (i, j) => (j >= i ? entry(i, j) / Math.sqrt(entry(i, i)) : 0));
  const lengthOf = (step) =>
    Math.sqrt(dot(multiplyVector(factor, step), multiplyVector(factor, step)));
  const radius = 0.99 * lengthOf(truncatedCG(model, 1e9, 'ssor').step);
  const { step, iterations } = truncatedCG(model, radius, 'ssor');
  expect(iterations).toBeGreaterThan(1);
  expect(lengthOf(step)).toBeCloseTo(radius, 9);
});

test('the point of a disc nearest to (3, 4), with its multiplier', () => {
  const result = solveKKT(
    {
      field: toward([3, 4]),
      inequalities: {
        size: 1,
        evaluate: (x, c) => c.set([dot(x, x) - 1]),
        jacobian: ([a, b]) => fromRows([[2 * a, 2 * b]]),
      },
      curvature: (_, { inequalities: [z] }) =>
        fromRows([
          [2 * z, 0],
          [0, 2 * z],
        ]),
    },
    [0, 0],
  );
  expect(distance(result.solution, Float64Array.of(0.6, 0.8))).toBeLessThan(1e-8);
  expect(result.multipliers.inequalities[0]).toBeCloseTo(2, 7);
});

test('constraints that contradict one another are never marked converged', () => {
  const equalities = {
    size: 2,
    evaluate: ([a], h) => h.set([a, a - 1]),
    jacobian: () =>
      fromRows([
        [1, 0],
        [1, 0],
      ]),
  };
  expect(solveKKT({ field: toward([0, 0]), equalities }, [1, 1]).status).toBe('stationary-only');
  expect(() => solveKKT({ field: toward([0, 0]) }, [1])).toThrow(/start: It has 1 entries/);
});
