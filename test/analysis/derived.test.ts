import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { derivative, deriveField, fieldNames } from '../../src/analysis/derived.ts';
import { frameOn } from '../support/frames.ts';

const { sin, cos, exp, PI } = Math;
const gap = (a, b) => a.reduce((most, value, n) => Math.max(most, Math.abs(value - b[n])), 0);

describe('derived fields', () => {
  it('are of fourth order up to the walls of a stretched grid', () => {
    const error = (cells) => {
      const axes = [
        { range: [0, 1], cells, cluster: { at: 'both' } },
        { range: [-1, 1], cells: cells + 3, cluster: { at: 'start' } },
      ];
      const u = (x, y) => sin(3 * x) * exp(y);
      const v = (x, y) => cos(2 * x + y);
      const curl = (x, y) => -2 * sin(2 * x + y) - u(x, y);
      const frame = frameOn(axes, { u, v, curl });
      return gap(deriveField(frame, 'vorticity'), frame.fields.curl);
    };
    expect(Math.log2(error(64) / error(128))).toBeGreaterThan(3.7);
  });

  it('are of sixth order round a periodic axis, at its repeated node too', () => {
    const error = (cells) => {
      const axes = [
        { range: [0, 1], cells: 8 },
        { range: [1, 1 + 2 * PI], cells, periodic: true, cluster: { at: 3, ratio: 2 } },
      ];
      const frame = frameOn(axes, { f: (_, y) => sin(y), slope: (_, y) => cos(y) });
      return gap(derivative(frame, frame.fields.f, 1), frame.fields.slope);
    };
    expect(Math.log2(error(32) / error(64))).toBeGreaterThan(5.5);
  });

  it('follow their definitions in any linear 3D flow', () => {
    const entries = fc.array(fc.double({ min: -3, max: 3, noNaN: true }), {
      minLength: 9,
      maxLength: 9,
    });
    const axes = [8, 9, 10].map((cells) => ({ range: [0, 1], cells, cluster: { at: 'end' } }));
    const property = fc.property(entries, (g) => {
      const row = (i) => (x, y, z) => g[3 * i] * x + g[3 * i + 1] * y + g[3 * i + 2] * z;
      const frame = frameOn(axes, { u: row(0), v: row(1), w: row(2) });
      const squares = (sign) =>
        g.reduce(
          (sum, a, k) => sum + ((a + sign * g[3 * (k % 3) + Math.floor(k / 3)]) / 2) ** 2,
          0,
        );
      const curl = [g[7] - g[5], g[2] - g[6], g[3] - g[1]];
      const expected = {
        Q: (squares(-1) - squares(1)) / 2,
        divergence: g[0] + g[4] + g[8],
        vorticity: Math.hypot(...curl),
        'vorticity-x': curl[0],
        'vorticity-y': curl[1],
        'vorticity-z': curl[2],
      };
      for (const [name, value] of Object.entries(expected)) {
        const field = deriveField(frame, name);
        expect(
          gap(
            field,
            field.map(() => value),
          ),
        ).toBeLessThan(1e-10);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 10 });
  });

  it('go by their usual names, after those that a frame stores', () => {
    const axes = [0, 1].map(() => ({ range: [0, 1], cells: 8 }));
    const frame = frameOn(axes, { u: () => 3, v: () => 4, p: () => 7, q: () => 9 });
    const first = (name) => deriveField(frame, name)[0];
    expect(['Speed', 'pressure', 'q', 'Q', 'stream function'].map(first)).toEqual([5, 7, 9, 0, 0]);
    expect(() => first('constructor')).toThrow(/no field "constructor".*speed, vorticity/);
    expect(fieldNames(frameOn(axes, { T: () => 1 }))).toEqual(['T']);
  });
});
