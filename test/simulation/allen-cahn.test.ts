import { describe, expect, it } from 'vitest';
import { axis, flow, largest, square } from '../support/two-fluids.ts';

const slip = { type: 'slip' };

/** A quarter of a circle, or an eighth of a sphere, between mirrors. */
const corner = (cells: number, dimensions: number, phase, end: number) => ({
  grid: { ...square(cells), ...(dimensions > 2 && { z: axis(1, cells) }) },
  fluid: { density: 2, viscosity: 0.2 },
  phase: {
    model: 'allen-cahn',
    region: `hypot(x, y${dimensions > 2 ? ', z' : ''}) - 0.55`,
    ...phase,
  },
  boundaries: { left: slip, bottom: slip, ...(dimensions > 2 && { back: slip }) },
  time: { end },
});

describe('the Allen-Cahn model', () => {
  it("holds Laplace's jump in a physical pressure, with no spike and no currents", () => {
    const { at, frame, last, drift } = flow(
      corner(24, 2, { surfaceTension: 3, mobility: 0.1 }, 0.5),
    );
    const jump = at('p', [0, 0]) - at('p', [0.9, 0.9]);
    expect(Math.abs(jump / (3 / 0.55) - 1)).toBeLessThan(0.01);
    expect(Math.max(...frame.fields.p) - Math.min(...frame.fields.p)).toBeLessThan(1.02 * jump);
    expect((last.maxSpeed * 0.2) / 3).toBeLessThan(1e-4);
    expect(drift).toBeLessThan(1e-10);
  });

  it('holds twice that jump in a sphere', () => {
    const { at, drift } = flow(corner(16, 3, { surfaceTension: 3, mobility: 0.3 }, 0.1));
    const jump = at('p', [0, 0, 0]) - at('p', [0.9, 0.9, 0.9]);
    expect(Math.abs(jump / (6 / 0.55) - 1)).toBeLessThan(0.03);
    expect(drift).toBeLessThan(1e-10);
  });

  it('shrinks a drop by its curvature without the multiplier', () => {
    const { rows, last } = flow(corner(24, 2, { mobility: 0.1, conserveVolume: false }, 0.6));
    const rate = (4 * (rows[8].volume - last.volume)) / (last.time - rows[8].time);
    expect(Math.abs(rate / (2 * Math.PI * 0.1) - 1)).toBeLessThan(0.02);
  });

  it('is second order in time, for a profile that the filter leaves alone', () => {
    const [coarse, middle, fine] = [0.02, 0.01, 0.005].map(
      (step) =>
        flow({
          ...corner(
            12,
            2,
            { surfaceTension: 0.2, mobility: 0.05, width: 0.15, region: 'hypot(x, 1.4*y) - 0.6' },
            1,
          ),
          numerics: { tolerance: 1e-5 },
          time: { end: 0.2, step },
        }).frame.fields.phase,
    );
    const apart = (a, b) => largest(a.map((value, node) => value - b[node]));
    expect(Math.log2(apart(coarse, middle) / apart(middle, fine))).toBeGreaterThan(1.8);
  });

  it('lifts a slightly light bubble as the conservative model does', () => {
    const [boussinesq, full] = ['allen-cahn', 'conservative'].map(
      (model) =>
        flow({
          grid: { x: axis(0.5, 16), y: axis(1, 32) },
          phase: {
            model,
            density: 0.99,
            surfaceTension: 0.01,
            region: 'hypot(x, y - 0.45) - 0.25',
          },
          boundaries: { left: slip },
          gravity: [0, -100],
          time: { end: 0.3 },
        }).last.velocityY,
    );
    expect(Math.abs(boussinesq / full - 1)).toBeLessThan(0.05);
  });

  it.each([
    ['wall', 0.01],
    ['outflow', 0],
  ])('keeps a pool still, with its whole weight, by a side of type %s', (type, surfaceTension) => {
    const { column, at } = flow({
      grid: { x: axis(0.5, 8), y: axis(1, 20) },
      phase: { model: 'allen-cahn', density: 1.1, surfaceTension, region: 'y - 0.43' },
      boundaries: { right: { type } },
      gravity: [0, -10],
    });
    expect(largest(column('maxSpeed'))).toBeLessThan(1e-4);
    expect(at('p', [0.2, 0]) - at('p', [0.2, 1])).toBeCloseTo(10.43, 2);
  });
});
