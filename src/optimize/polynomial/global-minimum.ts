import { InputError } from '../../errors.ts';
import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { fromFunction, multiplyVector } from '../../linalg/dense/matrix.ts';
import { type Random, seededRandom } from '../../linalg/random.ts';
import { type Bounds, expandBounds, requireBetween } from '../problem.ts';
import type { Options, Result, Status } from '../result.ts';
import { localMinimizer } from './local-minimum.ts';
import { monomialCount } from './monomials.ts';
import {
  changeVariables,
  collectTerms,
  countVariables,
  degreeOf,
  evaluatePolynomial,
  largestCoefficient,
  type Polynomial,
  scalePolynomial,
  termDegree,
} from './polynomial.ts';
import { refuseLargeSquares, type SquaresProgram, squaresProgram } from './squares-program.ts';
import { squaresIteration, stoppingError } from './sum-of-squares.ts';

/** The error at which a relaxation has nothing more to give. */
const SOLVED = 1e-8;

/** The most rows that a relaxation of raised order may have. */
const RAISED_ROWS = 60;

/** With coefficients of size one, a value so low means that the descent has run away. */
const RUNAWAY = -1e30;

/** `objective` is the value at `solution`, so the minimum lies between `bound` and `objective`. */
export interface GlobalMinimum extends Result {
  /** Surely at most the minimum, but for rounding. It is -Infinity if nothing could be shown. */
  bound: number;
}

/**
 * The global minimum of a polynomial, within finite bounds or with none. A sum-of-squares relaxation
 * gives a lower bound, and Newton's method descends from points that its moments suggest. The
 * status is `converged` only if the two meet: `residuals.gap` is their difference, relative to the
 * largest coefficient once the bounds are scaled to -1 and 1. The default tolerance is 1e-4.
 * Without bounds it is also enough to meet the value of a fully solved relaxation.
 */
export function minimizePolynomial(
  polynomial: Polynomial,
  options: Options & Bounds = {},
): GlobalMinimum {
  const variables = countVariables([polynomial], 'polynomial');
  const { lower, upper } = expandBounds(options, variables);
  const finite = [...lower, ...upper].map(Number.isFinite);
  const box = finite[0];
  if (finite.includes(!box)) {
    throw new InputError(
      'Only some of the bounds are finite.',
      'Bound every variable on both sides, or none.',
    );
  }
  refuseLargeSquares(variables, Math.ceil(degreeOf(collectTerms(polynomial)) / 2), box);

  const centre = lower.map((low, i) => (box ? (low + upper[i]) / 2 : 0));
  const scales = lower.map((low, i) => (box ? (upper[i] - low) / 2 : 1));
  const moved = changeVariables(polynomial, centre, scales).filter(
    ({ powers }) => termDegree(powers) > 0,
  );
  const [offset, size] = [evaluatePolynomial(polynomial, centre), largestCoefficient(moved) || 1];
  const restore = (value: number): number => offset + size * value;

  const found = closeGap(scalePolynomial(moved, 1 / size), variables, box, {
    ...options,
    onProgress: (progress) =>
      options.onProgress?.({ ...progress, objective: restore(progress.objective) }),
  });
  const solution = found.solution.map((entry, i) =>
    Math.max(lower[i], Math.min(upper[i], centre[i] + scales[i] * entry)),
  );
  const objective = restore(found.objective);
  return { ...found, solution, objective, bound: Math.min(restore(found.bound), objective) };
}

/** For a polynomial of size one that vanishes at the origin. */
function closeGap(
  polynomial: Polynomial,
  variables: number,
  box: boolean,
  options: Options,
): GlobalMinimum {
  const { tolerance = 1e-4, maxIterations = 20_000 } = options;
  requireBetween(tolerance, 'tolerance', 0);
  const descend = localMinimizer(polynomial, variables, box);
  const random = seededRandom(1);
  const best = {
    solution: new Float64Array(variables) as Float64Array,
    objective: 0,
    bound: -Infinity,
    iterations: 0,
  };
  const finish = (status: Status): GlobalMinimum => ({
    ...best,
    status,
    residuals: { gap: Math.max(0, best.objective - best.bound) },
  });
  if (!box && degreeOf(polynomial) % 2 === 1) return finish('unbounded');

  // On a box, a relaxation that is not tight gets one more order. Without one, that cannot help.
  const least = Math.max(1, Math.ceil(degreeOf(polynomial) / 2));
  const affordable = monomialCount(variables, least + 1) <= RAISED_ROWS;
  const orders = box && affordable ? [least, least + 1] : [least];

  for (const order of orders) {
    // The iteration is fastest when X, which grows with the polynomial, is about as large as S.
    const gain = monomialCount(variables, order) / 3;
    const program = squaresProgram(scalePolynomial(polynomial, gain), variables, order, box);
    const { step, result } = squaresIteration(program, 'absolute');
    const allowed = maxIterations - best.iterations;

    for (let k = 1, review = 50; k <= allowed; k++) {
      const reached = step();
      const estimate = reached.objective / gain;
      const progress = { ...reached, objective: estimate, iterations: ++best.iterations };
      if (options.onProgress?.(progress) === false) return finish('stopped');
      if (k < review && k < allowed) continue;
      review = Math.ceil(1.5 * review);

      const { bound, moments } = result('iteration-limit');
      best.bound = Math.max(best.bound, bound / gain);
      for (const solution of suggestStarts(program, moments, random).map(descend)) {
        const objective = evaluatePolynomial(polynomial, solution);
        if (objective < best.objective) Object.assign(best, { solution, objective });
      }
      if (best.objective < RUNAWAY) return finish('diverged');
      const gap = best.objective - best.bound;
      if (gap <= tolerance) return finish('converged');
      const error = stoppingError(progress);
      // Several minimisers in all of space make X too singular to yield a sure bound.
      if (!box && error < SOLVED && Math.abs(best.objective - estimate) <= tolerance)
        return finish('converged');
      if (box ? Math.max(error, estimate - best.bound) < 0.02 * gap : error < SOLVED) break;
    }
  }
  return finish(best.iterations < maxIterations ? 'stalled' : 'iteration-limit');
}

/**
 * The moments describe a distribution over the minimisers. Its mean is no minimiser if there are
 * several, so this adds a few draws from the normal distribution with the same covariance.
 */
function suggestStarts(
  { index }: SquaresProgram,
  moments: Float64Array,
  random: Random,
): Float64Array[] {
  const n = index.basis.exponents[0].length;
  const mean = moments.slice(1, n + 1);
  const second = (i: number, j: number): number =>
    moments[index.entry[(i + 1) * index.basis.size + j + 1]];
  const { values, vectors } = symmetricEigen(
    fromFunction(n, n, (i, j) => second(i, j) - mean[i] * mean[j]),
  );

  const draw = (): Float64Array => {
    const weights = values.map((value) => random.normal() * Math.sqrt(Math.max(value, 0)));
    return multiplyVector(vectors, weights).map((entry, i) => mean[i] + entry);
  };
  return [mean, draw(), draw(), draw()];
}
