import { applySparse } from '../../linalg/sparse.ts';
import { distance } from '../../linalg/vector.ts';
import { paretoFront } from '../../optimize/multiobjective/front.ts';
import type { Smooth } from '../../optimize/problem.ts';
import type { Smoothed, Smoothing } from './smoothing.ts';

/** A field that cannot be made smoother without fitting the data worse. */
export interface TradeOffPoint {
  /** The weight of the roughness at which this field is the best. */
  weight: number;
  /** Root mean squares, in units of velocity: of the change, and of the second differences. */
  misfit: number;
  roughness: number;
}

export function tradeOffPoint(
  { smoothers, data }: Smoothing,
  { weight, components }: Pick<Smoothed, 'weight' | 'components'>,
): TradeOffPoint {
  const volume = smoothers[0].mass.reduce((sum, each) => sum + each, 0);
  const rms = (part: (k: number) => number): number =>
    Math.sqrt(components.reduce((sum, _, k) => sum + part(k), 0) / volume);
  return {
    weight,
    misfit: rms((k) => smoothers[k].misfit(components[k], data[k])),
    roughness: rms((k) => smoothers[k].roughness(components[k])),
  };
}

/** The front of misfit against roughness, by increasing weight: the sweep and points between. */
export function tradeOff(smoothing: Smoothing): TradeOffPoint[] {
  const { sweep } = smoothing;
  const between = sweep.slice(1).flatMap((after, k) => descendBetween(smoothing, sweep[k], after));
  return [...sweep, ...between]
    .map((point) => tradeOffPoint(smoothing, point))
    .sort((a, b) => a.weight - b.weight);
}

/**
 * The mean of two fields on the front lies off it. Multiobjective descent, which needs no weight,
 * lowers both measures from there until it is back on the front, and tells the weight that it found.
 */
function descendBetween(
  { smoothers, data }: Smoothing,
  before: Smoothed,
  after: Smoothed,
): Pick<Smoothed, 'weight' | 'components'>[] {
  const { length } = data[0];
  const middle = Math.sqrt(before.weight * after.weight);
  const parts = (x: Float64Array): Float64Array[] =>
    data.map((_, k) => x.subarray(k * length, (k + 1) * length));
  const joined = (fields: Float64Array[]): Float64Array =>
    new Float64Array(data.length * length).map(
      (_, i) => fields[Math.floor(i / length)][i % length],
    );

  // The method is not scale-free, so the variables get unit curvature and the two fields unit distance.
  const roots = joined(smoothers.map((smoother) => smoother.curvatures(middle))).map(Math.sqrt);
  const [first, second] = [before, after].map(({ components }) =>
    joined(components).map((u, i) => u * roots[i]),
  );
  const gap = distance(first, second);
  if (!(gap > 0)) return [];
  const units = roots.map((root) => gap / root);
  const field = new Float64Array(units.length);
  const fieldAt = (x: Float64Array): Float64Array[] => {
    for (let i = 0; i < x.length; i++) field[i] = x[i] * units[i];
    return parts(field);
  };
  const objective = (
    factor: number,
    value: (values: Float64Array, k: number) => number,
    halfGradient: (values: Float64Array, k: number, result: Float64Array) => void,
  ): Smooth => ({
    value: (x) =>
      (factor * fieldAt(x).reduce((sum, values, k) => sum + value(values, k), 0)) / (2 * gap ** 2),
    gradient(x: Float64Array, result: Float64Array): void {
      for (const [k, values] of fieldAt(x).entries()) halfGradient(values, k, parts(result)[k]);
      for (let i = 0; i < x.length; i++) result[i] *= (factor * units[i]) / gap ** 2;
    },
  });
  const misfit = objective(
    1,
    (values, k) => smoothers[k].misfit(values, data[k]),
    (values, k, result) => {
      for (let i = 0; i < length; i++) result[i] = smoothers[k].mass[i] * (values[i] - data[k][i]);
    },
  );
  const roughness = objective(
    middle,
    (values, k) => smoothers[k].roughness(values),
    (values, k, result) => applySparse(smoothers[k].roughening, values, result),
  );

  const start = first.map((value, i) => (value + second[i]) / (2 * gap));
  const limits = { tolerance: 5e-3, maxIterations: 60, stepScale: 0.1 };
  return paretoFront([misfit, roughness], [start], limits)
    .points.filter(({ weights }) => Math.min(...weights) > 0.01)
    .map(({ weights, solution }) => ({
      weight: (middle * weights[1]) / weights[0],
      components: fieldAt(solution),
    }));
}
