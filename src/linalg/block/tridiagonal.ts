import { InputError } from '../../errors.ts';
import { requireLength } from '../dense/matrix.ts';
import { PivotError } from '../preconditioners/triangular.ts';
import type { Operator } from '../types.ts';
import {
  addBlockProduct,
  copyBlock,
  invertBlock,
  subtractProduct,
  transformPiece,
} from './blocks.ts';

/** Block row i is lower[i] x[i - 1] + centre[i] x[i] + upper[i] x[i + 1]. */
export interface BlockTridiagonal {
  blockSize: number;
  /** One block for each block row, one after another, each stored row by row. */
  lower: Float64Array;
  centre: Float64Array;
  upper: Float64Array;
  /** Whether the first of `lower` and the last of `upper` join the two ends. Otherwise they are not read. */
  periodic?: boolean;
}

/** The block rows `first`, `first + step`, ... form one system. The step may be negative. */
export interface Line {
  first: number;
  step: number;
  count: number;
}

/** Factors a block-tridiagonal matrix. The operator that it returns is the inverse. */
export function blockTridiagonal(matrix: BlockTridiagonal): Operator {
  const { blockSize, lower, centre, upper, periodic } = matrix;
  const count = centre.length / blockSize ** 2;
  if (
    !Number.isInteger(blockSize) ||
    blockSize < 1 ||
    !Number.isInteger(count) ||
    count < (periodic ? 2 : 1)
  ) {
    throw new InputError(
      `${centre.length} values do not make a line of blocks of size ${blockSize}.`,
      'Give whole blocks: at least one, or two if the line is periodic.',
    );
  }
  requireLength(lower, centre.length, '`lower`');
  requireLength(upper, centre.length, '`upper`');
  const line = { first: 0, step: 1, count };
  const factors = new LineFactors(matrix, [line]);
  return {
    rows: count * blockSize,
    columns: count * blockSize,
    apply(x: Float64Array, result: Float64Array): void {
      result.set(x);
      factors.solve(line, result);
    },
  };
}

/**
 * The block LU factors (P + L) (I + P^-1 U) of several lines that share their arrays. Rows are
 * exchanged only within a block, which is stable for a block diagonally dominant matrix.
 */
export class LineFactors {
  private readonly size: number;
  private readonly inverses: Float64Array;
  private readonly reducedUpper: Float64Array;
  /** On a periodic line, the response of each other row to the last unknown. */
  private readonly response: Float64Array | undefined;
  private readonly scratch: Float64Array;

  /** With `approximate`, P is the centre itself: one symmetric Gauss-Seidel sweep of each line. */
  constructor(
    private readonly matrix: BlockTridiagonal,
    lines: Line[],
    private readonly approximate = false,
  ) {
    this.size = matrix.blockSize;
    this.inverses = matrix.centre.slice();
    this.reducedUpper = new Float64Array(matrix.centre.length);
    this.scratch = new Float64Array(this.size);
    this.response =
      matrix.periodic && !approximate ? new Float64Array(matrix.centre.length) : undefined;
    for (const line of lines) {
      this.factorOpen(line, this.response ? line.count - 1 : line.count);
      if (this.response) this.factorBorder(line, this.response);
    }
  }

  /** Overwrites the line's pieces of the right-hand side with the solution. */
  solve({ first, step, count }: Line, x: Float64Array): void {
    const { size, response, matrix } = this;
    this.solveOpen(first, step, response ? count - 1 : count, x);
    if (!response) return;
    const last = first + (count - 1) * step;
    subtractProduct(size, matrix.lower, last, x, last - step, x, last);
    subtractProduct(size, matrix.upper, last, x, first, x, last);
    transformPiece(size, this.inverses, last, x, this.scratch);
    for (let row = first; row !== last; row += step)
      subtractProduct(size, response, row, x, last, x, row);
  }

  private solveOpen(first: number, step: number, count: number, x: Float64Array): void {
    const { size, inverses, reducedUpper, scratch } = this;
    const { lower } = this.matrix;
    const last = first + (count - 1) * step;
    if (size === 1) {
      let value = x[first] * inverses[first];
      x[first] = value;
      for (let row = first + step; row !== last + step; row += step)
        x[row] = value = (x[row] - lower[row] * value) * inverses[row];
      for (let row = last - step; row !== first - step; row -= step)
        x[row] = value = x[row] - reducedUpper[row] * value;
      return;
    }
    transformPiece(size, inverses, first, x, scratch);
    for (let row = first; row !== last; row += step) {
      subtractProduct(size, lower, row + step, x, row, x, row + step);
      transformPiece(size, inverses, row + step, x, scratch);
    }
    for (let row = last; row !== first; row -= step) {
      subtractProduct(size, reducedUpper, row - step, x, row, x, row - step);
    }
  }

  private factorOpen({ first, step }: Line, count: number): void {
    const { size, inverses, reducedUpper } = this;
    const { lower, upper } = this.matrix;
    for (let i = 0, row = first; i < count; i++, row += step) {
      if (i > 0 && !this.approximate)
        addBlockProduct(size, -1, lower, row, reducedUpper, row - step, inverses, row);
      this.invert(row);
      addBlockProduct(size, 1, inverses, row, upper, row, reducedUpper, row);
    }
  }

  /** Eliminates all other rows of a periodic line from its last. */
  private factorBorder({ first, step, count }: Line, response: Float64Array): void {
    const { size, inverses, reducedUpper } = this;
    const { lower, upper } = this.matrix;
    const last = first + (count - 1) * step;
    const fill = new Float64Array(size * size);
    copyBlock(size, lower, first, fill, 0);
    for (let row = first; row !== last; row += step) {
      addBlockProduct(size, 1, inverses, row, fill, 0, response, row);
      addBlockProduct(size, -1, lower, row + step, response, row, fill.fill(0), 0);
    }
    addBlockProduct(size, 1, inverses, last - step, upper, last - step, response, last - step);
    for (let row = last - step; row !== first; row -= step) {
      addBlockProduct(size, -1, reducedUpper, row - step, response, row, response, row - step);
    }
    addBlockProduct(size, -1, lower, last, response, last - step, inverses, last);
    addBlockProduct(size, -1, upper, last, response, first, inverses, last);
    this.invert(last);
  }

  private invert(row: number): void {
    const pivot = invertBlock(this.size, this.inverses, row, this.scratch);
    if (pivot === undefined) return;
    throw new PivotError(
      'Block LU',
      row * this.size,
      pivot,
      'It needs a matrix whose leading blocks are regular.',
    );
  }
}
