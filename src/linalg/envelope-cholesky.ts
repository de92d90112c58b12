import { InputError } from '../errors.ts';
import { forEachEntry } from './sparse.ts';
import type { Operator, SparseMatrix } from './types.ts';

/** 1 GB of factor. */
const MOST_ENTRIES = 2 ** 27;

/** Row i of a triangle holds the columns from `first[i]` to i, column j at `origin[i] + j`. */
interface Envelope {
  first: Int32Array;
  origin: Int32Array;
  values: Float64Array;
}

/**
 * The inverse of a symmetric matrix plus `shift` times the identity, by Cholesky's method within
 * the envelope of its lower triangle, where all fill lies. The cost is the size times the square
 * of the bandwidth. Undefined unless the matrix is positive definite.
 */
export function envelopeCholesky(matrix: SparseMatrix, shift = 0): Operator | undefined {
  const envelope = lowerEnvelope(matrix);
  if (!factor(envelope, shift)) return undefined;
  return {
    rows: matrix.rows,
    columns: matrix.rows,
    apply(b: Float64Array, result: Float64Array): void {
      result.set(b);
      substitute(envelope, result);
    },
  };
}

function lowerEnvelope(matrix: SparseMatrix): Envelope {
  const first = Int32Array.from({ length: matrix.rows }, (_, i) => i);
  forEachEntry(matrix, (i, j) => {
    first[i] = Math.min(first[i], j);
  });
  const origin = new Int32Array(matrix.rows);
  let entries = 0;
  for (let i = 0; i < matrix.rows; i++) {
    origin[i] = entries - first[i];
    entries += i - first[i] + 1;
  }
  if (entries > MOST_ENTRIES) {
    throw new InputError(
      `The Cholesky factor would have ${entries} entries, and the limit is ${MOST_ENTRIES}.`,
      'Use an iterative method, or number the unknowns so that coupled ones are close.',
    );
  }
  const values = new Float64Array(entries);
  forEachEntry(matrix, (i, j, value) => {
    if (j <= i) values[origin[i] + j] = value;
  });
  return { first, origin, values };
}

function factor({ first, origin, values }: Envelope, shift: number): boolean {
  for (let i = 0; i < first.length; i++) {
    const row = origin[i];
    values[row + i] += shift;
    for (let j = first[i]; j <= i; j++) {
      const other = origin[j];
      let rest = values[row + j];
      for (let k = Math.max(first[i], first[j]); k < j; k++) {
        rest -= values[row + k] * values[other + k];
      }
      if (j < i) values[row + j] = rest / values[other + j];
      else if (rest > 0 && rest < Infinity) values[row + i] = Math.sqrt(rest);
      else return false;
    }
  }
  return true;
}

function substitute({ first, origin, values }: Envelope, x: Float64Array): void {
  for (let i = 0; i < x.length; i++) {
    const row = origin[i];
    let rest = x[i];
    for (let k = first[i]; k < i; k++) rest -= values[row + k] * x[k];
    x[i] = rest / values[row + i];
  }
  for (let i = x.length - 1; i >= 0; i--) {
    const row = origin[i];
    const value = x[i] / values[row + i];
    x[i] = value;
    for (let k = first[i]; k < i; k++) x[k] -= values[row + k] * value;
  }
}
