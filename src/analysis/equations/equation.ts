import { InputError } from '../../errors.ts';
import { addScaled, norm } from '../../linalg/vector.ts';
import { type SelectionOptions, selectTerms } from './select-terms.ts';

export interface EquationTerm {
  name: string;
  coefficient: number;
  /** The size of the term over that of the left side. */
  share: number;
}

/** `target` = the sum of the terms, as far as the data shows. */
export interface Equation<Term extends EquationTerm = EquationTerm> {
  target: string;
  terms: Term[];
  /** The size of what the terms leave unexplained, over that of the left side. */
  residual: number;
  /** The least residual that was found with 0, 1, 2, ... terms. */
  residuals: number[];
  /** Pairs of a term and another that the data cannot tell from it. */
  rivals: [string, string][];
}

/** Values of a quantity at the samples. */
export interface Sampled {
  name: string;
  values: Float64Array;
}

/** Cauchy's weight halves at this many times the median residual. */
const OUTLIER_SCALE = 4;

/**
 * Picks the terms of an equation. Samples that the first pick explains badly, such as those by a
 * singular corner or just after a sudden start, weigh less in the next.
 */
export function findEquation(
  target: Sampled,
  library: Sampled[],
  options: SelectionOptions,
): Equation {
  if (target.values.length < 2 * library.length) {
    throw new InputError(
      `${target.values.length} usable samples are too few to choose among ${library.length} terms.`,
      'Give at least twice as many samples as there are terms.',
    );
  }
  if (norm(target.values) === 0) {
    return { target: target.name, terms: [], residual: 0, residuals: [0], rivals: [] };
  }
  const columns = library.map(({ values }) => values);
  let found = selectTerms(columns, target.values, options);
  for (let round = 0; round < 2; round++) {
    const misfit = target.values.slice();
    for (const [k, j] of found.support.entries())
      addScaled(misfit, -found.coefficients[k], columns[j]);
    const weights = robustWeights(misfit, target.values);
    const weigh = (values: Float64Array): Float64Array =>
      values.map((value, i) => value * weights[i]);
    found = selectTerms(columns.map(weigh), weigh(target.values), options);
  }

  return {
    target: target.name,
    terms: found.support.map((j, k) => {
      return { name: library[j].name, coefficient: found.coefficients[k], share: found.shares[k] };
    }),
    residual: found.residual,
    residuals: found.path.map(({ residual }) => residual),
    rivals: found.rivals.map(([j, k]) => [library[j].name, library[k].name]),
  };
}

/**
 * Weights that fall as the inverse of errors far above their median. The median counts each sample
 * by the size of its target, so that still regions do not set it.
 */
export function robustWeights(misfit: Float64Array, target: Float64Array): Float64Array {
  const order = Uint32Array.from(misfit.keys()).sort(
    (a, b) => Math.abs(misfit[a]) - Math.abs(misfit[b]),
  );
  let left = target.reduce((sum, value) => sum + Math.abs(value), 0) / 2;
  const middle = order.find((i) => {
    left -= Math.abs(target[i]);
    return left <= 0;
  });
  const scale = OUTLIER_SCALE * Math.abs(misfit[middle ?? 0]) || Infinity;
  return misfit.map((value) => 1 / Math.hypot(1, value / scale));
}

/** Refuses times that do not increase, or that are too few for a derivative. */
export function requireTimes(times: ArrayLike<number>, fewest: number, what: string): void {
  if (times.length < fewest) {
    throw new InputError(`${times.length} ${what} are too few.`, `Give at least ${fewest}.`);
  }
  const list = Array.from(times);
  const bad = list.findIndex((time, i) => !Number.isFinite(time) || time <= list[i - 1]);
  if (bad < 0) return;
  throw new InputError(
    `Time ${bad + 1} is ${list[bad]}${bad > 0 ? `, after ${list[bad - 1]}` : ''}.`,
    'Give times that increase.',
  );
}
