import { InputError } from '../errors.ts';
import type { Matrix, SparseMatrix } from './types.ts';

/** Receives one entry of a matrix. Indices start at 0. */
export type AddEntry = (row: number, column: number, value: number) => void;

/** Entries in any order, as three lists of one length. */
export interface Triplets {
  row: ArrayLike<number>;
  column: ArrayLike<number>;
  value: ArrayLike<number>;
}

/** The matrix of the entries that `fill` adds, in any order. Entries at one place are summed. */
export function buildSparse(
  rows: number,
  columns: number,
  fill: (add: AddEntry) => void,
): SparseMatrix {
  const triplets = { row: [] as number[], column: [] as number[], value: [] as number[] };
  fill((row, column, value) => {
    triplets.row.push(row);
    triplets.column.push(column);
    triplets.value.push(value);
  });
  return sparseFromTriplets(rows, columns, triplets);
}

/** The matrix of the given entries. Entries at one place are summed, and zeros are kept. */
export function sparseFromTriplets(rows: number, columns: number, entries: Triplets): SparseMatrix {
  checkTriplets(rows, columns, entries);
  // Grouping by column and then by row sorts each row in linear time.
  const byColumn = groupByRow(columns, rows, {
    row: entries.column,
    column: entries.row,
    value: entries.value,
  });
  return sumRepeats(transposeSparse(byColumn));
}

function checkTriplets(rows: number, columns: number, { row, column, value }: Triplets): void {
  if (![rows, columns].every((size) => Number.isInteger(size) && size >= 0)) {
    throw new InputError(`A matrix cannot be ${rows} x ${columns}.`, 'Give whole sizes.');
  }
  if (row.length !== value.length || column.length !== value.length) {
    throw new InputError(
      `There are ${row.length} rows and ${column.length} columns for ${value.length} values.`,
      'Give one row and one column for each value.',
    );
  }
  const within = (index: number, size: number): boolean =>
    Number.isInteger(index) && index >= 0 && index < size;
  for (let k = 0; k < value.length; k++) {
    if (within(row[k], rows) && within(column[k], columns)) continue;
    throw new InputError(
      `Entry (${row[k]}, ${column[k]}) lies outside a ${rows} x ${columns} matrix.`,
      'Count rows and columns from 0.',
    );
  }
}

/** A stable counting sort: each row keeps the order in which its entries came. */
function groupByRow(rows: number, columns: number, { row, column, value }: Triplets): SparseMatrix {
  const rowStart = new Int32Array(rows + 1);
  for (let k = 0; k < row.length; k++) rowStart[row[k] + 1]++;
  for (let i = 0; i < rows; i++) rowStart[i + 1] += rowStart[i];

  const next = rowStart.slice(0, rows);
  const columnIndex = new Int32Array(row.length);
  const values = new Float64Array(row.length);
  for (let k = 0; k < row.length; k++) {
    const at = next[row[k]]++;
    columnIndex[at] = column[k];
    values[at] = value[k];
  }
  return { rows, columns, rowStart, columnIndex, values };
}

function sumRepeats({ rows, columns, rowStart, columnIndex, values }: SparseMatrix): SparseMatrix {
  const keptStart = new Int32Array(rows + 1);
  let kept = 0;
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) {
      if (kept > keptStart[i] && columnIndex[kept - 1] === columnIndex[k]) {
        values[kept - 1] += values[k];
      } else {
        columnIndex[kept] = columnIndex[k];
        values[kept++] = values[k];
      }
    }
    keptStart[i + 1] = kept;
  }
  return {
    rows,
    columns,
    rowStart: keptStart,
    columnIndex: columnIndex.slice(0, kept),
    values: values.slice(0, kept),
  };
}

/** Visits the stored entries row by row. */
export function forEachEntry(matrix: SparseMatrix, visit: AddEntry): void {
  const { rows, rowStart, columnIndex, values } = matrix;
  for (let i = 0; i < rows; i++) {
    for (let k = rowStart[i]; k < rowStart[i + 1]; k++) visit(i, columnIndex[k], values[k]);
  }
}

export function transposeSparse(matrix: SparseMatrix): SparseMatrix {
  const { rows, columns, rowStart, columnIndex, values } = matrix;
  const rowIndex = new Int32Array(values.length);
  for (let i = 0; i < rows; i++) rowIndex.fill(i, rowStart[i], rowStart[i + 1]);
  return groupByRow(columns, rows, { row: columnIndex, column: rowIndex, value: values });
}

/** result = A x */
export function applySparse(matrix: SparseMatrix, x: Float64Array, result: Float64Array): void {
  const { rows, rowStart, columnIndex, values } = matrix;
  for (let i = 0, k = 0; i < rows; i++) {
    let sum = 0;
    for (const end = rowStart[i + 1]; k < end; k++) sum += values[k] * x[columnIndex[k]];
    result[i] = sum;
  }
}

/** result = A' y */
export function applySparseTranspose(
  matrix: SparseMatrix,
  y: Float64Array,
  result: Float64Array,
): void {
  const { rows, rowStart, columnIndex, values } = matrix;
  result.fill(0);
  for (let i = 0, k = 0; i < rows; i++) {
    const factor = y[i];
    for (const end = rowStart[i + 1]; k < end; k++) result[columnIndex[k]] += values[k] * factor;
  }
}

/** The product A B. */
export function multiplySparse(left: SparseMatrix, right: SparseMatrix): SparseMatrix {
  if (left.columns !== right.rows) {
    throw new InputError(
      `A matrix of ${left.columns} columns cannot multiply one of ${right.rows} rows.`,
      'Make the two sizes equal.',
    );
  }
  const sums = new Float64Array(right.columns);
  const lastRow = new Int32Array(right.columns).fill(-1);
  return buildSparse(left.rows, right.columns, (add) => {
    for (let i = 0; i < left.rows; i++) {
      const touched: number[] = [];
      for (let k = left.rowStart[i]; k < left.rowStart[i + 1]; k++) {
        const middle = left.columnIndex[k];
        for (let m = right.rowStart[middle]; m < right.rowStart[middle + 1]; m++) {
          const j = right.columnIndex[m];
          if (lastRow[j] !== i) {
            lastRow[j] = i;
            sums[j] = 0;
            touched.push(j);
          }
          sums[j] += left.values[k] * right.values[m];
        }
      }
      for (const j of touched) add(i, j, sums[j]);
    }
  });
}

export function sparseDiagonal(matrix: SparseMatrix): Float64Array {
  const diagonal = new Float64Array(Math.min(matrix.rows, matrix.columns));
  forEachEntry(matrix, (i, j, value) => {
    if (i === j) diagonal[i] = value;
  });
  return diagonal;
}

/** Whether each entry equals its mirror image, to rounding. */
export function isSymmetric(matrix: SparseMatrix): boolean {
  if (matrix.rows !== matrix.columns) return false;
  let symmetric = true;
  forEachEntry(matrix, (i, j, value) => {
    symmetric &&= Math.abs(value - entryAt(matrix, j, i)) <= 1e-12 * Math.abs(value);
  });
  return symmetric;
}

/** Entry (row, column), by bisection. */
function entryAt(matrix: SparseMatrix, row: number, column: number): number {
  let [low, high] = [matrix.rowStart[row], matrix.rowStart[row + 1]];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (matrix.columnIndex[middle] === column) return matrix.values[middle];
    if (matrix.columnIndex[middle] < column) low = middle + 1;
    else high = middle;
  }
  return 0;
}

/** The entries of a dense matrix that are not zero. */
export function denseToSparse({ rows, columns, data }: Matrix): SparseMatrix {
  return buildSparse(rows, columns, (add) => {
    data.forEach((value, at) => {
      if (value !== 0) add(Math.floor(at / columns), at % columns, value);
    });
  });
}
