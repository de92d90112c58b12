import fc from 'fast-check';
import { expect, it } from 'vitest';
import { relativeError, sparseMeasurements } from '../../../bench/reproduce/papers/planted.ts';
import { fromRows } from '../../../src/linalg/dense/matrix.ts';
import { concaveRegression } from '../../../src/optimize/block/concave-regression.ts';
import { filterAdmm } from '../../../src/optimize/block/filter-admm.ts';
import { blockProxLinear } from '../../../src/optimize/block/prox-linear.ts';
import { powerPenalty } from '../../../src/optimize/sparse/penalties.ts';

it.each(['cyclic', 'shuffled', 'random'])('backtracks on nonconvex blocks in %s order', (order) => {
  // (a b - 4)^2 / 2 + (|a| + |b|) / 2 is stationary where a = b and a (a^2 - 4) = -1 / 2.
  const problem = {
    value: ([[a], [b]]) => (a * b - 4) ** 2 / 2,
    model: (index, blocks) => {
      const [other] = blocks[1 - index];
      return { gradient: ([own], result) => result.fill((own * other - 4) * other) };
    },
    penalties: [powerPenalty(0.5), powerPenalty(0.5)],
  };
  const {
    status,
    solution: [[a], [b]],
  } = blockProxLinear(problem, [[5], [1]], { order });
  expect(status).toBe('converged');
  expect(a).toBeCloseTo(b, 5);
  expect(a * (a * a - 4)).toBeCloseTo(-0.5, 5);
});

it('minimises the MCP and SCAD objectives of one variable', () => {
  const penalties = {
    mcp: (b) => (b <= 3 ? b - (b * b) / 6 : 1.5),
    scad: (b) => (b <= 1 ? b : b <= 3.7 ? (7.4 * b - b * b - 1) / 5.4 : 2.35),
    lasso: (b) => b,
  };
  const property = fc.property(
    fc.integer({ min: -500, max: 500 }),
    fc.constantFrom('mcp', 'scad', 'lasso'),
    (hundredths, penalty) => {
      const y = hundredths / 100;
      const cost = (b) => (b - y) ** 2 / 2 + penalties[penalty](Math.abs(b));
      const {
        solution: [b],
        objective,
      } = concaveRegression(fromRows([[1]]), [y], { penalty, weight: 1 });
      expect(objective).toBeCloseTo(cost(b), 12);
      for (const rival of [b - 1e-3, b + 1e-3]) expect(cost(b)).toBeLessThan(cost(rival));
    },
  );
  fc.assert(property, { seed: 1 });
});

it('fits a constant beside unshrunk terms', () => {
  const { matrix, values, truth } = sparseMeasurements([50, 20], 3, () => 2, 0);
  const found = concaveRegression(
    matrix,
    values.map((v) => v + 7),
    { weight: 0.1, intercept: true, order: 'shuffled' },
  );
  expect(found.intercept).toBeCloseTo(7, 8);
  expect(relativeError(found.solution, truth)).toBeLessThan(1e-8);
  expect(() => concaveRegression(matrix, values, { weight: 1, concavity: 1 })).toThrow(/concavity/);
});

it('never calls an unbounded or NaN program converged', () => {
  const program = {
    objective: { value: ([a]) => -a, gradient: (_, result) => result.set([-1, 0]) },
    equalities: {
      size: 1,
      evaluate: ([a, b], result) => result.fill(a - b),
      jacobian: () => fromRows([[1, -1]]),
    },
    blockSizes: [1, 1],
  };
  expect(filterAdmm(program, [0, 0], { maxIterations: 50 }).status).toMatch(/limit|diverged/);
  const objective = { value: () => Number.NaN, gradient: (_, result) => result.fill(Number.NaN) };
  expect(filterAdmm({ ...program, objective }, [0, 0]).status).toBe('not-finite');
  expect(() => filterAdmm(program, [0])).toThrow(/start/);
});
