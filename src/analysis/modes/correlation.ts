// The method of snapshots: all but the modes' shapes follows from the frames' inner products.
import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { fromFunction, rowOf, selectColumns, zeros } from '../../linalg/dense/matrix.ts';
import { multiply, rowGram } from '../../linalg/dense/product.ts';
import { qr } from '../../linalg/dense/qr.ts';
import { seededRandom } from '../../linalg/random.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled } from '../../linalg/vector.ts';

/** The largest eigenvalues, in descending order, and their vectors as columns. */
export interface Leading {
  values: Float64Array;
  vectors: Matrix;
}

const STRIP = 2048;

/** Larger matrices get only this many eigenpairs, by subspace iteration. */
const FULL_SIZE = 300;
const LEADING = 120;

/** Eigenvalues below this share of the largest are lost in rounding. */
export const RESOLVED = 1e-12;

/** The weighted inner products of the rows, a strip at a time so that the data is not copied. */
export function correlate({ rows, columns, data }: Matrix, weights: Float64Array): Matrix {
  const result = zeros(rows, rows);
  const roots = weights.map(Math.sqrt);
  const strip = zeros(rows, Math.min(columns, STRIP));
  for (let first = 0; first < columns; first += strip.columns) {
    const width = Math.min(strip.columns, columns - first);
    if (width < strip.columns) strip.data.fill(0);
    for (let i = 0; i < rows; i++) {
      const from = i * columns + first;
      const to = i * strip.columns;
      for (let j = 0; j < width; j++) strip.data[to + j] = roots[first + j] * data[from + j];
    }
    addScaled(result.data, 1, rowGram(strip).data);
  }
  return result;
}

/** The inner products of the same rows with their mean removed. */
export function centred(correlation: Matrix): Matrix {
  const size = correlation.rows;
  const meanOf = (values: Float64Array): number =>
    values.reduce((sum, value) => sum + value, 0) / size;
  const means = new Float64Array(size).map((_, i) => meanOf(rowOf(correlation, i)));
  const mean = meanOf(means);
  return fromFunction(
    size,
    size,
    (i, j) => correlation.data[i * size + j] - (means[i] + means[j]) + mean,
  );
}

/** The centred inner products of the frames from `first` on. */
export function laterBlock({ rows, data }: Matrix, first: number): Matrix {
  return centred(
    fromFunction(rows - first, rows - first, (i, j) => data[(first + i) * rows + first + j]),
  );
}

export function trace({ rows, data }: Matrix): number {
  let sum = 0;
  for (let i = 0; i < rows; i++) sum += data[i * rows + i];
  return sum;
}

export function snapshotEigen(correlation: Matrix): Leading {
  if (correlation.rows <= FULL_SIZE) {
    const { values, vectors } = symmetricEigen(correlation);
    const descending = Array.from(values, (_, k) => values.length - 1 - k);
    return { values: values.reverse(), vectors: selectColumns(vectors, descending) };
  }
  let basis = fromFunction(correlation.rows, LEADING, seededRandom(1).normal);
  for (let power = 0; power < 8; power++) basis = qr(multiply(correlation, basis)).q;
  const { values, vectors } = snapshotEigen(
    multiply(basis, multiply(correlation, basis), { transposeLeft: true }),
  );
  return { values, vectors: multiply(basis, vectors) };
}

/** How many modes stand above rounding, and above the floor that noise leaves in the spectrum. */
export function significantRank(values: Float64Array): number {
  const resolved = values.filter((value) => value > 100 * RESOLVED * values[0]).length;
  // Removing the mean leaves one zero, which says nothing.
  const spectrum = values.subarray(0, -1);
  const median = spectrum[spectrum.length >> 1];
  const hasFloor =
    resolved >= spectrum.length && spectrum[Math.floor(0.8 * spectrum.length)] > median / 10;
  if (!hasFloor) return resolved;
  return Math.max(Math.min(2, resolved), values.filter((value) => value > 4 * median).length);
}

export function firstColumns(matrix: Matrix, count: number): Matrix {
  return selectColumns(
    matrix,
    Array.from({ length: count }, (_, k) => k),
  );
}
