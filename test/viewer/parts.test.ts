import { expect, it } from 'vitest';
import { FrameStore } from '../../src/viewer/live/frame-store.ts';
import { isosurface } from '../../src/viewer/views/isosurface.ts';
import { frameOn } from '../support/frames.ts';

it('finds a closed sphere of the right volume on a stretched grid', () => {
  const axes = [30, 33, 28].map((cells) => ({
    range: [-1, 1],
    cells,
    cluster: { at: 0.2, ratio: 2 },
  }));
  const { fields } = frameOn(axes, {
    r: Math.hypot,
    x: (x) => x,
    y: (_, y) => y,
    z: (_x, _y, z) => z,
  });
  const { triangles, sample } = isosurface([31, 34, 29], fields.r, 0.7);
  const [x, y, z] = [fields.x, fields.y, fields.z].map((field) => sample((node) => field[node]));
  let volume = 0;
  for (let k = 0; k < triangles.length; k += 3) {
    const [a, b, c] = triangles.subarray(k, k + 3);
    volume +=
      (x[a] * (y[b] * z[c] - y[c] * z[b]) +
        x[b] * (y[c] * z[a] - y[a] * z[c]) +
        x[c] * (y[a] * z[b] - y[b] * z[a])) /
      6;
  }
  expect(Math.abs(volume) / ((4 / 3) * Math.PI * 0.7 ** 3)).toBeCloseTo(1, 1.6);
  // Euler's formula, with three halves of an edge to each triangle.
  expect(x.length - triangles.length / 6).toBe(2);
});

it('thins the frames of a long live solve evenly, and keeps the latest', () => {
  const store = new FrameStore(5 * 80);
  for (let time = 0; time <= 18; time++)
    store.add({ time, fields: { p: new Float64Array(10) } }, true);
  store.add({ time: 18.5, fields: { p: new Float64Array(10) } }, false);
  expect(store.frames.map((frame) => frame.time)).toEqual([0, 4, 8, 12, 16, 18.5]);
});
