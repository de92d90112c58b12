import { InputError } from '../../errors.ts';
import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { columnOf, identity } from '../../linalg/dense/matrix.ts';
import { toDense } from '../../linalg/operator.ts';
import type { Matrix } from '../../linalg/types.ts';
import { distance, maxNorm, norm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { finiteCopy, requireBetween, requireShape, type Smooth } from '../problem.ts';
import type { Options, Result, Status } from '../result.ts';
import { minimiseOnBall, type Spectrum } from './ball-quadratic.ts';
import { secantUpdate } from './secant-update.ts';

/** `tolerance` bounds the length of the gradient, and is 1e-6 by default. */
export interface TrustRegionOptions extends Options {
  /** Default `exact` if the objective has a Hessian, and `bfgs` if not. */
  hessian?: 'exact' | 'bfgs' | 'dfp';
  /** A number selects the classical rule, with no regularisation, from that first radius. */
  radius?: number;
}

export interface TrustRegionResult extends Result {
  /** Steps tried, rejected ones included. */
  subproblems: number;
  /** Unit vectors along which the exact Hessian at the solution vanishes, if it was used. */
  flatDirections?: Float64Array[];
}

/** How the region and the model's added curvature follow the iteration. */
interface RadiusRule {
  radius(gradientLength: number): number;
  shift(gradientLength: number): number;
  judge(ratio: number, stepLength: number): void;
}

const ACCEPTED_RATIO = 1e-4;
const FLAT = 1e-6;

/**
 * Minimises a smooth function whose Hessian may be singular at the minimisers, by the regularised
 * trust region of Zhang, Wu and Zhang (2007). The radius follows the gradient, so variables and
 * values should be of order one.
 */
export function trustRegion(
  objective: Smooth,
  start: ArrayLike<number>,
  options: TrustRegionOptions = {},
): TrustRegionResult {
  const { tolerance = 1e-6, maxIterations = 1000, onProgress } = options;
  const { hessian: source = objective.hessian ? 'exact' : 'bfgs' } = options;
  requireChoice(source, 'hessian', ['exact', 'bfgs', 'dfp']);
  const rule = options.radius === undefined ? gradientRule() : classicalRule(options.radius);
  let x = finiteCopy(start, 'start');
  let value = objective.value(x);
  let gradient = gradientAt(objective, x);
  let hessian = source === 'exact' ? hessianAt(objective, x) : identity(x.length);
  let subproblems = 0;

  for (let iterations = 0; ; iterations++) {
    const progress = { iterations, objective: value, residuals: { gradient: norm(gradient) } };
    if (!Number.isFinite(value + norm(gradient) + maxNorm(hessian.data))) {
      return { ...progress, status: 'not-finite', solution: x, subproblems };
    }
    const spectrum = symmetricEigen(hessian);
    const end = (status: Status): TrustRegionResult => {
      const flat = source === 'exact' && { flatDirections: flatDirections(spectrum) };
      return { ...progress, status, solution: x, subproblems, ...flat };
    };
    if (iterations > 0 && onProgress?.(progress) === false) return end('stopped');
    if (norm(gradient) <= tolerance) return end('converged');
    if (iterations >= maxIterations) return end('iteration-limit');

    const { accepted, tries } = takeStep(objective, { x, value, gradient }, spectrum, rule);
    subproblems += tries;
    if (!accepted) return end('stalled');
    const nextGradient = gradientAt(objective, accepted.x);
    hessian =
      source === 'exact'
        ? hessianAt(objective, accepted.x)
        : secantUpdate(hessian, minus(accepted.x, x), minus(nextGradient, gradient), source);
    ({ x, value } = accepted);
    gradient = nextGradient;
  }
}

/** Shrinks the region until a step is accepted, or is too short to change anything. */
function takeStep(
  objective: Smooth,
  { x, value, gradient }: { x: Float64Array; value: number; gradient: Float64Array },
  spectrum: Spectrum,
  rule: RadiusRule,
): { accepted?: { x: Float64Array; value: number }; tries: number } {
  const slope = norm(gradient);
  const model = { ...spectrum, values: spectrum.values.map((entry) => entry + rule.shift(slope)) };
  // Changes at the level of rounding say nothing, and so count as agreeing with the model.
  const rounding = 10 * Number.EPSILON * Math.abs(value);
  let trial = { x, value };

  for (let tries = 1; ; tries++) {
    const proposal = minimiseOnBall(model, gradient, rule.radius(slope));
    const point = x.map((entry, i) => entry + proposal.step[i]);
    if (!(distance(point, x) > 0) || tries > 100) return { tries };
    // A smaller region that still holds the model's minimiser gives the same step again.
    if (distance(point, trial.x) > 0) trial = { x: point, value: objective.value(point) };
    const ratio = (trial.value - value - rounding) / (proposal.value - rounding);
    rule.judge(ratio, norm(proposal.step));
    if (ratio >= ACCEPTED_RATIO) return { accepted: trial, tries };
  }
}

/** The radius is 0.2^p |g|^0.6 after p rejections in a row. */
function gradientRule(): RadiusRule {
  let rejections = 0;
  return {
    radius: (gradientLength) => 0.2 ** rejections * gradientLength ** 0.6,
    shift: (gradientLength) => Math.min(0.01, gradientLength ** 0.8),
    judge(ratio: number): void {
      rejections = ratio >= ACCEPTED_RATIO ? 0 : rejections + 1;
    },
  };
}

function classicalRule(first: number): RadiusRule {
  requireBetween(first, 'radius', 0);
  let radius = first;
  return {
    radius: () => radius,
    shift: () => 0,
    judge(ratio: number, stepLength: number): void {
      radius = ratio >= 0.25 ? 1.5 * radius : stepLength / 8 + radius / 4;
    },
  };
}

function flatDirections({ values, vectors }: Spectrum): Float64Array[] {
  const threshold = FLAT * maxNorm(values);
  return [...values.keys()]
    .filter((i) => Math.abs(values[i]) <= threshold)
    .map((i) => columnOf(vectors, i));
}

function gradientAt(objective: Smooth, x: Float64Array): Float64Array {
  const gradient = new Float64Array(x.length);
  objective.gradient(x, gradient);
  return gradient;
}

function hessianAt(objective: Smooth, x: Float64Array): Matrix {
  if (!objective.hessian) {
    throw new InputError('The objective has no Hessian.', 'Give it one, or choose bfgs.');
  }
  const hessian = objective.hessian(x);
  requireShape(hessian, 'hessian', x.length, x.length);
  return toDense(hessian);
}

function minus(a: Float64Array, b: Float64Array): Float64Array {
  return a.map((entry, i) => entry - b[i]);
}
