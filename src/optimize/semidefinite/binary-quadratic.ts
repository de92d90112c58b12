// Habibi, Kocvara and Stingl (2023), "Solving Lasserre relaxations of unconstrained binary
// quadratic optimization problems by an interior-point method".
import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { fromFunction, multiplyVector, rowOf } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { dot, maxNorm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { symmetricCopy } from '../copositive/symmetric.ts';
import { requireCount } from '../loop.ts';
import { requireBetween } from '../problem.ts';
import type { Options, Result } from '../result.ts';
import { refuseLarge } from '../size.ts';
import { semidefiniteAdmm } from './admm.ts';
import {
  lowerBound,
  momentProgram,
  penaltyProgram,
  type Relaxation,
  relax,
  relaxationSize,
  shortfalls,
} from './binary-relaxation.ts';
import { LARGEST_DENSE_SYSTEM } from './blocks.ts';
import { solveSemidefinite } from './interior-point.ts';
import { LARGEST_ORDER, type SemidefiniteResult } from './program.ts';

const METHODS = ['direct', 'iterative', 'admm', 'hybrid'] as const;

export interface RelaxationOptions extends Options {
  /** The degree of the products in the moment matrix. Default 2. */
  order?: number;
  /**
   * `direct` and `admm` solve for the moments. `iterative` solves the penalty form with conjugate
   * gradients, and `hybrid` starts that from ADMM. Default `direct` if small, else `iterative`.
   */
  method?: (typeof METHODS)[number];
  /** The first weight of the penalty form, which grows until the equations hold. Default 2. */
  penalty?: number;
  /** The error at which the hybrid method leaves ADMM. Default 5e-3. */
  handover?: number;
}

export interface BinaryOptions extends RelaxationOptions {
  /** Whether each variable is -1 or 1 (the default), or 0 or 1. */
  values?: 'signs' | 'zero-one';
}

/** The status, iterations and residuals are the relaxation's; the solution is rounded from it. */
export interface BinaryResult extends Result {
  /** No choice of the variables does better than this, whatever the status. */
  bound: number;
  /** Whether the solution's objective meets the bound, which proves it optimal. */
  optimal: boolean;
  /** The numerical rank of the moment matrix: 2 when one pair of opposite signs is all it holds. */
  rank: number;
  /** The relaxed products x_i x_j of the signs. */
  correlations: Matrix;
  cgIterations: number;
  admmIterations: number;
}

const MOST_MOMENTS = 50_000;
const MOST_MOMENTS_FOR_DIRECT = 400;
const MOST_PENALTY_RAISES = 8;
/** Eigenvalues below this share of the largest do not count towards the rank. */
const RANK_THRESHOLD = 1e-4;

/** Minimises x'Q x over binary x, with a lower bound from a semidefinite relaxation. */
export function minimizeBinaryQuadratic(matrix: Matrix, options: BinaryOptions = {}): BinaryResult {
  const { values = 'signs' } = options;
  requireChoice(values, 'values', ['signs', 'zero-one']);
  const form = symmetricCopy(matrix, 'matrix');
  if (values === 'signs') return minimizeOverSigns(form, options);

  // x = (1 + t s) / 2 for signs s and one more sign t.
  const sums = multiplyVector(form, new Float64Array(form.rows).fill(1));
  const bordered = fromFunction(form.rows + 1, form.rows + 1, (i, j) => {
    if (i > 0 && j > 0) return form.data[(i - 1) * form.rows + j - 1] / 4;
    return (i + j > 0 ? sums[i + j - 1] : sums.reduce((a, b) => a + b)) / 4;
  });
  const result = minimizeOverSigns(bordered, options);
  const solution = result.solution.slice(1).map((sign) => (1 + sign) / 2);
  return { ...result, solution, objective: valueAt(form, solution) };
}

/**
 * Splits a graph's nodes by sign so that the edges between the two sides weigh most. Here the bound
 * is an upper one.
 */
export function maximumCut(weights: Matrix, options: RelaxationOptions = {}): BinaryResult {
  const form = symmetricCopy(weights, 'weights');
  const degrees = multiplyVector(form, new Float64Array(form.rows).fill(1));
  const negatedLaplacian = fromFunction(form.rows, form.rows, (i, j) => {
    return (form.data[i * form.rows + j] - (i === j ? degrees[i] : 0)) / 4;
  });
  const result = minimizeOverSigns(negatedLaplacian, options);
  return { ...result, objective: -result.objective, bound: -result.bound };
}

function minimizeOverSigns(form: Matrix, options: RelaxationOptions): BinaryResult {
  const signs = form.rows;
  const { order = 2, tolerance = 1e-6 } = options;
  const method = chooseMethod(signs, order, options.method);
  const offDiagonal = form.data.map((value, at) => (at % (signs + 1) ? value : 0));
  const trace = form.data.reduce((sum, value, at) => sum + value - offDiagonal[at], 0);
  const unit = maxNorm(offDiagonal) || 1;
  const couplings = { ...form, data: offDiagonal.map((value) => value / unit) };

  const relaxation = relax(couplings, order);
  const { moments, certificate, ...solved } = solveRelaxation(relaxation, { ...options, method });
  const correlations = fromFunction(signs, signs, (i, j) => rowOf(moments, i + 1)[j + 1]);
  const solution = round(couplings, correlations);
  const [reached, bound] = [valueAt(couplings, solution), lowerBound(relaxation, certificate)];
  const { values } = symmetricEigen(moments);

  return {
    ...solved,
    solution,
    correlations,
    objective: valueAt(form, solution),
    bound: trace + unit * bound,
    optimal: reached - bound <= Math.min(1e-4, 100 * tolerance) * (1 + Math.abs(reached)),
    rank: values.filter((value) => value >= RANK_THRESHOLD * values[values.length - 1]).length,
  };
}

function chooseMethod(
  signs: number,
  order: number,
  asked: RelaxationOptions['method'],
): (typeof METHODS)[number] {
  requireCount(order, 'order');
  const { moments, rows } = relaxationSize(signs, order);
  const method = asked ?? (moments <= MOST_MOMENTS_FOR_DIRECT ? 'direct' : 'iterative');
  requireChoice(method, 'method', METHODS);

  const what = `The relaxation of order ${order} in ${signs} signs`;
  const remedy = 'Lower the order, or use fewer variables.';
  refuseLarge({ what, size: rows, limit: LARGEST_ORDER, unit: 'rows', remedy });
  refuseLarge({ what, size: moments, limit: MOST_MOMENTS, unit: 'moments', remedy });
  if (method === 'direct') {
    const limit = LARGEST_DENSE_SYSTEM;
    refuseLarge({ what, size: moments, limit, unit: 'moments', remedy: 'Use another method.' });
  }
  return method;
}

type Solved = Pick<
  BinaryResult,
  'status' | 'iterations' | 'residuals' | 'cgIterations' | 'admmIterations'
> & {
  moments: Matrix;
  certificate: Matrix;
};

function solveRelaxation(relaxation: Relaxation, options: RelaxationOptions): Solved {
  const { method, handover = 5e-3, tolerance = 1e-6, maxIterations, onProgress } = options;
  const settings = { tolerance, maxIterations, onProgress };
  const counts = { iterations: 0, cgIterations: 0, admmIterations: 0 };

  if (method === 'direct' || method === 'admm') {
    const solve = method === 'direct' ? solveSemidefinite : semidefiniteAdmm;
    const result: SemidefiniteResult = solve(momentProgram(relaxation), settings);
    const { status, iterations, residuals, slackMatrix: moments, dualMatrix: certificate } = result;
    const admmIterations = method === 'admm' ? iterations : 0;
    return { ...counts, status, iterations, admmIterations, residuals, moments, certificate };
  }

  let { penalty = 2 } = options;
  requireBetween(penalty, 'penalty', 0);
  requireBetween(handover, 'handover', 0);
  for (let raises = 0; ; raises++, penalty *= 4) {
    const program = penaltyProgram(relaxation, penalty);
    const start =
      method === 'hybrid' ? semidefiniteAdmm(program, { tolerance: handover }) : undefined;
    const result = solveSemidefinite(program, { ...settings, solver: 'iterative', start });
    counts.iterations += result.iterations;
    counts.cgIterations += result.cgIterations;
    counts.admmIterations += start?.iterations ?? 0;

    const { status, dualMatrix: moments, slackMatrix: certificate } = result;
    const equations = maxNorm(shortfalls(relaxation, certificate));
    const residuals = { ...result.residuals, equations };
    const solved = { ...counts, status, residuals, moments, certificate };
    const hasEnded = status === 'converged' || status === 'stalled';
    if (!hasEnded || equations <= Math.sqrt(tolerance)) return solved;
    if (raises === MOST_PENALTY_RAISES) return { ...solved, status: 'stalled' };
  }
}

function valueAt(form: Matrix, x: Float64Array): number {
  return dot(x, multiplyVector(form, x));
}

/** The best of the signs of each row of correlations, each improved by single flips. */
function round(couplings: Matrix, correlations: Matrix): Float64Array {
  const candidates = Array.from({ length: correlations.rows }, (_, row) => {
    const signs = rowOf(correlations, row).map((value) => (value < 0 ? -1 : 1));
    flipWhileBetter(couplings, signs);
    return { signs, value: valueAt(couplings, signs) };
  });
  const { signs } = candidates.reduce((best, next) => (next.value < best.value ? next : best));
  return signs.map((sign) => sign * signs[0]);
}

function flipWhileBetter(couplings: Matrix, signs: Float64Array): void {
  for (let improved = true; improved; ) {
    improved = false;
    for (let i = 0; i < signs.length; i++) {
      if (signs[i] * dot(rowOf(couplings, i), signs) <= 1e-12) continue;
      signs[i] = -signs[i];
      improved = true;
    }
  }
}
