import { requireFinite, requireLength } from '../../linalg/dense/matrix.ts';
import { toTransposable } from '../../linalg/operator.ts';
import type { LinearMap, Operator } from '../../linalg/types.ts';
import { addScaled, dot } from '../../linalg/vector.ts';
import { finiteCopy, requireBetween, type Smooth } from '../problem.ts';

/** A matrix-free Hessian that knows its diagonal, for preconditioning. */
export interface HessianOperator extends Operator {
  diagonal?: Float64Array;
}

interface Misfit {
  operator: Required<Operator>;
  /** A x - b. Methods ask for the value and the gradient at one point, so the last is kept. */
  at(x: Float64Array): Float64Array;
}

function misfitOf(map: LinearMap, values: ArrayLike<number>): Misfit {
  if (!('apply' in map)) requireFinite('data' in map ? map.data : map.values, 'The matrix');
  const operator = toTransposable(map);
  const target = finiteCopy(values, 'values', map.rows);
  const point = new Float64Array(map.columns).fill(Number.NaN);
  const residual = new Float64Array(map.rows);

  const at = (x: Float64Array): Float64Array => {
    requireLength(x, map.columns, 'The vector of unknowns');
    if (x.every((entry, i) => entry === point[i])) return residual;
    point.set(x);
    operator.apply(x, residual);
    addScaled(residual, -1, target);
    return residual;
  };
  return { operator, at };
}

function columnSquares(map: LinearMap): Float64Array | undefined {
  if ('apply' in map) return undefined;
  const squares = new Float64Array(map.columns);
  const entries = 'data' in map ? map.data : map.values;
  for (let k = 0; k < entries.length; k++) {
    squares['data' in map ? k % map.columns : map.columnIndex[k]] += entries[k] ** 2;
  }
  return squares;
}

/** |A x - b|^2 / 2 */
export function squaredLoss(map: LinearMap, values: ArrayLike<number>): Required<Smooth> {
  const { operator, at } = misfitOf(map, values);
  const image = new Float64Array(map.rows);
  const hessian: HessianOperator = {
    rows: map.columns,
    columns: map.columns,
    diagonal: columnSquares(map),
    apply(v: Float64Array, result: Float64Array): void {
      operator.apply(v, image);
      operator.applyTranspose(image, result);
    },
  };
  return {
    value(x: Float64Array): number {
      const residual = at(x);
      return dot(residual, residual) / 2;
    },
    gradient: (x, result) => operator.applyTranspose(at(x), result),
    hessian: () => hessian,
  };
}

/** The sum of s^2 log(1 + r^2 / 2 s^2) over r = A x - b. It gives up on residuals far beyond s. */
export function cauchyLoss(map: LinearMap, values: ArrayLike<number>, scale: number = 1): Smooth {
  requireBetween(scale, 'scale', 0);
  const { operator, at } = misfitOf(map, values);
  const excess = (r: number): number => (r / scale) ** 2 / 2;
  return {
    value: (x) => scale ** 2 * at(x).reduce((sum, r) => sum + Math.log1p(excess(r)), 0),
    gradient(x: Float64Array, result: Float64Array): void {
      const influence = at(x).map((r) => r / (1 + excess(r)));
      operator.applyTranspose(influence, result);
    },
  };
}
