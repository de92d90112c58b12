import { InputError } from '../../errors.ts';
import { requireSquare } from '../dense/matrix.ts';
import { toSparse } from '../operator.ts';
import { transposeSparse } from '../sparse.ts';
import type { LinearMap, SparseMatrix } from '../types.ts';
import { addBlockProduct, invertBlock } from './blocks.ts';

/**
 * The tests (25) and (26) of Ran and Yuan (2010): the largest sum of |A_ii^-1 A_ij| along a block
 * row, in the maximum norm, and of |A_ji A_ii^-1| down a block column, in the 1-norm. Below 1, the
 * first makes block Gauss-Seidel converge, and the second makes block LU stable.
 */
export function blockDominance(
  map: LinearMap,
  blockSize: number,
): { rows: number; columns: number } {
  requireSquare(map);
  if (!Number.isInteger(blockSize) || blockSize < 1 || map.rows % blockSize !== 0) {
    throw new InputError(
      `Blocks of size ${blockSize} do not tile ${map.rows} rows.`,
      'Give a size that divides them.',
    );
  }
  const matrix = toSparse(map);
  return {
    rows: largestRowSum(matrix, blockSize),
    columns: largestRowSum(transposeSparse(matrix), blockSize),
  };
}

function largestRowSum(matrix: SparseMatrix, size: number): number {
  const product = new Float64Array(size * size);
  let largest = 0;
  for (let row = 0; row < matrix.rows / size; row++) {
    const blocks = blocksOfRow(matrix, size, row);
    const inverse = blocks.get(row);
    if (!inverse || invertBlock(size, inverse, 0, product) !== undefined)
      return Number.POSITIVE_INFINITY;
    blocks.delete(row);
    let sum = 0;
    for (const block of blocks.values()) {
      addBlockProduct(size, 1, inverse, 0, block, 0, product.fill(0), 0);
      sum += maximumNorm(product, size);
    }
    largest = Math.max(largest, sum);
  }
  return largest;
}

function blocksOfRow(matrix: SparseMatrix, size: number, row: number): Map<number, Float64Array> {
  const blocks = new Map<number, Float64Array>();
  for (let i = 0; i < size; i++) {
    for (let k = matrix.rowStart[row * size + i]; k < matrix.rowStart[row * size + i + 1]; k++) {
      const column = Math.floor(matrix.columnIndex[k] / size);
      const block = blocks.get(column) ?? new Float64Array(size * size);
      block[i * size + (matrix.columnIndex[k] % size)] = matrix.values[k];
      blocks.set(column, block);
    }
  }
  return blocks;
}

function maximumNorm(block: Float64Array, size: number): number {
  let largest = 0;
  for (let i = 0; i < size; i++) {
    const row = block.subarray(i * size, (i + 1) * size);
    largest = Math.max(
      largest,
      row.reduce((sum, value) => sum + Math.abs(value), 0),
    );
  }
  return largest;
}
