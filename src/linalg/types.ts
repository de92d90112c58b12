/** A dense matrix, row by row: entry (i, j) is `data[i * columns + j]`. */
export interface Matrix {
  rows: number;
  columns: number;
  data: Float64Array;
}

/** A sparse matrix in compressed rows, with the columns of each row in increasing order. */
export interface SparseMatrix {
  rows: number;
  columns: number;
  /** Row i holds the entries from `rowStart[i]` up to `rowStart[i + 1]`. */
  rowStart: Int32Array;
  columnIndex: Int32Array;
  values: Float64Array;
}

/** A linear map known only by its action. Each method overwrites `result`. */
export interface Operator {
  rows: number;
  columns: number;
  apply(x: Float64Array, result: Float64Array): void;
  applyTranspose?(y: Float64Array, result: Float64Array): void;
}

export type LinearMap = Matrix | SparseMatrix | Operator;
