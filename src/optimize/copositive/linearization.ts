import { cholesky } from '../../linalg/dense/cholesky.ts';
import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { fromFunction, zeros } from '../../linalg/dense/matrix.ts';
import { multiply, rowGram } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';

/** Relative to the largest eigenvalue of X X'. It keeps a factor that has lost rank solvable. */
const EIGENVALUE_FLOOR = 1e-15;

/** The derivative A(D) = X D' + D X' of X X' at a factor X, on the entries that are known. */
export interface Linearization {
  /** A(D), with zero at the unknown entries. */
  apply(step: Matrix): Matrix;
  /** The D of least norm with A(D) = change. D + leastStep(R - A(D)) projects D onto A(D) = R. */
  leastStep(change: Matrix): Matrix;
}

/** X D' + D X' */
function symmetricProduct(factor: Matrix, step: Matrix): Matrix {
  const { rows, data } = multiply(factor, step, { transposeRight: true });
  return fromFunction(rows, rows, (i, j) => data[i * rows + j] + data[j * rows + i]);
}

/**
 * The least step is G X with S G + G S = change and S = X X'. In the eigenvectors of S, this
 * Lyapunov equation divides entry (i, j) by the sum of eigenvalues i and j.
 */
export function linearize(factor: Matrix): Linearization {
  const { values, vectors } = symmetricEigen(rowGram(factor));
  const n = values.length;
  const floor = EIGENVALUE_FLOOR * values[n - 1];
  const sums = fromFunction(n, n, (i, j) => Math.max(values[i] + values[j], floor));
  const rotatedFactor = multiply(vectors, factor, { transposeLeft: true });

  const leastStep = (change: Matrix): Matrix => {
    const rotated = multiply(vectors, multiply(change, vectors), { transposeLeft: true });
    for (let k = 0; k < n * n; k++) rotated.data[k] /= sums.data[k];
    return multiply(vectors, multiply(rotated, rotatedFactor));
  };
  return { apply: (step) => symmetricProduct(factor, step), leastStep };
}

/**
 * As `linearize`, for only the entries of `target` that are not NaN. The Lyapunov structure is then
 * lost, so the normal equations, one for each known pair, are factored as a dense matrix.
 */
export function linearizeKnown(factor: Matrix, target: Matrix): Linearization {
  const n = factor.rows;
  const pairs: [number, number][] = [];
  for (let i = 0; i < n; i++) {
    for (let j = 0; j <= i; j++) if (!Number.isNaN(target.data[i * n + j])) pairs.push([i, j]);
  }

  // Pair (i, j) has the gradient e_i x_j' + e_j x_i', where x_i is row i of X.
  const gram = rowGram(factor).data;
  const overlap = (i: number, j: number, k: number, l: number): number =>
    i === k ? gram[j * n + l] : 0;
  const normal = fromFunction(pairs.length, pairs.length, (a, b) => {
    const [i, j] = pairs[a];
    const [k, l] = pairs[b];
    const sum =
      overlap(i, j, k, l) + overlap(i, j, l, k) + overlap(j, i, k, l) + overlap(j, i, l, k);
    return a === b ? sum + 1e3 * n * EIGENVALUE_FLOOR : sum;
  });
  const factors = cholesky(normal);

  const apply = (step: Matrix): Matrix => clearUnknown(symmetricProduct(factor, step), target);
  const leastStep = (change: Matrix): Matrix => {
    const weights = factors?.solve(Float64Array.from(pairs, ([i, j]) => change.data[i * n + j]));
    const multiplier = zeros(n, n);
    weights?.forEach((weight, a) => {
      const [i, j] = pairs[a];
      multiplier.data[i * n + j] += weight;
      multiplier.data[j * n + i] += weight;
    });
    return multiply(multiplier, factor);
  };
  return { apply, leastStep };
}

/** Sets to zero, in place, the entries at which `target` is NaN. */
export function clearUnknown(matrix: Matrix, target: Matrix): Matrix {
  for (let k = 0; k < target.data.length; k++) if (Number.isNaN(target.data[k])) matrix.data[k] = 0;
  return matrix;
}

/**
 * The least D with A(D) = change and X + D >= 0, to a residual of `accuracy` if `limit` passes
 * allow. X + D is nonnegative in any case. This is Dykstra's alternating projection, seen as
 * gradient ascent on the dual and given Nesterov's momentum with restarts.
 */
export function leastNonnegativeStep(
  linearization: Linearization,
  factor: Matrix,
  change: Matrix,
  accuracy: number,
  limit: number,
): Matrix {
  const size = factor.data.length;
  const step = zeros(factor.rows, factor.columns);
  const dual = new Float64Array(size);
  const ahead = new Float64Array(size);
  const best = { step: zeros(factor.rows, factor.columns), miss: Infinity };

  for (let pass = 0, age = 0; pass < limit && best.miss > accuracy; pass++) {
    for (let k = 0; k < size; k++) step.data[k] = Math.max(ahead[k], -factor.data[k]);
    const rest = linearization.apply(step);
    let squares = 0;
    for (let k = 0; k < rest.data.length; k++) {
      rest.data[k] = change.data[k] - rest.data[k];
      squares += rest.data[k] ** 2;
    }
    if (Math.sqrt(squares) < best.miss) {
      best.miss = Math.sqrt(squares);
      best.step.data.set(step.data);
    }

    const ascent = linearization.leastStep(rest).data;
    let alignment = 0;
    for (let k = 0; k < size; k++) alignment += ascent[k] * (ahead[k] + ascent[k] - dual[k]);
    age = alignment < 0 ? 0 : age + 1;
    const momentum = Math.max(0, (age - 1) / (age + 2));
    for (let k = 0; k < size; k++) {
      const next = ahead[k] + ascent[k];
      ahead[k] = next + momentum * (next - dual[k]);
      dual[k] = next;
    }
  }
  return best.step;
}
