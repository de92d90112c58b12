import { cholesky, solveLower, solveLowerTranspose } from '../../linalg/dense/cholesky.ts';
import {
  multiplyTransposeVector,
  multiplyVector,
  transpose,
  zeros,
} from '../../linalg/dense/matrix.ts';
import { gram } from '../../linalg/dense/product.ts';
import { qr } from '../../linalg/dense/qr.ts';
import type { Matrix, SparseMatrix } from '../../linalg/types.ts';

/**
 * The rows of A in two groups. The separate ones share no column with each other, so their block
 * of A D A' is diagonal and costs nothing to eliminate: the upper bounds of a program are such.
 */
export interface RowGroups {
  separate: number[];
  coupled: number[];
}

export function groupRows({ rows, columns, rowStart, columnIndex }: SparseMatrix): RowGroups {
  const length = (row: number): number => rowStart[row + 1] - rowStart[row];
  const shortestFirst = Array.from({ length: rows }, (_, row) => row).sort(
    (a, b) => length(a) - length(b),
  );
  const taken = new Uint8Array(columns);
  const groups: RowGroups = { separate: [], coupled: [] };

  for (const row of shortestFirst) {
    const own = columnIndex.subarray(rowStart[row], rowStart[row + 1]);
    const isSeparate = own.length > 0 && own.every((column) => !taken[column]);
    if (isSeparate) for (const column of own) taken[column] = 1;
    groups[isSeparate ? 'separate' : 'coupled'].push(row);
  }
  return groups;
}

/** Factors A diag(weights) A', and returns what solves with it. Undefined if that fails. */
export function factorNormalEquations(
  matrix: SparseMatrix,
  groups: RowGroups,
  weights: Float64Array,
): ((rhs: Float64Array) => Float64Array) | undefined {
  const { separate, coupled } = groups;
  const { remainder, pivots, coupling } = eliminateSeparate(matrix, groups, weights);
  if (!remainder.data.every(Number.isFinite)) return undefined;
  const lower = triangularFactor(remainder);

  return (rhs) => {
    const outer = Float64Array.from(separate, (row) => rhs[row]);
    const passed = multiplyTransposeVector(coupling, outer);
    const inner = passed.map((value, i) => rhs[coupled[i]] - value);
    solveLowerTranspose(lower, solveLower(lower, inner));
    const returned = multiplyVector(coupling, inner);

    const solution = new Float64Array(matrix.rows);
    for (let i = 0; i < coupled.length; i++) solution[coupled[i]] = inner[i];
    for (let i = 0; i < separate.length; i++) {
      solution[separate[i]] = outer[i] / pivots[i] - returned[i];
    }
    return solution;
  };
}

/** Below this share of its diagonal entry, a pivot of Cholesky's method has too few digits. */
const TRUSTED_PIVOT = 1e-12;

/**
 * L with L L' = B'B. Near a degenerate optimum or a ray, forming B'B rounds away the directions that
 * matter, and the slower orthogonal factorisation of B takes over.
 */
function triangularFactor(matrix: Matrix): Matrix {
  const product = gram(matrix);
  const size = product.rows;
  const lower = cholesky(product)?.lower;
  const diagonal = Array.from({ length: size }, (_, i) => i * (size + 1));
  if (lower && diagonal.every((at) => lower.data[at] ** 2 > TRUSTED_PIVOT * product.data[at])) {
    return lower;
  }

  const factor = matrix.rows >= size ? transpose(qr(matrix).r) : zeros(size, size);
  for (const at of diagonal) {
    // A row that depends on the others gets a pivot so large that its multiplier stays put.
    if (!(factor.data[at] ** 2 > 1e-30 * product.data[at])) factor.data[at] = 1e64;
  }
  return factor;
}

/**
 * For A D^(1/2): the squared lengths of its separate rows, the share of each in each coupled row,
 * and what remains of the coupled rows, as columns.
 */
export function eliminateSeparate(
  matrix: SparseMatrix,
  { separate, coupled }: RowGroups,
  weights: Float64Array,
): { pivots: Float64Array; coupling: Matrix; remainder: Matrix } {
  const roots = weights.map(Math.sqrt);
  const remainder = weightedColumns(matrix, coupled, roots);
  return { ...projectOut(matrix, separate, roots, remainder), remainder };
}

/** The chosen rows of A D^(1/2), as the columns of a dense matrix. */
function weightedColumns(matrix: SparseMatrix, chosen: number[], roots: Float64Array): Matrix {
  const { rowStart, columnIndex, values } = matrix;
  const result = zeros(matrix.columns, chosen.length);
  chosen.forEach((row, i) => {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      result.data[columnIndex[at] * chosen.length + i] = values[at] * roots[columnIndex[at]];
    }
  });
  return result;
}

/**
 * Makes the columns of `remainder` orthogonal to the separate rows of A D^(1/2). Their Gram matrix
 * is then the Schur complement, without the cancellation of subtracting one matrix from another.
 */
function projectOut(
  { rowStart, columnIndex, values }: SparseMatrix,
  separate: number[],
  roots: Float64Array,
  { columns: width, data }: Matrix,
): { pivots: Float64Array; coupling: Matrix } {
  const pivots = new Float64Array(separate.length);
  const coupling = zeros(separate.length, width);

  separate.forEach((row, k) => {
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      pivots[k] += (values[at] * roots[columnIndex[at]]) ** 2;
    }
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      const column = columnIndex[at];
      const share = (values[at] * roots[column]) / pivots[k];
      for (let i = 0; i < width; i++) {
        coupling.data[k * width + i] += share * data[column * width + i];
      }
    }
    for (let at = rowStart[row]; at < rowStart[row + 1]; at++) {
      const column = columnIndex[at];
      const entry = values[at] * roots[column];
      for (let i = 0; i < width; i++) {
        data[column * width + i] -= entry * coupling.data[k * width + i];
      }
    }
  });
  return { pivots, coupling };
}
