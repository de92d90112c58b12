// Solvers of the Schur complement equation: (H v)_i = A_i . W (sum v_j A_j) W + (D' diag(x/s) D v)_i.
import { zeros } from '../../linalg/dense/matrix.ts';
import { cg } from '../../linalg/iterative/cg.ts';
import { transposeSparse } from '../../linalg/sparse.ts';
import type { Operator } from '../../linalg/types.ts';
import { norm } from '../../linalg/vector.ts';
import { shiftedCholesky } from '../interior.ts';
import { refuseLarge } from '../size.ts';
import { findBlocks, LARGEST_DENSE_SYSTEM } from './blocks.ts';
import { type Entries, lowRankPreconditioner } from './preconditioner.ts';
import { gather, linearPart, matrixPart, type Stacked, spread } from './program.ts';
import { intoBasis, type Scaling } from './scaling.ts';

/** Solves to a residual of length `goal`, if it iterates at all. */
export type SchurSolve = (
  rhs: Float64Array,
  goal: number,
) => { change: Float64Array; iterations: number };
export type SchurSolver = (scaling: Scaling) => SchurSolve | undefined;

/** The entries of each A_i on and above its diagonal, with those on it halved. */
function upperEntries({ map, order }: Stacked): Entries {
  const { rows, rowStart, columnIndex, values } = transposeSparse(map);
  const starts = [0];
  const lists = { row: [] as number[], column: [] as number[], value: [] as number[] };
  for (let i = 0; i < rows; i++) {
    for (let at = rowStart[i]; at < rowStart[i + 1]; at++) {
      const [row, column] = [Math.floor(columnIndex[at] / order), columnIndex[at] % order];
      if (row > column) continue;
      lists.row.push(row);
      lists.column.push(column);
      lists.value.push(row === column ? values[at] / 2 : values[at]);
    }
    starts.push(lists.row.length);
  }
  return {
    starts: Int32Array.from(starts),
    row: Int32Array.from(lists.row),
    column: Int32Array.from(lists.column),
    value: Float64Array.from(lists.value),
  };
}

/** W V W and (x / s) v, in place. */
function weigh(order: number, { weight, ratios }: Scaling, vector: Float64Array): Float64Array {
  vector.set(intoBasis(weight, matrixPart(order, vector)).data);
  const linear = linearPart(order, vector);
  for (let i = 0; i < linear.length; i++) linear[i] *= ratios[i];
  return vector;
}

function schurOperator(program: Stacked, scaling: Scaling): Operator {
  const size = program.gain.length;
  const apply = (v: Float64Array, result: Float64Array): void =>
    result.set(gather(program, weigh(program.order, scaling, spread(program, v))));
  return { rows: size, columns: size, apply };
}

/** Forms H and factors it. */
export function directSolver(program: Stacked): SchurSolver {
  const { order, map } = program;
  const size = map.columns;
  refuseLarge({
    what: 'The Schur complement',
    size,
    limit: LARGEST_DENSE_SYSTEM,
    unit: 'rows',
    remedy: 'Use the iterative solver.',
  });
  const entries = upperEntries(program);
  // Pairs of entries cost less than a product of matrices for each variable, unless they are dense.
  const isSparse = entries.row.length ** 2 < 4 * size * order ** 3;

  return (scaling) => {
    const { data } = zeros(size, size);
    if (isSparse) {
      addMatrixTerms(entries, scaling.weight.data, order, data);
      addLinearTerms(program, scaling.ratios, data);
    } else {
      const operator = schurOperator(program, scaling);
      for (let i = 0; i < size; i++) {
        const unit = program.gain.map((_, j) => (i === j ? 1 : 0));
        operator.apply(unit, data.subarray(i * size, (i + 1) * size));
      }
    }
    const factors = shiftedCholesky({ rows: size, columns: size, data });
    return factors && ((rhs) => ({ change: factors.solve(rhs), iterations: 0 }));
  };
}

/** The lower triangle of A_i . W A_j W. */
function addMatrixTerms(
  entries: Entries,
  w: Float64Array,
  order: number,
  schur: Float64Array,
): void {
  const { starts, row, column, value } = entries;
  const size = starts.length - 1;
  for (let i = 0; i < size; i++) {
    for (let p = starts[i]; p < starts[i + 1]; p++) {
      const a = row[p] * order;
      const b = column[p] * order;
      for (let j = 0; j <= i; j++) {
        let sum = 0;
        for (let q = starts[j]; q < starts[j + 1]; q++) {
          sum += value[q] * (w[a + row[q]] * w[b + column[q]] + w[a + column[q]] * w[b + row[q]]);
        }
        schur[i * size + j] += 2 * value[p] * sum;
      }
    }
  }
}

/** The lower triangle of D' diag(ratios) D. */
function addLinearTerms({ map, order }: Stacked, ratios: Float64Array, schur: Float64Array): void {
  const { columns, rowStart, columnIndex, values } = map;
  ratios.forEach((ratio, i) => {
    const row = order ** 2 + i;
    for (let a = rowStart[row]; a < rowStart[row + 1]; a++) {
      for (let b = rowStart[row]; b <= a; b++) {
        schur[columnIndex[a] * columns + columnIndex[b]] += ratio * values[a] * values[b];
      }
    }
  });
}

const MOST_CG_ITERATIONS = 1000;
/** A solve this slow shows that W has more outlying eigenvalues than the preconditioner takes. */
const SLOW_SOLVE = 40;

/** Conjugate gradients without forming H, preconditioned for a dual matrix of this rank. */
export function iterativeSolver(program: Stacked, expectedRank: number): SchurSolver {
  let rank = expectedRank;
  let slowest = 0;
  const entries = upperEntries(program);
  const blocks = findBlocks(program.map, program.order ** 2);

  return (scaling) => {
    // Building a preconditioner of rank k costs about as much as k^3 / 2 iterations.
    const pays = slowest > Math.max(SLOW_SOLVE, (rank + 2) ** 3 / 2);
    if (pays && (rank + 2) * program.order <= LARGEST_DENSE_SYSTEM) rank += 2;
    slowest = 0;
    const preconditioner = lowRankPreconditioner(entries, blocks, scaling, rank);
    if (!preconditioner) return undefined;
    const operator = schurOperator(program, scaling);
    return (rhs, goal) => {
      const tolerance = Math.max(1e-14, Math.min(1e-2, goal / norm(rhs)));
      const settings = { preconditioner, tolerance, maxIterations: MOST_CG_ITERATIONS };
      const { solution, iterations } = cg(operator, rhs, settings);
      slowest = Math.max(slowest, iterations);
      return { change: solution, iterations };
    };
  };
}
