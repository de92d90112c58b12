// Xu and Yin (2017), section 3.3: updates (45), and (46) with columns of unit length.
import {
  multiplyTransposeVector,
  multiplyVector,
  requireFinite,
  rowOf,
  transpose,
} from '../../linalg/dense/matrix.ts';
import { multiply, rowGram } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, distance, dot, norm, scale } from '../../linalg/vector.ts';
import { type BlockOrder, sweepOrder } from '../block/order.ts';
import { loop, type Outcome } from '../loop.ts';
import { projectOntoBox, projectOntoPositiveSphere } from '../proximal.ts';
import type { Options, Result } from '../result.ts';
import { type Factors, type StartOptions, scaledCopy, startingFactors } from './factors.ts';

export interface FactorizationOptions extends Options, StartOptions<Factors> {
  /** Default `shuffled`. */
  order?: BlockOrder;
  /** Keeps the left factor's columns at unit length, so that none can vanish. Default true. */
  unitColumns?: boolean;
}

/** The paper's L_min, for a matrix of unit norm. */
const LEAST_CURVATURE = 1e-9;

/** Minimises |left right - M|^2 / 2 over nonnegative factors, one rank-one term at a time. */
export function nonnegativeFactorization(
  matrix: Matrix,
  rank: number,
  options: FactorizationOptions = {},
): Result<Factors> {
  const { tolerance = 1e-9, order = 'shuffled', unitColumns = true } = options;
  requireFinite(matrix.data, 'The matrix');
  const unit = norm(matrix.data) || 1;
  const target = scaledCopy(matrix, 1 / unit);
  const squares = dot(target.data, target.data);
  const start = startingFactors(matrix, rank, unit, options);
  // Both factors hold one term in each row.
  const [xs, ys] = [transpose(start.left), start.right];
  for (let k = 0; unitColumns && k < rank; k++) {
    scale(rowOf(ys, k), norm(rowOf(xs, k)));
    projectOntoPositiveSphere(rowOf(xs, k));
  }
  const nextOrder = sweepOrder(order, rank, options.seed);

  const progress = loop(options, 5000, (): Outcome => {
    const before = [xs.data.slice(), ys.data.slice()];
    const overlaps = new Float64Array(rank);
    for (const k of nextOrder()) {
      descend(xs, ys, k, multiplyVector(target, rowOf(ys, k)), unitColumns);
      const pull = multiplyTransposeVector(target, rowOf(xs, k));
      descend(ys, xs, k, pull, false);
      overlaps[k] = dot(pull, rowOf(ys, k));
    }
    const misfit = overlaps.reduce((sum, overlap) => sum - 2 * overlap, squares);
    const objective =
      (unit ** 2 * Math.max(0, misfit + dot(rowGram(xs).data, rowGram(ys).data))) / 2;
    const step = Math.max(
      ...[xs, ys].map(({ data }, i) => distance(data, before[i]) / (norm(data) || 1)),
    );
    return { objective, residuals: { step }, status: step <= tolerance ? 'converged' : undefined };
  });

  const solution = { left: transpose(xs), right: scaledCopy(ys, unit) };
  const objective = distance(multiply(solution.left, solution.right).data, matrix.data) ** 2 / 2;
  return { ...progress, objective, solution };
}

/** Updates term k of one factor. `pull` is the matrix times term k of the other factor. */
function descend(
  moving: Matrix,
  fixed: Matrix,
  k: number,
  pull: Float64Array,
  unitLength: boolean,
): void {
  const overlaps = multiplyVector(fixed, rowOf(fixed, k));
  const curvature = unitLength ? Math.max(LEAST_CURVATURE, overlaps[k]) : overlaps[k];
  if (curvature === 0) return;

  const term = rowOf(moving, k);
  const modelled = multiplyTransposeVector(moving, overlaps);
  addScaled(term, 1 / curvature, pull);
  addScaled(term, -1 / curvature, modelled);
  if (unitLength) projectOntoPositiveSphere(term);
  else projectOntoBox(term, 0, Infinity);
}
