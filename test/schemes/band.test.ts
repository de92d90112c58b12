import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Band, jumpRows, slopeFromJumpRows, slopeRows } from '../../src/schemes/band.ts';
import { axis, equationsOf, largest, ring } from '../support/flows.ts';

/** The slope of a formula along one axis of a 3D grid, by the bands that `rows` gives in turn. */
function slopeError(cells, spec, direction, rows, formula, slope) {
  const { grid, arena } = equationsOf({
    grid: Object.fromEntries(
      ['x', 'y', 'z'].map((name, k) => [name, k === direction ? spec : ring(cells[k])]),
    ),
    fluid: { viscosity: 1 },
    time: { end: 1 },
  });
  const at = (node) => grid.pointOf(node)[direction];
  let field = arena.singles(grid.stride);
  for (let node = 0; node < grid.size; node++) field[node] = formula(at(node));
  for (const each of rows) {
    const result = arena.singles(grid.stride).fill(7);
    new Band(arena, grid, direction, each(grid.axes[direction])).apply(result, field);
    expect(result.subarray(grid.size).every((value) => value === 7)).toBe(true);
    field = result;
  }
  return largest(field.subarray(0, grid.size).map((value, node) => value - slope(at(node))));
}

describe.each([
  ['on nodes', [slopeRows]],
  ['from jumps', [jumpRows, slopeFromJumpRows]],
])('a banded slope %s', (_, rows) => {
  it('is exact for a cubic between walls, along any axis of any size', () => {
    const sizes = fc.array(fc.integer({ min: 4, max: 9 }), { minLength: 3, maxLength: 3 });
    const isExact = (cells, along, direction) => {
      const cubic = (x) => x ** 3 - 2 * x ** 2 + x;
      const slope = (x) => 3 * x ** 2 - 4 * x + 1;
      expect(slopeError(cells, axis(along), direction, rows, cubic, slope)).toBeLessThan(1e-5);
    };
    fc.assert(fc.property(sizes, fc.integer({ min: 8, max: 15 }), fc.nat(2), isExact), {
      seed: 3,
      numRuns: 15,
    });
  });

  it.each([0, 1, 2])('is of fourth order around periodic axis %d', (direction) => {
    const wave = (x) => Math.sin(2 * Math.PI * x + 0.4);
    const slope = (x) => 2 * Math.PI * Math.cos(2 * Math.PI * x + 0.4);
    const [coarse, fine] = [15, 30].map((n) =>
      slopeError([5, 6, 7], ring(n), direction, rows, wave, slope),
    );
    expect(Math.log2(coarse / fine)).toBeGreaterThan(3.7);
  });
});
