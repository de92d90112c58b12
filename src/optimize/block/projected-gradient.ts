import { distance, dot, norm } from '../../linalg/vector.ts';
import { curvatureAlong } from '../curvature.ts';
import { armijoSearch, lineThrough } from '../line-search.ts';
import type { Smooth } from '../problem.ts';
import { projectOntoBox } from '../proximal.ts';
import { linearize } from '../sparse/forward-backward.ts';

export interface Box {
  lower: Float64Array;
  upper: Float64Array;
}

/** The projection of x - length * gradient, less x. */
export function projectedMove(
  x: Float64Array,
  gradient: Float64Array,
  { lower, upper }: Box,
  length: number,
): Float64Array {
  const move = new Float64Array(x.length);
  for (let i = 0; i < x.length; i++) {
    move[i] = Math.min(Math.max(-length * gradient[i], lower[i] - x[i]), upper[i] - x[i]);
  }
  return move;
}

/**
 * Improves x in place by projected gradient steps, of Barzilai and Borwein's lengths under Armijo's
 * rule, until `enough` says so. It reports `stationary` when no step lowers the objective.
 */
export function descendInBox(
  objective: Smooth,
  x: Float64Array,
  box: Box,
  steps: number,
  enough: (moveLength: number) => boolean = () => false,
): 'enough' | 'stationary' | 'limit' {
  let point = linearize(objective, x.slice());
  const steepest = projectedMove(x, point.gradient, box, 1).map((entry) => -entry);
  if (norm(steepest) === 0) return 'stationary';
  let length = 1 / (curvatureAlong(objective, point.x, point.gradient, steepest) || 1);

  for (let count = 1; ; count++) {
    const { value, gradient } = point;
    const move = projectedMove(x, gradient, box, length);
    const slope = dot(gradient, move);
    if (!(-slope > 1e-15 * Math.abs(value))) return 'stationary';
    const line = lineThrough(objective, x, move, { value, slope });
    if (!armijoSearch(line) || distance(line.point, x) === 0) return 'stationary';

    const next = projectOntoBox(line.point, box.lower, box.upper);
    const moved = next.map((entry, i) => entry - x[i]);
    x.set(next);
    if (enough(norm(moved))) return 'enough';
    if (count >= steps) return 'limit';

    point = linearize(objective, next);
    const bending = dot(moved, point.gradient) - dot(moved, gradient);
    length = bending > 0 ? dot(moved, moved) / bending : 2 * length;
  }
}
