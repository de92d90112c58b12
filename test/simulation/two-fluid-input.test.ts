import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { axis, begin, largest, MODELS, square } from '../support/two-fluids.ts';

const DROP = 'hypot(x - 0.5, y - 0.5) - 0.3';

const startOf = (phase, grid = square(32)) => begin({ grid, phase }).simulation;

describe.each(MODELS)('a region in the %s model', (model) => {
  // Where a formula has no slope, only its crossings of grid lines are known: to an eighth of a cell.
  it.each([
    ['steep', '1e6*((x - 0.5)^2 + (y - 0.5)^2 - 0.09)', 1e-5],
    ['flat on its surface', `(${DROP})^3`, 0.057],
    ['discontinuous', `${DROP} < 0 ? -1 : 1`, 0.057],
  ])('may be %s', (_, region, tolerance) => {
    const [found, expected] = [region, DROP].map((each) => startOf({ model, region: each }));
    const { phase } = expected.frame().fields;
    const errors = found.frame().fields.phase.map((value, node) => value - phase[node]);
    expect(largest(errors)).toBeLessThan(tolerance);
    expect(found.monitors().volume / (0.09 * Math.PI)).toBeCloseTo(1, 2.5);
  });

  it('holds the area of any ellipse', () => {
    const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });
    const ellipses = fc.tuple(
      between(0.18, 0.3),
      between(0.18, 0.3),
      between(0.47, 0.53),
      between(0, 3),
    );
    const property = fc.property(ellipses, ([a, b, centre, angle]) => {
      const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
      const region = (x: number, y: number) =>
        (((x - centre) * cos + (y - 0.5) * sin) / a) ** 2 +
        (((y - 0.5) * cos - (x - centre) * sin) / b) ** 2 -
        1;
      const { volume } = startOf({ model, region }).monitors();
      expect(Math.abs(volume / (Math.PI * a * b) - 1)).toBeLessThan(0.005);
    });
    fc.assert(property, { seed: 4, numRuns: 5 });
  });

  it('holds the volume of a box in a corner', () => {
    const { volume } = startOf({ model, region: 'max(x - 0.41, y - 0.6)' }).monitors();
    expect(Math.abs(volume / (0.41 * 0.6) - 1)).toBeLessThan(0.005);
  });
});

describe('bad input', () => {
  const allenCahn = { model: 'allen-cahn', region: DROP };

  it.each([
    ['phase.region', /empty/, { phase: { region: 'hypot(x - 5, y) - 1' } }],
    ['phase.region', /NaN at x/, { phase: { region: 'sqrt(x - 0.5) - 0.2' } }],
    ['phase.density', /0/, { phase: { region: DROP, density: 0 } }],
    ['phase.surfaceTension', /-1/, { phase: { region: DROP, surfaceTension: -1 } }],
    ['phase.width', /far too small/, { phase: { region: DROP, width: 1e-3 } }],
    ['phase.width', /not a number of cells/, { phase: { region: DROP, width: 2 } }],
    ['phase.mobility', /allen-cahn/, { phase: { region: DROP, mobility: 1 } }],
    ['phase.viscosity', /one viscosity/, { phase: { ...allenCahn, viscosity: 1 } }],
    ['phase.model', /no bodies/, { phase: allenCahn, bodies: { rod: { region: DROP } } }],
    ['time.step', /relax/, { phase: { ...allenCahn, mobility: 1 }, time: { end: 1, step: 0.1 } }],
  ])('is refused at %s: %s', (key, words, source) => {
    const attempt = () => begin({ grid: square(16), ...source });
    expect(attempt).toThrow(InputError);
    expect(attempt).toThrow(words);
    expect(attempt).toThrow(expect.objectContaining({ place: expect.objectContaining({ key }) }));
  });

  it.each([
    [/smaller than the grid can hold/, { region: 'hypot(x - 0.5, y - 0.5) - 0.02' }],
    [/cannot resolve/, { region: DROP, width: 0.004 }],
    [/smears/, { region: DROP, width: 0.1 }],
  ])('is warned of: %s', (words, phase) => {
    const grid = { x: axis(1, 50), y: axis(1, 50) };
    expect(begin({ grid, phase }).notes).toContainEqual(expect.stringMatching(words));
  });
});
