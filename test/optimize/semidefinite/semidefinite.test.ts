import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { bruteForce, indefiniteForm } from '../../../bench/reproduce/papers/binary-problems.ts';
import { symmetricEigen } from '../../../src/linalg/dense/eigen.ts';
import { fromFunction, fromRows, identity } from '../../../src/linalg/dense/matrix.ts';
import { semidefiniteAdmm } from '../../../src/optimize/semidefinite/admm.ts';
import {
  maximumCut,
  minimizeBinaryQuadratic,
} from '../../../src/optimize/semidefinite/binary-quadratic.ts';
import { penaltyProgram, relax } from '../../../src/optimize/semidefinite/binary-relaxation.ts';
import { solveSemidefinite } from '../../../src/optimize/semidefinite/interior-point.ts';

describe.each([
  ['direct', (program) => solveSemidefinite(program)],
  ['iterative', (program) => solveSemidefinite(program, { solver: 'iterative', rank: 1 })],
  ['ADMM', (program) => semidefiniteAdmm(program)],
])('%s', (_, solve) => {
  const constant = indefiniteForm(6, 3);
  const [least] = symmetricEigen(constant).values;
  const program = { gain: [1], constant, matrices: fromRows([identity(6).data]) };

  it('finds the least eigenvalue, unless an inequality comes first', () => {
    expect(solve(program)).toMatchObject({
      status: 'converged',
      objective: expect.closeTo(least, 3),
    });
    const capped = solve({
      ...program,
      inequalities: { matrix: fromRows([[2]]), values: [2 * least - 2] },
    });
    expect([capped.objective, capped.multipliers[0]]).toEqual(
      [least - 1, 0.5].map((x) => expect.closeTo(x, 3)),
    );
  });
});

it('gives the same optimum from dense data by both solvers', () => {
  const matrices = fromRows([
    identity(12).data,
    ...[1, 2, 3].map((seed) => indefiniteForm(12, seed).data),
  ]);
  const program = { gain: [1, 0.1, -0.2, 0.3], constant: indefiniteForm(12, 4), matrices };
  const [direct, iterative] = ['direct', 'iterative'].map((solver) =>
    solveSemidefinite(program, { solver }),
  );
  expect([direct.status, iterative.status]).toEqual(['converged', 'converged']);
  expect(iterative.objective / direct.objective).toBeCloseTo(1, 5);
});

it('proves programs infeasible or unbounded', () => {
  const saddle = {
    gain: [1],
    constant: fromRows([
      [-1, 0],
      [0, -1],
    ]),
    matrices: fromRows([[1, 0, 0, -1]]),
  };
  expect(solveSemidefinite(saddle).status).toBe('infeasible');
  expect(
    solveSemidefinite({ gain: [1], constant: identity(2), matrices: fromRows([[-1, 0, 0, -1]]) })
      .status,
  ).toBe('unbounded');
});

describe('binary problems', () => {
  it('never bounds above the truth, however early it stops', () => {
    const choices = fc.record({
      values: fc.constantFrom('signs', 'zero-one'),
      method: fc.constantFrom('direct', 'iterative', 'admm'),
      order: fc.constantFrom(1, 2),
      maxIterations: fc.integer({ min: 1, max: 15 }),
    });
    const property = fc.property(
      fc.nat(1000),
      fc.integer({ min: 1, max: 4 }),
      choices,
      (seed, size, options) => {
        const form = indefiniteForm(size, seed);
        const truth = bruteForce(form, options.values === 'signs' ? -1 : 0);
        const { bound, objective, optimal } = minimizeBinaryQuadratic(form, options);
        expect(bound).toBeLessThanOrEqual(truth + 1e-10);
        expect(objective).toBeGreaterThanOrEqual(truth - 1e-10);
        if (optimal) expect(objective).toBeCloseTo(truth, 8);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 40 });
  });

  it("gives Goemans and Williamson's bound for the 5-cycle, and then the cut itself", () => {
    const cycle = fromFunction(5, 5, (i, j) => ([1, 4].includes(Math.abs(i - j)) ? 1e-6 : 0));
    const first = maximumCut(cycle, { order: 1 });
    expect(1e6 * first.bound).toBeCloseTo((25 + 5 * Math.sqrt(5)) / 8, 4);
    expect(first.optimal).toBe(false);
    expect(maximumCut(cycle)).toMatchObject({ optimal: true, objective: expect.closeTo(4e-6, 15) });
  });

  it('raises a penalty that is too small', () => {
    const form = indefiniteForm(4, 1);
    const [low, high] = [0.3, 2].map((penalty) =>
      minimizeBinaryQuadratic(form, { method: 'iterative', penalty }),
    );
    expect(low.iterations).toBeGreaterThan(high.iterations);
    expect(low.bound).toBeCloseTo(bruteForce(form), 3);
  });

  it('recovers each moment as the penalty less its multiplier', () => {
    const relaxation = relax(indefiniteForm(4, 1), 2);
    const { dualMatrix, multipliers } = solveSemidefinite(penaltyProgram(relaxation, 3));
    relaxation.index.entry.forEach((moment, at) => {
      expect(dualMatrix.data[at]).toBeCloseTo(moment ? 3 - multipliers[moment - 1] : 1, 5);
    });
  });

  it('refuses a relaxation that is too large, with its size and the limit', () => {
    expect(() => minimizeBinaryQuadratic(identity(50))).toThrow(
      'has 1276 rows, and the limit is 700',
    );
    expect(() => minimizeBinaryQuadratic(identity(20), { method: 'direct' })).toThrow(
      'has 6195 moments, and the limit is 4000',
    );
    expect(() =>
      minimizeBinaryQuadratic(
        fromRows([
          [0, 1],
          [2, 0],
        ]),
      ),
    ).toThrow(/symmetric/);
  });
});
