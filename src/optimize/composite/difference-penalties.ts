import { norm } from '../../linalg/vector.ts';
import { requireBetween } from '../problem.ts';
import { softThreshold } from '../proximal.ts';

/** A convex function that is a sum over the entries, with a cheap proximal map. */
export interface SeparableConvex {
  value(x: Float64Array): number;
  /** Overwrites x with the minimiser of step h(z) + |z - x|^2 / 2. */
  prox(x: Float64Array, step: number): void;
  /** The derivative of that map's entry `index` where its argument is `entry`. */
  proxSlope(entry: number, step: number, index: number): number;
}

/** The penalty convex(x) - subtracted(x), where both are convex. */
export interface DifferencePenalty {
  convex: SeparableConvex;
  subtracted?: {
    value(x: Float64Array): number;
    subgradient(x: Float64Array, result: Float64Array): void;
  };
}

/** weight |x|_1, the lasso. */
export function l1Penalty(weight: number): DifferencePenalty {
  requireBetween(weight, 'weight', 0);
  return {
    convex: {
      value: (x) => weight * x.reduce((sum, entry) => sum + Math.abs(entry), 0),
      prox: (x, step) => softThreshold(x, step * weight),
      proxSlope: (entry, step) => (Math.abs(entry) > step * weight ? 1 : 0),
    },
  };
}

/** weight (|x|_1 - |x|_2), which is zero for a vector with one entry. */
export function l1MinusL2Penalty(weight: number): DifferencePenalty {
  return {
    ...l1Penalty(weight),
    subtracted: {
      value: (x) => weight * norm(x),
      subgradient(x: Float64Array, result: Float64Array): void {
        const factor = weight / (norm(x) || 1);
        for (let i = 0; i < x.length; i++) result[i] = factor * x[i];
      },
    },
  };
}

/** weight * sum log(1 + |x_i| / width). */
export function logSumPenalty(weight: number, width: number): DifferencePenalty {
  requireBetween(width, 'width', 0);
  return concavePenalty(
    (size) => weight * Math.log1p(size / width),
    (size) => weight / (size + width),
  );
}

/** weight * sum min(|x_i|, cap). */
export function cappedL1Penalty(weight: number, cap: number): DifferencePenalty {
  requireBetween(cap, 'cap', 0);
  return concavePenalty(
    (size) => weight * Math.min(size, cap),
    (size) => (size < cap ? weight : 0),
  );
}

/** The minimax concave penalty: its slope falls from `weight` to zero at reach * weight. */
export function minimaxConcavePenalty(weight: number, reach = 3): DifferencePenalty {
  requireBetween(reach, 'reach', 0);
  const slope = (size: number): number => Math.max(0, weight - size / reach);
  return concavePenalty((size) => (reach * (weight ** 2 - slope(size) ** 2)) / 2, slope);
}

/** SCAD: the slope is `weight` up to a size of `weight`, then falls to zero at reach * weight. */
export function clippedDeviationPenalty(weight: number, reach = 3.7): DifferencePenalty {
  requireBetween(reach, 'reach', 1);
  const slope = (size: number): number =>
    Math.min(weight, Math.max(0, (reach * weight - size) / (reach - 1)));
  const value = (size: number): number =>
    weight * Math.min(size, weight) + ((reach - 1) * (weight ** 2 - slope(size) ** 2)) / 2;
  return concavePenalty(value, slope);
}

/** sum p(|x_i|) for a concave p is p'(0) |x|_1 less a convex function. */
function concavePenalty(
  value: (size: number) => number,
  slope: (size: number) => number,
): DifferencePenalty {
  const weight = slope(0);
  const excess = (size: number): number => (size === 0 ? 0 : weight * size - value(size));
  return {
    ...l1Penalty(weight),
    subtracted: {
      value: (x) => x.reduce((sum, entry) => sum + excess(Math.abs(entry)), 0),
      subgradient(x: Float64Array, result: Float64Array): void {
        for (let i = 0; i < x.length; i++) {
          result[i] = Math.sign(x[i]) * (weight - slope(Math.abs(x[i])));
        }
      },
    },
  };
}
