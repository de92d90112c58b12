// Fits in the 1-norm or the maximum norm, and fits within limits. A limit on a curve is a
// constraint for each of infinitely many inputs. The exchange method holds it at a few, fits, looks
// for where it is broken worst, and holds it there too.
import { InputError } from '../../errors.ts';
import { norm as length, maxNorm } from '../../linalg/vector.ts';
import { requireChoice } from '../../optimize/choice.ts';
import { misfitNorm, NORMS } from '../../optimize/linear/norm-fit.ts';
import { likelyToBind } from './binding-points.ts';
import { findDegeneracies } from './degeneracy.ts';
import { highestPoints, scanOfCube } from './extremes.ts';
import type { Fit, FitOptions } from './least-squares.ts';
import {
  type Descent,
  descendInNorm,
  type Excesses,
  linearise,
  type Norm,
  TOLERATED,
} from './norm-descent.ts';
import { Misfit, type Model } from './sensitivity.ts';

/** The least and the most. Either may be infinite. */
export type Limits = readonly [number, number];

export interface NormOptions {
  /** `l2` (the default) is least squares; `l1` ignores spikes; `max` makes the worst error least. */
  norm?: Norm;
  /** Limits on parameters, by name. */
  parameterBounds?: Record<string, Limits>;
}

/** A model's value anywhere within the ranges of its inputs, which are mapped to the unit cube. */
export interface Curve {
  dimensions: number;
  valueAt(parameters: Float64Array, point: number[]): number;
  limits: Limits;
}

/** One limit on the curve at one point. */
interface Hold {
  point: number[];
  side: 0 | 1;
}

const MOST_EXCHANGES = 60;

/**
 * Goes on from least-squares fits to the best fit in the chosen norm and limits. It has no standard
 * errors, unless it is the first of those fits unchanged.
 */
export function refit(
  model: Model,
  starts: Fit[],
  options: NormOptions & FitOptions,
  curve?: Curve,
): Fit {
  const { norm = 'l2', parameterBounds = {}, maxIterations = 300 } = options;
  requireChoice(norm, 'norm', NORMS);
  if (curve) requireLimits(curve.limits, 'bounds');
  const box = model.names.map(
    (name): Limits =>
      Object.hasOwn(parameterBounds, name) ? parameterBounds[name] : [-Infinity, Infinity],
  );
  for (const [name, limits] of Object.entries(parameterBounds)) {
    requireLimits(limits, name);
    if (model.names.includes(name)) continue;
    throw new InputError(
      `"${name}" is not a parameter.`,
      `Bound one of ${model.names.join(', ')}.`,
    );
  }

  const fits = starts.map((start): Fit => {
    const values = Float64Array.from(start.parameters, ({ value }) => value);
    const clamped = clamp(values, box);
    const isInside = clamped.every((value, j) => value === values[j]);
    const isKept = !curve || breaches(curve, values, unitOf(model, curve)).length === 0;
    if (norm === 'l2' && isInside && isKept) return start;

    const misfit = new Misfit(model, clamped);
    const end = exchange(misfit, box, curve, { norm, maxIterations });
    return conclude(misfit, box, end, start);
  });
  const errorOf = ({ status, predicted }: Fit): number =>
    status === 'converged'
      ? misfitNorm(
          predicted.map((value, i) => value - model.observed[i]),
          norm,
        )
      : Infinity;
  return fits.reduce((best, fit) => (errorOf(fit) < errorOf(best) * (1 - 1e-9) ? fit : best));
}

function requireLimits([least, most]: Limits, key: string): void {
  if (least <= most && least < Infinity && most > -Infinity) return;
  throw new InputError(
    `No number lies between ${least} and ${most}.`,
    'Give the lower limit first.',
    { key },
  );
}

function clamp(values: Float64Array, box: Limits[]): Float64Array {
  return values.map((value, j) => Math.min(Math.max(value, box[j][0]), box[j][1]));
}

function unitOf({ observed }: Model, { limits }: Curve): number {
  return maxNorm(observed) || Math.max(0, ...limits.filter(Number.isFinite).map(Math.abs)) || 1;
}

function excessOver(limits: Limits, side: number, value: number): number {
  return side ? value - limits[1] : limits[0] - value;
}

/** Where the curve is furthest beyond each limit. */
function breaches(curve: Curve, parameters: Float64Array, unit: number): Hold[] {
  const scan = scanOfCube(curve.dimensions);
  return ([0, 1] as const).flatMap((side) => {
    if (!Number.isFinite(curve.limits[side])) return [];
    const excess = (point: number[]): number =>
      excessOver(curve.limits, side, curve.valueAt(parameters, point));
    return highestPoints(excess, scan, 2 * parameters.length)
      .filter((point) => excess(point) > 2 * TOLERATED * unit)
      .map((point) => ({ point, side }));
  });
}

function exchange(
  misfit: Misfit,
  box: Limits[],
  curve: Curve | undefined,
  options: { norm: Norm; maxIterations: number },
): Descent {
  const first = misfit.parametersAt(misfit.start);
  const unit = curve ? unitOf(misfit.model, curve) : 1;
  const atHolds = (holds: Hold[], parameters: Float64Array): number[] =>
    curve
      ? holds.map(
          ({ point, side }) =>
            excessOver(curve.limits, side, curve.valueAt(parameters, point)) / unit,
        )
      : [];
  const ofParameters = (parameters: Float64Array): number[] =>
    box.flatMap((limits, j) =>
      [0, 1]
        .filter((side) => Number.isFinite(limits[side]))
        .map(
          (side) =>
            excessOver(limits, side, parameters[j]) /
            (Math.max(Math.abs(limits[side]), Math.abs(first[j])) || 1),
        ),
    );

  const holds = curve ? firstHolds(misfit, curve, atHolds, options.norm) : [];
  const excesses: Excesses = (parameters) =>
    Float64Array.from([...ofParameters(parameters), ...atHolds(holds, parameters)]);
  let end: Descent = { x: misfit.start, status: 'converged', iterations: 0 };
  for (let round = 0; round < MOST_EXCHANGES; round++) {
    const next = descendInNorm(misfit, excesses, end.x, options);
    end = { ...next, iterations: end.iterations + next.iterations };
    if (!curve || end.status !== 'converged') return end;
    const broken = breaches(curve, misfit.parametersAt(end.x), unit);
    if (broken.length === 0) return end;
    holds.push(...broken);
  }
  return { ...end, status: 'iteration-limit' };
}

function firstHolds(
  misfit: Misfit,
  curve: Curve,
  excessesAt: (holds: Hold[], parameters: Float64Array) => number[],
  norm: Norm,
): Hold[] {
  const parameters = misfit.parametersAt(misfit.start);
  const candidates = scanOfCube(curve.dimensions)
    .points.flatMap((point) => ([0, 1] as const).map((side): Hold => ({ point, side })))
    .filter((hold) => Number.isFinite(excessesAt([hold], parameters)[0]));
  if (candidates.length === 0) return [];
  const excesses: Excesses = (trial) => Float64Array.from(excessesAt(candidates, trial));
  const { errors, limits } = linearise(misfit, excesses, misfit.start);
  return likelyToBind(errors, limits, norm, 4 * parameters.length).map((row) => candidates[row]);
}

function conclude(
  misfit: Misfit,
  box: Limits[],
  { x, status, iterations }: Descent,
  start: Fit,
): Fit {
  const { model } = misfit;
  const values = clamp(misfit.parametersAt(x), box);
  const predicted = model.predict(values);
  const errors = predicted.map((value, i) => value - model.observed[i]);
  return {
    status,
    parameters: model.names.map((name, j) => ({
      name,
      value: values[j],
      standardError: Number.NaN,
    })),
    undetermined: findDegeneracies(misfit, misfit.sensitivityAt(x)),
    predicted,
    rmsResidual: length(errors) / Math.sqrt(errors.length),
    iterations: start.iterations + iterations,
    evaluations: start.evaluations + misfit.evaluations,
  };
}
