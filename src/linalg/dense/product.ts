import { InputError } from '../../errors.ts';
import { Arena } from '../../kernels/arena.ts';
import { binary, type Kernels } from '../../kernels/generated/algebra.ts';
import type { Matrix } from '../types.ts';
import { requireLength, zeros } from './matrix.ts';

/** Products go through the kernel in tiles of this edge, which fit the second-level cache. */
const TILE = 256;
const PANEL = 4;

/** A factor seen as `count` lines, its rows or its columns, of `depth` terms each. */
interface Lines {
  data: Float64Array;
  count: number;
  depth: number;
  lineStride: number;
  termStride: number;
}

interface Workspace {
  kernels: Kernels;
  leftPanels: Float64Array;
  rightPanels: Float64Array;
  tile: Float64Array;
}

let workspace: Workspace | undefined;

export interface ProductOptions {
  transposeLeft?: boolean;
  transposeRight?: boolean;
}

/** The matrix product, of either factor's transpose if asked. */
export function multiply(left: Matrix, right: Matrix, options: ProductOptions = {}): Matrix {
  const rows = options.transposeLeft ? columnsOf(left) : rowsOf(left);
  const columns = options.transposeRight ? rowsOf(right) : columnsOf(right);
  if (rows.depth !== columns.depth) {
    throw new InputError(
      `A ${rows.count} x ${rows.depth} matrix cannot multiply a ${columns.depth} x ${columns.count} one.`,
      'Make the inner sizes agree.',
    );
  }
  return innerProducts(rows, columns);
}

/** A' A, at half the cost of a product. */
export function gram(matrix: Matrix): Matrix {
  const columns = columnsOf(matrix);
  return mirrorUpper(innerProducts(columns, columns));
}

/** A A', at half the cost of a product. */
export function rowGram(matrix: Matrix): Matrix {
  const rows = rowsOf(matrix);
  return mirrorUpper(innerProducts(rows, rows));
}

function rowsOf({ rows, columns, data }: Matrix): Lines {
  requireLength(data, rows * columns, `The ${rows} x ${columns} matrix`);
  return { data, count: rows, depth: columns, lineStride: columns, termStride: 1 };
}

function columnsOf(matrix: Matrix): Lines {
  const { data, count, depth } = rowsOf(matrix);
  return { data, count: depth, depth: count, lineStride: 1, termStride: depth };
}

function createWorkspace(): Workspace {
  const arena = new Arena<Kernels>(binary, 3 * 8 * TILE ** 2);
  const [leftPanels, rightPanels, tile] = [0, 1, 2].map(() => arena.doubles(TILE ** 2));
  return { kernels: arena.kernels, leftPanels, rightPanels, tile };
}

/** Every left line with every right one; of a factor with itself, only the upper triangle. */
function innerProducts(left: Lines, right: Lines): Matrix {
  const result = zeros(left.count, right.count);
  for (let row = 0; row < left.count; row += TILE) {
    for (let column = left === right ? row : 0; column < right.count; column += TILE) {
      fillTile(result, left, row, right, column);
    }
  }
  return result;
}

function fillTile(result: Matrix, left: Lines, row: number, right: Lines, column: number): void {
  workspace ??= createWorkspace();
  const { kernels, leftPanels, rightPanels, tile } = workspace;
  const height = Math.min(TILE, left.count - row);
  const width = Math.min(TILE, right.count - column);
  const down = Math.ceil(height / PANEL);
  const across = Math.ceil(width / PANEL);
  const symmetric = left === right && row === column;

  tile.fill(0, 0, down * across * PANEL ** 2);
  for (let term = 0; term < left.depth; term += TILE) {
    const depth = Math.min(TILE, left.depth - term);
    pack(left, row, height, term, depth, leftPanels);
    if (!symmetric) pack(right, column, width, term, depth, rightPanels);
    const other = symmetric ? leftPanels : rightPanels;
    kernels.addPanelProducts(
      leftPanels.byteOffset,
      down,
      other.byteOffset,
      across,
      depth,
      tile.byteOffset,
      symmetric,
    );
  }

  const { data, columns } = result;
  for (let i = 0; i < height; i++) {
    const from = i * across * PANEL;
    const to = (row + i) * columns + column;
    for (let j = 0; j < width; j++) data[to + j] = tile[from + j];
  }
}

/** Interleaves lines in fours. A short last panel repeats a line, whose products nobody reads. */
function pack(
  { data, lineStride, termStride }: Lines,
  first: number,
  count: number,
  term: number,
  depth: number,
  panels: Float64Array,
): void {
  const last = count - 1;
  for (let line = 0, to = 0; line < count; line += PANEL) {
    const second = Math.min(1, last - line) * lineStride;
    const third = Math.min(2, last - line) * lineStride;
    const fourth = Math.min(3, last - line) * lineStride;
    let from = (first + line) * lineStride + term * termStride;
    for (let k = 0; k < depth; k++, from += termStride, to += PANEL) {
      panels[to] = data[from];
      panels[to + 1] = data[from + second];
      panels[to + 2] = data[from + third];
      panels[to + 3] = data[from + fourth];
    }
  }
}

function mirrorUpper(matrix: Matrix): Matrix {
  const { rows, data } = matrix;
  for (let i = 1; i < rows; i++) {
    for (let j = 0; j < i; j++) data[i * rows + j] = data[j * rows + i];
  }
  return matrix;
}
