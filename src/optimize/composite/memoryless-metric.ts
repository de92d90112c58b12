import { addScaled, dot } from '../../linalg/vector.ts';

/** The positive definite matrix B = scale I + added added' - removed removed'. */
export interface Metric {
  scale: number;
  added: Float64Array;
  removed: Float64Array;
}

/** A number from 0 (BFGS) to 1 (DFP) picks a member of Broyden's family. */
export type MetricUpdate = 'bfgs' | 'sr1' | 'none' | number;

const LEAST_CURVATURE = 1e-6;

export function plainMetric(scale: number, size: number): Metric {
  return { scale, added: new Float64Array(size), removed: new Float64Array(size) };
}

/**
 * One quasi-Newton update of scale I, for a step s that changed the gradient by y, with
 * B s = gamma z. Here z is y with enough of s added to make the curvature positive (Li and
 * Fukushima), and gamma = scale s'z / z'z.
 */
export function memorylessMetric(
  s: Float64Array,
  y: Float64Array,
  scale: number,
  update: MetricUpdate,
): Metric {
  const ss = dot(s, s);
  if (update === 'none' || ss === 0) return plainMetric(scale, s.length);
  const curvature = dot(s, y) / ss;
  const lift = curvature >= LEAST_CURVATURE ? 0 : Math.max(0, -curvature) + LEAST_CURVATURE;
  const z = y.map((entry, i) => entry + lift * s[i]);
  const sz = dot(s, z);
  const gamma = (scale * sz) / dot(z, z);

  if (update === 'sr1') {
    // Four fifths of gamma keeps the denominator negative and the matrix definite.
    const root = Math.sqrt(scale * ss - 0.8 * gamma * sz);
    const removed = s.map((entry, i) => (scale * entry - 0.8 * gamma * z[i]) / root);
    return { ...plainMetric(scale, s.length), removed };
  }

  // B - scale I = onS s s' + mixed (s z' + z s') + onZ z z'. Completing the square splits it.
  const share = update === 'bfgs' ? 0 : update;
  const onS = (scale * (share - 1)) / ss;
  const mixed = (-scale * share) / sz;
  const onZ = gamma / sz + (scale * share * ss) / sz ** 2;
  return {
    scale,
    added: z.map((entry, i) => (onZ * entry + mixed * s[i]) / Math.sqrt(onZ)),
    removed: s.map((entry) => entry * Math.sqrt(mixed ** 2 / onZ - onS)),
  };
}

/** B x */
export function applyMetric({ scale, added, removed }: Metric, x: Float64Array): Float64Array {
  const result = x.map((entry) => scale * entry);
  addScaled(result, dot(added, x), added);
  addScaled(result, -dot(removed, x), removed);
  return result;
}

/** (scale I + added added')^-1 x, by Sherman and Morrison's formula. */
export function solveAdded({ scale, added }: Metric, x: Float64Array): Float64Array {
  const share = dot(added, x) / (scale + dot(added, added));
  return x.map((entry, i) => (entry - share * added[i]) / scale);
}

/** B^-1 x, by the same formula once more. */
export function solveMetric(metric: Metric, x: Float64Array): Float64Array {
  const result = solveAdded(metric, x);
  const lever = solveAdded(metric, metric.removed);
  addScaled(result, dot(lever, x) / (1 - dot(lever, metric.removed)), lever);
  return result;
}
