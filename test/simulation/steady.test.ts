import { describe, expect, it } from 'vitest';
import { axis, gap, simulate } from '../support/flows.ts';

describe('a steady solve with no settings', () => {
  it("gives the cavity's creeping flow its fore-and-aft symmetry", () => {
    const { v } = simulate('cavity', ['parameters.Re=0.001', 'parameters.n=22']).frame.fields;
    const middle = v.slice(23 * 11, 23 * 12);
    expect(Math.max(...middle)).toBeCloseTo(0.184, 2);
    expect(
      gap(
        middle,
        middle.toReversed().map((value) => -value),
      ),
    ).toBeLessThan(1e-5);
  });

  it.each(['poiseuille', 'poiseuille-pressure', 'poiseuille-force'])(
    'solves %s at Re 2000',
    (name) => {
      expect(simulate(name, ['parameters.Re=2000']).errors.u.max).toBeLessThan(1e-7);
    },
  );

  it('solves a long channel of water between two pressures near the atmosphere', () => {
    const { errors, steps } = simulate({
      grid: { x: axis(45, { range: [0, 0.02] }), y: axis(13, { range: [0, 0.001] }) },
      fluid: { density: 998, viscosity: 1e-3 },
      boundaries: { left: { type: 'pressure', p: 101341 }, right: { type: 'pressure', p: 101325 } },
      exact: { u: '4e5*y*(0.001 - y)', p: '101341 - 800*x' },
    });
    expect(errors.u.max).toBeLessThan(1e-8);
    expect(errors.p.max).toBeLessThan(1e-6);
    expect(steps).toBeLessThan(30);
  });

  it('finds the peak speed in a square duct, 2.0963 times the mean', () => {
    const { quantities } = simulate({
      grid: { x: axis(9, { range: [0, 2] }), y: axis(12), z: axis(14) },
      fluid: { viscosity: 0.05 },
      boundaries: { left: { type: 'pressure', p: 1 }, right: { type: 'pressure' } },
    });
    expect(quantities.maxSpeed / quantities['right.flowRate']).toBeCloseTo(2.0963, 2);
  });

  it('passes as much heat out of a cube as into it', () => {
    const side = axis(14, { cluster: { at: 'both', ratio: 4 } });
    const { quantities } = simulate({
      grid: { x: side, y: side, z: side },
      fluid: { viscosity: 0.71 },
      scalars: { T: { diffusivity: 1, buoyancy: [0, 0, 0.71e4] } },
      boundaries: { bottom: { T: 1 }, top: { T: 0 } },
    });
    expect(quantities['bottom.T.flux']).toBeGreaterThan(2);
    expect(quantities['top.T.flux']).toBeCloseTo(-quantities['bottom.T.flux'], 6);
  });

  it('reaches the same answer sooner from a frame on another grid', () => {
    const start = simulate('cavity', ['parameters.n=27']).frame;
    const [cold, warm] = [{}, { start }].map((options) =>
      simulate('cavity', ['parameters.n=32'], options),
    );
    expect(gap(cold.frame.fields.u, warm.frame.fields.u)).toBeLessThan(1e-7);
    expect(warm.steps).toBeLessThan(cold.steps);
  });
});
