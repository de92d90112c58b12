import { describe, expect, it } from 'vitest';
import { assembleFlow } from '../../src/implicit/structured/flow-system.ts';
import { approximateInverse } from '../../src/implicit/structured/methods.ts';
import { entriesOf } from '../../src/implicit/structured/system.ts';
import { lu } from '../../src/linalg/dense/lu.ts';
import { fromFunction } from '../../src/linalg/dense/matrix.ts';
import { multiply } from '../../src/linalg/dense/product.ts';
import { applyMap, toDense } from '../../src/linalg/index.ts';
import { seededRandom } from '../../src/linalg/random.ts';
import { distance, maxNorm } from '../../src/linalg/vector.ts';

const random = seededRandom(1);
const noise = (length) => Float64Array.from({ length }, () => random.uniform() - 0.5);

function flowOn(counts, ends, settings = {}) {
  const size = counts.length + 2;
  const nodes = counts.reduce((a, b) => a * b);
  const axes = counts.map((count, axis) => ({
    lengths: new Float64Array(count).fill(0.2),
    gaps: new Float64Array(count + 1).fill(0.2),
    ends: ends[axis],
  }));
  const diffusivities = [0, ...new Array(size - 1).fill(0.05)];
  return assembleFlow({
    axes,
    state: noise(size * nodes),
    diffusivities,
    beta: 2,
    kappa: 1.3,
    courant: 4,
    ...settings,
  });
}

/** The entries of a dense matrix that a rule keeps, by row and column. */
const part = ({ rows, data }, weight) =>
  fromFunction(rows, rows, (i, j) => weight(i, j) * data[i * rows + j]);
const sum = (a, b) => ({ ...a, data: a.data.map((value, at) => value + b.data[at]) });
const solve = (matrix, rhs) => lu(matrix).solve(rhs);

const WALLS = ['closed', 'open'];

describe.each([
  ['2D', flowOn([4, 3], [WALLS, WALLS])],
  ['3D, periodic across the lines', flowOn([3, 3, 4], [WALLS, ['fixed', 'closed'], undefined])],
])('the structured methods in %s', (_, system) => {
  const matrix = toDense(entriesOf(system));
  const rhs = noise(matrix.rows);
  const node = (row) => Math.floor(row / system.blockSize);
  const line = (row) => Math.floor(node(row) / system.axes[0].lines[0].count);
  const lines = (before, own, after) =>
    part(matrix, (i, j) => [before, own, after][1 + Math.sign(line(j) - line(i))]);
  const expectInverse = (method, expected) =>
    expect(distance(applyMap(approximateInverse(method, system, 1.2), rhs), expected)).toBeLessThan(
      1e-11,
    );

  /** Ran and Yuan's residual form, (28) and (30). */
  function twoSweeps(diagonal, omega) {
    const half = solve(sum(diagonal, lines(0, 0, omega)), rhs).map((value) => omega * value);
    const residual = applyMap(matrix, half).map((value, i) => rhs[i] - value);
    return solve(sum(diagonal, lines(omega, 0, 0)), residual).map(
      (value, i) => half[i] + omega * value,
    );
  }

  it('BSSOR and block SGS are two sweeps with exact lines', () => {
    expectInverse('bssor', twoSweeps(lines(0, 1, 0), 1.2));
    expectInverse('block-sgs', twoSweeps(lines(0, 1, 0), 1));
  });

  it('MBSSOR takes (d + u) d^-1 (d + l) for a line', () => {
    const within = (keep) => part(lines(0, 1, 0), (i, j) => Number(keep(node(j) - node(i))));
    const factors = lu(within((offset) => offset === 0));
    const inverse = toDense({
      ...{ rows: matrix.rows, columns: matrix.rows },
      apply: (x, result) => factors.solve(x, result),
    });
    const approximation = multiply(
      within((offset) => offset >= 0),
      multiply(
        inverse,
        within((offset) => offset <= 0),
      ),
    );
    expectInverse('mbssor', twoSweeps(approximation, 1.2));
  });

  it('AF-ADI inverts one factor for each axis', () => {
    const factors = system.axes.map((axis) => toDense(entriesOf({ ...system, axes: [axis] })));
    expectInverse(
      'adi',
      factors.reduce((x, factor) => solve(factor, x), rhs),
    );
  });

  it("P is the matrix without any coupling between a node's unknowns", () => {
    const decoupled = part(matrix, (i, j) => Number((i - j) % system.blockSize === 0));
    expect(distance(toDense(entriesOf(system, true)).data, decoupled.data)).toBe(0);
  });
});

describe('the first-order system of a uniform, periodic flow', () => {
  const uniform = [0.3, 0.7, -0.4, 0.2, 1.5];
  const state = Float64Array.from({ length: 5 * 64 }, (_, row) => uniform[row % 5]);
  const system = flowOn([4, 4, 4], [], { state, diffusivities: [0, 0, 0, 0, 0], kappa: 1 });

  it('leaves a uniform change as it is', () => {
    expect(distance(applyMap(entriesOf(system), state), state)).toBeLessThan(1e-12);
  });

  it.each([0, 1, 2])('has the waves along axis %d that diagonal ADI upwinds', (axis) => {
    const [u, step] = [uniform[axis + 1], system.steps[0]];
    const sound = Math.sqrt(u * u + 2);
    const { before, after } = system.axes[axis];
    for (const speed of [u - sound, u, u + sound]) {
      // An eigenvector of the flux Jacobian: A r = speed r.
      const carried = uniform.map((value, k) =>
        speed === u ? k * Number(k !== axis + 1) : value / (speed - u),
      );
      const wave = speed === u ? carried : carried.with(0, speed - 2 * u).with(axis + 1, 1);
      const profile = (node) => [1, 3, -2, 0.5][Math.floor(node / 4 ** axis) % 4];
      const x = state.map((_, row) => wave[row % 5] * profile(Math.floor(row / 5)));
      const rhs = x.map((value, row) => {
        const upwind = (speed > 0 ? before : after)[Math.floor(row / 5)];
        return value + ((step * Math.abs(speed)) / 0.2) * (value - x[5 * upwind + (row % 5)]);
      });
      expect(
        maxNorm(
          applyMap(approximateInverse('diagonal-adi', system), rhs).map(
            (value, row) => value - x[row],
          ),
        ),
      ).toBeLessThan(1e-12);
    }
  });
});
