import { InputError } from '../../errors.ts';
import {
  fromFunction,
  multiplyTransposeVector,
  multiplyVector,
  rowOf,
} from '../../linalg/dense/matrix.ts';
import { gram, multiply } from '../../linalg/dense/product.ts';
import { toDense } from '../../linalg/operator.ts';
import type { Matrix } from '../../linalg/types.ts';
import { norm } from '../../linalg/vector.ts';
import { finiteCopy, type Smooth, type VectorFunction, valuesOf } from '../../optimize/problem.ts';
import type { Status } from '../../optimize/result.ts';
import { levenbergMarquardt } from '../../optimize/smooth/levenberg-marquardt.ts';
import { trustRegion } from '../../optimize/smooth/trust-region.ts';
import { type Degeneracy, findDegeneracies } from './degeneracy.ts';
import { Misfit, type Model, type Sensitivity } from './sensitivity.ts';

export interface FittedParameter {
  name: string;
  value: number;
  /** NaN if the data does not fix the parameter, or leaves nothing over to judge the noise by. */
  standardError: number;
}

export interface Fit {
  status: Status;
  parameters: FittedParameter[];
  /** The groups of parameters that the data cannot tell apart. */
  undetermined: Degeneracy[];
  predicted: Float64Array;
  /** The root mean square of the predictions less the measurements. */
  rmsResidual: number;
  iterations: number;
  evaluations: number;
}

export interface FitOptions {
  /** Default 1000. */
  maxIterations?: number;
  onProgress?: (progress: { parameters: Float64Array; rmsResidual: number }) => void;
}

interface Descent {
  x: Float64Array;
  status: Status;
  iterations: number;
}

const ITERATIONS_PER_ROUND = 8;
const FULLY_STRETCHED = 13;

/** The parameters whose predictions are nearest the measurements, in least squares. */
export function fitModel(model: Model, start: ArrayLike<number>, options: FitOptions = {}): Fit {
  finiteCopy(model.observed, 'observed');
  const first = new Misfit(model, finiteCopy(start, 'start', model.names.length));
  if (!Number.isFinite(norm(first.residualAt(first.start)))) {
    throw new InputError('The model is not finite at the starting values.', 'Start from others.');
  }
  const { misfit, x, status, iterations } = minimiseThoroughly(first, options);
  const here = misfit.sensitivityAt(x);
  const undetermined = findDegeneracies(misfit, here);
  const values = misfit.parametersAt(x);
  const parameters = model.names.map((name, j) => {
    const isFree = undetermined.some((group) => group.parameters.includes(name));
    const error = standardError(here, j) * (model.positive?.[j] ? values[j] : 1);
    return { name, value: values[j], standardError: isFree ? Number.NaN : error };
  });
  return {
    status,
    parameters,
    undetermined,
    predicted: here.residual.map((value, i) => value + model.observed[i]),
    rmsResidual: rms(here.residual),
    iterations,
    evaluations: misfit.evaluations,
  };
}

/**
 * A direction can look flat and yet matter, as in a cubic of the year. So where the model is exact
 * to rounding, those directions are tried as well, and kept if the residual truly falls.
 */
function minimiseThoroughly(misfit: Misfit, options: FitOptions): Descent & { misfit: Misfit } {
  const descent = { ...minimiseMisfit(misfit, options), misfit };
  const { rank, residual } = misfit.sensitivityAt(descent.x);
  if (rank === descent.x.length || misfit.model.precision !== undefined) return descent;
  const keener = new Misfit(misfit.model, misfit.parametersAt(descent.x), 1e-13);
  const further = minimiseMisfit(keener, { maxIterations: 150 });
  const gain = norm(residual) - norm(keener.residualAt(further.x));
  if (gain <= 0.01 * norm(residual) + 1e-10 * misfit.dataSize) return descent;
  keener.evaluations += misfit.evaluations;
  return { ...further, iterations: descent.iterations + further.iterations, misfit: keener };
}

/**
 * The trust region needs variables and values of order one, so it runs in rounds, each scaled
 * afresh. Early rounds keep to the directions that the data fixes well, and later ones stretch the
 * weak directions more and more, until a step is that of Gauss and Newton.
 */
export function minimiseMisfit(
  misfit: Misfit,
  { maxIterations = 1000, onProgress }: FitOptions,
): Descent {
  let here = misfit.sensitivityAt(misfit.start);
  let iterations = 0;
  const end = (status: Status): Descent => ({ x: here.x, status, iterations });

  for (let round = 0; !isSettled(misfit, here); round++) {
    if (iterations >= maxIterations) return end('iteration-limit');
    const before = norm(here.residual);
    const f = rescaled(misfit, here, 0.1 ** Math.min(round, FULLY_STRETCHED));
    const watch = (): boolean => {
      // Both methods take slopes only at the points that they accept.
      here = misfit.slopes ?? here;
      onProgress?.({ parameters: misfit.parametersAt(here.x), rmsResidual: rms(here.residual) });
      return ++iterations < maxIterations && !isSettled(misfit, here);
    };
    const options = { tolerance: 0, maxIterations: ITERATIONS_PER_ROUND, onProgress: watch };
    const origin = new Float64Array(here.x.length);
    if (f.size < origin.length) levenbergMarquardt(f, origin, options);
    else trustRegion(gaussNewton(f), origin, options);

    if (norm(here.residual) < before * (1 - 1e-10)) continue;
    if (isWithinNoise(misfit, here)) break;
    if (round >= FULLY_STRETCHED) return end('stalled');
    round = FULLY_STRETCHED - 1;
  }
  return end('converged');
}

/** What could still be removed is nothing beside the residual, or beside the model's precision. */
function isSettled({ precision, dataSize }: Misfit, { removable, residual }: Sensitivity): boolean {
  return removable <= 10 * (Math.sqrt(precision) * norm(residual) + precision * dataSize);
}

/** Once no step helps, it is enough that the rest is a tenth of a standard error. */
function isWithinNoise({ precision, dataSize }: Misfit, here: Sensitivity): boolean {
  // Terms that cancel leave rounding in proportion to their own size, not the data's.
  const terms = norm(here.x.map((value, j) => value / (here.units[j] || Infinity)));
  return here.removable <= 0.1 * rms(here.residual) + precision * (1000 * dataSize + terms);
}

/** The residual over its present length, of variables in which no strength is far from one. */
function rescaled(
  misfit: Misfit,
  { x, residual, units, strengths, directions, rank }: Sensitivity,
  weakest: number,
): VectorFunction {
  const size = norm(residual);
  const basis = fromFunction(x.length, x.length, (j, k) => {
    const strength = k < rank ? Math.max(strengths[k], weakest * strengths[0]) : strengths[0];
    return (size * units[j] * directions.data[j * x.length + k]) / strength;
  });
  const at = (z: Float64Array): Float64Array => multiplyVector(basis, z).map((d, j) => x[j] + d);
  return {
    size: residual.length,
    evaluate(z: Float64Array, result: Float64Array): void {
      result.set(misfit.residualAt(at(z)).map((value) => value / size));
    },
    jacobian(z: Float64Array): Matrix {
      const product = multiply(misfit.sensitivityAt(at(z)).jacobian, basis);
      return { ...product, data: product.data.map((value) => value / size) };
    },
  };
}

function gaussNewton(f: VectorFunction): Smooth {
  return {
    value: (z) => norm(valuesOf(f, z)) ** 2 / 2,
    gradient: (z, result) =>
      multiplyTransposeVector(toDense(f.jacobian(z)), valuesOf(f, z), result),
    hessian: (z) => gram(toDense(f.jacobian(z))),
  };
}

function standardError(here: Sensitivity, j: number): number {
  const { residual, rank, units, strengths, directions } = here;
  if (residual.length <= rank) return Number.NaN;
  const noise = norm(residual) / Math.sqrt(residual.length - rank);
  const spread = rowOf(directions, j)
    .slice(0, rank)
    .map((entry, k) => entry / strengths[k]);
  return noise * units[j] * norm(spread);
}

function rms(values: Float64Array): number {
  return norm(values) / Math.sqrt(values.length);
}
