import { multiplyTransposeVector, multiplyVector } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { dot, norm } from '../../linalg/vector.ts';

/** A symmetric matrix by its eigenvalues, in increasing order, and eigenvectors, as columns. */
export interface Spectrum {
  values: Float64Array;
  vectors: Matrix;
}

/**
 * The global minimiser of g' d + d' B d / 2 over |d| <= radius, for any symmetric B, with the
 * value there. It is d = -(B + lambda I)^-1 g for the least lambda >= 0 that makes the matrix
 * semidefinite and d short enough (More and Sorensen 1983).
 */
export function minimiseOnBall(
  { values, vectors }: Spectrum,
  gradient: Float64Array,
  radius: number,
): { step: Float64Array; value: number } {
  const slopes = multiplyTransposeVector(vectors, gradient);
  const gaps = values.map((value) => value - Math.min(0, values[0]));
  const stepAt = (shift: number): Float64Array =>
    slopes.map((slope, i) => (slope === 0 ? 0 : -slope / (gaps[i] + shift)));

  // 1/|d| is concave in the shift, so Newton's method rises to the root from this lower bound.
  let shift = slopes.reduce((most, g, i) => Math.max(most, Math.abs(g) / radius - gaps[i]), 0);
  let step = stepAt(shift);
  for (let round = 0; round < 100 && norm(step) > radius * (1 + 1e-13); round++) {
    const length = norm(step);
    const decline = step.reduce((sum, d, i) => (d ? sum + (d * d) / (gaps[i] + shift) : sum), 0);
    shift += ((length / radius - 1) * length * length) / decline;
    step = stepAt(shift);
  }

  // The hard case: the gradient has no part along the lowest eigenvector, which fills the gap.
  if (values[0] < 0 && shift === 0) step[0] = Math.sqrt(Math.max(0, radius ** 2 - dot(step, step)));
  const value = step.reduce((sum, d, i) => sum + d * (slopes[i] + (values[i] * d) / 2), 0);
  return { step: multiplyVector(vectors, step), value };
}
