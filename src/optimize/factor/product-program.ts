// Problems (37) and (41) of Baraldi, Leyffer and Wild (2024): a product X Y with Y >= 0, fitted to
// the known entries of a matrix through the constraint Z = X Y.
import { InputError } from '../../errors.ts';
import { requireFinite, requireLength, transpose } from '../../linalg/dense/matrix.ts';
import { gram, multiply } from '../../linalg/dense/product.ts';
import type { Matrix, Operator } from '../../linalg/types.ts';
import { addScaled, norm, scale } from '../../linalg/vector.ts';
import type { BlockProgram } from '../block/augmented-lagrangian.ts';
import { type FilterAdmmOptions, type FilterAdmmResult, filterAdmm } from '../block/filter-admm.ts';
import type { Smooth } from '../problem.ts';
import type { Progress } from '../result.ts';
import { scaledCopy } from './factors.ts';
import { descendRows } from './nonnegative-least-squares.ts';

/** The left factor X as a function of its parameters. */
export interface LeftFactor {
  rank: number;
  /** One bound for each parameter. */
  lower: Float64Array;
  upper: Float64Array;
  matrix(parameters: Float64Array): Matrix;
  /** The chain rule, from a gradient in X to one in the parameters. */
  pullBack(parameters: Float64Array, gradient: Matrix): Float64Array;
  /** Improves the parameters in place, for the least |X Y - goal|. */
  fit(parameters: Float64Array, right: Matrix, goal: Matrix): void;
}

/** Views of the unknowns, which are the blocks of the program. */
export interface ProductBlocks {
  parameters: Float64Array;
  right: Matrix;
  product: Matrix;
}

export const COORDINATE_SWEEPS = 30;

/**
 * A matrix with NaN for its gaps, divided by the root mean square of its known entries. The filter
 * compares errors of different dimensions, and its constants suit entries of order one.
 */
export function normalizeKnown(matrix: Matrix): { target: Matrix; unit: number } {
  requireLength(matrix.data, matrix.rows * matrix.columns, 'The matrix');
  const known = matrix.data.filter((entry) => !Number.isNaN(entry));
  requireFinite(known, 'The list of known entries');
  if (known.length === 0) throw new InputError('The matrix has no known entry.', 'Give some.');
  const unit = norm(known) / Math.sqrt(known.length) || 1;
  return { target: scaledCopy(matrix, 1 / unit), unit };
}

/** Half the squared misfit of the known entries, which are the last unknowns. */
function knownMisfit({ data }: Matrix): Smooth {
  return {
    value(x: Float64Array): number {
      const offset = x.length - data.length;
      let sum = 0;
      for (let i = 0; i < data.length; i++)
        if (!Number.isNaN(data[i])) sum += (x[offset + i] - data[i]) ** 2;
      return sum / 2;
    },
    gradient(x: Float64Array, result: Float64Array): void {
      const offset = x.length - data.length;
      result.fill(0);
      for (let i = 0; i < data.length; i++)
        if (!Number.isNaN(data[i])) result[offset + i] = x[offset + i] - data[i];
    },
  };
}

/** Starts from blocks that fit the normalised target, and answers in the matrix's own units. */
export function solveProduct(
  { target, unit }: { target: Matrix; unit: number },
  left: LeftFactor,
  start: Omit<ProductBlocks, 'product'> & Partial<ProductBlocks>,
  options: FilterAdmmOptions,
): FilterAdmmResult<ProductBlocks> {
  const program = productProgram(target, left);
  const x = new Float64Array(program.blockSizes.reduce((sum, size) => sum + size));
  const blocks = program.split(x);
  blocks.parameters.set(start.parameters);
  blocks.right.data.set(start.right.data);
  if (start.product) blocks.product.data.set(start.product.data);

  const size = Math.sqrt(target.data.length);
  const { tolerance = 1e-6, firstStep = 'minimization-cycle' } = options;
  const inUnits = <Report extends Progress>(report: Report): Report => ({
    ...report,
    objective: unit ** 2 * report.objective,
    residuals: {
      feasibility: report.residuals.feasibility / size,
      optimality: report.residuals.optimality / size,
    },
  });
  const onProgress = (progress: Progress): unknown => options.onProgress?.(inUnits(progress));
  const result = inUnits(
    filterAdmm(program, x, { ...options, firstStep, tolerance: tolerance * size, onProgress }),
  );
  const solution = program.split(result.solution);
  for (const values of [solution.right.data, solution.product.data, result.multipliers])
    scale(values, unit);
  return { ...result, solution };
}

function productProgram(
  target: Matrix,
  left: LeftFactor,
): BlockProgram & { split(x: Float64Array): ProductBlocks } {
  const { rows, columns } = target;
  const blockSizes = [left.lower.length, left.rank * columns, rows * columns];
  const productStart = blockSizes[0] + blockSizes[1];
  const size = productStart + blockSizes[2];
  const split = (x: Float64Array): ProductBlocks => ({
    parameters: x.subarray(0, blockSizes[0]),
    right: { rows: left.rank, columns, data: x.subarray(blockSizes[0], productStart) },
    product: { rows, columns, data: x.subarray(productStart) },
  });
  const modelled = (x: Float64Array): Float64Array => {
    const { parameters, right } = split(x);
    return multiply(left.matrix(parameters), right).data;
  };
  const lower = new Float64Array(size).fill(-Infinity, productStart);
  const upper = new Float64Array(size).fill(Infinity);
  lower.set(left.lower);
  upper.set(left.upper);

  const evaluate = (x: Float64Array, result: Float64Array): void => {
    result.set(split(x).product.data);
    addScaled(result, -1, modelled(x));
  };
  const jacobian = (x: Float64Array): Operator => ({
    rows: rows * columns,
    columns: size,
    apply(): void {
      throw new TypeError('ADMM applies only the transpose of a Jacobian.');
    },
    applyTranspose(data: Float64Array, result: Float64Array): void {
      const { parameters, right } = split(x);
      const pull = { rows, columns, data };
      result.set(left.pullBack(parameters, multiply(pull, right, { transposeRight: true })));
      result.set(
        multiply(left.matrix(parameters), pull, { transposeLeft: true }).data,
        blockSizes[0],
      );
      scale(result.subarray(0, productStart), -1);
      result.set(data, productStart);
    },
  });

  const minimizeBlock = (
    block: number,
    x: Float64Array,
    y: Float64Array,
    penalty: number,
  ): boolean => {
    const { parameters, right, product } = split(x);
    if (block === 2) {
      settleProduct(product.data, modelled(x), target.data, y, penalty);
      return true;
    }
    const goal = { rows, columns, data: product.data.slice() };
    addScaled(goal.data, -1 / penalty, y);
    if (block === 0) left.fit(parameters, right, goal);
    else fitRight(left.matrix(parameters), right, goal);
    return true;
  };
  const feasiblePoint = (x: Float64Array): Float64Array => {
    const point = x.slice();
    point.set(modelled(x), productStart);
    return point;
  };

  const equalities = { size: rows * columns, evaluate, jacobian };
  const objective = knownMisfit(target);
  return { objective, equalities, blockSizes, lower, upper, minimizeBlock, feasiblePoint, split };
}

/** The Z that minimises the augmented Lagrangian, entry by entry. */
function settleProduct(
  product: Float64Array,
  modelled: Float64Array,
  target: Float64Array,
  multipliers: Float64Array,
  penalty: number,
): void {
  for (let i = 0; i < product.length; i++) {
    const pull = multipliers[i] + penalty * modelled[i];
    product[i] = Number.isNaN(target[i]) ? pull / penalty : (pull + target[i]) / (penalty + 1);
  }
}

/** Improves Y >= 0 in place, for the least |X Y - goal|. */
export function fitRight(left: Matrix, right: Matrix, goal: Matrix): void {
  const columns = transpose(right);
  descendRows(
    gram(left),
    multiply(goal, left, { transposeLeft: true }),
    columns,
    COORDINATE_SWEEPS,
  );
  right.data.set(transpose(columns).data);
}
