// Least-squares fits of a signal by a straight line and some growing or decaying sinusoids.
import { cholesky } from '../../linalg/dense/cholesky.ts';
import { fromRows, multiplyTransposeVector, multiplyVector } from '../../linalg/dense/matrix.ts';
import { rowGram } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { dot } from '../../linalg/vector.ts';
import type { Samples } from './periodogram.ts';

/** Over the unit interval: exp(growth (t - 1/2)) times a sinusoid of so many cycles. */
export interface Tone {
  cycles: number;
  growth: number;
}

export interface ToneFit {
  tones: Tone[];
  /** The line's level and slope, and then each tone's cosine and sine. */
  coefficients: Float64Array;
  /** Those functions at the samples, one in each row. */
  basis: Matrix;
  residual: Float64Array;
  /** The weighted mean square of the residual. */
  misfit: number;
}

export const LINE_TERMS = 2;
const MOST_GROWTH = 40;

export function toneBasis(times: Float64Array, tones: Tone[]): Matrix {
  const waves = tones.flatMap(({ cycles, growth }) =>
    [Math.cos, Math.sin].map((wave) =>
      times.map((t) => Math.exp(growth * (t - 0.5)) * wave(2 * Math.PI * cycles * (t - 0.5))),
    ),
  );
  return fromRows([times.map(() => 1), times.map((t) => t - 0.5), ...waves]);
}

/** The fitted signal at any times. */
export function valuesAt({ tones, coefficients }: ToneFit, times: Float64Array): Float64Array {
  return multiplyTransposeVector(toneBasis(times, tones), coefficients);
}

/** The best combination of rows, with their normal equations' diagonal raised by a share. */
function weightedFit(
  rows: Matrix,
  values: Float64Array,
  weights: Float64Array,
  damping: number,
): Float64Array {
  const roots = weights.map(Math.sqrt);
  const weighted = { ...rows, data: new Float64Array(rows.data.length) };
  for (let at = 0; at < rows.data.length; at += roots.length) {
    for (let i = 0; i < roots.length; i++) weighted.data[at + i] = roots[i] * rows.data[at + i];
  }
  const normal = rowGram(weighted);
  for (let at = 0; at < normal.data.length; at += rows.rows + 1)
    normal.data[at] = normal.data[at] * (1 + damping) || 1;
  const pull = multiplyVector(
    weighted,
    values.map((value, i) => roots[i] * value),
  );
  return cholesky(normal)?.solve(pull) ?? pull.fill(0);
}

/** The amplitudes of given tones. */
export function fitAmplitudes({ times, values, weights }: Samples, tones: Tone[]): ToneFit {
  const basis = toneBasis(times, tones);
  const coefficients = weightedFit(basis, values, weights, 1e-12);
  const residual = multiplyTransposeVector(basis, coefficients).map(
    (fitted, i) => values[i] - fitted,
  );
  const misfit =
    dot(
      residual.map((r) => r * r),
      weights,
    ) / weights.reduce((sum, weight) => sum + weight, 0);
  return { tones, coefficients, basis, residual, misfit };
}

/** The basis, and then the derivatives of the fit by each tone's cycles and growth. */
function jacobianRows({ times }: Samples, { tones, coefficients, basis }: ToneFit): Matrix {
  const count = times.length;
  const rows = basis.rows + 2 * tones.length;
  const data = new Float64Array(rows * count);
  data.set(basis.data);
  tones.forEach((_, k) => {
    const term = LINE_TERMS + 2 * k;
    const [a, b] = coefficients.subarray(term);
    const to = (basis.rows + 2 * k) * count;
    for (let i = 0; i < count; i++) {
      const cosine = data[term * count + i];
      const sine = data[(term + 1) * count + i];
      data[to + i] = 2 * Math.PI * (times[i] - 0.5) * (b * cosine - a * sine);
      data[to + count + i] = (times[i] - 0.5) * (a * cosine + b * sine);
    }
  });
  return { rows, columns: count, data };
}

/** Two tones within half a cycle of each other would cancel with huge amplitudes. */
function distinct(tones: Tone[]): boolean {
  return tones.every(
    (tone, k) =>
      tone.cycles > 0.2 &&
      Math.abs(tone.growth) <= MOST_GROWTH &&
      tones.slice(0, k).every((other) => Math.abs(other.cycles - tone.cycles) >= 0.5),
  );
}

/** Refines every frequency and growth rate by damped Gauss-Newton steps. */
export function refineTones(samples: Samples, tones: Tone[]): ToneFit {
  let fit = fitAmplitudes(samples, tones);
  for (let count = 0, damping = 1e-9; count < 30 && damping < 1e3 && tones.length > 0; count++) {
    const step = weightedFit(
      jacobianRows(samples, fit),
      fit.residual,
      samples.weights,
      damping,
    ).subarray(fit.basis.rows);
    const moved = fit.tones.map(({ cycles, growth }, k) => ({
      cycles: cycles + step[2 * k],
      growth: growth + step[2 * k + 1],
    }));
    const trial = distinct(moved) ? fitAmplitudes(samples, moved) : undefined;
    if (trial && Math.abs(trial.misfit - fit.misfit) <= 1e-4 * fit.misfit + 1e-22) return trial;
    if (trial && trial.misfit < fit.misfit) [fit, damping] = [trial, Math.max(1e-9, damping / 10)];
    else damping = Math.max(1e-3, 10 * damping);
  }
  return fit;
}

/** The root mean square of a tone's envelope over the record. */
export function amplitudeOf({ tones, coefficients }: ToneFit, k: number): number {
  const { growth } = tones[k];
  const [a, b] = coefficients.subarray(LINE_TERMS + 2 * k);
  return Math.hypot(a, b) * Math.sqrt(Math.sinh(growth) / growth || 1);
}
