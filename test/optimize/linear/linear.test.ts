import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import * as cartis from '../../../bench/reproduce/papers/cartis-2005.ts';
import { randomProgram } from '../../../bench/reproduce/papers/random-programs.ts';
import { fromFunction, fromRows, multiplyVector, zeros } from '../../../src/linalg/dense/matrix.ts';
import { minimizeLinearMisfit } from '../../../src/optimize/linear/norm-fit.ts';
import { solveLinearProgram } from '../../../src/optimize/linear/program.ts';
import { followCentralPath } from '../../../src/optimize/linear/standard.ts';

const failures = (rows) => rows.filter((row) => !row.pass);
const seeds = fc.integer({ min: 0, max: 1e6 });
const runs = { seed: 1, numRuns: 60 };

it('agrees with HiGHS, also on infeasible and unbounded programs', async () => {
  const rows = await cartis.againstHighs(120);
  expect(failures(rows)).toEqual([]);
  expect(rows[0].check).toMatch(/\(\d\d infeasible, \d\d unbounded\)/);
});

describe('solveLinearProgram', () => {
  it('gives the same answer in any units', () => {
    const units = fc.array(fc.integer({ min: -6, max: 6 }), { minLength: 7, maxLength: 7 });
    const property = fc.property(seeds, units, (seed, powers) => {
      const program = randomProgram(seed, 10);
      const size = program.cost.length;
      const column = (j) => 10 ** powers[j % 7];
      const row = (i) => 10 ** powers[(3 * i + 1) % 7];
      const rescaled = ({ matrix, values }) => ({
        matrix: fromFunction(
          matrix.rows,
          size,
          (i, j) => row(i) * matrix.data[i * size + j] * column(j),
        ),
        values: values.map((value, i) => row(i) * value),
      });
      const plain = solveLinearProgram(program);
      const other = solveLinearProgram({
        cost: program.cost.map((value, j) => value * column(j)),
        equalities: rescaled(program.equalities),
        inequalities: rescaled(program.inequalities),
        lower: program.lower.map((value, j) => value / column(j)),
        upper: program.upper.map((value, j) => value / column(j)),
      });
      expect(other.status).toBe(plain.status);
      expect(other.objective).toBeCloseTo(plain.objective, 5);
    });
    fc.assert(property, runs);
  });

  it('returns a point that meets the constraints', () => {
    const property = fc.property(seeds, (seed) => {
      const program = randomProgram(seed, 10);
      const { status, solution } = solveLinearProgram(program);
      fc.pre(status === 'converged');
      const excess = ({ matrix, values }) =>
        [...multiplyVector(matrix, solution)].map((v, i) => v - values[i]);
      expect(
        Math.max(0, ...excess(program.inequalities), ...excess(program.equalities).map(Math.abs)),
      ).toBeLessThan(1e-6);
    });
    fc.assert(property, runs);
  });

  it.each([0, 3])('prices each constraint, with %i slack rows that change the form', (extra) => {
    const rows = [[1, 2, 0], ...Array.from({ length: extra }, (_, k) => [1, k, 1])];
    const { solution, multipliers } = solveLinearProgram({
      cost: [-1, -3, 0],
      equalities: { matrix: fromRows([[1, -1, 0]]), values: [1] },
      inequalities: { matrix: fromRows(rows), values: rows.map((_, i) => (i ? 100 : 4)) },
      lower: 0,
      upper: 10,
    });
    expect([solution[0], solution[1], multipliers[0], multipliers[1]]).toEqual(
      [2, 1, 1 / 3, -4 / 3].map((value) => expect.closeTo(value, 7)),
    );
  });

  it('calls a program with a ray but no point infeasible', () => {
    const inequalities = {
      matrix: fromRows([
        [0, 1],
        [0, -1],
      ]),
      values: [0, -1],
    };
    expect(solveLinearProgram({ cost: [-1, 0], inequalities })).toMatchObject({
      status: 'infeasible',
      objective: Infinity,
    });
    expect(solveLinearProgram({ cost: [-1, 0], lower: 0 })).toMatchObject({
      status: 'unbounded',
      objective: -Infinity,
    });
  });

  it('reports progress, and stops when told', () => {
    const program = {
      cost: [1, 2],
      equalities: { matrix: fromRows([[1, 1]]), values: [4] },
      lower: 1,
    };
    const seen = [];
    solveLinearProgram(program, { onProgress: ({ objective }) => seen.push(objective) });
    expect(seen.at(-1)).toBeCloseTo(5, 7);
    expect(solveLinearProgram(program, { onProgress: () => false }).status).toBe('stopped');
    expect(solveLinearProgram(program, { maxIterations: 1 }).status).toBe('iteration-limit');
  });

  it.each([
    [{ cost: [1, Number.NaN] }, {}, /cost: Entry 1 is NaN/],
    [{ cost: [1], equalities: { matrix: zeros(1, 2), values: [0] } }, {}, /1 by 2/],
    [{ cost: [1], lower: 2, upper: 1 }, {}, /between 2 and 1/],
    [{ cost: [1], lower: 0 }, { corrector: 'best' }, /"best" is not a choice/],
  ])('refuses bad input %#', (program, options, message) => {
    expect(() => solveLinearProgram(program, options)).toThrow(message);
  });
});

it('follows the path from an infeasible start, but not from the boundary', () => {
  const program = { cost: [1, 8, 0], matrix: fromRows([[0, 1, 1]]), values: [2] };
  const { status, solution } = followCentralPath(program, { x: [5, 5, 5], y: [0], s: [5, 5, 5] });
  expect([status, ...solution]).toEqual([
    'converged',
    ...[0, 0, 2].map((x) => expect.closeTo(x, 7)),
  ]);
  expect(() => followCentralPath(program, { x: [0, 1, 1], y: [0], s: [1, 1, 1] })).toThrow(
    /not interior/,
  );
});

describe('minimizeLinearMisfit', () => {
  it('fits a constant by the mean, the median and the midrange', () => {
    const samples = fc.array(fc.integer({ min: -99, max: 99 }), { minLength: 7, maxLength: 7 });
    const property = fc.property(samples, (values) => {
      const sorted = values.toSorted((a, b) => a - b);
      const expected = {
        l2: values.reduce((a, b) => a + b) / 7,
        l1: sorted[3],
        max: (sorted[0] + sorted[6]) / 2,
      };
      for (const [norm, value] of Object.entries(expected)) {
        const { solution } = minimizeLinearMisfit({
          matrix: fromFunction(7, 1, () => 1),
          values,
          norm,
        });
        expect(solution[0]).toBeCloseTo(value, 5);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 20 });
  });

  it("finds Chebyshev's error 2^-11 for x^12, in powers of x", () => {
    const xs = Array.from({ length: 121 }, (_, i) => Math.cos((Math.PI * i) / 120));
    const matrix = fromFunction(xs.length, 12, (i, j) => xs[i] ** j);
    const { objective } = minimizeLinearMisfit({
      matrix,
      values: xs.map((x) => x ** 12),
      norm: 'max',
    });
    expect(objective * 2 ** 11).toBeCloseTo(1, 7);
  });

  it.each(['l2', 'l1', 'max'])(
    'keeps to inequalities in the norm %s, or says that it cannot',
    (norm) => {
      const fit = { matrix: fromFunction(3, 1, () => 1), values: [4, 5, 9], norm };
      const between = (low, high) => ({ matrix: fromRows([[-1], [1]]), values: [-low, high] });
      expect(minimizeLinearMisfit({ ...fit, inequalities: between(0, 2) }).solution[0]).toBeCloseTo(
        2,
        7,
      );
      expect(minimizeLinearMisfit({ ...fit, inequalities: between(3, 2) }).status).toBe(
        'infeasible',
      );
    },
  );
});
