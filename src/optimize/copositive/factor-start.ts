import { fromColumns, rowOf } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { norm, scale } from '../../linalg/vector.ts';
import { projectNonnegative } from '../cones.ts';

// The starts of Jarre and Schmallowsky (2009), section 3.3, for a matrix with unit diagonal.

/**
 * The columns of Cholesky's factor, with the pivots taken in order of increasing row norm. A pivot
 * that is not positive gives no column. Unknown entries count as the mean of the known ones.
 */
export function choleskyColumns(target: Matrix): Float64Array[] {
  const n = target.rows;
  const known = target.data.filter((entry, k) => k % (n + 1) !== 0 && !Number.isNaN(entry));
  const mean = known.reduce((a, b) => a + b, 0) / Math.max(known.length, 1);
  const rest = {
    ...target,
    data: target.data.map((entry) => (Number.isNaN(entry) ? mean : entry)),
  };
  const norms = Array.from({ length: n }, (_, i) => norm(rowOf(rest, i)));
  const order = [...norms.keys()].sort((i, j) => norms[i] - norms[j]);
  const columns: Float64Array[] = [];

  for (const [rank, pivot] of order.entries()) {
    const diagonal = rest.data[pivot * n + pivot];
    if (diagonal <= 1e-12) continue;
    const column = new Float64Array(n);
    for (const i of order.slice(rank)) column[i] = rest.data[pivot * n + i] / Math.sqrt(diagonal);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) rest.data[i * n + j] -= column[i] * column[j];
    }
    columns.push(column);
  }
  return columns;
}

/** At most 2n columns: n well-separated positive ones, and the positive part of Cholesky's. */
export function choleskyStart(n: number, columns: Float64Array[]): Matrix {
  const positiveParts = columns.map((column) => projectNonnegative(column.slice()));
  return withUnitRows([...axisColumns(n), ...positiveParts]);
}

/** n (n + 1) / 2 columns, which is enough for any completely positive matrix. */
export function centralStart(n: number): Matrix {
  const columns = axisColumns(n);
  for (let i = 0; i < n; i++) {
    for (let j = 0; j < i; j++) {
      columns.push(
        Float64Array.from({ length: n }, (_, k) => 1 / n ** 2 + (k === i || k === j ? 1 / n : 0)),
      );
    }
  }
  return withUnitRows(columns);
}

function axisColumns(n: number): Float64Array[] {
  return Array.from({ length: n }, (_, i) =>
    Float64Array.from({ length: n }, (_, k) => 1 / (2 * n) + (k === i ? 1 / Math.sqrt(n) : 0)),
  );
}

function withUnitRows(columns: Float64Array[]): Matrix {
  const factor = fromColumns(columns);
  for (let i = 0; i < factor.rows; i++) scale(rowOf(factor, i), 1 / norm(rowOf(factor, i)));
  return factor;
}
