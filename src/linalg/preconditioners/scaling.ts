import { requireSquare } from '../dense/matrix.ts';
import { toSparse } from '../operator.ts';
import { forEachEntry } from '../sparse.ts';
import type { LinearMap, Operator, SparseMatrix } from '../types.ts';

/** Divides each row by its largest magnitude, which is positive definite for any matrix. */
export function scaling(map: LinearMap): Operator {
  requireSquare(map);
  const inverses = rowSizes(toSparse(map)).map((size) => 1 / size);
  return {
    rows: map.rows,
    columns: map.rows,
    apply(x: Float64Array, result: Float64Array): void {
      for (let i = 0; i < x.length; i++) result[i] = inverses[i] * x[i];
    },
  };
}

/** The largest magnitude in each row, and 1 for a row of zeros. */
export function rowSizes(matrix: SparseMatrix): Float64Array {
  const sizes = new Float64Array(matrix.rows);
  forEachEntry(matrix, (i, _, value) => {
    sizes[i] = Math.max(sizes[i], Math.abs(value));
  });
  return sizes.map((size) => (size === 0 ? 1 : size));
}
