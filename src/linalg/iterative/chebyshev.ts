import { InputError } from '../../errors.ts';
import { symmetricEigen } from '../dense/eigen.ts';
import { fromFunction } from '../dense/matrix.ts';
import type { LinearMap } from '../types.ts';
import { addScaled, norm } from '../vector.ts';
import { Lanczos, plainBasis } from './lanczos.ts';
import {
  type Cycle,
  iterate,
  type SolveOptions,
  type SolveResult,
  type SolveStatus,
} from './skeleton.ts';

export interface ChebyshevOptions extends SolveOptions {
  /**
   * An interval that holds the eigenvalues of M^-1 A. By default it is estimated, in Lanczos steps
   * that are not counted as iterations.
   */
  bounds?: readonly [number, number];
}

const ESTIMATING_STEPS = 40;

/**
 * The two-step Chebyshev iteration (Stiefel 1958), for a symmetric positive definite matrix and
 * preconditioner. Its steps need no inner products.
 */
export function chebyshev(
  map: LinearMap,
  rhs: Float64Array,
  options: ChebyshevOptions = {},
): SolveResult {
  const { bounds } = options;
  if (bounds && !(bounds[0] > 0 && bounds[0] <= bounds[1] && Number.isFinite(bounds[1]))) {
    throw new InputError(`They are [${bounds.join(', ')}].`, 'Give 0 < lowest <= highest.', {
      key: 'bounds',
    });
  }
  const method = (cycle: Cycle): SolveStatus | undefined => {
    const interval = bounds ?? estimateBounds(cycle);
    return typeof interval === 'string' ? interval : accelerate(cycle, interval);
  };
  return iterate(method, map, rhs, options);
}

function accelerate(cycle: Cycle, [lowest, highest]: readonly [number, number]): undefined {
  const { operator, residual, correction } = cycle;
  const [step, image] = [cycle.vector(), cycle.vector()];
  const centre = (lowest + highest) / 2;
  // The recursion for beta starts from 2 / centre, but the first step is 1 / centre.
  let beta = 2 / centre;
  let [memory, weight] = [0, 1 / centre];
  do {
    cycle.precondition(residual, image);
    for (let i = 0; i < step.length; i++) step[i] = memory * step[i] + weight * image[i];
    operator.apply(step, image);
    addScaled(correction, 1, step);
    addScaled(residual, -1, image);
    beta = 1 / (centre - ((highest - lowest) / 4) ** 2 * beta);
    [memory, weight] = [centre * beta - 1, beta];
  } while (cycle.proceed(norm(residual)));
}

/** Ritz values lie inside the spectrum, so the interval between them is widened. */
function estimateBounds(cycle: Cycle): [number, number] | SolveStatus {
  const lanczos = new Lanczos(plainBasis(cycle), cycle);
  const [diagonal, beside]: number[][] = [[], []];
  lanczos.start(cycle.residual);
  while (diagonal.length < ESTIMATING_STEPS && lanczos.gamma > 1e-10 * Math.abs(diagonal[0] ?? 0)) {
    lanczos.step();
    diagonal.push(lanczos.delta);
    beside.push(lanczos.gamma);
  }
  if (lanczos.failure) return lanczos.failure;
  const { values } = symmetricEigen(
    fromFunction(diagonal.length, diagonal.length, (i, j) => {
      if (i === j) return diagonal[i];
      return Math.abs(i - j) === 1 ? beside[Math.min(i, j)] : 0;
    }),
  );
  return values[0] > 0 ? [0.8 * values[0], 1.05 * values[values.length - 1]] : 'indefinite';
}
