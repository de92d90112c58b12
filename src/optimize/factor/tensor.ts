import { InputError } from '../../errors.ts';
import { requireFinite, requireLength } from '../../linalg/dense/matrix.ts';
import { multiply } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { requireCount } from '../loop.ts';

/** An array of any number of indices, with the last varying fastest. */
export interface Tensor {
  shape: number[];
  data: Float64Array;
}

export function entryCount(shape: number[]): number {
  return shape.reduce((count, size) => count * size, 1);
}

export function requireTensor({ shape, data }: Tensor): void {
  if (shape.length < 2) throw new InputError('The tensor has under two indices.', 'Give it more.');
  for (const size of shape) requireCount(size, 'shape');
  requireLength(data, entryCount(shape), `The ${shape.join(' x ')} tensor`);
  requireFinite(data, 'The tensor');
}

/** The matrix with a row for each value of one index. For the first index it is a view. */
export function unfold({ shape, data }: Tensor, mode: number): Matrix {
  const rows = shape[mode];
  const columns = data.length / rows;
  if (mode === 0) return { rows, columns, data };

  const after = entryCount(shape.slice(mode + 1));
  const result = new Float64Array(data.length);
  for (let offset = 0, from = 0; offset < columns; offset += after) {
    for (let i = 0; i < rows; i++) {
      for (let j = 0; j < after; j++) result[i * columns + offset + j] = data[from++];
    }
  }
  return { rows, columns, data: result };
}

/** Applies a matrix along one index. */
function modeProduct({ shape, data }: Tensor, mode: number, matrix: Matrix): Tensor {
  const size = shape[mode];
  const before = entryCount(shape.slice(0, mode));
  const after = entryCount(shape.slice(mode + 1));
  const resized = shape.with(mode, matrix.rows);
  if (after === 1) {
    const lines = { rows: before, columns: size, data };
    return { shape: resized, data: multiply(lines, matrix, { transposeRight: true }).data };
  }

  const result = new Float64Array(entryCount(resized));
  for (let slab = 0; slab < before; slab++) {
    const values = data.subarray(slab * size * after, (slab + 1) * size * after);
    const product = multiply(matrix, { rows: size, columns: after, data: values });
    result.set(product.data, slab * product.data.length);
  }
  return { shape: resized, data: result };
}

/** Applies a matrix along every index but `skipped`. */
export function modeProducts(tensor: Tensor, matrices: Matrix[], skipped: number = -1): Tensor {
  return matrices.reduce(
    (result, matrix, mode) => (mode === skipped ? result : modeProduct(result, mode, matrix)),
    tensor,
  );
}
