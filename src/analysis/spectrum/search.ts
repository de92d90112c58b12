import { transpose } from '../../linalg/dense/matrix.ts';
import { median } from '../../linalg/vector.ts';
import { minimizeOnConcaveBall } from '../../optimize/sparse/concave-ball.ts';
import { concaveMeasure } from '../../optimize/sparse/concave-measures.ts';
import { cauchyLoss, squaredLoss } from '../../optimize/sparse/losses.ts';
import { amplitudeSpectrum, localMaxima, OVERSAMPLING, type Samples } from './periodogram.ts';
import {
  amplitudeOf,
  fitAmplitudes,
  LINE_TERMS,
  refineTones,
  type Tone,
  type ToneFit,
  toneBasis,
} from './tones.ts';

/** The values have a unit spread. */
export interface Search {
  samples: Samples;
  /** In cycles over the record. */
  highest: number;
  most: number;
  robust: boolean;
}

const CANDIDATES = 40;

/** Tones below this share of the strongest are not looked for. */
const FAINTEST = 1e-5;

/** Robust weights favour the fit that they came from, which overstates its evidence. */
const ROBUST_EFFICIENCY = 0.6;

/** The samples, weighted for a robust fit as the Cauchy loss weighs them at this residual. */
function reweighted({ samples, robust }: Search, residual: Float64Array): Samples {
  if (!robust) return samples;
  const width = Math.max(1e-9, 4 * median(residual.map(Math.abs)));
  return {
    ...samples,
    weights: samples.weights.map((weight, i) => weight / (1 + (residual[i] / width) ** 2)),
  };
}

function refine(search: Search, tones: Tone[], residual: Float64Array): ToneFit {
  let fit = refineTones(reweighted(search, residual), tones);
  for (let round = 0; search.robust && round < 3; round++)
    fit = refineTones(reweighted(search, fit.residual), fit.tones);
  return fit;
}

/** The logarithm of the odds against noise alone giving a peak so high, at any frequency. */
function evidenceNeeded({ highest }: Search): number {
  return Math.log(1e3 * 2 * Math.max(1, highest));
}

/** The amplitude that noise like this residual rarely exceeds. */
function noiseCeiling(search: Search, residual: Float64Array): number {
  const { weights } = reweighted(search, residual);
  const total = weights.reduce((sum, weight) => sum + weight, 0);
  const spread = weights.reduce((sum, weight, i) => sum + (weight * residual[i]) ** 2, 0);
  return (2 / total) * Math.sqrt(spread * evidenceNeeded(search));
}

/** Drops the weakest tone until one passes Fisher's test: the fit is clearly worse without it. */
function prune(search: Search, start: ToneFit): ToneFit {
  let fit = start;
  while (fit.tones.length > 0) {
    const amplitudes = fit.tones.map((_, k) => amplitudeOf(fit, k));
    const weakest = Math.min(...amplitudes);
    const others = fit.tones.toSpliced(amplitudes.indexOf(weakest), 1);
    const samples = reweighted(search, fit.residual);
    const worsening =
      refineTones(samples, others).misfit / fitAmplitudes(samples, fit.tones).misfit;
    const freedom = samples.times.length - LINE_TERMS - 4 * fit.tones.length;
    const evidence = (freedom / 2) * Math.log(worsening) * (search.robust ? ROBUST_EFFICIENCY : 1);
    if (evidence > evidenceNeeded(search) && weakest > FAINTEST * Math.max(...amplitudes)) break;
    fit = refine(search, others, fit.residual);
  }
  return fit;
}

/**
 * Uneven samples give every tone false companions in the spectrum. A budget on the amplitudes, in
 * a nonconvex ball, picks the few maxima that explain the rest; Schwarz's criterion picks the budget.
 */
export function sparseTones(search: Search): Tone[] {
  const { samples, highest, most, robust } = search;
  const { residual } = refine(search, [], samples.values);
  const maxima = localMaxima(
    amplitudeSpectrum({ ...reweighted(search, residual), values: residual }, highest),
  );
  const candidates = maxima
    .filter(({ cycles }) => cycles >= 1)
    .slice(0, CANDIDATES)
    .map(({ cycles }) => ({ cycles, growth: 0 }));
  const dictionary = transpose(toneBasis(samples.times, candidates));
  const loss = robust ? cauchyLoss(dictionary, residual) : squaredLoss(dictionary, residual);
  const measure = concaveMeasure('power', 0.5);
  const count = residual.length;

  let best = { tones: [] as Tone[], score: Infinity };
  for (let budget = 1; budget < 2 * most; budget *= 1.4) {
    const { solution } = minimizeOnConcaveBall(
      loss,
      { measure, budget },
      new Float64Array(dictionary.columns),
      { tolerance: 1e-3, maxIterations: 200 },
    );
    const tones = candidates.filter(
      (_, k) => solution[LINE_TERMS + 2 * k] !== 0 || solution[LINE_TERMS + 2 * k + 1] !== 0,
    );
    if (tones.length > most) break;
    const { misfit } = fitAmplitudes(reweighted(search, residual), tones);
    const score = count * Math.log(misfit + 1e-20) + 5 * tones.length * Math.log(count);
    if (score < best.score) best = { tones, score };
  }
  return best.tones;
}

/** Adds the highest peak of the residual to the tones, and refines them all, until only noise is left. */
export function findTones(search: Search, seeds: Tone[] = []): ToneFit {
  let fit = refine(search, seeds, search.samples.values);
  for (let misses = 0; fit.tones.length < search.most && misses < 2; ) {
    const { tones, residual } = fit;
    const spectrum = amplitudeSpectrum(
      { ...reweighted(search, residual), values: residual },
      search.highest,
    );
    const isNew = (cycles: number): boolean =>
      tones.every((tone) => Math.abs(tone.cycles - cycles) > 1 - 1 / OVERSAMPLING);
    const peak = localMaxima(spectrum).find(({ cycles }) => cycles > 0.3 && isNew(cycles));
    const strongest = Math.max(1e-6, ...tones.map((_, k) => amplitudeOf(fit, k)));
    if (!peak || peak.amplitude < FAINTEST * strongest) break;

    // In a short record the other tones pass for noise, so a doubtful one gets a chance.
    misses =
      peak.amplitude > noiseCeiling(search, residual)
        ? 0
        : misses + (residual.length < 300 ? 0.5 : 2);
    if (misses < 2) fit = refine(search, [...tones, { cycles: peak.cycles, growth: 0 }], residual);
  }
  return prune(search, fit);
}
