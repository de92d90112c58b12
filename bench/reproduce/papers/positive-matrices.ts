// The completely positive matrices of Zhang and Li's sections 4.1 and 6.3.
import { columnOf, fromColumns, fromFunction, fromRows } from '../../../src/linalg/dense/matrix.ts';
import { rowGram } from '../../../src/linalg/dense/product.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import type { Matrix } from '../../../src/linalg/types.ts';
import { norm } from '../../../src/linalg/vector.ts';

/** A1: rank 3, and a nonnegative factor needs 4 columns. */
export const FOUR_CYCLE = fromRows([
  [6, 3, 3, 0],
  [3, 5, 1, 3],
  [3, 1, 5, 3],
  [0, 3, 3, 6],
]);

/** A2: rank 3, and 5 columns. */
export const PENTAGON = ((): Matrix => {
  const [a, b] = [(Math.sqrt(5) - 1) / 4, (Math.sqrt(5) + 1) / 4];
  const corners = [
    [1, 0, 1],
    [a, Math.sqrt(b), 1],
    [-b, Math.sqrt(a), 1],
    [-b, -Math.sqrt(a), 1],
    [a, -Math.sqrt(b), 1],
  ];
  const weights = [2, Math.sqrt(5), (3 + Math.sqrt(5)) / 2];
  return rowGram(fromFunction(5, 3, (i, k) => corners[i][k] * Math.sqrt(weights[k])));
})();

/** A3: rank 2k - 1, and k^2 columns. */
export function bipartite(k: number): Matrix {
  return fromFunction(2 * k, 2 * k, (i, j) => (i === j ? 1 : i < k === j < k ? 0 : 1 / k));
}

/** A4: rank 10, and 37 columns. */
export const TRIPARTITE = fromFunction(12, 12, (row, column) => {
  const [i, j] = [row % 4, column % 4];
  if (row >> 2 === column >> 2) return i !== j ? 0 : i === 0 ? 91 : 42;
  return i + j === 0 ? 19 : i * j === 0 ? 24 : 6;
});

/** Uniform entries, in columns of unit length. */
export function uniformFactor(rows: number, rank: number, seed: number): Matrix {
  const factor = fromFunction(rows, rank, seededRandom(seed).uniform);
  const columns = Array.from({ length: rank }, (_, k) => columnOf(factor, k));
  return fromColumns(columns.map((column) => column.map((value) => value / norm(column))));
}
