import { InputError } from '../../errors.ts';
import { toSparse } from '../operator.ts';
import { forEachEntry } from '../sparse.ts';
import type { LinearMap, Operator } from '../types.ts';
import { factorsOf, PivotError, type Splitting, splitMatrix } from './triangular.ts';

export interface GeneralisedSsorOptions {
  /** The smallest eigenvalue of D^-1 A, roughly. By default, that of a square grid of this size. */
  lowestMode?: number;
  /**
   * Axelsson's delta: the part of the diagonal that is added to it. By default the one that gives
   * the best bound on the condition number. A singular matrix needs more than 0.
   */
  perturbation?: number;
}

export interface GeneralisedSsor extends Operator {
  /** The relaxation factor of each row. */
  omegas: Float64Array;
  /** Holds the spectrum of M^-1 A, if A is an M-matrix and `lowestMode` is a lower bound. */
  bounds: [number, number];
}

/**
 * SSOR with one relaxation factor for each row (Axelsson 1972), chosen so that M has the row sums
 * of A + delta D. For a symmetric diffusion matrix it lowers the condition number from 1/h^2 to 1/h.
 */
export function generalisedSsor(
  map: LinearMap,
  options: GeneralisedSsorOptions = {},
): GeneralisedSsor {
  const { lowestMode = Math.PI ** 2 / (2 * map.rows) } = options;
  const { perturbation = lowestMode / (1 + Math.sqrt(2 * lowestMode)) } = options;
  if (!(lowestMode > 0 && perturbation >= 0)) {
    throw new InputError(
      `\`lowestMode\` is ${lowestMode} and \`perturbation\` is ${perturbation}.`,
      'The first must be positive, and the second not negative.',
    );
  }
  const { lower, diagonal, upper } = splitMatrix(toSparse(map));
  const ahead = new Float64Array(map.rows);
  forEachEntry(upper, (i, _, value) => {
    ahead[i] += Math.abs(value);
  });

  const pivots = diagonal.map((entry) => (1 + perturbation) * entry);
  forEachEntry(lower, (i, j, value) => {
    pivots[i] -= (Math.abs(value) * ahead[j]) / pivots[j];
  });
  const failed = pivots.findIndex((pivot, i) => !(pivot > 1e-12 * Math.abs(diagonal[i])));
  if (failed >= 0) {
    const remedy = 'It needs a diagonally dominant matrix. Raise `perturbation`, or use `ssor`.';
    throw new PivotError('Generalised SSOR', failed, pivots[failed], remedy);
  }

  const omegas = diagonal.map((entry, i) => entry / pivots[i]);
  const margin = Math.max(
    omegas.reduce((least, omega) => Math.min(least, 2 - omega), 1),
    ahead.reduce((least, sum, i) => Math.min(least, 1 - sum / pivots[i]), 1),
  );
  const highest = margin > 0 ? 1 / margin : Number.POSITIVE_INFINITY;
  const result: Splitting & GeneralisedSsor = {
    ...factorsOf(lower, pivots, upper),
    matrix: map,
    diagonal,
    omegas,
    bounds: [1 / (1 + perturbation / lowestMode), highest],
  };
  return result;
}
