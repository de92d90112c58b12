import { applySparseTranspose, buildSparse, forEachEntry } from '../../linalg/sparse.ts';
import type { SparseMatrix } from '../../linalg/types.ts';
import { dot, norm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import type { Options, RootResult, Status } from '../result.ts';
import {
  modelValue,
  type NormalModel,
  type NormalPreconditioner,
  truncatedCG,
} from './truncated-cg.ts';

/** As many equations as unknowns, of which those from `firstSigned` on must not be negative. */
export interface SignedSystem {
  firstSigned: number;
  residual(w: Float64Array): Float64Array;
  /** An element of the generalised Jacobian. */
  jacobian(w: Float64Array): SparseMatrix;
}

/** `tolerance` bounds the length of the residual, and is 1e-8 by default. */
export interface ActiveSetOptions extends Options {
  /** Default `ssor`. */
  preconditioner?: NormalPreconditioner;
  /**
   * Tries first a whole Newton step, clipped to the bounds. The plain method stops each step at the
   * first bound that it meets, which is slow when thousands of bounds are nearly active.
   */
  clippedSteps?: boolean;
}

interface Point {
  w: Float64Array;
  residual: Float64Array;
  /** Half the squared residual. */
  merit: number;
}

/** What is known at an iterate before a step is chosen. */
interface Survey {
  jacobian: SparseMatrix;
  gradient: Float64Array;
  /** The unknowns that are not signed, or not close to zero. */
  free: number[];
  /** The gradient, cut to what the bounds allow. It vanishes just at stationary points. */
  projected: Float64Array;
}

interface Trials {
  /** Sets the small unknowns to zero, which converges quadratically near a solution. */
  fast: Float64Array;
  /** Moves them down the projected gradient, which always descends in a small enough region. */
  safe: Float64Array;
  predictedDecrease: number;
  innerIterations: number;
}

const LEAST_RADIUS = 1;
const FAST_DECREASE = 0.9;
const SMALL = 1e-4;
const REMEMBERED_MERITS = 4;

/**
 * Minimises half the squared residual within the bounds: the active-set trust region of Qi, Qi
 * and Sun (2003). Signed unknowns near zero are left out of the subproblem, so that the bounds
 * cannot cut its step to nothing.
 */
export function activeSetTrustRegion(
  system: SignedSystem,
  start: Float64Array,
  options: ActiveSetOptions,
): RootResult {
  const { tolerance = 1e-8, maxIterations = 200, preconditioner = 'ssor', onProgress } = options;
  requireChoice(preconditioner, 'preconditioner', ['none', 'ssor', 'cholesky']);
  const pointAt = (w: Float64Array): Point => {
    for (let j = system.firstSigned; j < w.length; j++) w[j] = Math.max(0, w[j]);
    const residual = system.residual(w);
    return { w, residual, merit: dot(residual, residual) / 2 };
  };
  const acceptsFast = fastStepTest();
  const merits: number[] = [];
  let point = pointAt(start);
  let radius: number | undefined;
  let innerIterations = 0;

  for (let iterations = 0; ; iterations++) {
    const here = survey(system, point);
    const residuals = {
      equations: norm(point.residual),
      gradient: norm(here.gradient),
      projectedGradient: norm(here.projected),
    };
    const progress = { iterations, objective: point.merit, residuals };
    const end = (status: Status): RootResult => {
      return { ...progress, status, solution: point.w, innerIterations };
    };
    radius ??= firstRadius(residuals.gradient, start.length);

    if (!Number.isFinite(point.merit + residuals.gradient)) return end('not-finite');
    if (iterations > 0 && onProgress?.(progress) === false) return end('stopped');
    if (residuals.equations <= tolerance) return end('converged');
    if (residuals.projectedGradient <= 1e-8 * residuals.equations) return end('stationary-only');
    if (iterations >= maxIterations) return end('iteration-limit');
    if (radius < 1e-30) return end('stalled');

    merits.push(point.merit);
    if (options.clippedSteps) {
      const clipped = clippedStep(system, point, here, preconditioner, pointAt);
      innerIterations += clipped.innerIterations;
      if (clipped.point) {
        point = clipped.point;
        continue;
      }
    }
    const trials = trialPoints(system, point, here, radius, preconditioner);
    innerIterations += trials.innerIterations;
    const fast = pointAt(trials.fast);
    if (acceptsFast(point.merit, fast.merit)) {
      point = fast;
      radius = nextRadius(radius, 1);
      continue;
    }
    const safe = pointAt(trials.safe);
    const ratio =
      (Math.max(...merits.slice(-REMEMBERED_MERITS)) - safe.merit) / trials.predictedDecrease;
    if (ratio >= 1e-4) point = safe;
    radius = nextRadius(radius, ratio);
  }
}

/** The paper's formula has no floor, but its tables were computed with one. */
function firstRadius(slope: number, unknowns: number): number {
  return Math.max(LEAST_RADIUS, Math.min(0.1 * slope, 30 * Math.sqrt(10 * unknowns)));
}

function nextRadius(radius: number, ratio: number): number {
  if (!(ratio >= 1e-4)) return radius / 10;
  return Math.max(LEAST_RADIUS, ratio >= 0.75 ? Math.min(10 * radius, 1e100) : radius);
}

/**
 * A fast step may raise the merit. After one that did not lower it enough, the next must make up
 * for it. The first test compares the merit with the root of the residual's length on purpose.
 */
function fastStepTest(): (merit: number, trialMerit: number) => boolean {
  let owed: number | undefined;
  return (merit, trialMerit) => {
    if (!(trialMerit <= (owed ?? FAST_DECREASE * (2 * merit) ** 0.25))) return false;
    const fellShort = owed === undefined && trialMerit >= FAST_DECREASE * merit;
    owed = fellShort ? FAST_DECREASE * merit : undefined;
    return true;
  };
}

function survey(system: SignedSystem, { w, residual }: Point): Survey {
  const jacobian = system.jacobian(w);
  const gradient = new Float64Array(w.length);
  applySparseTranspose(jacobian, residual, gradient);
  const threshold = Math.min(SMALL, Math.sqrt(norm(residual)));
  const isFree = (j: number): boolean => j < system.firstSigned || w[j] > threshold;
  return {
    jacobian,
    gradient,
    free: [...w.keys()].filter(isFree),
    projected: gradient.map((slope, j) => (isFree(j) ? slope : Math.min(w[j], slope))),
  };
}

function trialPoints(
  { firstSigned }: SignedSystem,
  { w, merit }: Point,
  { jacobian, gradient, free, projected }: Survey,
  radius: number,
  preconditioner: NormalPreconditioner,
): Trials {
  const model = modelOn(free, { jacobian, gradient }, merit);
  const inner = truncatedCG(model, radius, preconditioner);
  const share = free.reduce(
    (most, j, k) =>
      j >= firstSigned && inner.step[k] < 0 ? Math.min(most, -w[j] / inner.step[k]) : most,
    1,
  );
  const step = inner.step.map((entry) => share * entry);

  const fast = new Float64Array(w.length);
  const retreat = projected.map((slope) => Math.min(1, radius) * slope);
  for (const j of free) retreat[j] = 0;
  const safe = w.map((entry, j) => entry - retreat[j]);
  for (const [k, j] of free.entries()) {
    fast[j] = w[j] + step[k];
    safe[j] = fast[j];
  }
  const predictedDecrease = dot(gradient, retreat) - modelValue(model, step);
  return { fast, safe, predictedDecrease, innerIterations: inner.iterations };
}

/** Holds only the unknowns that are at zero and pressed against it, and halves until the merit falls. */
function clippedStep(
  { firstSigned }: SignedSystem,
  { w, merit }: Point,
  here: Survey,
  preconditioner: NormalPreconditioner,
  pointAt: (w: Float64Array) => Point,
): { point?: Point; innerIterations: number } {
  const free = [...w.keys()].filter((j) => j < firstSigned || w[j] > 0 || here.gradient[j] < 0);
  const { step, iterations } = truncatedCG(modelOn(free, here, merit), 1e100, preconditioner, 1e-3);
  for (let length = 1; length > 0.1; length /= 2) {
    const moved = w.slice();
    for (const [k, j] of free.entries()) moved[j] += length * step[k];
    const point = pointAt(moved);
    if (point.merit <= FAST_DECREASE * merit) return { point, innerIterations: iterations };
  }
  return { innerIterations: iterations };
}

function modelOn(
  free: number[],
  { jacobian, gradient }: Pick<Survey, 'jacobian' | 'gradient'>,
  merit: number,
): NormalModel {
  return {
    columns: columnsAsRows(jacobian, free),
    shift: Math.min(1e-6, Math.sqrt(merit)),
    gradient: Float64Array.from(free, (j) => gradient[j]),
  };
}

function columnsAsRows(matrix: SparseMatrix, chosen: number[]): SparseMatrix {
  const place = new Int32Array(matrix.columns).fill(-1);
  for (const [k, j] of chosen.entries()) place[j] = k;
  return buildSparse(chosen.length, matrix.rows, (add) =>
    forEachEntry(matrix, (i, j, value) => {
      if (place[j] >= 0 && value !== 0) add(place[j], i, value);
    }),
  );
}
