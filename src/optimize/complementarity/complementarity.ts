import { toSparse } from '../../linalg/operator.ts';
import { buildSparse, forEachEntry } from '../../linalg/sparse.ts';
import type { SparseMatrix } from '../../linalg/types.ts';
import { finiteCopy, jacobianOf, type VectorFunction, valuesOf } from '../problem.ts';
import type { RootResult } from '../result.ts';
import { type ActiveSetOptions, activeSetTrustRegion } from './active-set.ts';
import { penalisedFischerBurmeister } from './fischer-burmeister.ts';

/** Finds x >= 0 with f(x) >= 0 and x_i f_i(x) = 0. A start inside the bounds works best. */
export function solveComplementarity(
  f: VectorFunction,
  start: ArrayLike<number>,
  options: ActiveSetOptions = {},
): RootResult {
  const residual = (x: Float64Array): Float64Array =>
    valuesOf(f, x).map((value, i) => penalisedFischerBurmeister(x[i], value).value);

  const jacobian = (x: Float64Array): SparseMatrix => {
    const pairs = Array.from(valuesOf(f, x), (value, i) => penalisedFischerBurmeister(x[i], value));
    return buildSparse(f.size, f.size, (add) => {
      for (const [i, pair] of pairs.entries()) add(i, i, pair.byFirst);
      forEachEntry(toSparse(jacobianOf(f, x)), (i, j, slope) => {
        add(i, j, pairs[i].bySecond * slope);
      });
    });
  };

  const system = { firstSigned: 0, residual, jacobian };
  return activeSetTrustRegion(system, finiteCopy(start, 'start', f.size), options);
}
