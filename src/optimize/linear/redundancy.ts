import { cholesky } from '../../linalg/dense/cholesky.ts';
import { columnOf, multiplyTransposeVector } from '../../linalg/dense/matrix.ts';
import { gram } from '../../linalg/dense/product.ts';
import { buildSparse, forEachEntry } from '../../linalg/sparse.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, dot, maxNorm, norm, scale } from '../../linalg/vector.ts';
import { eliminateSeparate, groupRows } from './normal-equations.ts';
import type { StandardForm } from './path.ts';

/** A row is a combination of others when this share of its length is left beside them. */
const DEPENDENT = 1e-11;
const INCONSISTENT = 1e-9;

/**
 * Drops the rows that others imply, which would make the normal equations singular. Undefined if
 * one of them contradicts the others.
 */
export function withoutRedundantRows(
  form: StandardForm,
): { form: StandardForm; kept: number[] } | undefined {
  const { cost, matrix, values } = form;
  const groups = groupRows(matrix);
  const { remainder, coupling } = eliminateSeparate(
    matrix,
    groups,
    cost.map(() => 1),
  );
  const lengths = groups.coupled.map((row) =>
    norm(matrix.values.subarray(matrix.rowStart[row], matrix.rowStart[row + 1])),
  );
  if (isClearlyIndependent(remainder, lengths)) return { form, kept: [...values.keys()] };

  const implied = multiplyTransposeVector(
    coupling,
    Float64Array.from(groups.separate, (row) => values[row]),
  );
  const basis: { row: Float64Array; value: number }[] = [];
  const kept = [...groups.separate];
  let largest = maxNorm(values);

  // Gram and Schmidt's process, twice over for accuracy, with each row's value carried along.
  for (const [i, index] of groups.coupled.entries()) {
    const row = columnOf(remainder, i);
    let value = values[index] - implied[i];
    for (const earlier of [...basis, ...basis]) {
      const share = dot(row, earlier.row);
      addScaled(row, -share, earlier.row);
      value -= share * earlier.value;
    }
    const length = norm(row);
    if (length > DEPENDENT * lengths[i]) {
      scale(row, 1 / length);
      basis.push({ row, value: value / length });
      kept.push(index);
      largest = Math.max(largest, Math.abs(value / length));
    } else if (Math.abs(value) > INCONSISTENT * largest * lengths[i]) return undefined;
  }
  return { form: selectRows(form, kept), kept };
}

/** Cholesky's pivots are the same lengths at a fraction of the cost, but with half the digits. */
function isClearlyIndependent(remainder: Matrix, lengths: number[]): boolean {
  const lower = cholesky(gram(remainder))?.lower;
  return !!lower && lengths.every((length, i) => lower.data[i * (lower.rows + 1)] > 1e-4 * length);
}

function selectRows({ cost, matrix, values }: StandardForm, kept: number[]): StandardForm {
  const place = new Int32Array(matrix.rows).fill(-1);
  for (const [i, row] of kept.entries()) place[row] = i;
  return {
    cost,
    values: Float64Array.from(kept, (row) => values[row]),
    matrix: buildSparse(kept.length, matrix.columns, (add) =>
      forEachEntry(matrix, (i, j, value) => place[i] >= 0 && add(place[i], j, value)),
    ),
  };
}
