import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { copyMatrix, fromFunction } from '../../linalg/dense/matrix.ts';
import { multiply, rowGram } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, dot, norm } from '../../linalg/vector.ts';
import { linearize } from './linearization.ts';

export interface Rotation {
  /** The skew matrix S. X (I + e S) changes X X' by only e^2 (X S)(X S)'. */
  skew: Matrix;
  /** X S */
  direction: Matrix;
  /** The least entry of X (I + S). */
  floor: number;
}

/**
 * The linear program of Jarre and Schmallowsky (2009), section 4: maximise r over skew S such
 * that N = X + X S - r E >= 0, where E is all ones. As <X, X S> = 0, r = <X, X - N> / <X, E>,
 * so this is to minimise <X, N> over an affine set and the orthant. Douglas and Rachford's
 * splitting alternates between the two for a fixed number of passes, and keeps its best point.
 */
export function centringRotation(factor: Matrix, passes = 200): Rotation {
  const { apply, leastStep } = linearize(factor);
  const x = factor.data;
  // The matrices X S are just those that leave X X' unchanged to first order.
  const normalPart = (data: Float64Array): Float64Array =>
    leastStep(apply({ ...factor, data })).data;
  const normalOnes = normalPart(x.map(() => 1));
  const stepLength = 0.5;

  const split = x.slice();
  const offset = new Float64Array(x.length);
  const best = { direction: new Float64Array(x.length), floor: leastEntry(x) };

  for (let pass = 0; pass < passes; pass++) {
    for (let k = 0; k < x.length; k++) offset[k] = Math.abs(split[k]) - (1 + stepLength) * x[k];
    // The projection of the offset onto the matrices X S - r E.
    const rest = normalPart(offset);
    const rise = -dot(rest, normalOnes) / dot(normalOnes, normalOnes);
    addScaled(rest, rise, normalOnes);

    let floor = Infinity;
    for (let k = 0; k < x.length; k++) {
      offset[k] -= rest[k];
      split[k] += x[k] + offset[k] - Math.max(split[k], 0);
      floor = Math.min(floor, x[k] + offset[k] + rise);
    }
    if (floor > best.floor)
      Object.assign(best, { floor, direction: offset.map((entry) => entry + rise) });
  }

  const skew = recoverSkew(factor, { ...factor, data: best.direction });
  const direction = multiply(factor, skew);
  return { skew, direction, floor: leastEntry(x.map((entry, k) => entry + direction.data[k])) };
}

/** A factor with a larger least entry, whose X X' differs by at most `allowance`; else the same. */
export function rotateFactor(factor: Matrix, allowance: number): Matrix {
  const { direction, floor } = centringRotation(factor);
  if (!(floor > leastEntry(factor.data))) return factor;
  const rotated = copyMatrix(factor);
  const length = Math.min(1, Math.sqrt(allowance / norm(rowGram(direction).data)));
  addScaled(rotated.data, length, direction.data);
  return rotated;
}

export function leastEntry(data: Float64Array): number {
  return data.reduce((a, b) => Math.min(a, b));
}

/** With P = X^+ D and the projector Q = X^+ X, the skew S with X S = D is P - P' - P Q. */
function recoverSkew(factor: Matrix, direction: Matrix): Matrix {
  const { rows: n, columns: p } = factor;
  const { values, vectors } = symmetricEigen(rowGram(factor));
  const divided = fromFunction(n, n, (i, k) =>
    values[k] > 1e-14 * values[n - 1] ? vectors.data[i * n + k] / values[k] : 0,
  );
  const inverseGram = multiply(divided, vectors, { transposeRight: true });
  const pseudoInverse = multiply(factor, inverseGram, { transposeLeft: true });

  const whole = multiply(pseudoInverse, direction);
  const inner = multiply(whole, multiply(pseudoInverse, factor));
  // P Q is skew but for rounding, so taking half of it on each side makes S exactly skew.
  addScaled(whole.data, -0.5, inner.data);
  return fromFunction(p, p, (i, j) => whole.data[i * p + j] - whole.data[j * p + i]);
}
