import { rowOf } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';

/**
 * Improves x >= 0 in place towards the minimiser of <x, G x> / 2 - <pull, x>, by coordinate descent.
 * With G = A' A and pull = A' b, that is nonnegative least squares.
 */
export function descendNonnegative(
  { rows: size, data }: Matrix,
  pull: Float64Array,
  x: Float64Array,
  sweeps: number,
): void {
  for (let sweep = 0; sweep < sweeps; sweep++) {
    let moved = 0;
    let total = 0;
    for (let k = 0; k < size; k++) {
      const curvature = data[k * size + k];
      if (curvature === 0) continue;
      let rest = pull[k];
      for (let j = 0; j < size; j++) rest -= data[k * size + j] * x[j];
      const next = Math.max(0, x[k] + rest / curvature);
      moved += curvature * (next - x[k]) ** 2;
      total += curvature * next ** 2;
      x[k] = next;
    }
    if (moved <= 1e-24 * total) return;
  }
}

/** The same for every row of `x`, each with its row of `pulls`. */
export function descendRows(gram: Matrix, pulls: Matrix, x: Matrix, sweeps: number): void {
  for (let i = 0; i < x.rows; i++) descendNonnegative(gram, rowOf(pulls, i), rowOf(x, i), sweeps);
}
