// Primal-dual path following with and without correctors, after Cartis (2005), "Some disadvantages
// of a Mehrotra-type primal-dual corrector interior point algorithm for linear programming".
import { InputError } from '../../errors.ts';
import { dot } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { stepped, stepToBoundary } from '../interior.ts';
import { requireBetween } from '../problem.ts';
import type { Options, Status } from '../result.ts';
import { centrality, stepWithinNeighbourhood } from './neighbourhood.ts';
import type { NewtonSolver, Path, PrimalDual, Verdict } from './path.ts';

const CORRECTORS = ['second-order', 'none', 'mehrotra', 'full'] as const;
const STEP_RULES = ['neighbourhood', 'widening', 'separate', 'common'] as const;

export interface PathOptions extends Options {
  /**
   * `second-order` (the default) weighs the corrector by the square of the step, and provably
   * converges, as does `none`. `mehrotra` corrects the affine direction: quick, but unproven.
   * `full` adds the whole corrector of the centred direction, and can fail on a solvable problem.
   */
  corrector?: (typeof CORRECTORS)[number];
  /**
   * `neighbourhood` keeps each product x_i s_i above `centrality` times their mean, and `widening`
   * halves that share when it allows no step. `separate` and `common` go `boundaryShare` of the
   * way to the boundary. Default `neighbourhood` for `second-order`, and otherwise `separate`.
   */
  stepRule?: (typeof STEP_RULES)[number];
  /** sigma, between 0 and 1. By default Mehrotra's rule chooses it at each step. */
  centring?: number;
  /** The power in Mehrotra's rule. Default 3. */
  centringPower?: number;
  /** gamma. Default half the start's smallest product over its mean, and at most 0.01. */
  centrality?: number;
  /** tau. Default 0.995. */
  boundaryShare?: number;
  /** Called before each move, for studying the method. */
  onStep?: (step: PathStep) => void;
}

export interface PathStep {
  point: PrimalDual;
  centring: number;
  direction: PrimalDual;
  correction: PrimalDual | undefined;
  primalStep: number;
  dualStep: number;
}

export interface PathEnd extends Verdict {
  status: Status;
  point: PrimalDual;
  iterations: number;
}

type Settings = Required<Omit<PathOptions, 'centring' | 'onStep' | 'onProgress'>> & PathOptions;

const NEGLIGIBLE_STEP = 1e-10;
const MOST_NEGLIGIBLE_STEPS = 6;
/** The proofs of convergence need sigma to stay away from 0 and 1. */
const CENTRING_RANGE = [1e-3, 0.8];

export function followPath(path: Path, start: PrimalDual, options: PathOptions): PathEnd {
  const settings = settle(options, start);
  let point = start;
  let idle = 0;

  for (let iterations = 0; ; iterations++) {
    const verdict = path.judge(point, settings.tolerance);
    const end = (status: Status): PathEnd => ({ ...verdict, status, point, iterations });
    const { objective, residuals } = verdict;
    const stop =
      iterations > 0 && options.onProgress?.({ iterations, objective, residuals }) === false;
    if (verdict.status) return end(verdict.status);
    if (stop) return end('stopped');
    if (iterations >= settings.maxIterations) return end('iteration-limit');

    const solve = idle < MOST_NEGLIGIBLE_STEPS && path.linearize(point);
    if (!solve) return end('stalled');
    const { centring, direction, correction } = directionsAt(point, solve, settings);
    const curve = curveThrough(point, direction, correction, settings);
    const [primalStep, dualStep] = stepsAlong(curve, path.commonStep, settings);
    options.onStep?.({ point, centring, direction, correction, primalStep, dualStep });

    const next = pointOn(curve, primalStep, dualStep);
    if (primalStep === 0 || !isInterior(next)) return end('stalled');
    idle = Math.max(primalStep, dualStep) < NEGLIGIBLE_STEP ? idle + 1 : 0;
    point = next;
  }
}

function settle(options: PathOptions, start: PrimalDual): Settings {
  const { corrector = 'second-order', tolerance = 1e-8, maxIterations = 200 } = options;
  const curved = corrector === 'second-order';
  const { stepRule = curved ? 'neighbourhood' : 'separate' } = options;
  const { centringPower = 3, boundaryShare = 0.995 } = options;
  const widest = centrality(start);
  const gamma = options.centrality ?? Math.min(0.01, widest / 2);

  requireChoice(corrector, 'corrector', CORRECTORS);
  requireChoice(stepRule, 'stepRule', curved ? STEP_RULES.slice(0, 2) : STEP_RULES);
  requireBetween(tolerance, 'tolerance', 0);
  requireBetween(options.centring ?? 0.5, 'centring', 0, 1);
  requireBetween(centringPower, 'centringPower', 0);
  requireBetween(boundaryShare, 'boundaryShare', 0, 1);
  requireBetween(gamma, 'centrality', 0, 1);
  if (gamma > widest * (1 + 1e-12)) {
    throw new InputError('The start lies outside the neighbourhood.', `Give at most ${widest}.`, {
      key: 'centrality',
    });
  }
  const chosen = { corrector, stepRule, centringPower, boundaryShare, centrality: gamma };
  return { ...options, ...chosen, tolerance, maxIterations };
}

function directionsAt(
  { x, s }: PrimalDual,
  solve: NewtonSolver,
  settings: Settings,
): Pick<PathStep, 'centring' | 'direction' | 'correction'> {
  const gap = dot(x, s);
  const aimedAt = (sigma: number): PrimalDual =>
    solve(
      x.map((value, i) => (sigma * gap) / x.length - value * s[i]),
      sigma,
    );
  const correct = (change: PrimalDual): PrimalDual =>
    solve(change.x.map((value, i) => -value * change.s[i]));

  const { corrector } = settings;
  let { centring } = settings;
  const affine = centring === undefined || corrector === 'mehrotra' ? aimedAt(0) : undefined;
  if (centring === undefined) {
    const { x: dx, s: ds } = affine as PrimalDual;
    const reach = (from: Float64Array, change: Float64Array): Float64Array =>
      stepped(from, Math.min(1, stepToBoundary(from, change)), change);
    const left = Math.max(0, dot(reach(x, dx), reach(s, ds)) / gap);
    const [least, most] = CENTRING_RANGE;
    centring = Math.min(most, Math.max(least, left ** settings.centringPower));
  }

  const direction = aimedAt(centring);
  if (corrector === 'none') return { centring, direction, correction: undefined };
  const corrected = corrector === 'mehrotra' ? (affine as PrimalDual) : direction;
  return { centring, direction, correction: correct(corrected) };
}

/** The coefficients of the next point, as a polynomial in the step. */
function curveThrough(
  point: PrimalDual,
  direction: PrimalDual,
  correction: PrimalDual | undefined,
  { corrector }: Settings,
): PrimalDual[] {
  if (!correction) return [point, direction];
  if (corrector === 'second-order') return [point, direction, correction];
  return [point, pointOn([direction, correction], 1, 1)];
}

/** The primal and the dual step. The widening rule lowers `settings.centrality` for good. */
function stepsAlong(curve: PrimalDual[], common: boolean, settings: Settings): [number, number] {
  const { stepRule, boundaryShare } = settings;
  if (stepRule === 'neighbourhood' || stepRule === 'widening') {
    let step = stepWithinNeighbourhood(curve, settings.centrality);
    if (stepRule === 'widening' && step < NEGLIGIBLE_STEP) {
      settings.centrality /= 2;
      step = stepWithinNeighbourhood(curve, settings.centrality);
    }
    return [step, step];
  }
  const [point, change] = curve;
  const primal = Math.min(1, boundaryShare * stepToBoundary(point.x, change.x));
  const dual = Math.min(1, boundaryShare * stepToBoundary(point.s, change.s));
  const both = Math.min(primal, dual);
  return common || stepRule === 'common' ? [both, both] : [primal, dual];
}

function pointOn(curve: PrimalDual[], primalStep: number, dualStep: number): PrimalDual {
  return curve.reduceRight((higher, term) => ({
    x: stepped(term.x, primalStep, higher.x),
    y: stepped(term.y, dualStep, higher.y),
    s: stepped(term.s, dualStep, higher.s),
  }));
}

function isInterior({ x, y, s }: PrimalDual): boolean {
  const isPositive = (value: number): boolean => value > 0 && value < Infinity;
  return x.every(isPositive) && s.every(isPositive) && y.every(Number.isFinite);
}
