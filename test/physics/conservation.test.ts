import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { seededRandom } from '../../src/linalg/random.ts';
import {
  axis,
  equationsOf,
  integral,
  largest,
  orderOf,
  ring,
  SCHEMES,
  simulate,
} from '../support/flows.ts';

const axes = fc
  .record(
    {
      cells: fc.integer({ min: 8, max: 19 }),
      cluster: fc.constantFrom('both', 'start', 'end', { at: 0.3 }),
    },
    { requiredKeys: ['cells'] },
  )
  .map(({ cells, ...more }) => axis(cells, more));

function roughResidual(grid, convection, seed) {
  const equations = equationsOf({
    grid,
    fluid: { viscosity: 0.1 },
    scalars: { c: { diffusivity: 0.2 }, uniform: { diffusivity: 0.3 } },
    numerics: { convection },
    time: { end: 1 },
  });
  const random = seededRandom(seed);
  const [state, result] = [equations.vector(), equations.vector()];
  const fields = (vector) =>
    equations.names.map((_, unknown) => equations.grid.field(vector, unknown));
  for (const field of fields(state)) field.set(field.map(() => random.normal()));
  fields(state).at(-1).fill(3);
  equations.setTime(0, state);
  equations.residual(state, result);
  const rows = fields(result);
  const totals = rows.map((row) =>
    row.reduce((sum, value, node) => sum + value * equations.volumes[node], 0),
  );
  return { rows, totals };
}

describe('the residual of any state, however rough,', () => {
  const holds = (check) =>
    fc.assert(fc.property(axes, axes, fc.constantFrom(...SCHEMES), fc.nat(), check), {
      seed: 3,
      numRuns: 20,
    });

  it('conserves everything in a periodic box', () => {
    holds((x, y, scheme, seed) => {
      const grid = { x: { ...x, periodic: true }, y: { ...y, periodic: true }, z: ring(5) };
      expect(largest(roughResidual(grid, scheme, seed).totals)).toBeLessThan(1e-11);
    });
  });

  it('conserves mass and scalars between walls, and carries a uniform scalar as it does mass', () => {
    holds((x, y, scheme, seed) => {
      const { rows, totals } = roughResidual({ x, y }, scheme, seed);
      expect(largest([totals[0], totals[3]])).toBeLessThan(1e-11);
      expect(largest(rows[4].map((value, node) => value - 3 * rows[0][node]))).toBeLessThan(1e-9);
    });
  });
});

it('a stirred dye keeps its total', () => {
  const { frames } = simulate({
    grid: { x: axis(17, { cluster: 'start' }), y: axis(14) },
    fluid: { viscosity: 0.01 },
    scalars: { dye: { diffusivity: 0.002, initial: 'x*y' } },
    boundaries: { top: { u: 'sin(pi*x)^2' } },
    numerics: { tolerance: 1e-8 },
    time: { end: 1, step: 0.05 },
  });
  expect(integral(frames.at(-1), 'dye')).toBeCloseTo(integral(frames[0], 'dye'), 9);
});

describe('one-sided clustering', () => {
  it('lets out what comes in', () => {
    const { quantities } = simulate({
      grid: { x: axis(21, { range: [0, 3], cluster: 'start' }), y: axis(14, { cluster: 'end' }) },
      fluid: { viscosity: 0.02 },
      boundaries: {
        left: { type: 'velocity', u: 'sin(pi*y)^2*exp(y)' },
        right: { type: 'outflow' },
      },
      numerics: { tolerance: 1e-13 },
    });
    expect(quantities['left.flowRate']).toBeLessThan(-0.8);
    expect(Math.abs(quantities['left.flowRate'] + quantities['right.flowRate'])).toBeLessThan(
      1e-12,
    );
  });

  it('keeps the order', () => {
    const set = ['grid.x.cluster=start', 'grid.y.cluster=end'];
    const [coarse, fine] = [32, 64].map(
      (n) => simulate('kovasznay', [...set, `parameters.n=${n}`]).errors,
    );
    for (const name of ['u', 'v'])
      expect(orderOf(coarse[name].max, fine[name].max)).toBeGreaterThan(3.7);
  });
});

describe('net flux into a closed box', () => {
  const box = (out) => ({
    grid: { x: axis(12), y: axis(13) },
    fluid: { viscosity: 0.1 },
    boundaries: { left: { type: 'velocity', u: 'sin(pi*y)' }, right: { type: 'velocity', u: out } },
  });

  it('is refused with the imbalance', () => {
    expect(() => simulate(box(0))).toThrow(/net flux of 0\.63/);
  });

  it('is refused if it only begins later', () => {
    expect(() => simulate({ ...box('sin(pi*y)*(1 + t)'), time: { end: 1 } })).toThrow(/at t = /);
  });

  it('is corrected if only quadrature makes it', () => {
    const { quantities } = simulate(box('12/pi*y*(1 - y)'));
    expect(Math.abs(quantities['left.flowRate'] + quantities['right.flowRate'])).toBeGreaterThan(
      1e-7,
    );
    expect(quantities.residual).toBeLessThan(1e-9);
  });
});
