// A predictor-corrector interior-point method with Nesterov and Todd's direction, as in the solver
// Loraine of Habibi, Kocvara and Stingl (2023).
import { fromFunction, zeros } from '../../linalg/dense/matrix.ts';
import { multiply } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, dot, maxNorm, norm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { stepped, stepToBoundary } from '../interior.ts';
import { loop, requireCount } from '../loop.ts';
import { finiteCopy } from '../problem.ts';
import type { Options, Status } from '../result.ts';
import {
  type Assessment,
  assess,
  gather,
  linearPart,
  matrixPart,
  resultAt,
  type SemidefiniteProgram,
  type SemidefiniteResult,
  type Stacked,
  type StackedPoint,
  spread,
  stack,
} from './program.ts';
import {
  intoBasis,
  outOfBasis,
  type Scaling,
  scalingAt,
  stepWithinCone,
  symmetricPart,
} from './scaling.ts';
import { directSolver, iterativeSolver } from './schur.ts';

export interface SemidefiniteOptions extends Options {
  /** `iterative` never forms the Schur complement, and suits a dual matrix of low rank. */
  solver?: 'direct' | 'iterative';
  /** The rank that the iterative solver's preconditioner expects. Default 2. */
  rank?: number;
  /** A rough solution to start from, such as `semidefiniteAdmm` gives. */
  start?: SemidefiniteResult;
}

export interface InteriorPointResult extends SemidefiniteResult {
  cgIterations: number;
}

/** A change of the point, with that of X and S also in the scaling's basis. */
interface Change extends StackedPoint {
  scaledX: Matrix;
  scaledS: Matrix;
}

/** The predictor only informs the corrector, so its equations may be solved this much less well. */
const PREDICTOR_SLACK = 100;
/** Iterations without progress once the gap has closed, after which rounding has won. */
const PATIENCE = 4;

/** The default tolerance is 1e-6, for the DIMACS errors. */
export function solveSemidefinite(
  problem: SemidefiniteProgram,
  options: SemidefiniteOptions = {},
): InteriorPointResult {
  const { tolerance = 1e-6, solver = 'direct', rank = 2, start } = options;
  requireChoice(solver, 'solver', ['direct', 'iterative']);
  requireCount(rank, 'rank');
  const program = stack(problem);
  const factor = solver === 'direct' ? directSolver(program) : iterativeSolver(program, rank);

  let point = start ? warmStart(program, start) : coldStart(program);
  let state = assess(program, point, tolerance);
  let cgIterations = 0;
  let idle = 0;

  const end = loop(options, 100, () => {
    const scaling = idle < PATIENCE && scalingAt(program.order, point);
    const solve = scaling && factor(scaling);
    if (!scaling || !solve) return { ...state, status: 'stalled' };

    // What conjugate gradients leave undone becomes an error in the dual's equations.
    const { complementarity } = state.residuals;
    const goal = Math.max(0.02 * complementarity, 0.5 * tolerance) * (1 + maxNorm(program.gain));
    const counted = (rhs: Float64Array, isFinal: boolean): Float64Array => {
      const { change, iterations } = solve(rhs, isFinal ? goal : PREDICTOR_SLACK * goal);
      cgIterations += iterations;
      return change;
    };
    // A gap far below the tolerance would only make the last equations harder.
    const next = predictAndCorrect(
      program,
      point,
      state,
      scaling,
      counted,
      (0.3 * tolerance) / complementarity,
    );
    if (!next) return { ...state, status: 'stalled' };
    point = next;
    const before = Math.max(...Object.values(state.residuals));
    state = assess(program, point, tolerance);
    const after = Math.max(...Object.values(state.residuals));
    if (complementarity <= tolerance && after > 0.7 * before) idle++;
    return { ...state, status: state.status ?? proofAt(program, point, state, tolerance) };
  });
  return { ...resultAt(program.order, point, end), cgIterations };
}

function predictAndCorrect(
  program: Stacked,
  point: StackedPoint,
  state: Assessment,
  scaling: Scaling,
  solve: (rhs: Float64Array, isFinal: boolean) => Float64Array,
  leastCentring: number,
): StackedPoint | undefined {
  const { order } = program;
  const newton = (target: number, predicted?: Change): Change =>
    newtonChange(
      program,
      state,
      scaling,
      (rhs) => solve(rhs, predicted !== undefined),
      productTargets(point, scaling, target, predicted),
    );
  const longest = (change: Change, most: number): number[] =>
    (['x', 's'] as const).map((side) => {
      const linear = stepToBoundary(
        linearPart(order, point[side]),
        linearPart(order, change[side]),
      );
      const scaled = side === 'x' ? change.scaledX : change.scaledS;
      return stepWithinCone(scaling.diagonal, scaled, Math.min(most, linear));
    });

  const predicted = newton(0);
  const [xReach, sReach] = longest(predicted, 1);
  const gap = dot(point.x, point.s);
  const left = dot(stepped(point.x, xReach, predicted.x), stepped(point.s, sReach, predicted.s));
  // Short predictor steps call for more centring, and for more distance from the boundary.
  const reach = Math.min(xReach, sReach);
  const wanted = Math.max(0, left / gap) ** Math.max(1, 3 * reach ** 2);
  const centring = Math.min(1, Math.max(wanted, Math.min(0.9, leastCentring)));
  const share = 0.9 + 0.08 * reach;

  const change = newton((centring * gap) / (order + scaling.ratios.length), predicted);
  const [xStep, sStep] = longest(change, 1 / share).map((step) => share * step);
  if (!(Math.max(xStep, sStep) > 1e-8) || !change.y.every(Number.isFinite)) return undefined;
  return {
    x: stepped(point.x, xStep, change.x),
    y: stepped(point.y, sStep, change.y),
    s: stepped(point.s, sStep, change.s),
  };
}

/** The right-hand sides of dX + dS = matrix in the scaling's basis, and of dx + (x/s) ds = linear. */
interface Targets {
  matrix: Matrix;
  linear: Float64Array;
}

function productTargets(
  point: StackedPoint,
  { diagonal }: Scaling,
  target: number,
  predicted?: Change,
): Targets {
  const order = diagonal.length;
  const second = predicted
    ? symmetricPart(multiply(predicted.scaledX, predicted.scaledS))
    : zeros(order, order);
  const matrix = fromFunction(order, order, (i, j) => {
    const wanted = (i === j ? target - diagonal[i] ** 2 : 0) - second.data[i * order + j];
    return (2 * wanted) / (diagonal[i] + diagonal[j]);
  });
  const linear = linearPart(order, point.x).map((x, i) => {
    const at = order ** 2 + i;
    return (target - (predicted ? predicted.x[at] * predicted.s[at] : 0)) / point.s[at] - x;
  });
  return { matrix, linear };
}

function newtonChange(
  program: Stacked,
  state: Assessment,
  { factor, ratios }: Scaling,
  solve: (rhs: Float64Array) => Float64Array,
  targets: Targets,
): Change {
  const { order } = program;
  const answering = (s: Float64Array): Omit<Change, 'y'> => {
    const scaledS = intoBasis(factor, matrixPart(order, s));
    const scaledX = { ...scaledS, data: stepped(targets.matrix.data, -1, scaledS.data) };
    const x = new Float64Array(s.length);
    x.set(outOfBasis(factor, scaledX).data);
    linearPart(order, x).set(targets.linear.map((v, i) => v - ratios[i] * s[order ** 2 + i]));
    return { x, s, scaledX, scaledS };
  };
  const y = solve(stepped(state.equations, -1, gather(program, answering(state.constraints).x)));
  return { ...answering(stepped(state.constraints, -1, spread(program, y))), y };
}

/** A dual point that grows along a ray proves that no y is feasible, and the other way round. */
function proofAt(
  program: Stacked,
  { x, y, s }: StackedPoint,
  { objective, residuals }: Assessment,
  tolerance: number,
): Status | undefined {
  const { map, gain, constant } = program;
  const allowed = 1e-9 * maxNorm(map.values);
  const descent = -dot(constant, x) / maxNorm(constant);
  if (norm(gather(program, x)) < allowed * descent) return 'infeasible';
  if (norm(stepped(s, 1, spread(program, y))) < (allowed * objective) / maxNorm(gain)) {
    return residuals.primal <= tolerance ? 'unbounded' : 'diverged';
  }
  return undefined;
}

/** The identity matrix followed by ones. */
function centreOfCone({ order, constant }: Stacked): Float64Array {
  return constant.map((_, at) => (at >= order ** 2 || at % (order + 1) === 0 ? 1 : 0));
}

/** Multiples of the identity that are likely to exceed the solution. */
function coldStart(program: Stacked): StackedPoint {
  const { order, map, gain, constant } = program;
  const centre = centreOfCone(program);
  const xSize = (1 + maxNorm(gain)) / maxNorm(map.values);
  const sSize = (1 + maxNorm(constant)) * Math.sqrt(order);
  return {
    x: centre.map((value) => xSize * value),
    y: gain.map(() => 0),
    s: centre.map((value) => sSize * value),
  };
}

/** A rough solution lies on the cone's boundary: it moves inside by about as much as it is wrong. */
function warmStart(program: Stacked, start: SemidefiniteResult): StackedPoint {
  const { constant, gain } = program;
  const joined = (matrix: Matrix, linear: Float64Array): Float64Array =>
    finiteCopy([...matrix.data, ...linear], 'start', constant.length);
  const point = {
    x: joined(start.dualMatrix, start.multipliers),
    y: finiteCopy(start.solution, 'start.solution', gain.length),
    s: joined(start.slackMatrix, start.slacks),
  };
  const error = Math.max(1e-6, ...Object.values(assess(program, point, 0).residuals));
  const centre = centreOfCone(program);
  for (const side of [point.x, point.s]) addScaled(side, error * (maxNorm(side) || 1), centre);
  return point;
}
