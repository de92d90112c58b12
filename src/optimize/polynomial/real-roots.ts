import { InputError } from '../../errors.ts';
import { leastSquares } from '../../linalg/dense/svd.ts';
import type { Matrix } from '../../linalg/types.ts';
import { distance, maxNorm, norm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { finiteCopy, requireBetween } from '../problem.ts';
import type { Options, Progress, Result, Status } from '../result.ts';
import { refuseLarge } from '../size.ts';
import { extractPoints, momentRanks } from './extraction.ts';
import { type LeastTraceOptions, leastTraceIteration, type TraceStep } from './least-trace.ts';
import { halfDegree, momentOperator, type PolynomialSystem } from './moment-operator.ts';
import { monomialCount } from './monomials.ts';
import {
  changeVariables,
  countVariables,
  evaluatePolynomial,
  largestCoefficient,
  type Polynomial,
  polynomialJacobian,
  scalePolynomial,
} from './polynomial.ts';

const MOMENT_ROW_LIMIT = 500;

/** The weight of the trace starts at 0.01, and each stage quarters it. */
const STAGES = 9;
const STEPS_PER_STAGE = 100;

/** `tolerance`, 1e-10 by default, bounds each equation at a root, relative to its largest coefficient. */
export interface RealRootsOptions extends Options, LeastTraceOptions {
  /** The first order of the moment matrix. Default: the least that holds every polynomial. */
  order?: number;
  /** The order rises while no root is found, up to this. Default: two more, as far as size allows. */
  maxOrder?: number;
  /** The residual of the moment equations below which a flat matrix ends the search. Default 5e-3. */
  feasibility?: number;
  /** Once there is a root, so many stages in a row without a new one end the search. Default 2. */
  patience?: number;
  /** The search favours the roots nearest to this point. Default: the origin. */
  centre?: ArrayLike<number>;
  /** For each variable, a typical distance of a root from the centre. Default 1. */
  scales?: ArrayLike<number>;
}

/** `objective` is the trace of the moment matrix. */
export interface RealRoots extends Result<Float64Array[]> {
  /** The last moment matrix, in the centred and scaled variables. */
  momentMatrix: Matrix;
  /** The ranks of its leading blocks, from order 0 to its own. */
  ranks: number[];
  /** Whether those ranks level off, which is the paper's test that the matrix describes points. */
  flat: boolean;
}

/**
 * Some real solutions of a polynomial system, from the moment matrix of least trace (Ma and Zhi's
 * MMCRSolver). Each root is polished by Newton's method and checked. There may be others, and
 * `not-found` does not say that there is none.
 */
export function realRoots(system: PolynomialSystem, options: RealRootsOptions = {}): RealRoots {
  const { equations, inequalities = [] } = system;
  const variables = countVariables([...equations, ...inequalities], 'system');
  const centre = finiteCopy(options.centre ?? new Float64Array(variables), 'centre', variables);
  const scales = finiteCopy(
    options.scales ?? new Float64Array(variables).fill(1),
    'scales',
    variables,
  );
  for (const entry of scales) requireBetween(entry, 'scales', 0);
  requireChoice(options.step ?? 'safe', 'step', ['barzilai-borwein', 'safe']);
  const orders = ordersToTry([...equations, ...inequalities], variables, options);

  const normalise = (polynomials: Polynomial[]): Polynomial[] =>
    polynomials
      .map((polynomial) => changeVariables(polynomial, centre, scales))
      .filter((polynomial) => polynomial.length > 0)
      .map((polynomial) => scalePolynomial(polynomial, 1 / largestCoefficient(polynomial)));
  const scaled = { equations: normalise(equations), inequalities: normalise(inequalities) };

  let result = solveOrder(scaled, variables, orders[0], options, 0);
  for (const order of orders.slice(1)) {
    if (result.status !== 'not-found') break;
    result = solveOrder(scaled, variables, order, options, result.iterations);
  }
  const solution = result.solution.map((root) =>
    root.map((entry, i) => centre[i] + scales[i] * entry),
  );
  return { ...result, solution };
}

function ordersToTry(
  polynomials: Polynomial[],
  variables: number,
  options: RealRootsOptions,
): number[] {
  const least = Math.max(1, ...polynomials.map(halfDegree));
  const { order: first = least, maxOrder: last = first + 2 } = options;
  if (!(Number.isInteger(first) && Number.isInteger(last) && least <= first && first <= last)) {
    throw new InputError(
      `The orders run from ${first} to ${last}.`,
      `Give rising whole numbers from ${least} up.`,
      { key: 'order' },
    );
  }
  refuseLarge({
    what: `The moment matrix of order ${first} in ${variables} variables`,
    size: monomialCount(variables, first),
    limit: MOMENT_ROW_LIMIT,
    unit: 'rows',
    remedy: 'Lower the order or the degree, or take fewer variables.',
  });
  const orders = [first];
  for (
    let next = first + 1;
    next <= last && monomialCount(variables, next) <= MOMENT_ROW_LIMIT;
    next++
  )
    orders.push(next);
  return orders;
}

/** Lowers the weight of the trace until the matrix is feasible and flat, and its points are roots. */
function solveOrder(
  system: Required<PolynomialSystem>,
  variables: number,
  order: number,
  options: RealRootsOptions,
  spent: number,
): RealRoots {
  const { tolerance = 1e-10, feasibility = 5e-3, patience = 2 } = options;
  const operator = momentOperator(system, variables, order);
  const { basis } = operator.index;
  const advance = leastTraceIteration(operator, options);
  const polish = rootPolisher(system, variables, tolerance);
  const reach = Math.max(1, ...[...system.equations, ...system.inequalities].map(halfDegree));
  const roots: Float64Array[] = [];

  for (let stage = 0, iterations = spent, idle = 0; ; stage++) {
    const { step, interruption, ...progress } = settle(
      advance,
      1e-2 / 4 ** stage,
      iterations,
      options,
    );
    iterations = progress.iterations;

    // Newton's method is the judge of a point, so a matrix that is not flat may offer some too.
    const ranks = momentRanks(basis, step.matrix, order);
    const flatOrder = ranks.findIndex(
      (rank, k) => k >= reach && rank > 0 && rank === ranks[k - reach],
    );
    const from = (flatOrder > 0 ? flatOrder : order) - 1;
    const found = extractPoints(basis, step.matrix, from, ranks[from]).map(polish);
    idle = addNewRoots(roots, found) > 0 || roots.length === 0 ? 0 : idle + 1;

    const flat = flatOrder > 0 && found.every(Boolean) && step.residual < feasibility;
    if (!flat && !interruption && idle < patience && stage < STAGES - 1) continue;
    const equations = Math.max(
      0,
      ...roots.map((root) => maxNorm(valuesAt(system.equations, root))),
    );
    return {
      ...progress,
      status: interruption ?? (roots.length > 0 ? 'converged' : 'not-found'),
      solution: roots,
      residuals: { equations, moments: step.residual },
      momentMatrix: { rows: basis.size, columns: basis.size, data: step.matrix },
      ranks,
      flat,
    };
  }
}

/** Steps at one weight until the matrix hardly moves. A small weight moves it slowly in any case. */
function settle(
  advance: (weight: number) => TraceStep,
  weight: number,
  spent: number,
  { maxIterations = Infinity, onProgress }: Options,
): Progress & { step: TraceStep; interruption?: Status } {
  for (let k = 1; ; k++) {
    const step = advance(weight);
    const residuals = { moments: step.residual, change: step.change };
    const progress = { iterations: spent + k, objective: step.trace, residuals };
    if (onProgress?.(progress) === false) return { ...progress, step, interruption: 'stopped' };
    if (spent + k >= maxIterations) return { ...progress, step, interruption: 'iteration-limit' };
    if (k >= STEPS_PER_STAGE || (k > 10 && step.change < Math.min(1e-4, weight / 10)))
      return { ...progress, step };
  }
}

/** Adds those that are not there yet, and counts them. A multiple root is known only roughly. */
export function addNewRoots(
  roots: Float64Array[],
  candidates: (Float64Array | undefined)[],
): number {
  const before = roots.length;
  for (const root of candidates) {
    if (root && !roots.some((known) => distance(known, root) < 1e-5)) roots.push(root);
  }
  return roots.length - before;
}

function valuesAt(polynomials: Polynomial[], x: Float64Array): Float64Array {
  return Float64Array.from(polynomials, (polynomial) => evaluatePolynomial(polynomial, x));
}

/** Newton's method with least-squares steps. It gives nothing unless it ends at a solution. */
function rootPolisher(
  { equations, inequalities }: Required<PolynomialSystem>,
  variables: number,
  tolerance: number,
): (start: Float64Array) => Float64Array | undefined {
  const jacobian = polynomialJacobian(equations, variables);
  return (start) => {
    let x = start;
    for (let k = 0; k < 100; k++) {
      const values = valuesAt(equations, x);
      if (maxNorm(values) === 0 || !(maxNorm(values) < 1e12 && maxNorm(x) < 1e6)) break;
      const step = leastSquares(jacobian(x), values);
      x = x.map((entry, i) => entry - step[i]);
      if (norm(step) <= 1e-14 * (1 + norm(x))) break;
    }
    const solved = maxNorm(valuesAt(equations, x)) <= tolerance;
    return solved && valuesAt(inequalities, x).every((value) => value >= -tolerance)
      ? x
      : undefined;
  };
}
