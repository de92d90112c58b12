import { InputError } from '../../errors.ts';
import {
  columnOf,
  multiplyTransposeVector,
  multiplyVector,
  rowOf,
} from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled } from '../../linalg/vector.ts';
import type { Snapshots } from '../series.ts';
import {
  centred,
  correlate,
  firstColumns,
  significantRank,
  snapshotEigen,
  trace,
} from './correlation.ts';

export interface Fluctuations {
  /** What was taken out of every row. NaN where too little was measured. */
  mean: Float64Array;
  correlation: Matrix;
  /** The share of the values that were gaps and have been estimated. */
  filled: number;
}

const FILLING_ROUNDS = 12;
const FILLING_RANK = 20;

/**
 * Turns the snapshots into departures from their mean, in place. A node that is missing from most
 * frames is left out, and other gaps are filled from the leading modes (gappy POD).
 */
export function toFluctuations({ matrix, weights }: Snapshots): Fluctuations {
  const { mean, gaps, gapCount } = removeMean(matrix);
  let correlation = centred(correlate(matrix, weights));
  const meanSquare = mean.reduce((sum, value, j) => sum + (weights[j] * value ** 2 || 0), 0);
  if (!(trace(correlation) > 1e-26 * matrix.rows * meanSquare)) {
    throw new InputError(
      mean.every(Number.isNaN)
        ? 'Every node is missing from most frames.'
        : 'These fields do not change in time.',
      'Choose other fields or other times.',
    );
  }

  for (let round = 1; round <= FILLING_ROUNDS && gapCount > 0; round++) {
    const { values, vectors } = snapshotEigen(correlation);
    fillGaps(
      matrix,
      gaps,
      firstColumns(vectors, Math.min(FILLING_RANK, significantRank(values), matrix.rows >> 1)),
    );
    correlation = centred(correlate(matrix, weights));
  }
  return { mean, correlation, filled: gapCount / matrix.data.length };
}

/** `gaps` lists the missing rows of each column that has any. They are set to the mean. */
function removeMean(matrix: Matrix): {
  mean: Float64Array;
  gaps: Map<number, number[]>;
  gapCount: number;
} {
  const { rows, columns, data } = matrix;
  const sums = new Float64Array(columns);
  const counts = new Int32Array(columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) {
      if (Number.isNaN(data[i * columns + j])) continue;
      sums[j] += data[i * columns + j];
      counts[j]++;
    }
  }
  const mean = sums.map((sum, j) => (2 * counts[j] > rows ? sum / counts[j] : Number.NaN));

  const gaps = new Map<number, number[]>();
  let gapCount = 0;
  for (let i = 0; i < rows; i++) {
    const row = rowOf(matrix, i);
    addScaled(row, -1, mean);
    for (let j = 0; j < columns; j++) {
      if (!Number.isNaN(row[j])) continue;
      row[j] = 0;
      if (Number.isNaN(mean[j])) continue;
      if (!gaps.get(j)?.push(i)) gaps.set(j, [i]);
      gapCount++;
    }
  }
  return { mean, gaps, gapCount };
}

function fillGaps(matrix: Matrix, gaps: Map<number, number[]>, histories: Matrix): void {
  for (const [column, missing] of gaps) {
    const values = columnOf(matrix, column);
    const level = values.reduce((sum, value) => sum + value, 0) / values.length;
    const estimate = multiplyVector(histories, multiplyTransposeVector(histories, values));
    for (const row of missing) matrix.data[row * matrix.columns + column] = level + estimate[row];
  }
}
