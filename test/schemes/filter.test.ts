import { describe, expect, it } from 'vitest';
import { Grid } from '../../src/grid/grid.ts';
import { createFlowArena } from '../../src/kernels/flow.ts';
import { Filter, filterRows } from '../../src/schemes/filter.ts';
import { Lines } from '../../src/schemes/lines.ts';
import { SecondDerivative } from '../../src/schemes/second-derivative.ts';

/** An operator along y, as a function of the values on one line. */
function along(cells: number, periodic: boolean, build) {
  const grid = new Grid([
    { range: [0, 1], cells: 4, periodic: true },
    { range: [0, 1], cells, periodic },
  ]);
  const arena = createFlowArena(2 ** 20);
  const addTo = build(new Lines(arena, grid, 1));
  const [field, result] = [arena.doubles(grid.stride), arena.doubles(grid.stride)];
  return (value: (y: number, node: number) => number) => {
    grid.forEachNode((node, _x, y) => {
      field[node] = value(y, node >> 2);
    });
    addTo(result.fill(0), field);
    return Array.from({ length: grid.size / 4 }, (_, node) => result[4 * node + 1]);
  };
}

const removal = (cells: number, periodic: boolean, alpha = 0.4) =>
  along(cells, periodic, (lines) => {
    const filter = new Filter(lines, alpha);
    return (result, field) => filter.addRemovedTo(result, field);
  });

const largest = (values: number[]) => Math.max(...values.map(Math.abs));

describe('the tenth-order filter', () => {
  it('has the coefficients of Gaitonde and Visbal, inside and one node from a side', () => {
    const alpha = 0.3;
    const rows = filterRows({ cells: 20, periodic: false }, alpha);
    expect(1 - rows(10).weights[5]).toBeCloseTo((193 + 126 * alpha) / 256, 14);
    expect(alpha - rows(10).weights[6]).toBeCloseTo((105 + 302 * alpha) / 512, 14);
    expect(alpha - rows(1).weights[0]).toBeCloseTo((1 + 1022 * alpha) / 1024, 14);
    expect(1 - rows(1).weights[1]).toBeCloseTo((507 + 10 * alpha) / 512, 14);
  });

  it('spares polynomials up to degree nine right up to the sides, and not degree ten', () => {
    const remove = removal(12, false);
    for (let degree = 0; degree < 10; degree++)
      expect(largest(remove((y) => (2 * y - 0.7) ** degree))).toBeLessThan(1e-13);
    expect(largest(remove((y) => (2 * y - 0.7) ** 10))).toBeGreaterThan(1e-6);
  });

  it('damps each periodic wave as its transfer function says, and a sawtooth wholly', () => {
    const remove = removal(16, true);
    for (let waves = 1; waves <= 8; waves++) {
      const angle = (2 * Math.PI * waves) / 16;
      const expected = (0.2 * Math.sin(angle / 2) ** 10) / (1 + 0.8 * Math.cos(angle));
      expect(remove((_, node) => Math.cos(angle * node))[0]).toBeCloseTo(expected, 12);
    }
  });

  it.each([8, 11, 33])('lets no noise grow on %i cells, and leaves the ends alone', (cells) => {
    const remove = removal(cells, false);
    const noise = Array.from({ length: cells + 1 }, (_, node) => Math.sin(1 + 7 * node ** 2));
    let values = noise;
    for (let pass = 0; pass < 3000; pass++)
      values = remove((_, node) => values[node]).map((removed, node) => values[node] - removed);
    expect(largest(values)).toBeLessThan(2);
    expect([values[0], values[cells]]).toEqual([noise[0], noise[cells]]);
  });
});

it('takes second derivatives to sixth order', () => {
  const error = (cells: number) => {
    const second = along(cells, true, (lines) => {
      const derivative = new SecondDerivative(lines);
      return (result, field) => derivative.addTo(result, field);
    });
    return Math.abs(second((y) => Math.cos(2 * Math.PI * y))[0] + 4 * Math.PI ** 2);
  };
  expect(Math.log2(error(12) / error(24))).toBeCloseTo(6, 0);
});
