import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range, relativeError } from '../../bench/reproduce/papers/planted.ts';
import { framesOf, travellingWaves, WAVES } from '../../bench/reproduce/papers/waves.ts';
import { decomposeModes } from '../../src/analysis/modes/decompose.ts';
import { seededRandom } from '../../src/linalg/random.ts';

const { cos, sin, exp, PI } = Math;
const tenths = (count) => range(count).map((k) => k / 10);

function expectWaves({ modes }, tolerance) {
  const kept = modes.filter((mode) => mode.selected);
  expect(kept).toHaveLength(3);
  WAVES.forEach((wave, k) => {
    for (const name in wave) expect(Math.abs(kept[k][name] - wave[name])).toBeLessThan(tolerance);
  });
}

it.each([9, 40, 330])('finds planted waves in %i frames', (frames) => {
  const found = decomposeModes(travellingWaves(WAVES, { frames }), { loss: 1e-6 });
  found.modes.sort((a, b) => a.frequency - b.frequency);
  expectWaves(found, 1e-7);
  expect(found.warnings).toEqual([]);
});

it('is not biased by noise, and keeps a set number of modes', () => {
  const frames = travellingWaves(WAVES, { frames: 80, noise: 0.2 });
  // The noise is as large as the third wave, whose growth rate it scatters by 0.006.
  expectWaves(decomposeModes(frames), 0.02);
  expectWaves(decomposeModes(frames, { rank: 30, keep: 3 }), 0.02);
  const kept = decomposeModes(frames, { keep: 1 }).modes.filter((mode) => mode.selected);
  expect(kept.map((mode) => mode.frequency.toFixed(2))).toEqual(['0.70']);
});

it('finds a standing wave over any part of a period, in any units', () => {
  const hundredths = (min, max) => fc.integer({ min, max }).map((n) => n / 100);
  const unit = fc.constantFrom(1e-9, 1, 1e9);
  const property = fc.property(
    hundredths(20, 450),
    hundredths(-50, 50),
    unit,
    unit,
    (frequency, rate, size, second) => {
      const p = (_, y, t) =>
        size * (100 + y * exp((rate * t) / second) * cos((2 * PI * frequency * t) / second + 1));
      const { modes } = decomposeModes(
        framesOf(
          { p },
          tenths(20).map((t) => t * second),
          8,
        ),
      );
      expect(modes).toHaveLength(1);
      expect(modes[0].frequency * second).toBeCloseTo(frequency, 7);
      expect(modes[0].growthRate * second).toBeCloseTo(rate, 7);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 25 });
});

it('weighs by volume, and gives shapes that rebuild a frame', () => {
  const frames = framesOf({ p: (x, y, t) => 2 + y * cos(2 * PI * (x - t)) }, tenths(20), 32);
  const { pod, modes, mean } = decomposeModes(frames);
  // The mean square of y cos over the square is 1 / 6, shared by two modes.
  expect(pod.map((mode) => mode.energy)).toEqual([
    expect.closeTo(1 / 12, 4),
    expect.closeTo(1 / 12, 4),
  ]);

  const [{ real, imaginary }] = modes;
  const angle = 2 * PI * frames[3].time;
  const dynamic = mean.fields.p.map(
    (m, i) => m + real.fields.p[i] * cos(angle) - imaginary.fields.p[i] * sin(angle),
  );
  const proper = mean.fields.p.map((m, i) =>
    pod.reduce((sum, mode) => sum + mode.coefficients[3] * mode.shape.fields.p[i], m),
  );
  for (const rebuilt of [dynamic, proper])
    expect(relativeError(rebuilt, frames[3].fields.p)).toBeLessThan(1e-9);
});

it('leaves out a nonlinear start-up and whatever is inside a body', () => {
  // A Stuart-Landau wake: the frequency rises from 0.125 to 0.165 as the amplitude saturates.
  const { normal } = seededRandom(1);
  const solid = (x, y) => Number(x > 0.1 && x < 0.3 && y > 0.5);
  const u = (x, y, t) => {
    const spread = 1 + 1e-4 * Math.expm1(0.2 * t);
    const size = 0.01 * Math.sqrt(exp(0.2 * t) / spread);
    const angle = 2 * PI * (0.125 * t + 0.2 * Math.log(spread) - x);
    const wake = size * cos(angle) + size ** 2 * (0.2 * cos(2 * angle) + y) + exp(-t / 3) * y * y;
    return solid(x, y) ? 100 * normal() : wake;
  };
  const frames = framesOf({ u, v: () => 0, solid }, range(150));
  const found = decomposeModes(frames);
  expect(found.warnings).toEqual([expect.stringMatching(/start-up before time [5-8]\d /)]);
  expect(found.modes[0].frequency).toBeCloseTo(0.165, 4);
  expect(found.modes[0].growthRate).toBeCloseTo(0, 3);
  expect(
    decomposeModes(frames, { from: 0, to: 20 }).modes.some(
      (mode) => Math.abs(mode.growthRate - 0.1) < 1e-3,
    ),
  ).toBe(true);
});

it('keeps a record in which a wave merely decays', () => {
  const waves = [WAVES[0], { frequency: 1.3, growthRate: -1.5, amplitude: 3 }];
  const { modes, warnings } = decomposeModes(travellingWaves(waves, { frames: 80, noise: 0.01 }));
  expect(warnings).toEqual([]);
  expect(modes[1].growthRate).toBeCloseTo(-1.5, 2);
});

it('fills gaps, and says so', () => {
  const { uniform } = seededRandom(2);
  const frames = travellingWaves(WAVES, { frames: 60 });
  for (const { fields } of frames)
    fields.u = fields.u.map((u, i) => (i === 40 || uniform() < 0.1 ? Number.NaN : u));
  const found = decomposeModes(frames);
  expectWaves(found, 0.005);
  expect(found.warnings).toHaveLength(2);
  expect(found.pod[0].shape.fields.u[40]).toBeNaN();
});

it('finds the larger one-signed part of a single pattern', () => {
  const frames = framesOf({ p: (_, y, t) => (0.3 - y) * cos(2 * PI * t) }, tenths(10), 32);
  const { share, shape } = decomposeModes(frames, { nonnegative: true }).nonnegative;
  const part = frames[0].fields.p.map((value) => Math.max(0, -value));
  const factor = Math.max(...shape.fields.p) / Math.max(...part);
  expect(
    relativeError(
      shape.fields.p,
      part.map((value) => factor * value),
    ),
  ).toBeLessThan(1e-9);
  expect(share).toBeCloseTo(0.7 ** 3 / (0.7 ** 3 + 0.3 ** 3), 3);
});

it('drops a stray last frame, and names what it cannot use', () => {
  const at = (times, cells) => framesOf({ p: (x, _, t) => cos(2 * PI * x - t) }, times, cells);
  expect(decomposeModes(at([...range(8), 7.3])).warnings).toEqual([expect.stringContaining('7.3')]);
  expect(() => decomposeModes(at(range(4)))).toThrow(/Too few frames/);
  expect(() => decomposeModes(at(range(9)), { from: 7 })).toThrow(/Widen/);
  expect(() => decomposeModes(at([0, 1, 2, 3, 5, 6, 7, 8]))).toThrow(/uneven/);
  expect(() => decomposeModes(at(range(9).map((k) => k * k)))).toThrow(/uneven/);
  expect(() => decomposeModes(at([0, 1, 2, 2, 3, 4]))).toThrow(/increasing/);
  expect(() => decomposeModes([...at(range(5)), ...at([5], 8)])).toThrow(/9 x 9/);
  expect(() => decomposeModes(framesOf({ p: (x) => x / 3 }, range(7)))).toThrow(/do not change/);
  expect(() => decomposeModes(framesOf({ p: () => Number.NaN }, range(7)))).toThrow(/NaN/);
});
