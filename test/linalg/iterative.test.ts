import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { fromFunction, fromRows } from '../../src/linalg/dense/matrix.ts';
import {
  applyMap,
  bicgstab,
  cg,
  chebyshev,
  dirichletSystem,
  generalisedSsor,
  gmres,
  ilu0,
  minres,
  ssor,
  stationary,
  toOperator,
  Workspace,
} from '../../src/linalg/index.ts';
import { seededRandom } from '../../src/linalg/random.ts';
import { distance, maxNorm, norm } from '../../src/linalg/vector.ts';

const METHODS = Object.entries({ cg, minres, chebyshev, gmres, bicgstab, stationary });

function poisson(cells, problem = {}) {
  const nodes = Float64Array.from({ length: cells + 1 }, (_, i) => (i / cells) ** 1.2);
  return dirichletSystem({ coordinates: [nodes, nodes], source: () => 1, ...problem });
}

const trueResidual = (matrix, rhs, x) => distance(applyMap(matrix, x), rhs) / norm(rhs);

describe.each(METHODS)('%s', (_, solve) => {
  const { matrix, rhs } = poisson(9);
  const preconditioner = ssor(matrix, { omega: 1.3 });

  it.each([1, 1e-200, 1e200])('solves an operator with a right side of size %d', (size) => {
    const result = solve(
      toOperator(matrix),
      rhs.map((value) => size * value),
      { preconditioner, tolerance: 1e-11 },
    );
    expect(result.status).toBe('converged');
    expect(
      trueResidual(
        matrix,
        rhs,
        result.solution.map((value) => value / size),
      ),
    ).toBeLessThan(1.1e-11);
    expect(result.history).toHaveLength(result.iterations + 1);
  });

  it('says why it stopped', () => {
    expect(solve(matrix, rhs, { preconditioner, maxIterations: 2 })).toMatchObject({
      status: 'iteration-limit',
      iterations: 2,
    });
    expect(solve(matrix, rhs, { preconditioner, onProgress: () => false })).toMatchObject({
      status: 'stopped',
      iterations: 1,
    });
    expect(solve(matrix, rhs.with(3, Number.NaN)).status).toBe('not-finite');
    expect(solve({ ...matrix, values: matrix.values.with(5, Number.NaN) }, rhs).status).toBe(
      'not-finite',
    );
    const poisoned = {
      ...preconditioner,
      matrix: undefined,
      apply: (_, result) => result.fill(Number.NaN),
    };
    expect(solve(matrix, rhs, { preconditioner: poisoned }).status).toBe('not-finite');
    const beyondRounding = solve(matrix, rhs, {
      preconditioner,
      tolerance: 1e-20,
      maxIterations: 1e4,
    });
    expect(beyondRounding.status).toBe('stalled');
    expect(beyondRounding.residual).toBeLessThan(1e-13);
  });

  it('takes no step from a solution, or for a right side of zero', () => {
    const { solution } = solve(matrix, rhs, { preconditioner });
    expect(solve(matrix, rhs, { start: solution }).iterations).toBe(0);
    expect(
      maxNorm(
        solve(
          matrix,
          rhs.map(() => 0),
          { start: solution },
        ).solution,
      ),
    ).toBe(0);
  });

  it('reuses a workspace without growing it or changing the answer', () => {
    const workspace = new Workspace();
    const first = solve(matrix, rhs, { preconditioner, workspace });
    const [{ bytes }, into] = [workspace, rhs.map(() => 7)];
    expect(solve(matrix, rhs, { preconditioner, workspace, into }).solution).toBe(into);
    expect(into).toEqual(first.solution);
    expect(workspace.bytes).toBe(bytes);
  });

  it('never calls a wrong answer converged, whatever the matrix', () => {
    const entries = fc.array(fc.integer({ min: -2, max: 2 }), { minLength: 20, maxLength: 20 });
    const property = fc.property(entries, fc.boolean(), (values, symmetric) => {
      const any = fromFunction(4, 4, (i, j) => values[symmetric && i > j ? 4 * j + i : 4 * i + j]);
      const right = Float64Array.from(values.slice(16));
      const { status, solution, residual } = solve(any, right, { maxIterations: 60 });
      expect(solution.every(Number.isFinite)).toBe(true);
      expect(status === 'converged').toBe(residual <= 1e-8);
      if (status === 'converged')
        expect(distance(applyMap(any, solution), right)).toBeLessThanOrEqual(1e-8 * norm(right));
    });
    fc.assert(property, { seed: 1, numRuns: 300 });
  });

  it('refuses sizes that do not match', () => {
    expect(() => solve(matrix, rhs.subarray(1))).toThrow(/63 entries where 64 are needed/);
    expect(() => solve(fromRows([[1, 2]]), Float64Array.of(1))).toThrow(/square/);
    expect(() => solve(matrix, rhs, { tolerance: Number.NaN })).toThrow(/tolerance/);
  });
});

describe('matrices that suit only some methods', () => {
  const diagonal = (values) =>
    fromFunction(values.length, values.length, (i, j) => (i === j ? values[i] : 0));
  const ones = (length) => new Float64Array(length).fill(1);

  it('an indefinite one stops CG and Chebyshev, but not MINRES', () => {
    const matrix = diagonal([3, -1, 2, 5]);
    expect([cg, chebyshev, minres].map((solve) => solve(matrix, ones(4)).status)).toEqual([
      'indefinite',
      'indefinite',
      'converged',
    ]);
    for (const solve of [cg, minres]) {
      expect(solve(diagonal([1, 2]), ones(2), { preconditioner: diagonal([1, -2]) }).status).toBe(
        'indefinite-preconditioner',
      );
    }
  });

  it('MINRES finds the least-squares solution of a singular one, asked or not', () => {
    const values = Array.from({ length: 60 }, (_, i) => Math.max(0, i - 2) * (-1) ** i);
    for (const leastSquares of [true, false]) {
      const { status, residual, solution } = minres(diagonal(values), ones(60), {
        leastSquares,
        tolerance: 1e-7,
      });
      expect(status).toBe('least-squares');
      expect(residual).toBeCloseTo(Math.sqrt(3 / 60), 10);
      expect(solution[9]).toBeCloseTo(-1 / 7, 6);
    }
    expect(minres(diagonal([0, 1]), Float64Array.of(1, 0))).toMatchObject({
      status: 'least-squares',
      iterations: 0,
    });
  });

  it('MINRES does not take an ill-conditioned one for singular', () => {
    const values = Array.from({ length: 60 }, (_, i) => (i === 0 ? 1e-7 : 1 + i / 60));
    expect(minres(diagonal(values), ones(60)).status).toBe('converged');
  });

  it('a rotation breaks BiCGSTAB down and stalls GMRES(1), but not GMRES', () => {
    const [matrix, rhs] = [
      fromRows([
        [0, 1],
        [-1, 0],
      ]),
      Float64Array.of(1, 0),
    ];
    expect(bicgstab(matrix, rhs).status).toBe('breakdown');
    expect(gmres(matrix, rhs, { restart: 1 }).status).toBe('stalled');
    expect(gmres(matrix, rhs)).toMatchObject({ status: 'converged', iterations: 2 });
    expect(stationary(matrix, rhs).status).toBe('diverged');
  });

  it('restarted GMRES and BiCGSTAB solve a nonsymmetric one', () => {
    const random = seededRandom(1);
    const matrix = fromFunction(40, 40, (i, j) =>
      i === j ? 4 : Math.abs(i - j) % 6 === 1 ? random.uniform() - 0.6 : 0,
    );
    for (const result of [
      gmres(matrix, ones(40), { restart: 3 }),
      bicgstab(matrix, ones(40), { preconditioner: ilu0(matrix) }),
    ]) {
      expect(trueResidual(matrix, ones(40), result.solution)).toBeLessThan(1e-8);
    }
  });
});

describe('dirichletSystem', () => {
  it('is of second order in a disc, on a stretched grid', () => {
    const exact = ([x, y]) => Math.exp(x) * Math.sin(2 * y);
    const region = ([x, y]) => Math.hypot(x - 0.5, y - 0.5) - 0.43;
    const [coarse, fine] = [20, 40].map((cells) => {
      const { matrix, rhs, points, lowestMode } = poisson(cells, {
        region,
        boundary: exact,
        absorption: () => 2,
        source: (point) => 5 * exact(point),
      });
      const { solution } = cg(matrix, rhs, {
        preconditioner: generalisedSsor(matrix, { lowestMode }),
        tolerance: 1e-12,
      });
      return maxNorm(solution.map((value, i) => value - exact(points[i])));
    });
    expect(coarse / fine).toBeGreaterThan(3.3);
    expect(fine).toBeLessThan(2 / 40 ** 2);
  });
});
