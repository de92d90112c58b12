import { dot } from '../../linalg/vector.ts';
import { armijoSearch } from '../line-search.ts';
import type { SeparableConvex } from './difference-penalties.ts';
import { type Metric, solveAdded } from './memoryless-metric.ts';

/** A candidate for the scaled proximal point, from two coefficients. */
interface Candidate {
  coefficients: [number, number];
  /** Where the plain proximal map is taken, and what it gives. */
  argument: Float64Array;
  point: Float64Array;
  /** Two equations in the coefficients, which hold at the answer. */
  mismatch: [number, number];
}

const MOST_STEPS = 50;

/**
 * The minimiser of h(z) + (z - centre)' B (z - centre) / 2, for B of the form scale I plus rank
 * two. It is a plain proximal point of the centre shifted along two vectors, and a semismooth
 * Newton method finds the two coefficients. Where the vectors are parallel, or one is zero, the
 * same equations solve the problem of rank one.
 *
 * `isAccurate` sees each candidate with its residual, a subgradient of the minimised function.
 */
export function scaledProx(
  h: SeparableConvex,
  metric: Metric,
  centre: Float64Array,
  isAccurate: (point: Float64Array, residual: Float64Array) => boolean,
): { point: Float64Array; iterations: number } {
  const { scale, added, removed } = metric;
  const lever = solveAdded(metric, removed);
  const coupling = dot(added, lever);

  const candidateAt = (a: number, b: number): Candidate => {
    const argument = centre.map((entry, i) => entry - (a * added[i]) / scale + b * lever[i]);
    const point = argument.slice();
    h.prox(point, 1 / scale);
    const gap = centre.map((entry, i) => entry - point[i]);
    const mismatch: [number, number] = [dot(added, gap) + b * coupling + a, dot(removed, gap) + b];
    return { coefficients: [a, b], argument, point, mismatch };
  };

  const newtonDirection = ({ argument, mismatch }: Candidate): [number, number] => {
    let [aa, ab, ba, bb] = [1, coupling, 0, 1];
    for (let i = 0; i < argument.length; i++) {
      const slope = h.proxSlope(argument[i], 1 / scale, i);
      aa += (slope * added[i] * added[i]) / scale;
      ab -= slope * added[i] * lever[i];
      ba += (slope * removed[i] * added[i]) / scale;
      bb -= slope * removed[i] * lever[i];
    }
    const determinant = aa * bb - ab * ba;
    const [first, second] = mismatch;
    return [(ab * second - bb * first) / determinant, (ba * first - aa * second) / determinant];
  };

  let current = candidateAt(0, 0);
  for (let iterations = 0; ; iterations++) {
    const { point, mismatch, coefficients } = current;
    const residual = removed.map((entry, i) => mismatch[1] * entry - mismatch[0] * added[i]);
    if (isAccurate(point, residual) || iterations === MOST_STEPS) return { point, iterations };

    const [da, db] = newtonDirection(current);
    const value = merit(current);
    const valueAt = (step: number): number => {
      current = candidateAt(coefficients[0] + step * da, coefficients[1] + step * db);
      return merit(current);
    };
    const found = armijoSearch({ value, slope: -2 * value, valueAt });
    if (!found || found.value >= value) return { point, iterations };
  }
}

function merit({ mismatch }: Candidate): number {
  return (mismatch[0] ** 2 + mismatch[1] ** 2) / 2;
}
