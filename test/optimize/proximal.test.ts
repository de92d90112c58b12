import fc from 'fast-check';
import { expect, it } from 'vitest';
import { fromRows } from '../../src/linalg/dense/matrix.ts';
import { dot } from '../../src/linalg/vector.ts';
import {
  projectOntoBox,
  projectOntoL1Ball,
  projectOntoPositiveSphere,
  projectOntoSimplex,
  singularValueThreshold,
  softThreshold,
} from '../../src/optimize/proximal.ts';

const real = (min, max) => fc.double({ min, max, noNaN: true });
const entries = fc.array(fc.tuple(real(-5, 5), real(0.1, 3)), { minLength: 1, maxLength: 12 });

it('projects onto the weighted simplex and ball: no vertex lies at an acute angle', () => {
  const property = fc.property(entries, real(0, 4), (pairs, total) => {
    const [x, weights] = [0, 1].map((k) => Float64Array.from(pairs, (pair) => pair[k]));
    const onSimplex = projectOntoSimplex(x.slice(), total, weights);
    const inBall = projectOntoL1Ball(x.slice(), total, weights);
    expect(dot(onSimplex, weights)).toBeCloseTo(total, 10);
    expect(Math.min(...onSimplex)).toBeGreaterThanOrEqual(0);
    expect(dot(inBall.map(Math.abs), weights)).toBeLessThan(total + 1e-10);

    for (const [point, signs] of [
      [onSimplex, [1]],
      [inBall, [1, -1]],
    ]) {
      const normal = x.map((value, i) => value - point[i]);
      const reach = signs.flatMap((sign) => [
        ...normal.map((n, i) => (sign * n * total) / weights[i]),
      ]);
      expect(Math.max(...reach)).toBeLessThan(dot(normal, point) + 1e-9);
    }
  });
  fc.assert(property, { seed: 1 });
});

it('counts light entries beside one that outweighs them by sixteen digits', () => {
  const weights = new Float64Array(1001).fill(0.1).fill(1e16, 0, 1);
  const onSimplex = projectOntoSimplex(new Float64Array(1001).fill(1), 50, weights);
  expect([...onSimplex]).toEqual([0, ...Array(1000).fill(expect.closeTo(0.5, 12))]);
});

it('shrinks, clips and normalises', () => {
  expect([...softThreshold(Float64Array.of(3, -0.5, -2), 1)]).toEqual([2, 0, -1]);
  expect([...projectOntoBox(Float64Array.of(3, -2), [0, -1], 1)]).toEqual([1, -1]);
  expect([...projectOntoPositiveSphere(Float64Array.of(3, -2, 4))]).toEqual([0.6, 0, 0.8]);
  expect([...projectOntoPositiveSphere(Float64Array.of(-3, -2, -4))]).toEqual([0, 1, 0]);
});

it('shrinks singular values', () => {
  const { matrix, rank, nuclearNorm } = singularValueThreshold(
    fromRows([
      [2, 1],
      [1, 2],
    ]),
    2,
  );
  expect(rank).toBe(1);
  expect(nuclearNorm).toBeCloseTo(1, 12);
  for (const entry of matrix.data) expect(entry).toBeCloseTo(0.5, 12);
});
