import { cholesky } from '../../linalg/dense/cholesky.ts';
import { lu } from '../../linalg/dense/lu.ts';
import {
  multiplyTransposeVector,
  multiplyVector,
  rowOf,
  zeros,
} from '../../linalg/dense/matrix.ts';
import { multiply } from '../../linalg/dense/product.ts';
import { addScaled } from '../../linalg/vector.ts';
import { shiftedCholesky } from '../interior.ts';
import { type Cones, compose, decompose, type Evaluated, type FramedPoint } from './frames.ts';

/**
 * Newton's step towards lambda omega = `target`. Eliminating the eigenvalues and the turn leaves
 * dx = h - G dz, and so A G A' dy = r_p - A h + A G r_d. Undefined if that is singular.
 */
export function newtonDirection(
  { matrix, starts }: Cones,
  point: Evaluated,
  target: number,
): FramedPoint | undefined {
  const { lambda, omega, axes } = point;
  const weighted = zeros(matrix.rows, matrix.columns);
  for (let i = 0; i < matrix.rows; i++)
    rowOf(weighted, i).set(weigh(starts, point, rowOf(matrix, i)));
  const schur = multiply(weighted, matrix, { transposeRight: true });
  // With eigenvalues out of order the matrix is indefinite; with redundant rows, singular.
  const factors = cholesky(schur) ?? shiftedCholesky(schur) ?? lu(schur);
  if (!factors) return undefined;

  const centring = lambda.map((value, j) => target / omega[j] - value);
  const free = weigh(starts, point, point.dualResidual);
  addScaled(free, -1, compose(starts, axes, centring));
  const rhs = multiplyVector(matrix, free);
  addScaled(rhs, 1, point.primalResidual);

  const dy = factors.solve(rhs);
  const dz = multiplyTransposeVector(matrix, dy).map((value, j) => point.dualResidual[j] - value);
  const dOmega = decompose(starts, axes, dz);
  const dLambda = dOmega.map((value, j) => centring[j] - (lambda[j] / omega[j]) * value);
  const dAxes = new Float64Array(axes.length);
  addAcross(starts, axes, dz, dOmega, (k) => 2 / (omega[2 * k] - omega[2 * k + 1]), dAxes);

  const change = { lambda: dLambda, omega: dOmega, y: dy, axes: dAxes };
  return Object.values(change).every((part) => part.every(Number.isFinite)) ? change : undefined;
}

/** G v: lambda / omega within each frame, and (lambda_1 - lambda_2) / (omega_2 - omega_1) across. */
function weigh(starts: number[], point: FramedPoint, vector: Float64Array): Float64Array {
  const { lambda, omega, axes } = point;
  const within = decompose(starts, axes, vector);
  const result = compose(
    starts,
    axes,
    within.map((value, j) => (lambda[j] / omega[j]) * value),
  );
  const across = (k: number): number =>
    (lambda[2 * k] - lambda[2 * k + 1]) / (omega[2 * k + 1] - omega[2 * k]);
  addAcross(starts, axes, vector, within, across, result);
  return result;
}

/** Adds a multiple of the part of `vector` that is orthogonal to its frame, cone by cone. */
function addAcross(
  starts: number[],
  axes: Float64Array,
  vector: Float64Array,
  within: Float64Array,
  factorOf: (cone: number) => number,
  result: Float64Array,
): void {
  for (let k = 0; k + 1 < starts.length; k++) {
    if (starts[k + 1] - starts[k] < 3) continue;
    const factor = factorOf(k);
    const along = (within[2 * k] - within[2 * k + 1]) / 2;
    for (let j = starts[k] + 1; j < starts[k + 1]; j++) {
      result[j] += factor * (vector[j] - along * axes[j]);
    }
  }
}
