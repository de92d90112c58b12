// The measures of size in Table 1 of Yang, Wang, Zhu and Wang (2024).
import { requireChoice } from '../choice.ts';
import { requireBetween } from '../problem.ts';

/** A concave, increasing function phi of a magnitude, with phi(0) = 0. */
export interface ConcaveMeasure {
  value(size: number): number;
  slope(size: number): number;
  /** Not finite for a level that phi never reaches. */
  inverse(level: number): number;
}

const MEASURES = {
  power: (p: number): ConcaveMeasure => ({
    value: (size) => size ** p,
    slope: (size) => p * size ** (p - 1),
    inverse: (level) => level ** (1 / p),
  }),
  exp: (k: number): ConcaveMeasure => ({
    value: (size) => -Math.expm1(-k * size),
    slope: (size) => k * Math.exp(-k * size),
    inverse: (level) => -Math.log1p(-level) / k,
  }),
  log: (k: number): ConcaveMeasure => ({
    value: (size) => Math.log1p(k * size),
    slope: (size) => k / (1 + k * size),
    inverse: (level) => Math.expm1(level) / k,
  }),
  geman: (k: number): ConcaveMeasure => ({
    value: (size) => size / (size + k),
    slope: (size) => k / (size + k) ** 2,
    inverse: (level) => (level < 1 ? (k * level) / (1 - level) : Infinity),
  }),
  arctan: (k: number): ConcaveMeasure => ({
    value: (size) => Math.atan(k * size),
    slope: (size) => k / (1 + (k * size) ** 2),
    inverse: (level) => (level < Math.PI / 2 ? Math.tan(level) / k : Infinity),
  }),
};

/** t^k, 1 - exp(-k t), log(1 + k t), t / (t + k) or arctan(k t), for the parameter k. */
export function concaveMeasure(name: keyof typeof MEASURES, parameter: number): ConcaveMeasure {
  requireChoice(name, 'name', Object.keys(MEASURES));
  requireBetween(parameter, 'parameter', 0, name === 'power' ? 1 : Infinity);
  return MEASURES[name](parameter);
}

/** The sum of phi(|x_i|). */
export function totalMeasure(measure: ConcaveMeasure, x: Float64Array): number {
  let total = 0;
  for (let i = 0; i < x.length; i++) if (x[i] !== 0) total += measure.value(Math.abs(x[i]));
  return total;
}
