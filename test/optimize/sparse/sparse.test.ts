import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  relativeError,
  sparseMeasurements,
  supportOf,
} from '../../../bench/reproduce/papers/planted.ts';
import { fromRows, identity } from '../../../src/linalg/dense/matrix.ts';
import { toOperator } from '../../../src/linalg/operator.ts';
import { norm } from '../../../src/linalg/vector.ts';
import { acceleratedProximalGradient } from '../../../src/optimize/sparse/accelerated-gradient.ts';
import { minimizeOnConcaveBall } from '../../../src/optimize/sparse/concave-ball.ts';
import { concaveMeasure, totalMeasure } from '../../../src/optimize/sparse/concave-measures.ts';
import { squaredLoss } from '../../../src/optimize/sparse/losses.ts';
import {
  boxPenalty,
  groupPenalty,
  powerPenalty,
  powerThreshold,
} from '../../../src/optimize/sparse/penalties.ts';
import { semismoothNewton } from '../../../src/optimize/sparse/semismooth-newton.ts';
import { sparseLeastSquares } from '../../../src/optimize/sparse/sparse-least-squares.ts';
import { conjugateGradientStep } from '../../../src/optimize/sparse/trust-region.ts';

const { matrix, values, truth } = sparseMeasurements([30, 40], 4, (r) => 1 + r.uniform(), 0.01);
const zero = new Float64Array(40);
const real = (min, max) => fc.integer({ min: 100 * min, max: 100 * max }).map((n) => n / 100);

describe('the semismooth Newton method', () => {
  it('has thresholds that are global minimisers', () => {
    const exponent = fc.constantFrom(0, 0.2, 0.5, 0.8, 1);
    const property = fc.property(
      real(-4, 4),
      real(0, 3),
      exponent,
      real(-4, 4),
      (v, t, q, other) => {
        const cost = (z) => (z - v) ** 2 / 2 + (z === 0 ? 0 : t * Math.abs(z) ** q);
        const z = powerThreshold(v, t, q);
        for (const rival of [0, v, other, z + 1e-4, z - 1e-4])
          expect(cost(z)).toBeLessThanOrEqual(cost(rival) + 1e-13);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('takes the best step in a plane of negative curvature', () => {
    const property = fc.property(real(-3, -0.1), real(-3, 3), real(-2, 2), (soft, stiff, slope) => {
      const model = ([a, b]) => a + slope * b + (soft * a * a + stiff * b * b) / 2;
      const curvature = toOperator(
        fromRows([
          [soft, 0],
          [0, stiff],
        ]),
      );
      const step = conjugateGradientStep(
        { curvature, gradient: Float64Array.of(1, slope), radius: 1e3 },
        (r) => r.slice(),
        0,
      );
      expect(norm(step)).toBeCloseTo(1e3, 6);
      if (soft + stiff * slope ** 2 <= 1e-2) return;
      for (let angle = 0; angle < 7; angle += 0.1) {
        expect(model(step)).toBeLessThanOrEqual(
          model([1e3 * Math.cos(angle), 1e3 * Math.sin(angle)]) + 1e-6,
        );
      }
    });
    fc.assert(property, { seed: 1 });
  });

  it.each([
    ['the lasso', powerPenalty(1)],
    ['groups', groupPenalty(2, new Array(20).fill(2))],
    ['bounds', boxPenalty({ lower: 0, upper: 1 })],
  ])('agrees with FISTA on %s, in far fewer steps', (_, penalty) => {
    const slow = acceleratedProximalGradient(squaredLoss(matrix, values), penalty, zero);
    expect(slow.status).toBe('converged');
    for (const direction of ['exact', 'conjugate-gradient']) {
      const fast = semismoothNewton(squaredLoss(matrix, values), penalty, zero, { direction });
      expect(fast.status).toBe('converged');
      expect(relativeError(fast.solution, slow.solution)).toBeLessThan(1e-6);
      expect(fast.iterations).toBeLessThan(slow.iterations / 2);
    }
  });

  it.each([0, 0.3, 0.5])('finds the support with exponent %s, in any units', (exponent) => {
    for (const unit of [1e-9, 1, 1e9]) {
      const start = sparseLeastSquares(
        matrix,
        values.map((v) => v * unit),
        { weight: unit },
      ).solution;
      const found = sparseLeastSquares(
        matrix,
        values.map((v) => v * unit),
        { weight: 0.3 * unit ** (2 - exponent), exponent, start },
      );
      expect(found.status).toBe('converged');
      expect(supportOf(found.solution)).toEqual(supportOf(truth));
    }
  });

  it('never calls an unbounded or NaN problem converged', () => {
    const hessian = () => fromRows([[0]]);
    const ramp = { value: ([x]) => -2 * x, gradient: (_, result) => result.fill(-2), hessian };
    expect(semismoothNewton(ramp, powerPenalty(1), [1]).status).toMatch(/limit|diverged/);
    expect(
      semismoothNewton({ ...ramp, value: () => Number.NaN }, powerPenalty(1), [1]).status,
    ).toBe('not-finite');
    expect(() => semismoothNewton(squaredLoss(matrix, values), powerPenalty(1), [1])).toThrow(/40/);
    expect(sparseLeastSquares(matrix, values, { weight: 1, onProgress: () => false }).status).toBe(
      'stopped',
    );
  });
});

describe('minimising on a concave ball', () => {
  it.each([
    ['power', 0.5],
    ['exp', 0.1],
    ['log', 1],
    ['geman', 10],
    ['arctan', 0.2],
  ])('recovers a sparse vector under %s', (name, parameter) => {
    const measure = concaveMeasure(name, parameter);
    expect(measure.inverse(measure.value(2))).toBeCloseTo(2, 12);
    expect((measure.value(2.0001) - measure.value(1.9999)) / 2e-4).toBeCloseTo(measure.slope(2), 7);

    const budget = totalMeasure(measure, truth);
    const found = minimizeOnConcaveBall(squaredLoss(matrix, values), { measure, budget }, zero);
    expect(found.status).toBe('converged');
    expect(relativeError(found.solution, truth)).toBeLessThan(0.01);
    expect(totalMeasure(measure, found.solution)).toBeLessThan(budget * (1 + 1e-11));
  });

  it('stops at a minimum inside the ball', () => {
    const ball = { measure: concaveMeasure('power', 0.5), budget: 10 };
    const found = minimizeOnConcaveBall(squaredLoss(identity(2), [1, -1]), ball, [0, 0]);
    expect(found.status).toBe('converged');
    expect(relativeError(found.solution, Float64Array.of(1, -1))).toBeLessThan(1e-8);
  });

  it('refuses an unbounded ball and a start outside', () => {
    const solve = (budget, start) =>
      minimizeOnConcaveBall(
        squaredLoss(identity(2), [1, 1]),
        { measure: concaveMeasure('exp', 1), budget },
        start,
      );
    expect(() => solve(1.5, [0, 0])).toThrow(/without bound/);
    expect(() => solve(0.5, [9, 9])).toThrow(/inside the ball/);
  });
});
