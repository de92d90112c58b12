import fc from 'fast-check';
import { expect, it } from 'vitest';
import { plantedConeProgram } from '../../../bench/reproduce/papers/cone-programs.ts';
import { fromRows, zeros } from '../../../src/linalg/dense/matrix.ts';
import { smallestEnclosingBall } from '../../../src/optimize/conic/enclosing-ball.ts';
import { solveConeProgram } from '../../../src/optimize/conic/program.ts';

it('solves mixed cones, of sizes 1 and 2 too, in any units', () => {
  const power = fc.integer({ min: -9, max: 9 });
  const property = fc.property(fc.nat(1000), power, power, (seed, a, b) => {
    const program = plantedConeProgram(seed, [1, 1, 2, 3, 5, 4], 'iobbib', 9);
    const { status, objective } = solveConeProgram({
      ...program,
      cost: program.cost.map((value) => value * 10 ** a),
      values: program.values.map((value) => value * 10 ** b),
    });
    expect(status).toBe('converged');
    expect(objective / 10 ** (a + b)).toBeCloseTo(program.optimum, 7);
  });
  fc.assert(property, { seed: 1, numRuns: 30 });
});

it('never calls an infeasible or unbounded program solved', () => {
  const infeasible = { cost: [1, 0, 0], matrix: fromRows([[1, 0, 0]]), values: [-1], cones: [3] };
  const unbounded = { cost: [-1, 0, 0], matrix: fromRows([[0, 1, 0]]), values: [1], cones: [3] };
  for (const program of [infeasible, unbounded]) {
    expect(['diverged', 'stalled']).toContain(solveConeProgram(program).status);
  }
});

it('refuses bad cones, starts, margins and sizes', () => {
  const program = { cost: [1, 0, 0], matrix: fromRows([[0, 1, 0]]), values: [9], cones: [3] };
  expect(() => solveConeProgram({ ...program, cones: [2] })).toThrow(/add up to 2/);
  expect(() =>
    solveConeProgram(program, { start: { x: [2, 1, 0], y: [0], z: [2, 0, 0] } }),
  ).toThrow(/axis/);
  expect(() =>
    solveConeProgram(program, { margins: { singularValue: 1, primal: 1, dual: 1 } }),
  ).toThrow(/margins allow/);
  const huge = { ...program, matrix: zeros(3001, 3), values: new Float64Array(3001) };
  expect(() => solveConeProgram(huge)).toThrow(/3001 constraints, and the limit is 3000/);
});

it('encloses a rectangular box in its circumscribed sphere, wherever it is', () => {
  const side = fc.integer({ min: 0, max: 9 });
  const property = fc.property(
    fc.tuple(side, side, side),
    fc.integer({ min: -6, max: 6 }),
    (sides, power) => {
      const unit = 10 ** power;
      const corners = Array.from({ length: 8 }, (_, k) =>
        sides.map((length, axis) => unit * (100 + length * ((k >> axis) & 1))),
      );
      const { status, objective } = smallestEnclosingBall(fromRows(corners));
      expect(status).toBe('converged');
      expect(objective / unit).toBeCloseTo(Math.hypot(...sides) / 2, 7);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 30, examples: [[[0, 0, 0], 0]] });
});

it('encloses points of which one is the centre', () => {
  const { status, objective } = smallestEnclosingBall(
    fromRows([
      [0, 0, 0],
      [2, -1, 2],
      [-2, 1, -2],
    ]),
  );
  expect([status, objective]).toEqual(['converged', expect.closeTo(3, 8)]);
});
