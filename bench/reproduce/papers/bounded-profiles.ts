import {
  fromFunction,
  multiplyTransposeVector,
  multiplyVector,
  rowOf,
} from '../../../src/linalg/dense/matrix.ts';
import { qr } from '../../../src/linalg/dense/qr.ts';
import { distance, maxNorm, scale } from '../../../src/linalg/vector.ts';
import type { Result } from '../../../src/optimize/result.ts';
import { minimizeSemiInfinite } from '../../../src/optimize/semi-infinite.ts';

/** The line a + b x that is nearest to x^2 everywhere on [0, 1], as (a, b, its error). */
export function minimaxLine(tolerance: number): Result {
  const objective = ([, , error]: Float64Array, subgradient: Float64Array): number => {
    subgradient.set([0, 0, 1]);
    return error;
  };
  const worstConstraint = ([a, b, error]: Float64Array, subgradient: Float64Array): number => {
    const miss = (x: number): number => a + b * x - x * x;
    const extremes = [0, 1, Math.max(0, Math.min(1, b / 2))];
    const x = extremes.reduce((p, q) => (Math.abs(miss(q)) > Math.abs(miss(p)) ? q : p));
    subgradient.set([Math.sign(miss(x)), Math.sign(miss(x)) * x, -1]);
    return Math.abs(miss(x)) - error;
  };
  return minimizeSemiInfinite({ objective, worstConstraint }, [0, 0, 0], {
    tolerance,
    distance: 1.5,
  });
}

/** How far polynomials of degree 7 through a tanh interface leave [0, 1]: the plain fit, and a bounded one. */
export function interfaceOvershoots(tolerance: number): { plain: number; bounded: number } {
  const points = Float64Array.from({ length: 401 }, (_, i) => i / 200 - 1);
  // With columns of unit mean square, a distance between coefficients is the root mean square misfit.
  const basis = qr(fromFunction(points.length, 8, (i, k) => points[i] ** k)).q;
  scale(basis.data, Math.sqrt(points.length));
  const plain = multiplyTransposeVector(
    basis,
    points.map((x) => (1 + Math.tanh(x / 0.1)) / (2 * points.length)),
  );
  const fromMiddle = (fit: Float64Array): Float64Array =>
    multiplyVector(basis, fit).map((value) => value - 0.5);

  const objective = (fit: Float64Array, subgradient: Float64Array): number => {
    const misfit = distance(fit, plain);
    subgradient.set(fit.map((entry, k) => (entry - plain[k]) / (misfit || 1)));
    return misfit;
  };
  const worstConstraint = (fit: Float64Array, subgradient: Float64Array): number => {
    const offsets = fromMiddle(fit);
    const largest = maxNorm(offsets);
    const worst = offsets.findIndex((offset) => Math.abs(offset) === largest);
    subgradient.set(rowOf(basis, worst));
    scale(subgradient, Math.sign(offsets[worst]));
    return largest - 0.5;
  };
  const { solution } = minimizeSemiInfinite({ objective, worstConstraint }, plain, {
    tolerance,
    distance: 0.5,
  });
  return { plain: maxNorm(fromMiddle(plain)) - 0.5, bounded: maxNorm(fromMiddle(solution)) - 0.5 };
}
