import type { Matrix } from '../../linalg/types.ts';
import type { Smooth } from '../problem.ts';
import { trustRegion } from '../smooth/trust-region.ts';
import {
  derivative,
  evaluatePolynomial,
  type Polynomial,
  polynomialJacobian,
} from './polynomial.ts';

const SETTINGS = { tolerance: 1e-12, maxIterations: 100, radius: 0.25 };

/** Newton's method in a trust region, from any start to a nearby minimum: on |x_i| <= 1 with `box`. */
export function localMinimizer(
  polynomial: Polynomial,
  variables: number,
  box: boolean,
): (start: Float64Array) => Float64Array {
  const slopes = Array.from({ length: variables }, (_, i) => derivative(polynomial, i));
  const plain = {
    value: (x: Float64Array): number => evaluatePolynomial(polynomial, x),
    gradient: (x: Float64Array, result: Float64Array): void =>
      result.set(slopes.map((slope) => evaluatePolynomial(slope, x))),
    hessian: polynomialJacobian(slopes, variables),
  };
  if (!box) return (start) => trustRegion(plain, start, SETTINGS).solution;

  const folded = foldIntoBox(plain);
  return (start) => {
    const angles = start.map((entry) => Math.asin(Math.max(-1, Math.min(1, entry))));
    return trustRegion(folded, angles, SETTINGS).solution.map(Math.sin);
  };
}

/** f(sin a) of the angles a, which has an ordinary minimum wherever f has one on a face of the box. */
function foldIntoBox(
  plain: Omit<Smooth, 'hessian'> & { hessian(x: Float64Array): Matrix },
): Smooth {
  return {
    value: (angles) => plain.value(angles.map(Math.sin)),
    gradient(angles: Float64Array, result: Float64Array): void {
      plain.gradient(angles.map(Math.sin), result);
      for (let i = 0; i < angles.length; i++) result[i] *= Math.cos(angles[i]);
    },
    hessian(angles: Float64Array): Matrix {
      const n = angles.length;
      const [x, rate, slope] = [angles.map(Math.sin), angles.map(Math.cos), new Float64Array(n)];
      const hessian = plain.hessian(x);
      plain.gradient(x, slope);
      for (let i = 0; i < n; i++) {
        for (let j = 0; j < n; j++) hessian.data[i * n + j] *= rate[i] * rate[j];
        hessian.data[i * n + i] -= slope[i] * x[i];
      }
      return hessian;
    },
  };
}
