import fc from 'fast-check';
import { expect, it } from 'vitest';
import { range } from '../../bench/reproduce/papers/planted.ts';
import { findPeaks } from '../../src/analysis/spectrum/peaks.ts';
import { fitSharedPeaks } from '../../src/analysis/spectrum/shared-peaks.ts';
import { seededRandom } from '../../src/linalg/random.ts';

const wave = (frequency, t, phase = 0) => Math.cos(2 * Math.PI * frequency * t + phase);
const signalOf = (times, formula) => ({ times, values: times.map(formula) });
const evenly = (count, step) => range(count).map((k) => k * step);
const randomly = (count, seed) =>
  range(count)
    .map(seededRandom(seed).uniform)
    .sort((a, b) => a - b);

it('finds a damped oscillation on a trend, in any units', () => {
  const hundredths = (min, max) => fc.integer({ min, max }).map((n) => n / 100);
  const unit = fc.constantFrom(1e-9, 1, 1e9);
  const property = fc.property(
    hundredths(20, 450),
    hundredths(-50, 20),
    unit,
    unit,
    (frequency, rate, size, second) => {
      const times = evenly(100, 0.1);
      const values = times.map(
        (t) => size * (50 + t / 9 + Math.exp(rate * t) * wave(frequency, t, 1)),
      );
      const { peaks } = findPeaks({ times: times.map((t) => t * second), values });
      expect(peaks).toHaveLength(1);
      expect(peaks[0].frequency * second).toBeCloseTo(frequency, 6);
      expect(peaks[0].growthRate * second).toBeCloseTo(rate, 6);
      expect(peaks[0].phase).toBeCloseTo(1, 5);
    },
  );
  fc.assert(property, { seed: 1, numRuns: 30 });
});

const TONES = [
  [11.3, 2],
  [97.6, 1.6],
  [40.2, 1.3],
  [63.9, 1],
  [120.4, 0.7],
];
const chord = (t) =>
  TONES.reduce((sum, [frequency, size], k) => sum + size * wave(frequency, t, k), 0);
function expectChord({ peaks }, digits) {
  expect(peaks.map((peak) => [peak.frequency, peak.amplitude])).toEqual(
    TONES.map((tone) => tone.map((figure) => expect.closeTo(figure, digits))),
  );
}

it.each([1, 2, 3, 4])(
  'finds five tones in 80 random samples, beyond their mean rate (%i)',
  (seed) => {
    expectChord(findPeaks(signalOf(randomly(80, seed), chord), { count: 8 }), 6);
  },
);

it('draws no false companions of a tone', () => {
  const times = evenly(400, 0.05).map((t) => t + 0.1 * Math.sin(2 * Math.PI * t));
  const { frequencies, amplitudes } = findPeaks(signalOf(times, (t) => wave(0.5, t)));
  expect(Math.max(...amplitudes)).toBeCloseTo(1, 2);
  expect(Math.max(...amplitudes.filter((_, k) => frequencies[k] > 1))).toBeLessThan(1e-3);
});

it('discounts spikes', () => {
  const spiky = signalOf(randomly(160, 1), (t, i) => chord(t) + (i % 20 === 7 ? 40 : 0));
  expectChord(findPeaks(spiky, { robust: true }), 4);
});

it('finds tones in a long noisy record with gaps', () => {
  const { normal } = seededRandom(1);
  const found = findPeaks(
    signalOf(evenly(30000, 1 / 30000), (t) =>
      t > 0.4 && t < 0.5 ? Number.NaN : chord(t) + normal(),
    ),
    { count: 8 },
  );
  expectChord(found, 1);
  expect(found.warnings).toEqual([expect.stringContaining('missing')]);
});

it.each([30, 100, 1000])('finds nothing in %i samples of noise', (count) => {
  for (const seed of range(5)) {
    expect(findPeaks(signalOf(range(count), seededRandom(seed).normal)).peaks).toEqual([]);
  }
});

it('skips a start-up', () => {
  const lift = signalOf(evenly(1500, 0.1), (t) => {
    const spread = 1 + 1e-4 * Math.expm1(0.2 * t);
    return (
      0.01 * Math.sqrt(Math.exp(0.2 * t) / spread) * wave(1, 0.125 * t + 0.2 * Math.log(spread))
    );
  });
  const { peaks, from } = findPeaks(lift, { skipStartUp: true });
  expect(from).toBeGreaterThan(50);
  expect(peaks[0].frequency).toBeCloseTo(0.165, 4);
  expect(peaks[0].amplitude).toBeCloseTo(1, 2);
});

it('fits peaks that a sweep shares', () => {
  const spectra = [1, 2, 3].map((k) =>
    findPeaks(signalOf(evenly(400, 0.1), (t) => k * wave(0.5, t) + wave(1.5, t) / k)),
  );
  const { peaks, status } = fitSharedPeaks(spectra);
  expect(status).toBe('converged');
  expect(peaks.map((peak) => peak.frequency)).toEqual([
    expect.closeTo(0.5, 3),
    expect.closeTo(1.5, 3),
  ]);
  expect(peaks[0].heights[2] / peaks[0].heights[0]).toBeCloseTo(3, 1);
});

it('names what it cannot use', () => {
  expect(() => findPeaks(signalOf(range(5), Math.sin))).toThrow(/Too few samples/);
  expect(() => findPeaks(signalOf(range(50), () => 0.1))).toThrow(/does not change/);
  expect(() => findPeaks(signalOf(range(50).reverse(), Math.sin))).toThrow(/increasing/);
  expect(() => findPeaks({ times: range(50), values: range(49) })).toThrow(/49/);
});
