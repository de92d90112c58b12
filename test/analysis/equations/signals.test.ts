import { expect, test } from 'vitest';
import { discoverDynamics } from '../../../src/analysis/equations/signals.ts';
import { seededRandom } from '../../../src/linalg/random.ts';

/** A Stuart-Landau transient: r' = (0.1 - 0.1 r^2) r, turning at the rate 1. */
function transient(noise) {
  const { normal, uniform } = seededRandom(1);
  const times = Array.from({ length: 1200 }, (_, i) => (i + 0.3 * uniform()) / 15);
  const part = (wave) =>
    times.map((t) => wave(t) / Math.sqrt(1 + 400 * Math.exp(-0.2 * t)) + noise * normal());
  return { times, signals: { x: part(Math.cos), y: part(Math.sin) } };
}

test.each([
  [0, 4],
  [0.002, 2],
])('uneven samples with noise %d give exactly the true terms', (noise, digits) => {
  const { times, signals } = transient(noise);
  signals.x[500] = NaN;
  const [{ terms }] = discoverDynamics(times, signals).equations;
  expect(terms.map(({ name, powers, coefficient }) => [name, powers, coefficient])).toEqual([
    ['x', [1, 0], expect.closeTo(0.1, digits)],
    ['y', [0, 1], expect.closeTo(-1, digits)],
    ['x^3', [3, 0], expect.closeTo(-0.1, digits)],
    ['x*y^2', [1, 2], expect.closeTo(-0.1, digits)],
  ]);
});

test('noise has no terms, a constant none to find, and twins are named', () => {
  const { normal } = seededRandom(2);
  const times = Array.from({ length: 200 }, (_, i) => i / 50);
  const decay = times.map((t) => Math.exp(-t));
  const signals = {
    a: decay,
    twin: decay.map((a) => 2 * a),
    noise: times.map(normal),
    still: times.map(() => 0),
  };
  const [a, , noise, still] = discoverDynamics(times, signals, { degree: 1 }).equations;
  expect(a.rivals).toEqual([['a', 'twin']]);
  expect(noise).toMatchObject({ terms: [], residual: 1 });
  expect(still).toMatchObject({ terms: [], residual: 0 });
});

test('unusable signals are refused', () => {
  const times = Array.from({ length: 30 }, (_, i) => i);
  expect(() => discoverDynamics([0, 1, 2], { x: [1, 2, 3] })).toThrow(/too few/);
  expect(() => discoverDynamics(times.with(7, 6), { x: times })).toThrow(/increase/);
  expect(() => discoverDynamics(times, { x: [1] })).toThrow(/30 values/);
  expect(() => discoverDynamics(times, { x: times, y: times }, { degree: 20 })).toThrow(/limit/);
});
