import { InputError } from '../errors.ts';
import type { LinearMap } from '../linalg/types.ts';

/** A differentiable function of several variables. */
export interface Smooth {
  value(x: Float64Array): number;
  /** Overwrites `result` with the gradient at `x`. */
  gradient(x: Float64Array, result: Float64Array): void;
  /** The symmetric matrix of second derivatives, for the methods that use it. */
  hessian?(x: Float64Array): LinearMap;
}

/**
 * A differentiable vector function f. It stands for equations f(x) = 0, for the least-squares
 * problem of minimising |f(x)|^2 / 2, or for a set of constraints.
 */
export interface VectorFunction {
  /** The number of components of f. */
  size: number;
  /** Overwrites `result` with f(x). */
  evaluate(x: Float64Array, result: Float64Array): void;
  /** One row for each component and one column for each variable. */
  jacobian(x: Float64Array): LinearMap;
}

/** lower <= x <= upper, entry by entry. A number holds for every entry; infinities are allowed. */
export interface Bounds {
  lower?: number | ArrayLike<number>;
  upper?: number | ArrayLike<number>;
}

/** equalities(x) = 0 and inequalities(x) <= 0. */
export interface Constraints {
  equalities?: VectorFunction;
  inequalities?: VectorFunction;
}

/** A copy of `values` that a method may overwrite, after checking that it is usable. */
export function finiteCopy(values: ArrayLike<number>, name: string, size?: number): Float64Array {
  if (size !== undefined && values.length !== size) {
    throw new InputError(`It has ${values.length} entries.`, `Give ${size}.`, { key: name });
  }
  if (values.length === 0) {
    throw new InputError('It is empty.', 'Give at least one entry.', { key: name });
  }
  const copy = Float64Array.from(values);
  const bad = copy.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) {
    throw new InputError(`Entry ${bad} is ${values[bad]}.`, 'Give finite numbers.', { key: name });
  }
  return copy;
}

export function requireShape(map: LinearMap, name: string, rows: number, columns: number): void {
  if (map.rows === rows && map.columns === columns) return;
  throw new InputError(
    `It is ${map.rows} by ${map.columns}.`,
    `Make it ${rows} by ${columns}, to match the rest of the problem.`,
    { key: name },
  );
}

/** Refuses an option outside the open interval from `low` to `high`. */
export function requireBetween(value: number, name: string, low: number, high = Infinity): void {
  if (value > low && value < high) return;
  const range = high === Infinity ? `above ${low}` : `between ${low} and ${high}`;
  throw new InputError(`${value} is out of range.`, `Give a number ${range}.`, { key: name });
}

/** Both bounds with an entry for each variable. */
export function expandBounds(
  bounds: Bounds,
  size: number,
): { lower: Float64Array; upper: Float64Array } {
  const expand = (bound: number | ArrayLike<number>, key: string): Float64Array => {
    if (typeof bound === 'number') return new Float64Array(size).fill(bound);
    if (bound.length === size) return Float64Array.from(bound);
    throw new InputError(`It has ${bound.length} entries.`, `Give ${size}, or one number.`, {
      key,
    });
  };
  const lower = expand(bounds.lower ?? -Infinity, 'lower');
  const upper = expand(bounds.upper ?? Infinity, 'upper');
  const crossed = lower.findIndex((low, i) => !(low <= upper[i]));
  if (crossed >= 0) {
    throw new InputError(
      `Variable ${crossed} must lie between ${lower[crossed]} and ${upper[crossed]}.`,
      'Give a lower bound that is no larger than the upper one.',
    );
  }
  return { lower, upper };
}

/** f(x) in a new vector. */
export function valuesOf(f: VectorFunction, x: Float64Array): Float64Array {
  const values = new Float64Array(f.size);
  f.evaluate(x, values);
  return values;
}

/** The Jacobian at `x`, after checking its shape. */
export function jacobianOf(f: VectorFunction, x: Float64Array): LinearMap {
  const jacobian = f.jacobian(x);
  requireShape(jacobian, 'jacobian', f.size, x.length);
  return jacobian;
}
