import { fromFunction, rowOf } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { distance } from '../../linalg/vector.ts';
import { finiteCopy, requireBetween } from '../problem.ts';
import type { Options, Result, Status } from '../result.ts';
import { solveByAnyMeans } from './attempts.ts';
import type { ConeProgram, ConeResult } from './program.ts';

/** The dual unknowns are the radius r and the centre c, with (r, point - c) in a cone for each point. */
export function enclosingProgram(points: Float64Array[]): ConeProgram {
  const size = points[0].length + 1;
  return {
    cost: points.flatMap((point) => [0, ...point]),
    matrix: fromFunction(size, size * points.length, (i, j) => (j % size !== i ? 0 : i ? 1 : -1)),
    values: Array.from({ length: size }, (_, i) => (i ? 0 : -1)),
    cones: points.map(() => size),
  };
}

/**
 * The smallest ball around the rows of `points`: its centre is the solution and its radius the
 * objective. The ball encloses every point whatever the status, and `residuals.gap` is the share
 * by which its radius may exceed the least.
 *
 * A few points decide the ball, so the cone program is solved for a small set, which the farthest
 * outsider joins until there is none.
 */
export function smallestEnclosingBall(points: Matrix, options: Options = {}): Result {
  const { tolerance = 1e-9, maxIterations = 100 } = options;
  requireBetween(tolerance, 'tolerance', 0);
  finiteCopy(points.data, 'points', points.rows * points.columns);

  const origin = rowOf(points, 0);
  let { row: outsider, radius } = farthest(points, origin);
  const unit = radius;
  let [centre, least] = [origin.slice(), radius / 2];
  const held = [0];
  const solveHeld = (): ConeResult => {
    const scaled = held.map((row) => rowOf(points, row).map((x, j) => (x - origin[j]) / unit));
    return solveByAnyMeans(enclosingProgram(scaled), {
      tolerance: Math.max(tolerance / 100, 1e-13),
    });
  };

  for (let iterations = 0; ; iterations++) {
    const gap = radius > 0 ? Math.max(0, 1 - least / radius) : 0;
    const progress = { iterations, objective: radius, residuals: { gap } };
    const end = (status: Status): Result => ({ ...progress, status, solution: centre });
    const stop = iterations > 0 && options.onProgress?.(progress) === false;
    if (gap <= tolerance) return end('converged');
    if (stop) return end('stopped');
    if (iterations >= maxIterations) return end('iteration-limit');
    if (held.includes(outsider)) return end('stalled');

    held.push(outsider);
    let ball = solveHeld();
    // A point at the very centre lies on the axis of its cone, where the method is singular.
    while (ball.status !== 'converged' && held.length > 2) {
      held.shift();
      ball = solveHeld();
    }
    if (ball.status !== 'converged') return end('stalled');
    centre = origin.map((value, j) => value + unit * ball.multipliers[j + 1]);
    least = Math.max(least, -unit * ball.objective);
    ({ row: outsider, radius } = farthest(points, centre));
  }
}

function farthest(points: Matrix, from: Float64Array): { row: number; radius: number } {
  let best = { row: 0, radius: 0 };
  for (let row = 0; row < points.rows; row++) {
    const radius = distance(rowOf(points, row), from);
    if (radius > best.radius) best = { row, radius };
  }
  return best;
}
