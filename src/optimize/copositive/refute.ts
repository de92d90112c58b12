import { zeros } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { dot, norm, scale } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { projectBall } from '../cones.ts';
import { requireBetween } from '../problem.ts';
import type { Options, Progress, Result } from '../result.ts';
import { minimizeSemiInfinite } from '../semi-infinite.ts';
import type { SimplexOracle } from './simplex.ts';
import { faceOracle } from './simplex-faces.ts';
import { symmetricCopy } from './symmetric.ts';

export interface RefutationOptions extends Options {
  /** Default `faceOracle()`. */
  oracle?: SimplexOracle;
  /**
   * When to stop: at the first iterate that yields a `witness` (the default), or only once the
   * objective is also below the paper's `threshold`, -n (tolerance + the oracle's error).
   */
  exit?: 'witness' | 'threshold';
}

/**
 * Seeks a copositive W with <C, W> < 0, which proves that C is not completely positive, by
 * minimising <C, X> over the copositive X of the unit ball (Nishijima, Poirion and Takeda 2025,
 * section 4.2). On `converged`, `solution` is W and `objective` is <C, W> / |C|. The status
 * `not-found` proves nothing.
 *
 * An iterate may have d'Xd as low as -v on the simplex, where the matrix of ones gives exactly 1.
 * So W = X + v ones is copositive, for any v that the oracle can vouch for.
 */
export function refuteCompletelyPositive(
  matrix: Matrix,
  options: RefutationOptions = {},
): Result<Matrix> {
  const { rows: n, data: cost } = symmetricCopy(matrix, 'matrix');
  const { oracle = faceOracle(), exit = 'witness', tolerance = 1 / (30 * n) } = options;
  requireBetween(tolerance, 'tolerance', 0, 1);
  requireChoice(exit, 'exit', ['witness', 'threshold']);
  scale(cost, 1 / (norm(cost) || 1));
  const total = cost.reduce((a, b) => a + b);
  let witness: Matrix | undefined;

  const objective = (x: Float64Array, subgradient: Float64Array): number => {
    subgradient.set(cost);
    return dot(cost, x);
  };
  const worstConstraint = (x: Float64Array, subgradient: Float64Array): number => {
    const { point, value, lowerBound } = oracle({ rows: n, columns: n, data: x });
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) subgradient[i * n + j] = -point[i] * point[j];
    }
    const lift = Math.max(0, -lowerBound);
    const product = dot(cost, x);
    const pastThreshold = -value <= tolerance && product < -n * (tolerance + value - lowerBound);
    if (product + lift * total < -1e-12 && (exit === 'witness' || pastThreshold)) {
      witness = { rows: n, columns: n, data: x.map((entry) => entry + lift) };
    }
    return -value;
  };
  const onProgress = (progress: Progress): boolean =>
    options.onProgress?.(progress) !== false && !witness;

  const problem = { objective, worstConstraint, project: (x: Float64Array) => projectBall(x, 1) };
  const {
    status,
    iterations,
    residuals,
    objective: reached,
  } = minimizeSemiInfinite(problem, new Float64Array(n * n), {
    tolerance,
    maxIterations: options.maxIterations,
    distance: 1,
    lipschitz: 1,
    onProgress,
  });

  const common = { iterations, residuals: { ...residuals, relaxedObjective: reached } };
  if (witness)
    return {
      ...common,
      status: 'converged',
      solution: witness,
      objective: dot(cost, witness.data),
    };
  return {
    ...common,
    status: status === 'converged' ? 'not-found' : status,
    solution: zeros(n, n),
    objective: 0,
  };
}
