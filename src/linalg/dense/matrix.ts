import { InputError } from '../../errors.ts';
import type { LinearMap, Matrix } from '../types.ts';

export function zeros(rows: number, columns: number): Matrix {
  return { rows, columns, data: new Float64Array(rows * columns) };
}

export function fromFunction(
  rows: number,
  columns: number,
  entry: (row: number, column: number) => number,
): Matrix {
  const matrix = zeros(rows, columns);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) matrix.data[i * columns + j] = entry(i, j);
  }
  return matrix;
}

export function identity(size: number): Matrix {
  return fromFunction(size, size, (i, j) => (i === j ? 1 : 0));
}

export function fromRows(rows: readonly ArrayLike<number>[]): Matrix {
  const matrix = zeros(rows.length, rows[0]?.length ?? 0);
  rows.forEach((row, i) => {
    requireLength(row, matrix.columns, `List ${i + 1} of the matrix`);
    matrix.data.set(row, i * matrix.columns);
  });
  return matrix;
}

export function fromColumns(columns: readonly ArrayLike<number>[]): Matrix {
  return transpose(fromRows(columns));
}

export function copyMatrix({ rows, columns, data }: Matrix): Matrix {
  return { rows, columns, data: data.slice() };
}

export function transpose({ rows, columns, data }: Matrix): Matrix {
  const result = zeros(columns, rows);
  for (let i = 0; i < rows; i++) {
    for (let j = 0; j < columns; j++) result.data[j * rows + i] = data[i * columns + j];
  }
  return result;
}

/** A view: writing to it changes the matrix. */
export function rowOf({ columns, data }: Matrix, row: number): Float64Array {
  return data.subarray(row * columns, (row + 1) * columns);
}

/** A copy. */
export function columnOf({ rows, columns, data }: Matrix, column: number): Float64Array {
  const result = new Float64Array(rows);
  for (let i = 0; i < rows; i++) result[i] = data[i * columns + column];
  return result;
}

export function selectColumns(matrix: Matrix, indices: ArrayLike<number>): Matrix {
  const { rows, columns, data } = matrix;
  return fromFunction(rows, indices.length, (i, j) => data[i * columns + indices[j]]);
}

/** A x */
export function multiplyVector(
  { rows, columns, data }: Matrix,
  x: Float64Array,
  result: Float64Array = new Float64Array(rows),
): Float64Array {
  requireLength(x, columns, 'The vector');
  for (let i = 0, at = 0; i < rows; i++) {
    let sum = 0;
    for (let j = 0; j < columns; j++) sum += data[at++] * x[j];
    result[i] = sum;
  }
  return result;
}

/** A' y */
export function multiplyTransposeVector(
  { rows, columns, data }: Matrix,
  y: Float64Array,
  result: Float64Array = new Float64Array(columns),
): Float64Array {
  requireLength(y, rows, 'The vector');
  result.fill(0);
  for (let i = 0, at = 0; i < rows; i++) {
    const factor = y[i];
    for (let j = 0; j < columns; j++) result[j] += factor * data[at++];
  }
  return result;
}

export function requireLength(values: ArrayLike<unknown>, length: number, name: string): void {
  if (values.length === length) return;
  throw new InputError(
    `${name} has ${values.length} entries where ${length} are needed.`,
    'Make the sizes agree.',
  );
}

export function requireSquare({ rows, columns }: LinearMap): void {
  if (rows === columns) return;
  throw new InputError(`The matrix is ${rows} x ${columns}.`, 'Give a square one.');
}

export function requireFinite(values: Float64Array, name: string): void {
  for (let i = 0; i < values.length; i++) {
    if (Number.isFinite(values[i])) continue;
    throw new InputError(`${name} holds ${values[i]} at index ${i}.`, 'Give finite numbers only.');
  }
}
