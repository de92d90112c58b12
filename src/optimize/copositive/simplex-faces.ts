import type { Matrix } from '../../linalg/types.ts';
import { maxNorm } from '../../linalg/vector.ts';
import { refuseLarge } from '../size.ts';
import { quadraticForm, type SimplexMinimum, type SimplexOracle } from './simplex.ts';

/** At worst every one of the 2^n faces is visited. */
export const FACE_LIMIT = 25;

/** An exact oracle for small matrices, which finds the stationary point of each convex face. */
export function faceOracle(): SimplexOracle {
  return searchFaces;
}

/**
 * On the face with corners e_0, e_1, ..., d = e_0 + sum t_j (e_j - e_0) gives Q_00 + 2 g't + t'Ht.
 * Some minimiser lies inside a face whose H is definite, as is then that of every face of this
 * face. So the search adds a corner, and a row of H's Cholesky factor L, while the pivot is positive.
 */
function searchFaces(form: Matrix): SimplexMinimum {
  const { rows: n, data } = form;
  refuseLarge({
    what: 'The matrix for the search of faces',
    size: n,
    limit: FACE_LIMIT,
    unit: 'rows',
    remedy: 'Use the mixed-integer or the grid oracle.',
  });
  const smallestPivot = 1e-14 * maxNorm(data);
  const corners = new Int32Array(n);
  const factor = new Float64Array(n * n);
  const reduced = new Float64Array(n); // The solution z of L z = -g.
  const weights = new Float64Array(n);
  const point = new Float64Array(n);
  let least = Infinity;

  const addRow = (k: number): boolean => {
    const base = corners[0] * n;
    const row = corners[k] * n;
    const slope = data[row + corners[0]] - data[base + corners[0]];
    let right = -slope;
    for (let j = 1; j <= k; j++) {
      let sum = data[row + corners[j]] - data[base + corners[j]] - slope;
      for (let i = 1; i < j; i++) sum -= factor[k * n + i] * factor[j * n + i];
      if (j === k && !(sum > smallestPivot)) return false;
      factor[k * n + j] = j === k ? Math.sqrt(sum) : sum / factor[j * n + j];
      if (j < k) right -= factor[k * n + j] * reduced[j];
    }
    reduced[k] = right / factor[k * n + k];
    return true;
  };

  const keepIfInside = (k: number, value: number): void => {
    weights[0] = 1;
    for (let j = k; j >= 1; j--) {
      let sum = reduced[j];
      for (let i = j + 1; i <= k; i++) sum -= factor[i * n + j] * weights[i];
      weights[j] = sum / factor[j * n + j];
      weights[0] -= weights[j];
      if (weights[j] < 0 || weights[0] < 0) return;
    }
    least = value;
    point.fill(0);
    for (let j = 0; j <= k; j++) point[corners[j]] = weights[j];
  };

  const visit = (k: number, value: number): void => {
    if (value < least) keepIfInside(k, value);
    for (let next = corners[k] + 1; next < n; next++) {
      corners[k + 1] = next;
      if (addRow(k + 1)) visit(k + 1, value - reduced[k + 1] ** 2);
    }
  };

  for (let first = 0; first < n; first++) {
    corners[0] = first;
    visit(0, data[first * n + first]);
  }
  const value = quadraticForm(form, point);
  return { point, value, lowerBound: Math.min(value, least) - n * smallestPivot };
}
