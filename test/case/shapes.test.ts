import fc from 'fast-check';
import { expect, it } from 'vitest';
import { compileFormula } from '../../src/case/formula.ts';
import { polygonDistance } from '../../src/case/polygon.ts';

const at = (text: string, ...point: number[]) =>
  compileFormula(text, { variables: ['x', 'y', 'z'] }).evaluate(point);

it('gives a polygon the distance of the box that it outlines', () => {
  const polygon = polygonDistance([
    [-1, -0.5],
    [1, -0.5],
    [1, 0.5],
    [0, 0.5],
    [-1, 0.5],
  ]);
  const coordinate = fc.double({ min: -3, max: 3, noNaN: true });
  fc.assert(
    fc.property(coordinate, coordinate, (x, y) => {
      expect(polygon(x, y)).toBeCloseTo(at('box(0, 0, 2, 1)', x, y), 12);
      expect(polygon(x, y)).toBeCloseTo(at('box(0, 0, 0, 1, 2, 9, 90)', x, y, 0), 12);
    }),
    { seed: 1 },
  );
});

it('draws an aerofoil with its published thickness, and its nose up at a positive angle', () => {
  expect(at('naca(0012, 0, 0, 1)', 0.3, 0.06002)).toBeCloseTo(0, 4);
  expect(at('naca(2412, 0, 0, 1)', 0.4, 0.078)).toBeCloseTo(0, 3);
  expect(at('naca(0012, 1, 1, 2, 30)', 1 + Math.sqrt(3), 0)).toBeCloseTo(0, 9);
  expect(at('sphere(1, 2, 3, 1)', 1, 2, 5)).toBe(1);
});
