import fc from 'fast-check';
import { expect, test } from 'vitest';
import { armijoSearch, goldsteinSearch, wolfeSearch } from '../../src/optimize/line-search.ts';

const parabola = (least) => ({
  value: least ** 2,
  slope: -2 * least,
  valueAt: (t) => (t - least) ** 2,
  slopeAt: (t) => 2 * (t - least),
});

test('on a parabola of any scale, each rule gives a step within its own interval', () => {
  const property = fc.property(fc.double({ min: -6, max: 6, noNaN: true }), (power) => {
    const least = 10 ** power;
    const share = (search) => search(parabola(least), { decrease: 0.2 }).step / least;
    expect(share(armijoSearch)).toBeGreaterThanOrEqual(Math.min(0.799, 1 / least));
    expect(share(goldsteinSearch)).toBeGreaterThan(0.399);
    expect(share(wolfeSearch)).toBeGreaterThan(0.099);
    expect(Math.max(...[armijoSearch, goldsteinSearch, wolfeSearch].map(share))).toBeLessThan(
      1.601,
    );
  });
  fc.assert(property, { seed: 1 });
});

test('NaN shortens a step, and a line with no acceptable step gives null', () => {
  const line = { ...parabola(1), valueAt: (t) => (t > 0.3 ? NaN : (t - 1) ** 2) };
  expect(armijoSearch(line).step).toBe(0.25);
  expect(armijoSearch({ ...line, valueAt: () => NaN })).toBeNull();
  expect(wolfeSearch({ value: 0, slope: -1, valueAt: (t) => -t, slopeAt: () => -1 })).toBeNull();
});
