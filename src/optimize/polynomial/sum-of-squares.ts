import { cholesky } from '../../linalg/dense/cholesky.ts';
import { fromFunction } from '../../linalg/dense/matrix.ts';
import { applyMap } from '../../linalg/operator.ts';
import { addScaled, dot, maxNorm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { projectSemidefinite } from '../cones.ts';
import { requireBetween } from '../problem.ts';
import type { Options, Progress, Result, Status } from '../result.ts';
import { countByMoment } from './monomials.ts';
import { collectTerms, countVariables, degreeOf, type Polynomial } from './polynomial.ts';
import {
  affineProjection,
  partsOf,
  type SquaresProgram,
  squaresProgram,
  zeroPoint,
} from './squares-program.ts';

export interface SumOfSquaresOptions extends Options {
  /** Whether to bound the polynomial on |x_i| <= 1 only. Default false: on all of space. */
  box?: boolean;
  /** The degree of the squared polynomials, if it is to exceed half that of the given one. */
  order?: number;
  /** Whether the stopping test counts only a `positive` duality gap (the default) or an `absolute` one. */
  gap?: 'positive' | 'absolute';
}

/**
 * `objective` estimates the relaxation's bound, and may lie on either side of it. `solution` holds
 * the first moments, which estimate the minimiser if there is only one.
 */
export interface SumOfSquaresResult extends Result {
  /** Surely at most the minimum, over the box if there is one. It may be -Infinity if there is none. */
  bound: number;
  /** Surely at most the minimum over |x_i| <= 1. */
  boxBound: number;
  /** One for each monomial, in the order of `monomialBasis`. */
  moments: Float64Array;
  /** The two sequences as (X, S, y). `leading` is reported; `averaged` has the proven rate 1 / k. */
  leading: Float64Array;
  averaged: Float64Array;
}

/**
 * A lower bound on a polynomial, by the accelerated first-order method of Bertsimas, Freund and Sun
 * for its sum-of-squares relaxation. It minimises, over the cones, the squared distance to the
 * affine optimality conditions. If p - g is a sum of squares for no g, it ends at the limit.
 */
export function sumOfSquaresBound(
  polynomial: Polynomial,
  options: SumOfSquaresOptions = {},
): SumOfSquaresResult {
  const {
    tolerance = 1e-4,
    maxIterations = 20_000,
    box = false,
    order = 1,
    gap = 'positive',
  } = options;
  requireBetween(tolerance, 'tolerance', 0);
  requireBetween(order, 'order', 0);
  requireChoice(gap, 'gap', ['positive', 'absolute']);
  const variables = countVariables([polynomial], 'polynomial');
  const terms = collectTerms(polynomial);
  const program = squaresProgram(
    terms,
    variables,
    Math.ceil(Math.max(order, degreeOf(terms) / 2)),
    box,
  );
  const { step, result } = squaresIteration(program, gap);

  for (let k = 0; k < maxIterations; k++) {
    const progress = step();
    if (options.onProgress?.(progress) === false) return result('stopped');
    if (stoppingError(progress) <= tolerance) return result('converged');
  }
  return result('iteration-limit');
}

export function stoppingError({ residuals }: Progress): number {
  return 2 * residuals.primal + 2 * residuals.dual + residuals.gap;
}

/** Auslender and Teboulle's two sequences, from zero. */
export function squaresIteration(
  program: SquaresProgram,
  gap: SumOfSquaresOptions['gap'],
): { step: () => Progress; result: (status: Status) => SumOfSquaresResult } {
  const projectAffine = affineProjection(program);
  const [leading, averaged, between] = [0, 1, 2].map(() => zeroPoint(program));
  let iterations = 0;

  const blend = (into: Float64Array, weight: number): void => {
    for (let i = 0; i < into.length; i++)
      into[i] = weight * leading[i] + (1 - weight) * averaged[i];
  };
  const progress = (): Progress => ({ iterations, ...measure(program, leading, gap) });

  const step = (): Progress => {
    const weight = 2 / (iterations++ + 2);
    blend(between, weight);
    const nearest = projectAffine(between);
    for (let i = 0; i < leading.length; i++) leading[i] -= (between[i] - nearest[i]) / weight;
    projectCones(program, leading);
    blend(averaged, weight);
    return progress();
  };

  const result = (status: Status): SumOfSquaresResult => {
    const reached = progress();
    const { gram, multipliers } = partsOf(program, leading);
    const moments = new Float64Array(multipliers.length + 1).map((_, k) =>
      k === 0 ? 1 : -multipliers[k - 1],
    );
    const solution = moments.slice(1, program.index.basis.exponents[0].length + 1);
    // On the box no monomial exceeds 1, so a mismatch of coefficients costs at most its sum.
    const boxBound = mismatch(program, gram).reduce(
      (rest, entry) => rest - Math.abs(entry),
      reached.objective,
    );
    const bound = program.blocks.length > 1 ? boxBound : boundEverywhere(program, gram);
    return { ...reached, status, solution, bound, boxBound, moments, leading, averaged };
  };
  return { step, result };
}

function projectCones({ blocks }: SquaresProgram, point: Float64Array): void {
  let at = 0;
  for (const size of [...blocks, ...blocks]) {
    projectSemidefinite({ rows: size, columns: size, data: point.subarray(at, at + size * size) });
    at += size * size;
  }
}

/** p - A X */
function mismatch({ gather, coefficients }: SquaresProgram, gram: Float64Array): Float64Array {
  return applyMap(gather, gram).map((entry, i) => coefficients[i] - entry);
}

/** The estimate p(0) - <C, X>, and the three terms of SeDuMi's stopping test. */
function measure(
  program: SquaresProgram,
  point: Float64Array,
  rule: SumOfSquaresOptions['gap'],
): Pick<Result, 'objective' | 'residuals'> {
  const { scatter, cost, coefficients, constant } = program;
  const { gram, slack, multipliers } = partsOf(program, point);
  const excess = applyMap(scatter, multipliers);
  addScaled(excess, 1, slack);
  addScaled(excess, -1, cost);

  const [primalValue, dualValue] = [dot(cost, gram), dot(coefficients, multipliers)];
  const gap =
    rule === 'absolute' ? Math.abs(primalValue - dualValue) : Math.max(primalValue - dualValue, 0);
  // Both values are zero at the start, and also at the end if the minimum lies at the origin.
  const size = Math.max(Math.abs(primalValue), Math.abs(dualValue), 1e-3);
  const residuals = {
    primal: maxNorm(mismatch(program, gram)) / (1 + maxNorm(coefficients)),
    dual: maxNorm(excess) / (1 + maxNorm(cost)),
    gap: gap / size,
  };
  return { objective: constant - primalValue, residuals };
}

/**
 * Spreads the mismatch over X, so that p - p(0) = 2 b'w + w'H w exactly, where w is v without its
 * leading 1. If H is definite, that is at least -b'H^-1 b for any w at all.
 */
function boundEverywhere(program: SquaresProgram, gram: Float64Array): number {
  const counts = countByMoment(program.index);
  const exact = applyMap(
    program.scatter,
    mismatch(program, gram).map((entry, i) => entry / counts[i + 1]),
  );
  addScaled(exact, 1, gram);

  const size = program.blocks[0];
  const border = exact.subarray(1, size);
  const factors = cholesky(
    fromFunction(size - 1, size - 1, (i, j) => exact[(i + 1) * size + j + 1]),
  );
  return factors ? program.constant - dot(border, factors.solve(border)) : -Infinity;
}
