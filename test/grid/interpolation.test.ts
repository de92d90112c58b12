import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { axisNodes } from '../../src/grid/axis.ts';
import {
  applyStencil,
  resample,
  sampleLine,
  samplePoint,
  stencil,
} from '../../src/grid/interpolation.ts';
import { frameOn } from '../support/frames.ts';

const stretched = (cells, periodic = false) => ({
  range: [-1, 2],
  cells,
  periodic,
  cluster: { at: 'both', ratio: 3 },
});

describe('stencil', () => {
  it('is exact for a quintic and its slope, up to the ends', () => {
    fc.assert(
      fc.property(
        fc.integer({ min: 5, max: 40 }),
        fc.double({ min: -1, max: 2, noNaN: true }),
        (cells, x) => {
          const nodes = axisNodes(stretched(cells));
          const values = nodes.map((s) => s ** 5 - s * s);
          const slope = stencil(nodes, false, x, { derivative: true });
          expect(applyStencil(stencil(nodes, false, x), values)).toBeCloseTo(x ** 5 - x * x, 10);
          expect(applyStencil(slope, values)).toBeCloseTo(5 * x ** 4 - 2 * x, 9);
        },
      ),
      { seed: 1 },
    );
  });

  it('takes a node alone, and the first node for the far end of a period', () => {
    const nodes = axisNodes(stretched(9));
    expect(stencil(nodes, false, nodes[4])).toEqual({ indices: [4], weights: [1] });
    expect(stencil(nodes, true, 2)).toEqual({ indices: [0], weights: [1] });
  });

  it('has order 6 across the seam of a periodic axis', () => {
    const wave = (x) => Math.sin((2 * Math.PI * x) / 3 + 1);
    const error = (cells) => {
      const nodes = axisNodes(stretched(cells, true));
      const values = nodes.map(wave);
      const points = Array.from({ length: 500 }, (_, i) => -4 + i / 61);
      return Math.max(
        ...points.map((x) => Math.abs(applyStencil(stencil(nodes, true, x), values) - wave(x))),
      );
    };
    expect(Math.log2(error(31) / error(62))).toBeGreaterThan(5.7);
  });

  it('shrinks on a tiny axis, and can be linear', () => {
    expect(applyStencil(stencil([0, 1, 3], false, 2), [0, 1, 9])).toBeCloseTo(4, 14);
    expect(applyStencil(stencil([0, 1, 3], false, 2, { points: 2 }), [0, 1, 9])).toBe(5);
  });
});

describe('a frame', () => {
  const f = (x, y, z) => x ** 3 * y + 10 * y * z * z - z ** 5;
  const frame = frameOn([stretched(7), stretched(9), stretched(6)], { f });

  it('is sampled along a line', () => {
    const { points, fields } = sampleLine(frame, [-1, 2, 0.3], [2, -0.7, 1.1], 7);
    expect(points.at(-1)).toEqual([2, -0.7, 1.1]);
    for (const [i, point] of points.entries()) expect(fields.f[i]).toBeCloseTo(f(...point), 11);
  });

  it('is resampled onto another grid, and unchanged on its own', () => {
    const other = frameOn([stretched(11), stretched(4), stretched(5)], { f });
    const { fields } = resample(frame, other.coordinates);
    for (const [i, value] of other.fields.f.entries()) expect(fields.f[i]).toBeCloseTo(value, 11);
    expect(resample(frame, frame.coordinates).fields.f).toEqual(frame.fields.f);
  });

  it('refuses a point outside, or with the wrong number of coordinates', () => {
    expect(() => samplePoint(frame, [0, 2.1, 0])).toThrow('Keep y between -1 and 2');
    expect(() => samplePoint(frame, [0, 0])).toThrow('Give 3 numbers');
  });
});

describe('pressure near a corner', () => {
  const axes = [0, 1].map(() => ({ range: [0, 1], cells: 10 }));
  const lid = (speed) => (x, y) => (y === 1 && x > 0 && x < 1 ? speed(x) : 0);

  it("does not feel a lid's singular node beyond its own cell", () => {
    const p = (x, y) => (x === 1 && y === 1 ? 30 : x + y);
    const frame = frameOn(axes, { u: lid(() => 1), v: () => 0, p });
    expect(samplePoint(frame, [0.85, 0.96]).p).toBeCloseTo(1.81, 12);
  });

  it('keeps its order where the lid comes smoothly to rest', () => {
    const frame = frameOn(axes, { u: lid((x) => x * (1 - x)), v: () => 0, p: (x) => x ** 4 });
    expect(samplePoint(frame, [0.85, 0.96]).p).toBeCloseTo(0.85 ** 4, 12);
  });
});
