import { fromFunction, multiplyVector, rowOf } from '../../linalg/dense/matrix.ts';
import { multiply } from '../../linalg/dense/product.ts';
import { svd } from '../../linalg/dense/svd.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, norm as length, maxNorm } from '../../linalg/vector.ts';
import { stepped } from '../../optimize/interior.ts';
import { misfitNorm } from '../../optimize/linear/norm-fit.ts';
import { minimizeSemiInfinite } from '../../optimize/semi-infinite.ts';
import type { Linearised, Norm } from './norm-descent.ts';

const ROUGH = 0.02;
const MOST_STEPS = 400;

/**
 * Which of many limits are likely to bind: those that the subgradient method of Nishijima, Poirion
 * and Takeda (2025) corrects most often, on the linearised fit. It gets two digits at best, so
 * its answer is only the first set of points that the exact method holds.
 */
export function likelyToBind(
  errors: Linearised,
  limits: Linearised,
  norm: Norm,
  count: number,
): number[] {
  // In these variables a step of length 1 changes the errors by their present length.
  const { values, v } = svd(errors.slopes);
  const size = length(errors.values) || 1;
  const basis = fromFunction(v.rows, v.columns, (j, k) =>
    values[k] > 1e-10 * values[0] ? (size * rowOf(v, j)[k]) / values[k] : 0,
  );
  const [errorSlopes, limitSlopes] = [errors, limits].map(({ slopes }) => multiply(slopes, basis));
  const errorUnit = misfitNorm(errors.values, norm) || 1;
  const limitUnit = maxNorm(limitSlopes.data) || 1;
  const corrections = new Map<number, number>();

  const objective = (z: Float64Array, subgradient: Float64Array): number => {
    const residual = stepped(errors.values, 1, multiplyVector(errorSlopes, z));
    const error = misfitNorm(residual, norm);
    subgradient.fill(0);
    for (const [i, value] of residual.entries()) {
      const pull = norm === 'l2' ? value / error : Math.sign(value);
      if (norm === 'max' && Math.abs(value) < error) continue;
      addScaled(subgradient, (pull || 0) / errorUnit, rowOf(errorSlopes, i));
      if (norm === 'max') break;
    }
    return error / errorUnit;
  };
  const worstConstraint = (z: Float64Array, subgradient: Float64Array): number => {
    const { row, excess } = worstRow(limits.values, limitSlopes, z);
    subgradient.set(rowOf(limitSlopes, row).map((slope) => slope / limitUnit));
    if (excess > 0) corrections.set(row, (corrections.get(row) ?? 0) + 1);
    return excess / limitUnit;
  };

  const settings = { tolerance: ROUGH, distance: 100, maxIterations: MOST_STEPS };
  minimizeSemiInfinite({ objective, worstConstraint }, new Float64Array(v.columns), settings);
  return [...corrections]
    .sort((a, b) => b[1] - a[1])
    .slice(0, count)
    .map(([row]) => row);
}

function worstRow(
  values: Float64Array,
  slopes: Matrix,
  z: Float64Array,
): { row: number; excess: number } {
  const changes = multiplyVector(slopes, z);
  let worst = { row: 0, excess: -Infinity };
  for (let row = 0; row < values.length; row++) {
    if (values[row] + changes[row] > worst.excess)
      worst = { row, excess: values[row] + changes[row] };
  }
  return worst;
}
