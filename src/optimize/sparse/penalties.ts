// Nonsmooth terms with their subspace derivatives (Gfrerer 2024, Examples 3.8 to 3.11).
import { InputError } from '../../errors.ts';
import { requireLength } from '../../linalg/dense/matrix.ts';
import { dot, norm, scale } from '../../linalg/vector.ts';
import { requireCount, requireNonnegative } from '../loop.ts';
import type { Bounds } from '../problem.ts';
import { entryOf, type PerEntry, projectOntoBox, shrink } from '../proximal.ts';

/** A function g with a cheap proximal map. */
export interface Proximable {
  value(x: Float64Array): number;
  /** Overwrites x with a minimiser of |z - x|^2 / 2 + step g(z), and returns it. */
  prox(x: Float64Array, step: number): Float64Array;
}

/** The subspace through a point along which g is smooth, and g's curvature on it. */
export interface Face {
  /** The variables that can move. The vectors below have one entry for each. */
  free: number[];
  /** Projects in place, if the subspace is smaller than the free variables span. */
  project?(v: Float64Array): void;
  /** The curvature is this diagonal, plus whatever `addCoupling` adds to `result`. */
  diagonal?: Float64Array;
  addCoupling?(v: Float64Array, result: Float64Array): void;
}

export interface Penalty extends Proximable {
  face(x: Float64Array): Face;
  /** For a sum of |x_i|^q, whose Newton steps are damped in proportion to each variable. */
  exponent?: number;
}

function indicesWhere(x: Float64Array, holds: (value: number, i: number) => boolean): number[] {
  const indices: number[] = [];
  for (let i = 0; i < x.length; i++) if (holds(x[i], i)) indices.push(i);
  return indices;
}

function requireWeights(weight: PerEntry): void {
  const weights = typeof weight === 'number' ? [weight] : Array.from(weight);
  for (const each of weights) requireNonnegative(each, 'weight');
}

function requireOneEach(values: PerEntry, count: number, name: string): void {
  if (typeof values !== 'number') requireLength(values, count, name);
}

/** The global minimiser of (z - v)^2 / 2 + t |z|^q. */
export function powerThreshold(v: number, t: number, q: number): number {
  if (q === 1 || t === 0) return shrink(v, t);
  const size = Math.abs(v);
  // The least nonzero result, and the value of |v| at which it ties with zero.
  const jump = (2 * t * (1 - q)) ** (1 / (2 - q));
  if (size <= jump + t * q * jump ** (q - 1)) return 0;
  if (q === 0) return v;
  if (q === 0.5) {
    const angle = Math.acos((t / 4) * (size / 3) ** -1.5);
    return ((2 * v) / 3) * (1 + Math.cos((2 * (Math.PI - angle)) / 3));
  }
  // Newton's method descends monotonically on the convex z - |v| + t q z^(q - 1).
  for (let z = size; ; ) {
    const slope = t * q * z ** (q - 1);
    const next = z - (z - size + slope) / (1 + ((q - 1) * slope) / z);
    if (!(next < z)) return Math.sign(v) * z;
    z = next;
  }
}

/** The sum of weight |x_i|^q: the lasso for q = 1, and the count of nonzeros for q = 0. */
export function powerPenalty(weight: PerEntry, exponent: number = 1): Penalty {
  requireWeights(weight);
  if (!(exponent >= 0 && exponent <= 1)) {
    throw new InputError(`${exponent} is out of range.`, 'Give 0 to 1.', { key: 'exponent' });
  }
  return {
    exponent,
    value(x: Float64Array): number {
      requireOneEach(weight, x.length, 'The list of weights');
      const term = (entry: number, i: number): number =>
        entry === 0 ? 0 : entryOf(weight, i) * Math.abs(entry) ** exponent;
      return x.reduce((sum, entry, i) => sum + term(entry, i), 0);
    },
    prox(x: Float64Array, step: number): Float64Array {
      for (let i = 0; i < x.length; i++) {
        x[i] = powerThreshold(x[i], step * entryOf(weight, i), exponent);
      }
      return x;
    },
    face(x: Float64Array): Face {
      const free = indicesWhere(x, (entry, i) => entry !== 0 || entryOf(weight, i) === 0);
      const diagonal = Float64Array.from(free, (i) => {
        const factor = exponent * (exponent - 1) * entryOf(weight, i);
        return factor === 0 ? 0 : factor * Math.abs(x[i]) ** (exponent - 2);
      });
      return { free, diagonal };
    },
  };
}

/** The weighted sum of the lengths of consecutive groups of variables, of the given sizes. */
export function groupPenalty(weight: PerEntry, sizes: readonly number[]): Penalty {
  requireWeights(weight);
  requireOneEach(weight, sizes.length, 'The list of weights');
  let end = 0;
  const groups = sizes.map((size, index) => {
    requireCount(size, 'sizes');
    end += size;
    return { start: end - size, end, weight: entryOf(weight, index) };
  });

  return {
    value(x: Float64Array): number {
      requireLength(x, end, 'The vector of grouped variables');
      return groups.reduce((sum, g) => sum + g.weight * norm(x.subarray(g.start, g.end)), 0);
    },
    prox(x: Float64Array, step: number): Float64Array {
      for (const group of groups) {
        const part = x.subarray(group.start, group.end);
        const length = norm(part);
        if (length > step * group.weight) scale(part, 1 - (step * group.weight) / length);
        else part.fill(0);
      }
      return x;
    },
    face: (x) => groupFace(groups.map((g) => ({ ...g, part: x.subarray(g.start, g.end) }))),
  };
}

/** On a group v that is not zero, the curvature of w |v| is (w / |v|) (I - v v' / |v|^2). */
function groupFace(groups: { start: number; weight: number; part: Float64Array }[]): Face {
  const free: number[] = [];
  const diagonal: number[] = [];
  const couplings: { at: number; part: Float64Array; factor: number }[] = [];
  for (const { start, weight, part } of groups) {
    const length = norm(part);
    if (length === 0 && weight > 0) continue;
    if (weight > 0) couplings.push({ at: free.length, part, factor: weight / length ** 3 });
    for (let i = 0; i < part.length; i++) {
      free.push(start + i);
      diagonal.push(weight && weight / length);
    }
  }
  const addCoupling = (v: Float64Array, result: Float64Array): void => {
    for (const { at, part, factor } of couplings) {
      const along = factor * dot(part, v.subarray(at));
      for (let i = 0; i < part.length; i++) result[at + i] -= along * part[i];
    }
  };
  return { free, diagonal: Float64Array.from(diagonal), addCoupling };
}

/** Zero between the bounds and infinite outside. */
export function boxPenalty({ lower = -Infinity, upper = Infinity }: Bounds): Penalty {
  return {
    value(x: Float64Array): number {
      requireOneEach(lower, x.length, 'The lower bound');
      requireOneEach(upper, x.length, 'The upper bound');
      const outside = x.some((entry, i) => entry < entryOf(lower, i) || entry > entryOf(upper, i));
      return outside ? Infinity : 0;
    },
    prox: (x) => projectOntoBox(x, lower, upper),
    face: (x) => ({
      free: indicesWhere(x, (entry, i) => entry > entryOf(lower, i) && entry < entryOf(upper, i)),
    }),
  };
}
