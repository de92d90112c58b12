// Proximal maps and projections. Those of vectors work in place and return their argument.
import { InputError } from '../errors.ts';
import { fromFunction } from '../linalg/dense/matrix.ts';
import { multiply } from '../linalg/dense/product.ts';
import { svd } from '../linalg/dense/svd.ts';
import type { Matrix } from '../linalg/types.ts';

/** One number for all entries, or one for each. */
export type PerEntry = number | ArrayLike<number>;

export function entryOf(values: PerEntry, index: number): number {
  return typeof values === 'number' ? values : values[index];
}

/** The minimiser of (z - value)^2 / 2 + threshold |z|. */
export function shrink(value: number, threshold: number): number {
  return Math.abs(value) <= threshold ? 0 : value - Math.sign(value) * threshold;
}

export function softThreshold(x: Float64Array, threshold: PerEntry): Float64Array {
  for (let i = 0; i < x.length; i++) x[i] = shrink(x[i], entryOf(threshold, i));
  return x;
}

export function projectOntoBox(x: Float64Array, lower: PerEntry, upper: PerEntry): Float64Array {
  for (let i = 0; i < x.length; i++) {
    x[i] = Math.min(Math.max(x[i], entryOf(lower, i)), entryOf(upper, i));
  }
  return x;
}

/**
 * The nearest point with x >= 0 and sum w x = total, for positive weights w. Michelot's method:
 * project onto the hyperplane, drop the entries that turn negative, and repeat.
 */
export function projectOntoSimplex(
  x: Float64Array,
  total: number = 1,
  weights: PerEntry = 1,
): Float64Array {
  if (!(total >= 0)) {
    throw new InputError(`The size of the set is ${total}.`, 'Give a size of zero or more.');
  }
  if (x.some(Number.isNaN)) return x.fill(Number.NaN);
  let shift = -Infinity;
  // A remainder at the level of rounding is dropped, lest a huge weight make it count.
  const survives = (i: number): boolean =>
    x[i] - shift * entryOf(weights, i) > 8 * Number.EPSILON * Math.abs(x[i]);

  for (;;) {
    let excess = -total;
    let lost = 0;
    let squares = 0;
    for (let i = 0; i < x.length; i++) {
      if (!survives(i)) continue;
      const weight = entryOf(weights, i);
      // Knuth's two-sum, or one huge weight would round all the other terms away.
      const term = weight * x[i];
      const sum = excess + term;
      const taken = sum - excess;
      lost += excess - (sum - taken) + (term - taken);
      excess = sum;
      squares += weight * weight;
    }
    excess += lost;
    if (squares === 0 || !(excess / squares > shift)) break;
    shift = excess / squares;
  }
  for (let i = 0; i < x.length; i++) x[i] = survives(i) ? x[i] - shift * entryOf(weights, i) : 0;
  return x;
}

/** The nearest point with sum w |x| <= radius, for positive weights w. */
export function projectOntoL1Ball(
  x: Float64Array,
  radius: number,
  weights: PerEntry = 1,
): Float64Array {
  const sizes = x.map(Math.abs);
  if (sizes.reduce((sum, size, i) => sum + entryOf(weights, i) * size, 0) <= radius) return x;
  projectOntoSimplex(sizes, radius, weights);
  for (let i = 0; i < x.length; i++) x[i] = x[i] < 0 ? 0 - sizes[i] : sizes[i];
  return x;
}

/** The nearest point with x >= 0 and |x| = 1. With no positive entry, that is a unit vector. */
export function projectOntoPositiveSphere(x: Float64Array): Float64Array {
  let squares = 0;
  let largest = 0;
  for (let i = 0; i < x.length; i++) {
    squares += Math.max(0, x[i]) ** 2;
    if (x[i] > x[largest]) largest = i;
  }
  if (squares === 0) {
    x.fill(0)[largest] = 1;
    return x;
  }
  const length = Math.sqrt(squares);
  for (let i = 0; i < x.length; i++) x[i] = Math.max(0, x[i]) / length;
  return x;
}

/** The proximal map of the nuclear norm: every singular value shrinks by the threshold. */
export function singularValueThreshold(
  matrix: Matrix,
  threshold: number,
): { matrix: Matrix; rank: number; nuclearNorm: number } {
  const { u, values, v } = svd(matrix);
  const kept = softThreshold(values, threshold).filter((value) => value > 0);
  const rank = kept.length;
  const left = fromFunction(u.rows, rank, (i, k) => u.data[i * u.columns + k] * kept[k]);
  const right = fromFunction(rank, v.rows, (k, j) => v.data[j * v.columns + k]);
  const nuclearNorm = kept.reduce((sum, value) => sum + value, 0);
  return { matrix: multiply(left, right), rank, nuclearNorm };
}
