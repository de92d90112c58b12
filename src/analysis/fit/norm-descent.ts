// Sequential linear (or, for least squares, cone) programming in a trust region, after Madsen
// (1975): each step minimises the norm of the linearised residual within the linearised limits.
import { fromFunction, fromRows, multiplyVector, rowOf } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { maxNorm } from '../../linalg/vector.ts';
import { stepped } from '../../optimize/interior.ts';
import {
  type LinearFit,
  minimizeLinearMisfit,
  misfitNorm,
} from '../../optimize/linear/norm-fit.ts';
import { solveLinearProgram } from '../../optimize/linear/program.ts';
import type { Status } from '../../optimize/result.ts';
import { Misfit } from './sensitivity.ts';

export type Norm = LinearFit['norm'];

/** By how much some parameters exceed each limit, in units that make 1 a large excess. */
export type Excesses = (parameters: Float64Array) => Float64Array;

export interface Descent {
  x: Float64Array;
  status: Status;
  iterations: number;
}

/** An excess that counts as none. */
export const TOLERATED = 1e-9;

/** Values and slopes, for steps in units that move the predictions by a unit length. */
export interface Linearised {
  values: Float64Array;
  slopes: Matrix;
}

export function linearise(
  misfit: Misfit,
  excesses: Excesses,
  x: Float64Array,
): { units: Float64Array; errors: Linearised; limits: Linearised } {
  const here = misfit.sensitivityAt(x);
  const units = here.units.map((unit, j) => unit || Math.abs(x[j]) || 1);
  const inUnits = ({ rows, data }: Matrix): Matrix =>
    fromFunction(rows, x.length, (i, j) => data[i * x.length + j] * units[j]);
  const errors = { values: here.residual, slopes: inUnits(here.jacobian) };

  const parameters = misfit.parametersAt(x);
  const values = excesses(parameters);
  if (values.length === 0)
    return { units, errors, limits: { values, slopes: fromFunction(0, x.length, () => 0) } };
  const model = {
    ...misfit.model,
    observed: values.map(() => 0),
    predict: excesses,
    precision: 1e-15,
  };
  const { jacobian } = new Misfit(model, parameters).sensitivityAt(x);
  return { units, errors, limits: { values, slopes: inUnits(jacobian) } };
}

function worst(excesses: Float64Array): number {
  return excesses.reduce((most, excess) => Math.max(most, excess), 0);
}

function after({ values, slopes }: Linearised, step: Float64Array): Float64Array {
  return stepped(values, 1, multiplyVector(slopes, step));
}

/** A local minimum of the norm within the limits; `not-found` if it cannot get within them. */
export function descendInNorm(
  misfit: Misfit,
  excesses: Excesses,
  start: Float64Array,
  { norm, maxIterations }: { norm: Norm; maxIterations: number },
): Descent {
  const noise = 10 * misfit.precision * misfitNorm(misfit.model.observed, norm);
  let [x, radius, penalty] = [start, Infinity, 0];

  for (let iterations = 0; ; iterations++) {
    const end = (status: Status): Descent => ({ x, status, iterations });
    if (iterations >= maxIterations) return end('iteration-limit');
    const { units, errors, limits } = linearise(misfit, excesses, x);
    const [error, excess] = [misfitNorm(errors.values, norm), worst(limits.values)];
    if (!Number.isFinite(error + excess)) return end('not-finite');
    const isInside = excess <= TOLERATED;

    const step = bestStep(errors, limits, radius, norm);
    if (!step) return end(isInside ? 'stalled' : 'not-found');
    const gain = error - misfitNorm(after(errors, step), norm);
    const relief = excess - worst(after(limits, step));
    if (isInside && gain <= 1e-11 * error + noise) return end('converged');
    if (!isInside && relief <= 1e-6 * excess) return end('not-found');

    // The penalty makes coming within the limits worth what it costs in error.
    if (relief > 0)
      penalty = Math.max(penalty, (2 * Math.abs(gain) + noise) / Math.max(relief, TOLERATED));
    const trial = x.map((value, j) => value + units[j] * step[j]);
    const achieved =
      error -
      misfitNorm(misfit.residualAt(trial), norm) +
      (penalty || error) * (excess - worst(excesses(misfit.parametersAt(trial))));
    const quality = achieved / (gain + penalty * Math.max(relief, 0));
    if (quality > 0.01) x = trial;
    if (!(quality > 0.25)) radius = maxNorm(step) / 4;
    else if (quality > 0.75 && radius < Infinity) radius = 3 * maxNorm(step);
  }
}

/** If the radius keeps a step from meeting the limits, it goes most of the way that it can. */
function bestStep(
  errors: Linearised,
  limits: Linearised,
  radius: number,
  norm: Norm,
): Float64Array | undefined {
  const size = errors.slopes.columns;
  const sides = radius === Infinity ? 0 : 2 * size;
  const rows = [
    ...Array.from(limits.values, (_, i) => rowOf(limits.slopes, i)),
    ...Array.from({ length: sides }, (_, k) => new Float64Array(size).with(k >> 1, k % 2 ? 1 : -1)),
  ];
  const within = (allowed: number): Float64Array | undefined => {
    const room = [
      ...limits.values.map((excess) => allowed - excess),
      ...new Array(sides).fill(radius),
    ];
    const { status, solution } = minimizeLinearMisfit({
      matrix: errors.slopes,
      values: errors.values.map((error) => -error),
      norm,
      inequalities: rows.length > 0 ? { matrix: fromRows(rows), values: room } : undefined,
    });
    return status === 'converged' ? solution : undefined;
  };
  return (
    within(0) ??
    within(0.9 * leastExcess(limits, radius) + 0.1 * worst(limits.values) + TOLERATED / 2)
  );
}

function leastExcess({ values, slopes }: Linearised, radius: number): number {
  const size = slopes.columns;
  const cost = new Float64Array(size + 1).with(size, 1);
  const matrix = fromFunction(values.length, size + 1, (i, j) =>
    j < size ? rowOf(slopes, i)[j] : -1,
  );
  const { status, objective } = solveLinearProgram({
    cost,
    inequalities: { matrix, values: values.map((excess) => -excess) },
    lower: cost.map((isExcess) => (isExcess ? 0 : -radius)),
    upper: cost.map((isExcess) => (isExcess ? Infinity : radius)),
  });
  return status === 'converged' ? objective : worst(values);
}
