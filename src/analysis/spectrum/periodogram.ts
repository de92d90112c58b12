import FFT from 'fft.js';

/** Samples over the unit interval, in order, with the weight that each has in a fit. */
export interface Samples {
  times: Float64Array;
  values: Float64Array;
  weights: Float64Array;
}

/** Entry k belongs to k / OVERSAMPLING cycles over the record. */
export const OVERSAMPLING = 4;

/** Lattice points in the shortest period, and around each sample. */
const RESOLUTION = 4;
const SPREAD = 6;

/**
 * The amplitude of a sinusoid at each frequency up to `highest` cycles, from samples at any times.
 * They are spread onto a lattice by Lagrange's weights, so that one FFT gives all the sums.
 */
export function amplitudeSpectrum(
  { times, values, weights }: Samples,
  highest: number,
): Float64Array {
  const size = 2 ** Math.ceil(Math.log2(OVERSAMPLING * RESOLUTION * Math.max(4, highest)));
  const lattice = new Float64Array(size);
  let total = 0;
  for (let i = 0; i < times.length; i++) {
    const position = (times[i] * size) / OVERSAMPLING;
    const first = Math.floor(position) - SPREAD / 2 + 1;
    for (let node = first; node < first + SPREAD; node++) {
      let share = weights[i] * values[i];
      for (let other = first; other < first + SPREAD; other++) {
        if (other !== node) share *= (position - other) / (node - other);
      }
      lattice[(node + size) % size] += share;
    }
    total += weights[i];
  }

  const sums = new Float64Array(2 * size);
  new FFT(size).realTransform(sums, lattice);
  const amplitudes = new Float64Array(Math.floor(OVERSAMPLING * highest) + 1);
  return amplitudes.map((_, k) => (2 * Math.hypot(sums[2 * k], sums[2 * k + 1])) / total);
}

/** The frequencies of a spectrum's local maxima, highest first, refined by a parabola. */
export function localMaxima(amplitudes: Float64Array): { cycles: number; amplitude: number }[] {
  const maxima: { cycles: number; amplitude: number }[] = [];
  for (let k = 1; k < amplitudes.length - 1; k++) {
    const [before, amplitude, after] = amplitudes.subarray(k - 1, k + 2);
    if (!(amplitude > before && amplitude >= after)) continue;
    const shift = (after - before) / (2 * (2 * amplitude - before - after));
    maxima.push({ cycles: (k + shift) / OVERSAMPLING, amplitude });
  }
  return maxima.sort((a, b) => b.amplitude - a.amplitude);
}
