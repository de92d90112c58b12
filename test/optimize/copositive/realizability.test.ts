import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  hidePairs,
  pentagon,
  uniformGram,
} from '../../../bench/reproduce/papers/moment-matrices.ts';
import { fromFunction, fromRows, identity, zeros } from '../../../src/linalg/dense/matrix.ts';
import { rowGram } from '../../../src/linalg/dense/product.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { distance, maxNorm } from '../../../src/linalg/vector.ts';
import { linearize, linearizeKnown } from '../../../src/optimize/copositive/linearization.ts';
import { linearizedFactor } from '../../../src/optimize/copositive/linearized-factor.ts';
import { certifyMoments } from '../../../src/optimize/copositive/realizability.ts';
import { centringRotation } from '../../../src/optimize/copositive/rotation.ts';
import { faceOracle } from '../../../src/optimize/copositive/simplex-faces.ts';
import { solveLinearProgram } from '../../../src/optimize/linear/program.ts';

test('the Lyapunov projection is idempotent, and equals that of the normal equations', () => {
  const random = seededRandom(1);
  const [factor, step] = [fromFunction(4, 7, random.uniform), fromFunction(4, 7, random.normal)];
  const project = ({ apply, leastStep }, matrix) => leastStep(apply(matrix));
  const once = project(linearize(factor), step);
  expect(distance(project(linearize(factor), once).data, once.data)).toBeLessThan(1e-12);
  expect(distance(project(linearizeKnown(factor, zeros(4, 4)), step).data, once.data)).toBeLessThan(
    1e-9,
  );
});

test('a rotation solves its linear program', () => {
  const [n, p] = [3, 5];
  const factor = fromFunction(n, p, seededRandom(2).uniform);
  const pairs = [0, 1, 2, 3, 4].flatMap((a) => Array.from({ length: a }, (_, b) => [a, b]));
  // The unknowns are the entries of S below the diagonal, and then r.
  const matrix = fromFunction(n * p, pairs.length + 1, (entry, k) => {
    if (k === pairs.length) return 1;
    const [[a, b], row, column] = [pairs[k], entry - (entry % p), entry % p];
    return (
      Number(column === a) * factor.data[row + b] - Number(column === b) * factor.data[row + a]
    );
  });
  const cost = Float64Array.of(...pairs.map(() => 0), -1);
  const { objective } = solveLinearProgram({ cost, inequalities: { matrix, values: factor.data } });
  expect(centringRotation(factor, 3000).floor).toBeCloseTo(-objective, 6);
});

test('the moments of sparse nonnegative signals in any units are certified', () => {
  const property = fc.property(fc.integer({ min: 1, max: 8 }), fc.nat(), (n, seed) => {
    const { uniform } = seededRandom(seed);
    const units = Array.from({ length: n }, () => 10 ** (12 * uniform() - 6));
    const moments = rowGram(fromFunction(n, 60, (i) => units[i] * Math.max(0, uniform() - 0.6)));
    const { verdict, factor } = certifyMoments(moments);
    expect(verdict).toBe('realizable');
    expect(Math.min(...factor.data)).toBeGreaterThanOrEqual(0);
    const misses = rowGram(factor).data.map(
      (entry, k) => (entry - moments.data[k]) / (units[k % n] * units[Math.floor(k / n)]),
    );
    expect(maxNorm(misses)).toBeLessThan(1e-7);
  });
  fc.assert(property, { seed: 1, numRuns: 20 });
});

test('a dead probe gets a zero row, and unknown pairs are filled', () => {
  const { verdict, completed } = certifyMoments(
    fromRows([
      [4, Number.NaN, 1],
      [Number.NaN, 0, 0],
      [1, 0, 1],
    ]),
  );
  expect(verdict).toBe('realizable');
  expect(distance(completed.data, Float64Array.of(4, 0, 1, 0, 0, 0, 1, 0, 1))).toBeLessThan(1e-8);
  expect(certifyMoments(zeros(2, 2)).verdict).toBe('realizable');
});

const buried = fromFunction(8, 8, (i, j) => {
  if (i < 5 && j < 5) return 10 ** (i + j) * pentagon(1.9).data[i * 5 + j];
  return i + j === 7 && i * j === 0 ? Number.NaN : Number(i === j);
});

test.each([
  [
    'negative-entry',
    fromRows([
      [1, -0.1],
      [-0.1, 1],
    ]),
  ],
  ['negative-entry', fromRows([[-1e-20]])],
  [
    'negative-eigenvalue',
    fromRows([
      [1, 3],
      [3, 4],
    ]),
  ],
  ['copositive-witness', pentagon()],
  ['copositive-witness', buried],
])('a matrix is refuted by a %s that can be checked', (reason, moments) => {
  const answer = certifyMoments(moments);
  expect(answer).toMatchObject({ verdict: 'refuted', reason });
  const products = answer.witness.data.map((entry, k) =>
    entry === 0 ? 0 : entry * moments.data[k],
  );
  expect(products.reduce((a, b) => a + b)).toBeLessThan(0);
  expect(faceOracle()(answer.witness).value).toBeGreaterThanOrEqual(-1e-15);
});

test('gaps that hide a contradiction leave the question undecided', () => {
  // Each signal equals the next, yet the first and the last are never on together.
  const gap = Number.NaN;
  const answer = certifyMoments(
    fromRows([
      [1, 1, gap, 0],
      [1, 1, 1, gap],
      [gap, 1, 1, 1],
      [0, gap, 1, 1],
    ]),
  );
  expect(answer.verdict).toBe('undecided');
  expect(answer.error).toBeGreaterThan(0.05);
});

test('the central start has n (n + 1) / 2 columns, and also completes', () => {
  const { status, solution } = linearizedFactor(hidePairs(uniformGram(6, 12, 1), 0.3, 1), {
    start: 'central',
  });
  expect([status, solution.columns]).toEqual(['converged', 21]);
});

test('bad input is refused, and a search stops when asked', () => {
  expect(() => certifyMoments(fromRows([[Number.NaN]]))).toThrow('Entry (0, 0) is NaN');
  expect(() => certifyMoments(zeros(2, 3))).toThrow('square');
  expect(() => linearizedFactor(identity(51), { start: 'central' })).toThrow(
    '51 rows, and the limit is 50',
  );
  expect(linearizedFactor(pentagon(), { onProgress: () => false }).status).toBe('stopped');
});
