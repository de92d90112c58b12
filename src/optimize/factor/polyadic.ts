// Vervliet, Themelis, Patrinos and De Lathauwer (2020), "A quadratically convergent proximal
// algorithm for nonnegative tensor decomposition", Algorithm I.
import { requireLength } from '../../linalg/dense/matrix.ts';
import { cg } from '../../linalg/iterative/cg.ts';
import { applyMap } from '../../linalg/operator.ts';
import { seededRandom } from '../../linalg/random.ts';
import type { Operator } from '../../linalg/types.ts';
import { addScaled, dot, norm, scale } from '../../linalg/vector.ts';
import { curvatureAlong } from '../curvature.ts';
import { loop, type Outcome, requireCount } from '../loop.ts';
import { finiteCopy, requireBetween, requireShape, type Smooth } from '../problem.ts';
import type { Options, Result } from '../result.ts';
import {
  type ForwardBackward,
  forwardBackward,
  linearize,
  overshoot,
} from '../sparse/forward-backward.ts';
import type { StartOptions } from './factors.ts';
import { type PolyadicSet, polyadicSet } from './polyadic-constraints.ts';
import {
  expandPolyadic,
  type Polyadic,
  polyadicGramian,
  polyadicMisfit,
  splitUnknowns,
  unknownCount,
} from './polyadic-model.ts';
import { requireTensor, type Tensor } from './tensor.ts';

export interface PolyadicOptions extends Options, StartOptions<Polyadic> {
  /** A cap on every weight. */
  maxWeight?: number;
  /** False leaves plain projected gradient steps. Default true. */
  gaussNewton?: boolean;
}

export interface PolyadicResult extends Result<Polyadic> {
  /** How many gradients were evaluated. They are the main cost. */
  gradients: number;
}

/** The paper's alpha and beta. */
const MOST_OVERSHOOT = 0.95;
const DECREASE = 0.5;
const MOST_BACKTRACKS = 5;
const MOST_INNER_STEPS = 1000;

interface Search {
  misfit: Smooth;
  set: PolyadicSet;
}

/** Fits a tensor by `rank` nonnegative rank-one terms, with factors of unit length. */
export function nonnegativePolyadic(
  tensor: Tensor,
  rank: number,
  options: PolyadicOptions = {},
): PolyadicResult {
  const { tolerance = 1e-10, maxWeight = Infinity, gaussNewton = true } = options;
  requireTensor(tensor);
  requireCount(rank, 'rank');
  if (maxWeight !== Infinity) requireBetween(maxWeight, 'maxWeight', 0);
  // Weights of order one keep the factors' and the weights' curvatures alike, in any units.
  const unit = norm(tensor.data) / rank || 1;
  const { shape } = tensor;
  const { value, gradient } = polyadicMisfit(
    { shape, data: tensor.data.map((entry) => entry / unit) },
    rank,
  );
  let gradients = 0;
  const counted = (x: Float64Array, result: Float64Array): void => {
    gradients++;
    gradient(x, result);
  };
  const search = {
    misfit: { value, gradient: counted },
    set: polyadicSet(shape, rank, maxWeight / unit),
  };

  const first = linearize(search.misfit, startingPoint(shape, rank, unit, options));
  const probe = first.x.map(seededRandom(1).normal);
  const lipschitz = curvatureAlong(search.misfit, first.x, first.gradient, probe) || 1;
  let step = safe(search, forwardBackward(first, search.set, MOST_OVERSHOOT / lipschitz));

  const progress = loop(options, 2000, (): Outcome => {
    const gramian = (): Operator => polyadicGramian(step.x, shape, rank);
    step = gaussNewton
      ? searchEnvelope(search, step, gaussNewtonDirection(search.set, step, gramian()))
      : gradientStep(search, step);
    if (gaussNewton) step = lengthen(search, step, gramian());

    const stationarity = Math.sqrt(2 * step.energy);
    const status = stationarity <= tolerance ? 'converged' : undefined;
    return { objective: unit ** 2 * value(step.z), residuals: { stationarity, gradients }, status };
  });

  const solution = splitUnknowns(step.z, shape, rank);
  scale(solution.weights, unit);
  return { ...progress, solution, gradients };
}

function startingPoint(
  shape: number[],
  rank: number,
  unit: number,
  { start, seed = 1 }: PolyadicOptions,
): Float64Array {
  const x = new Float64Array(unknownCount(shape, rank));
  const parts = splitUnknowns(x, shape, rank);
  if (!start) {
    x.set(x.map(seededRandom(seed).uniform));
    polyadicSet(shape, rank, Infinity).prox(x, 1);
    parts.weights.fill(1);
    parts.weights.fill(rank / norm(expandPolyadic(parts).data));
    return x;
  }

  requireLength(start.factors, shape.length, 'The list of starting factors');
  start.factors.forEach((factor, n) => {
    requireShape(factor, 'start.factors', rank, shape[n]);
    parts.factors[n].data.set(finiteCopy(factor.data, 'start.factors'));
  });
  parts.weights.set(
    finiteCopy(start.weights, 'start.weights', rank).map((weight) => weight / unit),
  );
  return x;
}

/** Step I.0: halves the proximal step until the misfit stays under its quadratic bound. */
function safe({ misfit, set }: Search, first: ForwardBackward): ForwardBackward {
  let step = first;
  while (overshoot(misfit, step) > MOST_OVERSHOOT)
    step = forwardBackward(step, set, step.length / 2);
  return step;
}

function gradientStep(search: Search, { z, length }: ForwardBackward): ForwardBackward {
  return safe(search, forwardBackward(linearize(search.misfit, z), search.set, length));
}

/** Tries the Cauchy step |g|^2 / <g, G g>, so that one early halving does not slow all the rest. */
function lengthen(search: Search, step: ForwardBackward, gramian: Operator): ForwardBackward {
  const { gradient } = step;
  const cauchy = dot(gradient, gradient) / dot(gradient, applyMap(gramian, gradient));
  if (!(cauchy > step.length && cauchy < Infinity)) return step;
  const longer = forwardBackward(step, search.set, cauchy);
  return overshoot(search.misfit, longer) <= MOST_OVERSHOOT ? longer : step;
}

/**
 * Step I.2: H d = z - x in least squares, where H = I - P (I - length G) is the Jacobian (7) and P
 * the projection's derivative. H is singular where a weight is zero, hence the damping.
 */
function gaussNewtonDirection(
  set: PolyadicSet,
  { x, z, gradient, length }: ForwardBackward,
  gramian: Operator,
): Float64Array {
  const differentiate = set.derivative(x.map((entry, i) => entry - length * gradient[i]));
  const [image, work, bent] = [0, 1, 2].map(() => new Float64Array(x.length));
  const forward = (v: Float64Array, result: Float64Array): void => {
    gramian.apply(v, result);
    for (let i = 0; i < v.length; i++) result[i] = length * result[i] - v[i];
    differentiate(result);
    addScaled(result, 1, v);
  };
  const backward = (v: Float64Array, result: Float64Array): void => {
    work.set(v);
    differentiate(work);
    gramian.apply(work, bent);
    for (let i = 0; i < v.length; i++) result[i] = v[i] - work[i] + length * bent[i];
  };

  const residual = z.map((entry, i) => entry - x[i]);
  const damping = dot(residual, residual);
  const apply = (v: Float64Array, result: Float64Array): void => {
    forward(v, image);
    backward(image, result);
    addScaled(result, damping, v);
  };
  const rhs = new Float64Array(x.length);
  backward(residual, rhs);
  const tolerance = Math.max(1e-10, Math.min(1e-3, 1e-2 * norm(residual)));
  return cg({ rows: x.length, columns: x.length, apply }, rhs, {
    tolerance,
    maxIterations: MOST_INNER_STEPS,
  }).solution;
}

/** Steps I.3 and I.4: backs off from x + d towards z until the envelope falls. */
function searchEnvelope(
  search: Search,
  first: ForwardBackward,
  direction: Float64Array,
): ForwardBackward {
  const { misfit, set } = search;
  let from = first;
  for (let backtracks = 0; backtracks <= MOST_BACKTRACKS; backtracks++) {
    const { x, z, length } = from;
    const share = 2 ** -backtracks;
    const trial = z.map((entry, i) => (1 - share) * entry + share * (x[i] + direction[i]));
    const step = forwardBackward(linearize(misfit, trial), set, length);
    const ceiling = from.envelope - DECREASE * (1 - MOST_OVERSHOOT) * from.energy;
    if (!(step.envelope <= ceiling + 1e-13 * from.value)) continue;
    if (overshoot(misfit, step) <= MOST_OVERSHOOT) return step;
    from = safe(search, forwardBackward(from, set, length / 2));
    backtracks = -1;
  }
  return gradientStep(search, from);
}
