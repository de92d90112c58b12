import { InputError } from '../../errors.ts';
import { requireLength } from '../../linalg/dense/matrix.ts';
import { seededRandom } from '../../linalg/random.ts';
import { maxNorm, median } from '../../linalg/vector.ts';
import { requireCount } from '../../optimize/loop.ts';
import { requireBetween } from '../../optimize/problem.ts';
import { indicesWithin, type TimeWindow } from '../series.ts';
import { STEADY_CHANGE, settledFrom } from '../settling.ts';
import { cleanSpectrum } from './clean-spectrum.ts';
import { OVERSAMPLING, type Samples } from './periodogram.ts';
import { findTones, type Search, sparseTones } from './search.ts';
import { amplitudeOf, fitAmplitudes, LINE_TERMS, type ToneFit, valuesAt } from './tones.ts';

/** Values at increasing times, evenly spaced or not. NaN marks a gap. */
export interface Signal {
  times: ArrayLike<number>;
  values: ArrayLike<number>;
}

export interface SpectrumOptions extends TimeWindow {
  /** The most peaks to report. Default 5. */
  count?: number;
  /** Default: half the rate of the closer samples. */
  maxFrequency?: number;
  /** Discounts spikes, by the Cauchy loss. */
  robust?: boolean;
  /** Without `from`, leaves out whatever precedes a steady oscillation. */
  skipStartUp?: boolean;
}

export interface Peak {
  /** In cycles per unit time. */
  frequency: number;
  /** The root mean square of its envelope over the record. */
  amplitude: number;
  growthRate: number;
  /** The angle of its cosine at the first time, in radians. */
  phase: number;
}

export interface Spectrum {
  /** The strongest first. */
  peaks: Peak[];
  from: number;
  to: number;
  samples: number;
  /** The root mean square of what the peaks and the trend leave, over that of the signal. */
  unexplained: number;
  frequencies: Float64Array;
  amplitudes: Float64Array;
  warnings: string[];
}

/** A signal over the unit interval, with a unit spread. */
interface Scaled {
  search: Search;
  from: number;
  duration: number;
  spread: number;
  even: boolean;
}

const FEWEST_SAMPLES = 12;
const MOST_FITTED = 12000;
const MOST_FOR_SPARSE = 2000;
const MOST_CYCLES = 2 ** 18;

/** Tones that are fitted beyond those reported, so that they do not disturb them. */
const SPARE_TONES = 3;

/** The peaks of a signal's spectrum, to a precision that is not bound to the record's length. */
export function findPeaks(signal: Signal, options: SpectrumOptions = {}): Spectrum {
  const { count = 5, maxFrequency = 1 } = options;
  requireCount(count, 'count', 50);
  requireBetween(maxFrequency, 'maxFrequency', 0);
  requireLength(signal.values, signal.times.length, 'The signal');
  const known = Array.from(signal.times, (_, i) => i).filter((i) =>
    Number.isFinite(signal.values[i]),
  );
  const chosen = indicesWithin(
    known.map((i) => signal.times[i]),
    options,
    FEWEST_SAMPLES,
    'samples',
  ).map((k) => known[k]);
  const [times, values] = [signal.times, signal.values].map((all) =>
    Float64Array.from(chosen, (i) => all[i]),
  );

  const warnings: string[] = [];
  const gaps = signal.times.length - known.length;
  if (gaps > 0) warnings.push(`${gaps} of the samples are missing or NaN, and are left out.`);
  const first =
    options.skipStartUp && options.from === undefined ? endOfStartUp(times, values, options) : 0;
  if (first > 0)
    warnings.push(
      `The start-up before time ${Number(times[first].toPrecision(6))} is left out. --from chooses another time.`,
    );

  const scaled = scale(times.subarray(first), values.subarray(first), options);
  const { search, from, duration, spread } = scaled;
  const fit = fitTones(scaled);
  const peaks = peaksOf(scaled, fit).slice(0, count);
  if (peaks.length === 0)
    warnings.push('No oscillation stands above the noise and completes a period.');

  const amplitudes = cleanSpectrum(search, fit);
  return {
    peaks,
    from,
    to: times[times.length - 1],
    samples: times.length - first,
    unexplained: Math.sqrt(fit.misfit),
    frequencies: amplitudes.map((_, k) => k / (OVERSAMPLING * duration)),
    amplitudes: amplitudes.map((amplitude) => spread * amplitude),
    warnings,
  };
}

function scale(times: Float64Array, values: Float64Array, options: SpectrumOptions): Scaled {
  const { count = 5, robust = false } = options;
  const from = times[0];
  const duration = times[times.length - 1] - from;
  const mean = robust
    ? median(values)
    : values.reduce((sum, value) => sum + value, 0) / values.length;
  const departures = values.map((value) => value - mean);
  const rootMeanSquare = Math.sqrt(
    departures.reduce((sum, value) => sum + value * value, 0) / values.length,
  );
  const spread = (robust && median(departures.map(Math.abs))) || rootMeanSquare;
  if (!(maxNorm(departures) > 1e-13 * maxNorm(values))) {
    throw new InputError(
      'The signal does not change in time.',
      'Choose another signal or other times.',
    );
  }

  const gaps = times
    .subarray(1)
    .map((time, i) => time - times[i])
    .sort();
  const close = gaps[Math.floor(gaps.length / 10)];
  const highest = Math.min(MOST_CYCLES, duration * (options.maxFrequency ?? 0.5 / close));
  const samples = {
    times: times.map((time) => (time - from) / duration),
    values: departures.map((value) => value / spread),
    weights: times.map(() => 1),
  };
  const most = Math.min(count + SPARE_TONES, Math.floor((times.length - LINE_TERMS) / 6));
  return {
    search: { samples, highest, most, robust },
    from,
    duration,
    spread,
    even: gaps[gaps.length - 1] < 1.1 * close,
  };
}

/** A random share of a long record: unlike every n-th sample, it folds no frequency onto another. */
function thinned(samples: Samples): Samples {
  const { uniform } = seededRandom(1);
  const kept = Array.from(samples.times, () => uniform() * samples.times.length < MOST_FITTED);
  const [times, values, weights] = [samples.times, samples.values, samples.weights].map((all) =>
    all.filter((_, i) => kept[i]),
  );
  return { times, values, weights };
}

function fitTones({ search, even }: Scaled): ToneFit {
  if (search.samples.times.length > MOST_FOR_SPARSE)
    return findTones({ ...search, samples: thinned(search.samples) });
  return findTones(search, even && !search.robust ? [] : sparseTones(search));
}

function peaksOf({ duration, spread }: Scaled, fit: ToneFit): Peak[] {
  return fit.tones
    .map(({ cycles, growth }, k) => {
      const [a, b] = fit.coefficients.subarray(LINE_TERMS + 2 * k);
      const angle = Math.atan2(-b, a) - Math.PI * cycles;
      return {
        frequency: cycles / duration,
        amplitude: spread * amplitudeOf(fit, k),
        growthRate: growth / duration,
        phase: Math.atan2(Math.sin(angle), Math.cos(angle)),
      };
    })
    .filter((peak) => peak.frequency * duration >= 0.9)
    .sort((a, b) => b.amplitude - a.amplitude);
}

/** The first sample from which the signal follows the steady oscillation of its last third, or 0. */
function endOfStartUp(times: Float64Array, values: Float64Array, options: SpectrumOptions): number {
  const tail = times.findIndex((time) => 3 * time >= times[0] + 2 * times[times.length - 1]);
  const ending = values.subarray(tail);
  if (
    ending.length < 4 * FEWEST_SAMPLES ||
    ending.every((value) => Math.abs(value - ending[0]) <= 1e-9 * Math.abs(value))
  )
    return 0;
  const late = scale(times.subarray(tail), ending, options);
  const peaks = peaksOf(late, fitTones(late));
  const steady = peaks.filter((peak) => Math.abs(peak.growthRate) * late.duration < STEADY_CHANGE);
  // Over a period or two, a decay can pass for a sum of steady tones.
  if (steady.length === 0 || steady[0] !== peaks[0] || peaks[0].frequency * late.duration < 2.5)
    return 0;

  const tones = steady.map((peak) => ({ cycles: peak.frequency * late.duration, growth: 0 }));
  const cycle = fitAmplitudes(late.search.samples, tones);
  if (cycle.misfit > 0.3) return 0;

  const continued = valuesAt(
    cycle,
    times.map((time) => (time - late.from) / late.duration),
  );
  const level = ending[0] - late.spread * late.search.samples.values[0];
  const misfits = values.map((value, i) => ((value - level) / late.spread - continued[i]) ** 2);
  return settledFrom(misfits, tail, 1);
}
