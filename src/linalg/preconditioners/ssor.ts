import { InputError } from '../../errors.ts';
import { toSparse } from '../operator.ts';
import type { LinearMap, Operator } from '../types.ts';
import { rowSizes } from './scaling.ts';
import { checkPivot, factorsOf, type Splitting, splitMatrix } from './triangular.ts';

export interface SsorOptions {
  /** The relaxation factor, between 0 and 2. Default 1, which is symmetric Gauss-Seidel. */
  omega?: number;
  /**
   * Replaces each diagonal entry that is not positive by the largest magnitude in its row, so that
   * the result is positive definite for any symmetric matrix, as MINRES needs.
   */
  positive?: boolean;
}

/** One forward and one backward sweep: M = (D / w + L) (D / w)^-1 (D / w + U) / (2 - w). */
export function ssor(map: LinearMap, options: SsorOptions = {}): Operator {
  const { omega = 1, positive = false } = options;
  checkOmega(omega);
  const matrix = toSparse(map);
  const { lower, diagonal, upper } = splitMatrix(matrix);
  const sizes = positive ? rowSizes(matrix) : undefined;
  const pivots = diagonal.map((entry, i) => {
    const pivot = (sizes && entry <= 1e-8 * sizes[i] ? sizes[i] : entry) / omega;
    checkPivot('SSOR', i, pivot);
    return pivot;
  });
  const splitting: Splitting = {
    ...factorsOf(lower, pivots, upper, 2 - omega),
    matrix: map,
    diagonal,
  };
  return splitting;
}

export function checkOmega(omega: number): void {
  if (omega > 0 && omega < 2) return;
  throw new InputError(`It is ${omega}.`, 'Give a value between 0 and 2.', { key: 'omega' });
}
