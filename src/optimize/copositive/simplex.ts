import type { Matrix } from '../../linalg/types.ts';

/** What a search knows of the minimum of d'Qd over d >= 0 with sum d = 1. */
export interface SimplexMinimum {
  point: Float64Array;
  /** d'Qd at `point`, which is no less than the minimum. */
  value: number;
  /** A number that is surely no more than the minimum. Q is copositive if it is not negative. */
  lowerBound: number;
}

/** A search for that minimum, given a symmetric Q. */
export type SimplexOracle = (form: Matrix) => SimplexMinimum;

export function quadraticForm({ rows, data }: Matrix, point: Float64Array): number {
  let sum = 0;
  for (let i = 0; i < rows; i++) {
    if (point[i] === 0) continue;
    let row = 0;
    for (let j = 0; j < rows; j++) row += data[i * rows + j] * point[j];
    sum += point[i] * row;
  }
  return sum;
}

/**
 * The cheap bound of Bomze, Locatelli and Tardella: m + 1 / sum 1 / (Q_kk - m), where m is the
 * least entry. If m lies on the diagonal, the sum is infinite and the bound is m itself.
 */
export function simplexLowerBound({ rows, data }: Matrix): number {
  const least = data.reduce((a, b) => Math.min(a, b));
  let sum = 0;
  for (let k = 0; k < rows; k++) sum += 1 / Math.abs(data[k * rows + k] - least);
  return least + 1 / sum;
}

/** A grid with r divisions comes within this number, divided by r, of the minimum. */
export function gridErrorScale(form: Matrix): number {
  let largest = -Infinity;
  for (let k = 0; k < form.rows; k++) largest = Math.max(largest, form.data[k * form.rows + k]);
  return largest - simplexLowerBound(form);
}

/** The fewest divisions that bring a grid within `accuracy` of the minimum. */
export function gridDivisions(form: Matrix, accuracy: number): number {
  return Math.max(1, Math.ceil(gridErrorScale(form) / accuracy));
}
