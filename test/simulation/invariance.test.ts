import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { axis, gap, largest, rearranged, ring, simulate } from '../support/flows.ts';

describe('the answer does not depend on', () => {
  it('which axis is which, on 37 x 22 unequal cells', () => {
    const long = axis(37, { range: [0, 1.3], cluster: 'start' });
    const short = axis(22, { cluster: 'both' });
    const fluid = { viscosity: 0.01 };
    const { frame } = simulate({
      grid: { x: long, y: short },
      fluid,
      boundaries: { top: { u: 1 } },
    });
    const swapped = simulate({
      grid: { x: short, y: long },
      fluid,
      boundaries: { right: { v: 1 } },
    });
    for (const [name, other] of ['uv', 'vu', 'pp']) {
      const transposed = rearranged(swapped.frame, other, [38, 23], (i, j) => [j, i]);
      expect(gap(frame.fields[name], transposed)).toBeLessThan(1e-7 * largest(transposed));
    }
  });

  const cavity = (length, density, speed, end) => ({
    grid: {
      x: axis(18, { range: [5 * length, 6 * length], cluster: 'both' }),
      y: axis(15, { range: [0, length] }),
    },
    fluid: { density, viscosity: (density * speed * length) / 200 },
    boundaries: { top: { u: speed } },
    ...(end && { time: { end: (end * length) / speed } }),
  });

  it.each([
    ['steady', undefined, 1e-8],
    ['in time', 0.5, 1e-4],
  ])('the units, %s, and nor does the work', (_, end, tolerance) => {
    const plain = simulate(cavity(1, 1, 1, end));
    const expectSame = (length, density, speed) => {
      const { frame, work } = simulate(cavity(length, density, speed, end));
      const { u, p } = plain.frame.fields;
      expect(
        gap(
          u,
          frame.fields.u.map((value) => value / speed),
        ),
      ).toBeLessThan(tolerance);
      expect(
        gap(
          p,
          frame.fields.p.map((value) => value / density / speed ** 2),
        ),
      ).toBeLessThan(100 * tolerance);
      expect(Math.abs(work.residuals / plain.work.residuals - 1)).toBeLessThan(0.1);
    };
    expectSame(1e-3, 998, 0.2);
    const unit = fc.integer({ min: -8, max: 8 }).map((power) => 7 ** power);
    fc.assert(fc.property(unit, unit, unit, expectSame), { seed: 4, numRuns: 5 });
  });

  it.each([31, 32])('where a periodic axis of %d cells starts', (n) => {
    const [first, shifted] = [0, 5].map((cells) => {
      const x = `(x + ${cells}/${n})`;
      return simulate({
        grid: { x: ring(n), y: axis(10) },
        fluid: { viscosity: 0.01 },
        boundaries: { top: { u: `1 + sin(2*pi*${x})` } },
        force: [0, `exp(cos(2*pi*${x}))*y`],
        // The default is judged from samples of the data, which the shift moves.
        numerics: { beta: 4, tolerance: 1e-9 },
        time: { end: 0.2, step: 0.02 },
      }).frame;
    });
    for (const name of 'uvp') {
      const moved = rearranged(first, name, [n + 1, 11], (i, j) => [(i + 5) % n, j]);
      expect(gap(moved, shifted.fields[name])).toBeLessThan(1e-7);
    }
  });

  it('the zero of temperature, and nor does the work', () => {
    const [celsius, kelvin] = [0, 295].map((cold) =>
      simulate({
        grid: {
          x: axis(21, { range: [0, 0.05], cluster: 'both' }),
          y: axis(19, { range: [0, 0.05], cluster: 'both' }),
        },
        fluid: { density: 1.18, viscosity: 1.85e-5 },
        scalars: { T: { diffusivity: 2.21e-5, buoyancy: [0, 9.81 / 300] } },
        boundaries: { left: { T: cold + 10 }, right: { T: cold } },
      }),
    );
    expect(kelvin.quantities['left.T.nusselt']).toBeCloseTo(
      celsius.quantities['left.T.nusselt'],
      6,
    );
    expect(kelvin.work.residuals).toBeLessThan(1.25 * celsius.work.residuals);
  });

  it.each([undefined, 0.3])('an earlier run in the process, to the bit (end %s)', (end) => {
    const first = simulate(cavity(1, 1, 1, end));
    simulate('couette');
    expect(simulate(cavity(1, 1, 1, end)).frame).toEqual(first.frame);
  });
});
