import { InputError } from '../../errors.ts';
import { requireSquare } from '../dense/matrix.ts';
import { toSparse } from '../operator.ts';
import { forEachEntry } from '../sparse.ts';
import type { LinearMap, Operator, SparseMatrix } from '../types.ts';
import { checkPivot, type Factors, factorsOf, splitMatrix } from './triangular.ts';

export interface ThresholdIluOptions {
  /**
   * An entry of U, or of L before it is divided by its pivot, is dropped if it is smaller than this
   * times the norm of its row of A. Default 1e-3; 0 gives the exact factors.
   */
  dropTolerance?: number;
  /** The most entries to keep in a row of L, and in a row of U: the largest. Default no limit. */
  fill?: number;
}

/** Incomplete LU factors with the pattern of the matrix. */
export function ilu0(map: LinearMap): Operator {
  const { lower, diagonal: pivots, upper } = splitMatrix(toSparse(map));
  const place = new Int32Array(map.rows).fill(-1);
  const mark = (part: SparseMatrix, i: number, present: boolean): void => {
    for (let k = part.rowStart[i]; k < part.rowStart[i + 1]; k++) {
      place[part.columnIndex[k]] = present ? k : -1;
    }
  };

  for (let i = 0; i < map.rows; i++) {
    mark(lower, i, true);
    mark(upper, i, true);
    for (let k = lower.rowStart[i]; k < lower.rowStart[i + 1]; k++) {
      const above = lower.columnIndex[k];
      const multiplier = lower.values[k] / pivots[above];
      for (let m = upper.rowStart[above]; m < upper.rowStart[above + 1]; m++) {
        const j = upper.columnIndex[m];
        if (j === i) pivots[i] -= multiplier * upper.values[m];
        else if (place[j] >= 0)
          (j < i ? lower : upper).values[place[j]] -= multiplier * upper.values[m];
      }
    }
    mark(lower, i, false);
    mark(upper, i, false);
    checkPivot('ILU(0)', i, pivots[i]);
  }
  return factorsOf(lower, pivots, upper);
}

/** Incomplete LU factors that keep whatever fill is large (Saad 1994). Rows are not exchanged. */
export function thresholdIlu(map: LinearMap, options: ThresholdIluOptions = {}): Operator {
  return thresholdFactors(map, options);
}

function thresholdFactors(map: LinearMap, options: ThresholdIluOptions): Factors {
  const { dropTolerance = 1e-3, fill = Number.POSITIVE_INFINITY } = options;
  for (const [key, value] of Object.entries({ dropTolerance, fill })) {
    if (!(value >= 0)) throw new InputError(`It is ${value}.`, 'Give 0 or more.', { key });
  }
  requireSquare(map);
  const matrix = toSparse(map);
  const norms = new Float64Array(matrix.rows);
  forEachEntry(matrix, (i, _, value) => {
    norms[i] = Math.hypot(norms[i], value);
  });
  const [lower, upper] = [new GrowingRows(matrix.rows), new GrowingRows(matrix.rows)];
  const pivots = new Float64Array(matrix.rows);
  const row = new WorkingRow(matrix.rows);

  for (let i = 0; i < matrix.rows; i++) {
    const threshold = dropTolerance * norms[i];
    const eliminated: number[] = [];
    row.load(matrix, i);
    for (let above = row.nextBefore(); above !== undefined; above = row.nextBefore()) {
      if (Math.abs(row.values[above]) <= threshold) continue;
      eliminated.push(above);
      row.subtract(row.values[above] / pivots[above], upper, above);
    }
    pivots[i] = row.values[i];
    checkPivot('Threshold ILU', i, pivots[i]);
    const kept = row.after.filter((j) => !(Math.abs(row.values[j]) <= threshold));
    lower.append(largest(eliminated, row.values, fill), row.values);
    upper.append(largest(kept, row.values, fill), row.values);
  }
  return factorsOf(lower.finish(), pivots, upper.finish());
}

/** At most `count` of the columns, those with the largest values, in increasing order. */
function largest(columns: number[], values: Float64Array, count: number): Int32Array {
  if (columns.length > count) {
    columns.sort((a, b) => Math.abs(values[b]) - Math.abs(values[a])).length = Math.floor(count);
  }
  return Int32Array.from(columns).sort();
}

/** One row during its elimination: dense values, and lists of the columns in use. */
class WorkingRow {
  readonly values: Float64Array;
  after: number[] = [];
  /** Columns still to eliminate, in decreasing order. */
  private readonly before: number[] = [];
  private readonly usedBy: Int32Array;
  private index = 0;

  constructor(size: number) {
    this.values = new Float64Array(size);
    this.usedBy = new Int32Array(size).fill(-1);
  }

  load(matrix: SparseMatrix, index: number): void {
    this.index = index;
    this.after = [];
    this.open(index);
    this.subtract(-1, matrix, index);
  }

  nextBefore(): number | undefined {
    return this.before.pop();
  }

  subtract(multiplier: number, from: Omit<SparseMatrix, 'columns'>, row: number): void {
    const { values, usedBy, index } = this;
    for (let k = from.rowStart[row + 1] - 1, first = from.rowStart[row]; k >= first; k--) {
      const j = from.columnIndex[k];
      if (usedBy[j] !== index) this.open(j);
      values[j] -= multiplier * from.values[k];
    }
  }

  private open(column: number): void {
    const { before, index } = this;
    this.usedBy[column] = index;
    this.values[column] = 0;
    if (column > index) this.after.push(column);
    if (column >= index) return;
    let at = before.length;
    for (; at > 0 && before[at - 1] < column; at--) before[at] = before[at - 1];
    before[at] = column;
  }
}

/** A square matrix that is given one row at a time. */
class GrowingRows {
  readonly rowStart: Int32Array;
  columnIndex = new Int32Array(64);
  values = new Float64Array(64);
  rows = 0;

  constructor(size: number) {
    this.rowStart = new Int32Array(size + 1);
  }

  append(columns: Int32Array, values: Float64Array): void {
    let at = this.rowStart[this.rows];
    if (at + columns.length > this.values.length) this.reserve(2 * (at + columns.length));
    for (const column of columns) {
      this.columnIndex[at] = column;
      this.values[at++] = values[column];
    }
    this.rowStart[++this.rows] = at;
  }

  finish(): SparseMatrix {
    this.reserve(this.rowStart[this.rows]);
    const { rows, rowStart, columnIndex, values } = this;
    return { rows, columns: rows, rowStart, columnIndex, values };
  }

  private reserve(length: number): void {
    const { columnIndex, values } = this;
    this.columnIndex = new Int32Array(length);
    this.values = new Float64Array(length);
    this.columnIndex.set(columnIndex.subarray(0, length));
    this.values.set(values.subarray(0, length));
  }
}
