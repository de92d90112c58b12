// Baraldi, Leyffer and Wild (2024), section 5.
import { multiply, rowGram } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { scale } from '../../linalg/vector.ts';
import type { FilterAdmmOptions, FilterAdmmResult } from '../block/filter-admm.ts';
import { type Factors, type StartOptions, startingFactors } from './factors.ts';
import { descendRows } from './nonnegative-least-squares.ts';
import {
  COORDINATE_SWEEPS,
  type LeftFactor,
  normalizeKnown,
  solveProduct,
} from './product-program.ts';

export interface CompletionOptions extends FilterAdmmOptions, StartOptions<Factors> {}

function freeFactor(rows: number, rank: number): LeftFactor {
  const matrix = (data: Float64Array): Matrix => ({ rows, columns: rank, data });
  return {
    rank,
    lower: new Float64Array(rows * rank),
    upper: new Float64Array(rows * rank).fill(Infinity),
    matrix,
    pullBack: (_, gradient) => gradient.data,
    fit(parameters: Float64Array, right: Matrix, goal: Matrix): void {
      const pulls = multiply(goal, right, { transposeRight: true });
      descendRows(rowGram(right), pulls, matrix(parameters), COORDINATE_SWEEPS);
    },
  };
}

/**
 * Nonnegative factors whose product fits the known entries of a matrix, and so fills its gaps,
 * which are marked by NaN. The tolerance and residuals are relative to the matrix's norm.
 */
export function nonnegativeCompletion(
  matrix: Matrix,
  rank: number,
  options: CompletionOptions = {},
): FilterAdmmResult<Factors> {
  const { target, unit } = normalizeKnown(matrix);
  const size = Math.sqrt(matrix.data.length);
  const start = startingFactors(matrix, rank, unit * size, options);
  for (const { data } of [start.left, start.right]) scale(data, Math.sqrt(size));
  const left = freeFactor(matrix.rows, rank);
  const result = solveProduct(
    { target, unit },
    left,
    { parameters: start.left.data, right: start.right },
    options,
  );
  const { parameters, right } = result.solution;
  return { ...result, solution: { left: left.matrix(parameters), right } };
}
