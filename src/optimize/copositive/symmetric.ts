import { InputError } from '../../errors.ts';
import { fromFunction } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';

/**
 * An exactly symmetric copy, after checking that the matrix is symmetric but for rounding. With
 * `gaps`, NaN may stand for a pair of unknown entries off the diagonal.
 */
export function symmetricCopy(matrix: Matrix, key: string, { gaps = false } = {}): Matrix {
  const { rows, columns, data } = matrix;
  const refuse = (fault: string, remedy: string): never => {
    throw new InputError(fault, remedy, { key });
  };
  if (rows !== columns || rows < 1 || data.length !== rows * columns) {
    refuse(`It is ${rows} by ${columns}, with ${data.length} entries.`, 'Give a square matrix.');
  }

  return fromFunction(rows, rows, (i, j) => {
    const [entry, mirror] = [data[i * rows + j], data[j * rows + i]];
    if (gaps && i !== j && Number.isNaN(entry) && Number.isNaN(mirror)) return Number.NaN;
    if (!Number.isFinite(entry)) {
      const allowed = gaps ? ', or NaN for both entries of an unknown pair off the diagonal' : '';
      refuse(`Entry (${i}, ${j}) is ${entry}.`, `Give finite numbers${allowed}.`);
    }
    const diagonals = Math.sqrt(Math.abs(data[i * rows + i] * data[j * rows + j]));
    if (Math.abs(entry - mirror) > 1e-10 * (Math.abs(entry) + diagonals)) {
      refuse(
        `Entry (${i}, ${j}) is ${entry} but (${j}, ${i}) is ${mirror}.`,
        'Give a symmetric matrix.',
      );
    }
    return (entry + mirror) / 2;
  });
}

/** The square roots of the diagonal's magnitudes, with 1 in place of 0. */
export function diagonalScales({ rows, data }: Matrix): Float64Array {
  return Float64Array.from(
    { length: rows },
    (_, i) => Math.sqrt(Math.abs(data[i * rows + i])) || 1,
  );
}

/** Divides entry (i, j) by scales i and j, which keeps copositivity and complete positivity. */
export function divideByScales({ rows, data }: Matrix, scales: Float64Array): Matrix {
  return fromFunction(rows, rows, (i, j) => data[i * rows + j] / (scales[i] * scales[j]));
}

/** The rows and columns with the given indices. */
export function principalPart({ rows, data }: Matrix, indices: number[]): Matrix {
  return fromFunction(
    indices.length,
    indices.length,
    (i, j) => data[indices[i] * rows + indices[j]],
  );
}
