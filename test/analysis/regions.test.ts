import { expect, it } from 'vitest';
import { findRegions } from '../../src/analysis/regions/regions.ts';
import { rowOf } from '../../src/linalg/dense/matrix.ts';
import { frameOn } from '../support/frames.ts';

const { sin, cos, PI } = Math;
const axis = (length, periodic = false) => ({ range: [0, length], cells: 12 * length, periodic });

/** Square cells of side 1, whose walls lie at x = shift and move at the given speed. */
const cells = (shift, speed = 0) => ({
  u: (x, y) => speed + sin(PI * (x - shift)) * cos(PI * y),
  v: (x, y) => -cos(PI * (x - shift)) * sin(PI * y),
});

/** The share of tracers whose region is the commonest in their cell, if those regions differ. */
function agreement({ labels, starts }, cellOf) {
  const tallies = new Map();
  labels.forEach((label, i) => {
    const key = `${cellOf(...rowOf(starts, i))} ${label}`;
    tallies.set(key, (tallies.get(key) ?? 0) + 1);
  });
  const best = [...tallies].sort((a, b) => b[1] - a[1]).slice(0, Math.max(...labels) + 1);
  return best.reduce((sum, [, count]) => sum + count, 0) / labels.length;
}

it('counts three cells by itself', () => {
  const found = findRegions(frameOn([axis(3), axis(1)], cells(0)), { tracers: 600 });
  expect(found.regions.map(({ share }) => share)).toEqual(
    [1, 1, 1].map(() => expect.closeTo(1 / 3, 1.5)),
  );
  expect(agreement(found, (x) => Math.floor(x))).toBeGreaterThan(0.97);
  expect(found.lost).toBe(0);
  expect(rowOf(found.memberships, 7).reduce((a, b) => a + b)).toBeCloseTo(1, 12);
});

it('follows cells that travel through a periodic side', () => {
  const frames = Array.from({ length: 41 }, (_, k) =>
    frameOn([axis(2, true), axis(1)], cells(0.3 + k / 10, 0.4), k / 4),
  );
  const found = findRegions(frames, { count: 2, tracers: 400 });
  expect(agreement(found, (x) => sin(PI * (x - 0.3)) > 0)).toBeGreaterThan(0.95);
  expect(found.regions.map(({ centroid }) => centroid[0]).sort()).toEqual(
    [0.8, 1.8].map((x) => expect.closeTo(x, 1)),
  );
});

it('separates two rolls in three dimensions, and seeds no body', () => {
  const fields = {
    ...cells(0),
    w: (x, y) => sin(PI * x) * sin(PI * y),
    solid: (x, y) => Number(Math.hypot(x - 0.5, y - 0.5) < 0.2),
  };
  const found = findRegions(frameOn([axis(2), axis(1), axis(1, true)], fields), {
    count: 2,
    tracers: 700,
    duration: 8,
  });
  expect(agreement(found, (x) => x < 1)).toBeGreaterThan(0.95);
  expect(found.map.fields.region.filter(Number.isNaN).length).toBeGreaterThan(20);
});

it('counts the tracers that an open side lets out', () => {
  const stream = frameOn([axis(1), axis(1)], { u: () => 1, v: () => 0 });
  expect(findRegions(stream, { count: 2, tracers: 100, duration: 0.5 }).lost).toBeCloseTo(0.5, 10);
});

it('refuses rest, too few tracers and frames out of order', () => {
  const frame = frameOn([axis(2), axis(1)], cells(0));
  expect(() =>
    findRegions(frameOn([axis(1), axis(1)], { u: () => 0, v: () => 0 }), { tracers: 100 }),
  ).toThrow(/at rest/);
  expect(() => findRegions(frame, { tracers: 20 })).toThrow(/tracers start in the fluid/);
  expect(() => findRegions([frame, frame])).toThrow(/do not increase/);
});
