import { zeros } from '../../linalg/dense/matrix.ts';
import type { SparseMatrix } from '../../linalg/types.ts';
import { shiftedCholesky } from '../interior.ts';
import { refuseLarge } from '../size.ts';

/** Variables that rows of a matrix tie together, with those rows. */
export interface Block {
  variables: number[];
  rows: number[];
}

/** The diagonal blocks of B'B, for the rows B of a matrix from `firstRow` on. */
export interface Blocks {
  matrix: SparseMatrix;
  list: Block[];
  /** Each variable's place within its block. */
  places: Int32Array;
}

export const LARGEST_DENSE_SYSTEM = 4000;

export function findBlocks(matrix: SparseMatrix, firstRow: number): Blocks {
  const { rows, columns, rowStart, columnIndex } = matrix;
  const parents = Int32Array.from({ length: columns }, (_, i) => i);
  const rootOf = (variable: number): number => {
    let at = variable;
    for (; parents[at] !== at; at = parents[at]) parents[at] = parents[parents[at]];
    return at;
  };
  for (let row = firstRow; row < rows; row++) {
    for (let at = rowStart[row] + 1; at < rowStart[row + 1]; at++) {
      parents[rootOf(columnIndex[at])] = rootOf(columnIndex[at - 1]);
    }
  }

  const byRoot = new Map<number, Block>();
  const places = new Int32Array(columns);
  for (let variable = 0; variable < columns; variable++) {
    const block = byRoot.get(rootOf(variable)) ?? { variables: [], rows: [] };
    byRoot.set(rootOf(variable), block);
    places[variable] = block.variables.push(variable) - 1;
  }
  for (let row = firstRow; row < rows; row++) {
    if (rowStart[row + 1] === rowStart[row]) continue;
    byRoot.get(rootOf(columnIndex[rowStart[row]]))?.rows.push(row);
  }

  const list = [...byRoot.values()];
  refuseLarge({
    what: 'A group of variables that constraints tie together',
    size: list.reduce((most, block) => Math.max(most, block.variables.length), 0),
    limit: LARGEST_DENSE_SYSTEM,
    unit: 'members',
    remedy: 'Write the program with sparser constraints.',
  });
  return { matrix, list, places };
}

export interface BlockFactors {
  /** Solves with one block, in place, on a vector in that block's own order. */
  solveBlock(block: number, rhs: Float64Array): void;
  solve(rhs: Float64Array): Float64Array;
}

/** Factors diag(diagonal) + B' diag(weights) B. Undefined if it is not finite. */
export function factorBlocks(
  { matrix, list, places }: Blocks,
  weightOf: (row: number) => number,
  diagonalOf: (variable: number) => number,
): BlockFactors | undefined {
  const { rowStart, columnIndex, values } = matrix;
  // Blocks are tiny and many, so their factors lie together and share one loop of substitution.
  const lowers: number[] = [];
  const starts: number[] = [];

  for (const { variables, rows } of list) {
    const size = variables.length;
    const block = zeros(size, size);
    for (const [i, variable] of variables.entries())
      block.data[i * (size + 1)] = diagonalOf(variable);
    for (const row of rows) {
      const weight = weightOf(row);
      for (let a = rowStart[row]; a < rowStart[row + 1]; a++) {
        for (let b = rowStart[row]; b <= a; b++) {
          const place = places[columnIndex[a]] * size + places[columnIndex[b]];
          block.data[place] += weight * values[a] * values[b];
        }
      }
    }
    const factors = shiftedCholesky(block);
    if (!factors) return undefined;
    starts.push(lowers.length);
    for (const entry of factors.lower.data) lowers.push(entry);
  }

  const packed = Float64Array.from(lowers);
  const own = new Float64Array(matrix.columns);
  const solveBlock = (block: number, rhs: Float64Array): void =>
    substitute(packed, starts[block], list[block].variables.length, rhs);
  const solve = (rhs: Float64Array): Float64Array => {
    const solution = new Float64Array(rhs.length);
    for (let block = 0; block < list.length; block++) {
      const { variables } = list[block];
      for (let i = 0; i < variables.length; i++) own[i] = rhs[variables[i]];
      solveBlock(block, own);
      for (let i = 0; i < variables.length; i++) solution[variables[i]] = own[i];
    }
    return solution;
  };
  return { solveBlock, solve };
}

/** Solves L L' x = b in place, for the L of this size that begins at `start`. */
function substitute(lowers: Float64Array, start: number, size: number, b: Float64Array): void {
  for (let i = 0, row = start; i < size; i++, row += size) {
    let rest = b[i];
    for (let k = 0; k < i; k++) rest -= lowers[row + k] * b[k];
    b[i] = rest / lowers[row + i];
  }
  for (let i = size - 1, row = start + i * size; i >= 0; i--, row -= size) {
    const value = b[i] / lowers[row + i];
    b[i] = value;
    for (let k = 0; k < i; k++) b[k] -= lowers[row + k] * value;
  }
}
