import fc from 'fast-check';
import { expect, it } from 'vitest';
import { measureDrops, trackDrops } from '../../src/analysis/drops/drops.ts';
import { frameOn } from '../support/frames.ts';

const axis = (cells, periodic = false, length = 1) => ({ range: [0, length], cells, periodic });
const profile = (distance, width) => (1 - Math.tanh(distance / width)) / 2;
const around = (x, centre) => x - centre - Math.round(x - centre);
const near = (values, digits) => values.map((value) => expect.closeTo(value, digits));

it('measures a turned ellipse anywhere in a periodic square', () => {
  const place = fc.integer({ min: 0, max: 99 }).map((k) => k / 100);
  const property = fc.property(place, place, place, (cx, cy, turn) => {
    const [cos, sin] = [Math.cos(Math.PI * turn), Math.sin(Math.PI * turn)];
    const phase = (x, y) => {
      const [dx, dy] = [around(x, cx), around(y, cy)];
      return profile(
        0.2 * (Math.hypot((cos * dx + sin * dy) / 0.3, (cos * dy - sin * dx) / 0.15) - 1),
        0.015,
      );
    };
    const drops = measureDrops(frameOn([axis(64, true), axis(61, true)], { phase }));
    expect(drops).toHaveLength(1);
    const [{ centre, centroid, radius, deformation, endless }] = drops;
    expect([radius, deformation]).toEqual(near([0.3, 1 / 3], 2.7));
    // Two tips fix the circle, and each is known only on the nearest grid line.
    expect(Math.hypot(around(centre[0], cx), around(centre[1], cy))).toBeLessThan(0.5 / 61);
    expect([around(centroid[0], cx), around(centroid[1], cy)]).toEqual(near([0, 0], 4));
    expect(endless).toBe(false);
  });
  fc.assert(property, { seed: 1, numRuns: 10, examples: [[0, 0, 0]] });
});

it('shares the integral of the phase between drops, in SI units on a stretched grid', () => {
  const [mm, width] = [1e-3, 0.02];
  const disc = (x, y, cx, radius) => profile(Math.hypot(x / mm - cx, y / mm - 0.5) - radius, width);
  const frame = frameOn(
    [{ ...axis(120, false, 2 * mm), cluster: { at: 'both', ratio: 2 } }, axis(64, false, mm)],
    {
      phase: (x, y) => disc(x, y, 0.5, 0.2) + disc(x, y, 1.3, 0.3),
    },
  );
  const drops = measureDrops(frame);
  // The profile adds pi^3 width^2 / 12 to the area within its middle contour.
  const areas = [0.3, 0.2].map(
    (radius) => Math.PI * radius ** 2 + (Math.PI ** 3 * width ** 2) / 12,
  );
  expect(drops.map(({ volume }) => volume / mm ** 2)).toEqual(near(areas, 4));
  expect(drops.map(({ radius }) => radius / mm)).toEqual(near([0.3, 0.2], 3));
  expect(drops[0].deformation).toBeLessThan(1e-3);
});

it('joins a spheroid across the corner of a periodic box', () => {
  const phase = (x, y, z) =>
    profile(
      0.25 * (Math.hypot(around(x, 0.05) / 0.35, around(y, 0.9) / 0.25, around(z, 0) / 0.25) - 1),
      0.025,
    );
  const drops = measureDrops(frameOn([axis(32, true), axis(32, true), axis(32, true)], { phase }));
  expect(drops).toHaveLength(1);
  const [{ centre, radius, deformation, volume }] = drops;
  expect([radius, deformation]).toEqual(near([0.35, 1 / 6], 2.5));
  expect(Math.hypot(centre[0] - 0.05, centre[1] - 0.9, around(centre[2], 0))).toBeLessThan(
    0.5 / 32,
  );
  expect(volume / ((4 / 3) * Math.PI * 0.35 * 0.25 ** 2)).toBeCloseTo(
    1 + (Math.PI * 0.1) ** 2 / 4,
    2,
  );
});

it('knows half a drop on a wall, an endless layer, the other fluid and an empty frame', () => {
  const grid = [axis(40, true), axis(40)];
  const half = frameOn(grid, { phase: (x, y) => profile(Math.hypot(x - 0.5, y) - 0.31, 0.03) });
  expect(measureDrops(half)).toMatchObject([
    { touchesBoundary: true, radius: expect.closeTo(0.31, 3), deformation: expect.closeTo(0, 2) },
  ]);
  expect(measureDrops(half, { invert: true })).toMatchObject([
    { endless: true, radius: Number.NaN },
  ]);
  expect(measureDrops(frameOn(grid, { phase: () => 0.2 }))).toEqual([]);
  expect(measureDrops(frameOn(grid, { phase: () => 1 }))[0].volume).toBeCloseTo(1, 12);
});

it('leaves a dissolved cloud out of the volume of a drop', () => {
  const disc = (x, y, cx) => profile(Math.hypot(x - cx, y - 0.5) - 0.12, 0.02);
  const [alone, beside] = [0, 0.4].map((cloud) =>
    measureDrops(
      frameOn([axis(64), axis(64)], {
        phase: (x, y) => disc(x, y, 0.25) + cloud * disc(x, y, 0.75),
      }),
    ),
  );
  expect(beside[0].volume / alone[0].volume).toBeCloseTo(1, 2);
});

it('keeps numbers across a periodic side, and gives a new drop a new one', () => {
  const at = (x) => ({ centroid: [x, 0.5], equivalentRadius: 0.1 });
  const grid = frameOn([axis(8, true), axis(8)], {});
  expect(
    trackDrops(grid, [
      [at(0.95), at(0.4)],
      [at(0.45), at(0.7), at(0.02)],
    ]),
  ).toEqual([
    [1, 2],
    [2, 3, 1],
  ]);
});

it('refuses a missing field, and one that is no fraction', () => {
  const frame = frameOn([axis(8), axis(8)], { T: () => 300 });
  expect(() => measureDrops(frame)).toThrow(/no field "phase", only T/);
  expect(() => measureDrops(frame, { field: 'T' })).toThrow(/holds 300/);
});
