import { amplitudeSpectrum } from './periodogram.ts';
import type { Search } from './search.ts';
import { LINE_TERMS, type ToneFit, valuesAt } from './tones.ts';

/** Cycles beyond the last tone, over which its skirt falls to a millionth. */
const SKIRT = 70;

/** Hann's window keeps a strong peak's skirts off the weak ones. */
function taperedSpectrum(times: Float64Array, values: Float64Array, highest: number): Float64Array {
  const weights = times.map((time) => Math.sin(Math.PI * time) ** 2);
  return amplitudeSpectrum({ times, values, weights }, highest);
}

/**
 * The spectrum of the fitted tones, sampled evenly, together with that of what they leave. A plain
 * spectrum of uneven samples would show every tone's false companions.
 */
export function cleanSpectrum({ samples, highest }: Search, fit: ToneFit): Float64Array {
  const residual = valuesAt(fit, samples.times).map((fitted, i) => samples.values[i] - fitted);
  const rest = taperedSpectrum(samples.times, residual, highest);

  const reach = Math.max(0, ...fit.tones.map((tone) => tone.cycles)) + SKIRT;
  const count = Math.ceil(2 * reach);
  const times = new Float64Array(count).map((_, i) => i / count);
  const coefficients = fit.coefficients.slice().fill(0, 0, LINE_TERMS);
  const tones = taperedSpectrum(times, valuesAt({ ...fit, coefficients }, times), reach);
  return rest.map((amplitude, k) => Math.hypot(amplitude, tones[k] ?? 0));
}
