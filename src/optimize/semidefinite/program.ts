import { InputError } from '../../errors.ts';
import { requireFinite } from '../../linalg/dense/matrix.ts';
import { toSparse } from '../../linalg/operator.ts';
import {
  applySparse,
  applySparseTranspose,
  buildSparse,
  forEachEntry,
} from '../../linalg/sparse.ts';
import type { LinearMap, Matrix, SparseMatrix } from '../../linalg/types.ts';
import { dot, maxNorm, norm } from '../../linalg/vector.ts';
import { symmetricCopy } from '../copositive/symmetric.ts';
import type { LinearConstraints } from '../linear/program.ts';
import type { Outcome } from '../loop.ts';
import { finiteCopy, requireShape } from '../problem.ts';
import type { Progress, Result, Status } from '../result.ts';
import { refuseLarge } from '../size.ts';

/**
 * Maximise gain . y subject to C - sum y_i A_i being positive semidefinite, and D y <= d. The dual
 * minimises C . X + d . x subject to A_i . X + (D'x)_i = gain_i, X semidefinite and x >= 0.
 */
export interface SemidefiniteProgram {
  gain: ArrayLike<number>;
  /** C, symmetric. */
  constant: Matrix;
  /** Row i holds all the entries of A_i, row after row. Only its symmetric part counts. */
  matrices: LinearMap;
  inequalities?: LinearConstraints;
}

export interface SemidefiniteResult extends Result {
  /** X and x. */
  dualMatrix: Matrix;
  multipliers: Float64Array;
  /** C - sum y_i A_i and d - D y, to within the tolerance. */
  slackMatrix: Matrix;
  slacks: Float64Array;
}

/** The program as map y + s = constant, on vectors that hold a matrix and then the inequalities. */
export interface Stacked {
  order: number;
  map: SparseMatrix;
  constant: Float64Array;
  gain: Float64Array;
}

export interface StackedPoint {
  x: Float64Array;
  y: Float64Array;
  s: Float64Array;
}

export const LARGEST_ORDER = 700;

export function stack({ gain, constant, matrices, inequalities }: SemidefiniteProgram): Stacked {
  const order = constant.rows;
  const variables = gain.length;
  refuseLarge({
    what: 'The semidefinite matrix',
    size: order,
    limit: LARGEST_ORDER,
    unit: 'rows',
    remedy: 'Solve a smaller program: each step finds the eigenvalues of such a matrix.',
  });
  requireShape(matrices, 'matrices', variables, order ** 2);
  const limits = Array.from(inequalities?.values ?? []);
  if (inequalities)
    requireShape(inequalities.matrix, 'inequalities.matrix', limits.length, variables);

  const used = new Uint8Array(variables);
  const map = buildSparse(order ** 2 + limits.length, variables, (add) => {
    forEachEntry(toSparse(matrices), (i, at, value) => {
      add(at, i, value / 2);
      add((at % order) * order + Math.floor(at / order), i, value / 2);
    });
    if (!inequalities) return;
    forEachEntry(toSparse(inequalities.matrix), (row, i, value) => add(order ** 2 + row, i, value));
  });
  requireFinite(map.values, 'The data of the constraints');
  forEachEntry(map, (_, i, value) => {
    if (value !== 0) used[i] = 1;
  });
  if (used.includes(0)) {
    throw new InputError(`Variable ${used.indexOf(0)} is in no constraint.`, 'Leave it out.');
  }

  const stacked = [...symmetricCopy(constant, 'constant').data, ...limits];
  return {
    order,
    map,
    constant: finiteCopy(stacked, 'inequalities.values'),
    gain: finiteCopy(gain, 'gain'),
  };
}

/** Views of the two parts of a stacked vector. */
export function matrixPart(order: number, vector: Float64Array): Matrix {
  return { rows: order, columns: order, data: vector.subarray(0, order ** 2) };
}

export function linearPart(order: number, vector: Float64Array): Float64Array {
  return vector.subarray(order ** 2);
}

/** sum y_i A_i and D y. */
export function spread({ map }: Stacked, y: Float64Array): Float64Array {
  const result = new Float64Array(map.rows);
  applySparse(map, y, result);
  return result;
}

/** A_i . X + (D'x)_i, the adjoint of `spread`. */
export function gather({ map }: Stacked, x: Float64Array): Float64Array {
  const result = new Float64Array(map.columns);
  applySparseTranspose(map, x, result);
  return result;
}

export interface Assessment extends Outcome {
  /** gain - gather(x) and constant - spread(y) - s. */
  equations: Float64Array;
  constraints: Float64Array;
}

/** The DIMACS errors (Mittelmann 2003), but for the two that are zero when x and s are in the cone. */
export function assess(program: Stacked, { x, y, s }: StackedPoint, tolerance: number): Assessment {
  const { gain, constant } = program;
  const equations = gather(program, x).map((value, i) => gain[i] - value);
  const constraints = spread(program, y).map((value, at) => constant[at] - s[at] - value);
  const [objective, bound] = [dot(gain, y), dot(constant, x)];
  const size = 1 + Math.abs(objective) + Math.abs(bound);
  const residuals = {
    primal: norm(constraints) / (1 + maxNorm(constant)),
    dual: norm(equations) / (1 + maxNorm(gain)),
    gap: Math.abs(bound - objective) / size,
    complementarity: Math.abs(dot(x, s)) / size,
  };
  const met = Object.values(residuals).every((value) => value <= tolerance);
  return { objective, residuals, equations, constraints, status: met ? 'converged' : undefined };
}

export function resultAt(
  order: number,
  { x, y, s }: StackedPoint,
  end: Progress & { status: Status },
): SemidefiniteResult {
  return {
    ...end,
    solution: y,
    dualMatrix: matrixPart(order, x),
    multipliers: linearPart(order, x),
    slackMatrix: matrixPart(order, s),
    slacks: linearPart(order, s),
  };
}
