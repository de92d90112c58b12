// The preconditioner H_alpha of Zhang and Lavaei (2017) and of Habibi, Kocvara and Stingl (2023).
// When X has low rank, W = W0 + U U' with a few large eigenvalues in U and W0 near tau I. Then
//   H ~ B + V (I x E) V',   B = tau^2 diag(|A_i|^2) + D' diag(x/s) D,   E = 2 W0 + U U',
// where row i of V is A_i U. B is block diagonal, and Woodbury's identity inverts the sum.
import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { fromFunction, zeros } from '../../linalg/dense/matrix.ts';
import { rowGram } from '../../linalg/dense/product.ts';
import { applySparse, applySparseTranspose, buildSparse } from '../../linalg/sparse.ts';
import type { Matrix, Operator, SparseMatrix } from '../../linalg/types.ts';
import { shiftedCholesky } from '../interior.ts';
import { type BlockFactors, type Blocks, factorBlocks } from './blocks.ts';
import type { Scaling } from './scaling.ts';

/** A_i is the sum of value (e_row e_column' + e_column e_row') from `starts[i]` to the next start. */
export interface Entries {
  starts: Int32Array;
  row: Int32Array;
  column: Int32Array;
  value: Float64Array;
}

export function lowRankPreconditioner(
  entries: Entries,
  blocks: Blocks,
  { weight, ratios }: Scaling,
  expectedRank: number,
): Operator | undefined {
  const order = weight.rows;
  const size = entries.starts.length - 1;
  const rank = Math.min(expectedRank, order - 1);
  const { tau, outliers, inverseOfE } = splitWeight(weight, rank);
  const base = factorBlocks(
    blocks,
    (row) => ratios[row - order ** 2],
    (variable) => tau ** 2 * squaredNorm(entries, variable),
  );
  if (!base) return undefined;

  const v = timesOutliers(entries, outliers);
  const capacitance = fromFunction(v.columns, v.columns, (p, q) =>
    Math.floor(p / order) === Math.floor(q / order)
      ? inverseOfE.data[(p % order) * order + (q % order)]
      : 0,
  );
  addThroughBlocks(capacitance, v, blocks, base);
  const factors = shiftedCholesky(capacitance);
  if (!factors) return undefined;

  const [small, large] = [new Float64Array(v.columns), new Float64Array(size)];
  const apply = (residual: Float64Array, result: Float64Array): void => {
    applySparseTranspose(v, base.solve(residual), small);
    applySparse(v, factors.solve(small), large);
    for (let i = 0; i < size; i++) large[i] = residual[i] - large[i];
    result.set(base.solve(large));
  };
  return { rows: size, columns: size, apply };
}

/** Which of W0's eigenvalues is tau. Too small a tau slows conjugate gradients more than too large. */
const QUANTILE = 0.85;

function splitWeight(
  weight: Matrix,
  rank: number,
): { tau: number; outliers: Matrix; inverseOfE: Matrix } {
  const order = weight.rows;
  const { values: computed, vectors } = symmetricEigen(weight);
  const values = computed.map((value) => Math.max(value, 1e-16 * computed[order - 1]));
  const rest = order - rank;
  const tau = values[Math.floor(rest * QUANTILE)];

  const scaledVector = (i: number, k: number, square: number): number =>
    vectors.data[i * order + k] * Math.sqrt(square);
  const outliers = fromFunction(order, rank, (i, k) =>
    scaledVector(i, rest + k, values[rest + k] - tau),
  );
  const inverseRoot = fromFunction(order, order, (i, k) =>
    scaledVector(i, k, 1 / (values[k] + (k < rest ? values[k] : tau))),
  );
  return { tau, outliers, inverseOfE: rowGram(inverseRoot) };
}

function squaredNorm({ starts, row, column, value }: Entries, variable: number): number {
  let sum = 0;
  for (let at = starts[variable]; at < starts[variable + 1]; at++) {
    sum += (row[at] === column[at] ? 4 : 2) * value[at] ** 2;
  }
  return sum;
}

/** Row i holds the columns of A_i U, one after another. */
function timesOutliers({ starts, row, column, value }: Entries, outliers: Matrix): SparseMatrix {
  const { rows: order, columns: rank, data } = outliers;
  return buildSparse(starts.length - 1, order * rank, (add) => {
    for (let i = 0; i + 1 < starts.length; i++) {
      for (let at = starts[i]; at < starts[i + 1]; at++) {
        for (let k = 0; k < rank; k++) {
          add(i, k * order + row[at], value[at] * data[column[at] * rank + k]);
          add(i, k * order + column[at], value[at] * data[row[at] * rank + k]);
        }
      }
    }
  });
}

/** Adds V' inv(B) V, block by block, visiting only the columns of V that a block touches. */
function addThroughBlocks(
  sum: Matrix,
  v: SparseMatrix,
  { list }: Blocks,
  base: BlockFactors,
): void {
  const { rowStart, columnIndex, values } = v;
  list.forEach(({ variables }, block) => {
    const touched = new Map<number, Float64Array>();
    variables.forEach((variable, i) => {
      for (let at = rowStart[variable]; at < rowStart[variable + 1]; at++) {
        const column = touched.get(columnIndex[at]) ?? zeros(variables.length, 1).data;
        column[i] = values[at];
        touched.set(columnIndex[at], column);
      }
    });
    for (const [p, column] of touched) {
      base.solveBlock(block, column);
      for (let i = 0; i < variables.length; i++) {
        for (let at = rowStart[variables[i]]; at < rowStart[variables[i] + 1]; at++) {
          sum.data[p * sum.columns + columnIndex[at]] += column[i] * values[at];
        }
      }
    }
  });
}
