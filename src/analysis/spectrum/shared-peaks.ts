import { InputError } from '../../errors.ts';
import { fromColumns, rowOf } from '../../linalg/dense/matrix.ts';
import { fitGaussianPeaks } from '../../optimize/factor/gaussian-peaks.ts';
import { requireCount } from '../../optimize/loop.ts';
import type { Status } from '../../optimize/result.ts';
import type { Spectrum } from './peaks.ts';

/** A bell curve in frequency that several spectra have in common. */
export interface SharedPeak {
  frequency: number;
  /** Its standard deviation. */
  width: number;
  /** One for each spectrum. */
  heights: Float64Array;
}

const MOST_BANDS = 500;

/** Peaks below this share of the strongest get no bell curve. */
const FAINTEST = 0.02;

/** A spectrum's largest amplitude in each band, or its interpolated value in a narrow one. */
function inBands({ frequencies, amplitudes }: Spectrum, centres: Float64Array): Float64Array {
  const spacing = frequencies[1];
  const half = centres[1] / (2 * spacing);
  return centres.map((centre) => {
    const place = centre / spacing;
    const below = Math.floor(place);
    if (below + 1 >= amplitudes.length) return Number.NaN;
    if (half >= 1)
      return Math.max(
        ...amplitudes.subarray(Math.max(0, Math.ceil(place - half)), Math.floor(place + half) + 1),
      );
    return amplitudes[below] + (place - below) * (amplitudes[below + 1] - amplitudes[below]);
  });
}

/** Fits the spectra of a sweep by at most `count` bell curves, with a height for each spectrum. */
export function fitSharedPeaks(
  spectra: Spectrum[],
  count: number = 5,
): { peaks: SharedPeak[]; status: Status } {
  requireCount(count, 'count', 50);
  if (spectra.length === 0) throw new InputError('There are no spectra.', 'Give at least one.');
  const all = spectra.flatMap((spectrum) => spectrum.peaks);
  const strongest = Math.max(...all.map((peak) => peak.amplitude));
  const found = all
    .filter((peak) => peak.amplitude > FAINTEST * strongest)
    .map((peak) => peak.frequency)
    .sort((a, b) => a - b);
  if (found.length === 0) return { peaks: [], status: 'converged' };

  const resolution = Math.max(...spectra.map(({ from, to }) => 1 / (to - from)));
  const highest = found[found.length - 1] + 4 * resolution;
  const band = Math.max(resolution / 4, highest / MOST_BANDS);
  const centres = new Float64Array(Math.ceil(highest / band)).map((_, k) => k * band);
  let last = -Infinity;
  const separate = found.filter((frequency) => {
    if (frequency - last <= Math.max(resolution, 2 * band)) return false;
    last = frequency;
    return true;
  });

  const curves = fromColumns(spectra.map((spectrum) => inBands(spectrum, centres)));
  const { solution, status } = fitGaussianPeaks(centres, curves, Math.min(count, separate.length), {
    tolerance: 1e-3,
  });
  const peaks = Array.from(solution.centres, (frequency, k) => ({
    frequency,
    width: solution.widths[k],
    heights: rowOf(solution.heights, k),
  }));
  return { peaks: peaks.sort((a, b) => a.frequency - b.frequency), status };
}
