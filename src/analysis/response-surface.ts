import { InputError } from '../errors.ts';
import {
  fromRows,
  multiplyTransposeVector,
  multiplyVector,
  rowOf,
} from '../linalg/dense/matrix.ts';
import { svd } from '../linalg/dense/svd.ts';
import { dot, maxNorm } from '../linalg/vector.ts';
import { monomialBasis, monomialCount } from '../optimize/polynomial/monomials.ts';
import { monomialValue, type Polynomial } from '../optimize/polynomial/polynomial.ts';

/** A least-squares polynomial through scattered values. */
export interface Surface {
  polynomial: Polynomial;
  degree: number;
  /** The root mean square of the misfit. */
  misfit: number;
  /**
   * The same for each value when it is left out of the fit, which is a fair measure of the error
   * between the points. It is Infinity if some value cannot be spared.
   */
  predictionError: number;
}

/** The least singular value, relative to the largest, with which the points still fix every term. */
const DETERMINED = 1e-9;

/**
 * Fits all terms up to `degree` at points whose coordinates lie in [-1, 1]. A variable that takes k
 * values can show no power above k - 1, so those are left out. Gives nothing if the points cannot
 * fix the rest.
 */
function fitSurface(
  points: Float64Array[],
  values: Float64Array,
  degree: number,
): Surface | undefined {
  const levels = Array.from(points[0], (_, i) => new Set(points.map((point) => point[i])).size);
  const terms = monomialBasis(levels.length, degree).exponents.filter((powers) =>
    powers.every((power, i) => power < levels[i]),
  );
  if (terms.length > points.length) return undefined;

  const design = fromRows(
    points.map((point) => terms.map((powers) => monomialValue(powers, point))),
  );
  const { u, values: singular, v } = svd(design);
  if (singular[terms.length - 1] < DETERMINED * singular[0]) return undefined;
  const weights = multiplyTransposeVector(u, values);
  const coefficients = multiplyVector(
    v,
    weights.map((weight, k) => weight / singular[k]),
  );
  const misses = multiplyVector(u, weights).map((fitted, k) => values[k] - fitted);

  // Leaving a point out multiplies its miss by 1 / (1 - its leverage).
  const leftOut = misses.map((miss, k) => {
    const freedom = 1 - dot(rowOf(u, k), rowOf(u, k));
    return freedom > 1e-9 ? miss / freedom : Infinity;
  });
  const rootMeanSquare = (errors: Float64Array): number =>
    Math.sqrt(dot(errors, errors) / errors.length);

  // Terms that are mere rounding would raise the degree, and could make the surface unbounded.
  const rounding = 1e-12 * maxNorm(coefficients.subarray(1));
  const polynomial = terms
    .map((powers, k) => ({ coefficient: coefficients[k], powers }))
    .filter(({ coefficient }, k) => k === 0 || Math.abs(coefficient) > rounding);
  return {
    polynomial,
    degree,
    misfit: rootMeanSquare(misses),
    predictionError: rootMeanSquare(leftOut),
  };
}

/** The fit of the degree given, or else of that up to 4 which best predicts values left out. */
export function chooseSurface(
  points: Float64Array[],
  values: Float64Array,
  degree?: number,
): Surface {
  const variables = points[0].length;
  const degrees =
    degree === undefined
      ? [2, 3, 4].filter((d) => d === 2 || monomialCount(variables, d) <= 500)
      : [degree];
  const fits = degrees.flatMap((d) => fitSurface(points, values, d) ?? []);
  if (fits.length === 0) {
    throw new InputError(
      `${points.length} rows cannot fix a surface of degree ${degrees[0]} in these controls, which has up to ${monomialCount(variables, degrees[0])} terms.`,
      'Add runs, vary the controls independently of each other, or ask for a lower degree.',
    );
  }
  // A higher degree has to earn its place by more than rounding.
  const margin = 1e-12 * maxNorm(values);
  return fits.reduce((best, fit) =>
    fit.predictionError < best.predictionError - margin ? fit : best,
  );
}
