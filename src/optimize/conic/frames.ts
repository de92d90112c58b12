// A primal and a dual vector of a second-order cone that share one frame: with f = (1, +q) and
// (1, -q) for a unit axis q, x = (lambda_1 f_1 + lambda_2 f_2) / 2, and z likewise with omega.
import { multiplyTransposeVector, multiplyVector } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { dot, norm } from '../../linalg/vector.ts';
import { stepped } from '../interior.ts';

/** Cone k holds the entries from `starts[k]` up to `starts[k + 1]`. */
export interface Cones {
  cost: Float64Array;
  matrix: Matrix;
  values: Float64Array;
  starts: number[];
}

/** A point, or a change of one. */
export interface FramedPoint {
  /** Two eigenvalues for each cone, of x and of z. */
  lambda: Float64Array;
  omega: Float64Array;
  y: Float64Array;
  /** Laid out like x: each cone's q follows an unused zero. */
  axes: Float64Array;
}

export interface Evaluated extends FramedPoint {
  x: Float64Array;
  z: Float64Array;
  /** b - A x and c - A'y - z. */
  primalResidual: Float64Array;
  dualResidual: Float64Array;
  /** lambda . omega, which is 2 x . z */
  gap: number;
}

export const ROTATIONS = ['cayley', 'exponential', 'normalised'] as const;
export type Rotation = (typeof ROTATIONS)[number];

/** The cosine and the sine over the angle with which each rule turns q towards q + dq. */
const TURNS: Record<Rotation, (angle: number) => [number, number]> = {
  cayley: (angle) => [(4 - angle ** 2) / (4 + angle ** 2), 4 / (4 + angle ** 2)],
  exponential: (angle) => [Math.cos(angle), Math.sin(angle) / angle],
  normalised: (angle) => [1 / Math.hypot(1, angle), 1 / Math.hypot(1, angle)],
};

export function tailOf(vector: Float64Array, starts: number[], cone: number): Float64Array {
  return vector.subarray(starts[cone] + 1, starts[cone + 1]);
}

/** The vector with these eigenvalues in these frames. */
export function compose(starts: number[], axes: Float64Array, values: Float64Array): Float64Array {
  const vector = new Float64Array(axes.length);
  for (let k = 0; k + 1 < starts.length; k++) {
    const [first, second] = [values[2 * k], values[2 * k + 1]];
    vector[starts[k]] = (first + second) / 2;
    for (let j = starts[k] + 1; j < starts[k + 1]; j++)
      vector[j] = ((first - second) / 2) * axes[j];
  }
  return vector;
}

/** f_1 . vector and f_2 . vector for each cone: the eigenvalues of its part within the frame. */
export function decompose(
  starts: number[],
  axes: Float64Array,
  vector: Float64Array,
): Float64Array {
  const values = new Float64Array(2 * (starts.length - 1));
  for (let k = 0; k + 1 < starts.length; k++) {
    let along = 0;
    for (let j = starts[k] + 1; j < starts[k + 1]; j++) along += axes[j] * vector[j];
    values[2 * k] = vector[starts[k]] + along;
    values[2 * k + 1] = vector[starts[k]] - along;
  }
  return values;
}

export function evaluate({ cost, matrix, values, starts }: Cones, point: FramedPoint): Evaluated {
  const x = compose(starts, point.axes, point.lambda);
  const z = compose(starts, point.axes, point.omega);
  return {
    ...point,
    x,
    z,
    primalResidual: multiplyVector(matrix, x).map((value, i) => values[i] - value),
    dualResidual: multiplyTransposeVector(matrix, point.y).map((v, j) => cost[j] - z[j] - v),
    gap: dot(point.lambda, point.omega),
  };
}

/**
 * Takes a primal and a dual step, and turns the frames by their geometric mean. The paper multiplies
 * an orthogonal matrix by a plane rotation; only its column q is ever used, so only q is kept.
 */
export function advance(
  starts: number[],
  point: FramedPoint,
  change: FramedPoint,
  [primalStep, dualStep]: [number, number],
  rotation: Rotation,
): FramedPoint {
  const turn = Math.sqrt(primalStep * dualStep);
  const axes = point.axes.slice();
  for (let k = 0; k + 1 < starts.length; k++) {
    const [axis, towards] = [tailOf(axes, starts, k), tailOf(change.axes, starts, k)];
    const angle = turn * norm(towards);
    if (angle === 0) continue;

    const [keep, add] = TURNS[rotation](angle);
    for (let j = 0; j < axis.length; j++) axis[j] = keep * axis[j] + add * turn * towards[j];
    const length = norm(axis);
    for (let j = 0; j < axis.length; j++) axis[j] /= length;
  }
  return {
    lambda: stepped(point.lambda, primalStep, change.lambda),
    omega: stepped(point.omega, dualStep, change.omega),
    y: stepped(point.y, dualStep, change.y),
    axes,
  };
}

/** Swaps eigenvalues so that lambda_1 >= lambda_2 and omega_1 <= omega_2 in each cone that turns. */
export function orderEigenvalues(starts: number[], { lambda, omega }: FramedPoint): void {
  for (let k = 0; k + 1 < starts.length; k++) {
    if (starts[k + 1] - starts[k] < 3) continue;
    const [first, second] = [2 * k, 2 * k + 1];
    if (lambda[first] < lambda[second]) lambda.subarray(first, second + 1).reverse();
    if (omega[first] > omega[second]) omega.subarray(first, second + 1).reverse();
  }
}
