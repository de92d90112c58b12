import { InputError } from '../../errors.ts';
import { seededRandom } from '../../linalg/random.ts';
import { finiteCopy, type Smooth } from '../problem.ts';
import { type AdaptiveGradientOptions, paretoAdaptiveGradient } from './adaptive-gradient.ts';
import type { ParetoResult } from './descend.ts';

/** Random starts in a box. The box does not constrain the solutions. */
export interface StartBox {
  lower: ArrayLike<number>;
  upper: ArrayLike<number>;
  count: number;
  seed?: number;
}

export interface Front {
  /** The end points that no other dominates, by increasing first objective. */
  points: ParetoResult[];
  /** The runs that did not converge. */
  failures: ParetoResult[];
}

/** Samples a Pareto front by descending from many starts. The points are not evenly spread. */
export function paretoFront(
  objectives: Smooth[],
  starts: ArrayLike<number>[] | StartBox,
  options: AdaptiveGradientOptions = {},
): Front {
  const points = Array.isArray(starts) ? starts : drawStarts(starts);
  if (points.length === 0) throw new InputError('There are no starts.', 'Give at least one.');
  const results = points.map((start) => paretoAdaptiveGradient(objectives, start, options));
  const ends = results.filter((result) => result.status === 'converged');
  return {
    points: ends
      .filter((end) => !ends.some((other) => dominates(other.values, end.values)))
      .sort((a, b) => a.values[0] - b.values[0]),
    failures: results.filter((result) => result.status !== 'converged'),
  };
}

export function dominates(a: number[], b: number[]): boolean {
  return a.every((value, j) => value <= b[j]) && a.some((value, j) => value < b[j]);
}

/** Each coordinate is drawn apart: one draw for a point would give only the box's diagonal. */
function drawStarts(box: StartBox): Float64Array[] {
  const lower = finiteCopy(box.lower, 'lower');
  const upper = finiteCopy(box.upper, 'upper', lower.length);
  const random = seededRandom(box.seed ?? 1);
  return Array.from({ length: box.count }, () =>
    lower.map((low, i) => low + random.uniform() * (upper[i] - low)),
  );
}
