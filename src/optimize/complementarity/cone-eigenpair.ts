import { InputError } from '../../errors.ts';
import { lu } from '../../linalg/dense/lu.ts';
import { multiplyVector, transpose } from '../../linalg/dense/matrix.ts';
import { leastSquares } from '../../linalg/dense/svd.ts';
import { dot, norm } from '../../linalg/vector.ts';
import { armijoSearch, lineThrough } from '../line-search.ts';
import { finiteCopy } from '../problem.ts';
import type { Options, Result, Status } from '../result.ts';
import {
  type ConeEigenproblem,
  type Pencil,
  pencilJacobian,
  pencilResidual,
  preparePencil,
  smoothingGap,
  unpack,
} from './cone-pencil.ts';

export interface ConeEigenStart {
  vector: ArrayLike<number>;
  /** Default the vector's Rayleigh quotient. */
  value?: number;
  /** Default those that best balance the eigenvalue equation. */
  multipliers?: ArrayLike<number>;
}

/** `solution` is the eigenvector, with x' B x = 1, and `objective` is the eigenvalue too. */
export interface ConeEigenpair extends Result {
  value: number;
  multipliers: Float64Array;
}

const CONTRACTION = 0.25;
const DECREASE = 0.3;
const JACOBIAN_GAP = 20;
const SHORTEST_STEP = 1e-10;

/**
 * An eigenpair constrained to a polyhedral cone, by Sun's (2012) Jacobian smoothing: Newton's
 * method with the Jacobian of a smoothed residual, and the residual itself on the right.
 */
export function coneEigenpair(
  problem: ConeEigenproblem,
  start: ConeEigenStart,
  options: Options = {},
): ConeEigenpair {
  const { tolerance = 1e-6, maxIterations = 100, onProgress } = options;
  const pencil = preparePencil(problem);
  const spread = Math.sqrt(pencil.cone.rows);
  let z = firstPoint(pencil, start, problem.cone === undefined);
  let size = norm(pencilResidual(pencil, z, 0));
  let smoothing = (CONTRACTION * size) / (2 * spread);

  for (let iterations = 0; ; iterations++) {
    const end = (status: Status): ConeEigenpair => ({
      status,
      iterations,
      residuals: { equations: size },
      ...eigenpairOf(pencil, z),
    });
    if (iterations > 0 && onProgress?.(end('stopped')) === false) return end('stopped');
    if (size <= tolerance) return end('converged');
    if (iterations >= maxIterations) return end('iteration-limit');

    const next = newtonStep(pencil, z, smoothing);
    if (!next) return end('stalled');
    const before = size;
    z = next;
    size = norm(pencilResidual(pencil, z, 0));
    if (size > CONTRACTION * before + (spread * smoothing) / CONTRACTION) continue;
    smoothing = Math.min(smoothing / 2, (CONTRACTION * size) / (2 * spread));
    while (smoothing > 0 && smoothingGap(pencil, z, smoothing) > JACOBIAN_GAP * size) {
      smoothing /= 2;
    }
  }
}

/** Undefined where the Jacobian is singular or the search fails; no theory rules either out. */
function newtonStep(pencil: Pencil, z: Float64Array, smoothing: number): Float64Array | undefined {
  const residual = pencilResidual(pencil, z, 0);
  const direction = lu(pencilJacobian(pencil, z, smoothing))?.solve(residual.map((h) => -h));
  if (!direction) return undefined;
  const value = (at: Float64Array): number => norm(pencilResidual(pencil, at, smoothing)) ** 2 / 2;
  const slope = -dot(residual, residual);
  const line = lineThrough({ value }, z, direction, { value: value(z), slope });
  const found = armijoSearch(line, { decrease: DECREASE });
  return found && found.step > SHORTEST_STEP ? line.point : undefined;
}

function firstPoint(pencil: Pencil, start: ConeEigenStart, isOrthant: boolean): Float64Array {
  const { matrix, mass, cone, units } = pencil;
  const x = finiteCopy(start.vector, 'vector', matrix.rows);
  if (norm(x) === 0) throw new InputError('It is zero.', 'Give a direction.', { key: 'vector' });
  const [image, weighted] = [multiplyVector(matrix, x), multiplyVector(mass, x)];
  const value =
    start.value === undefined
      ? dot(x, image) / dot(x, weighted)
      : (finiteCopy([start.value], 'value')[0] * units.mass) / units.matrix;

  if (start.multipliers) {
    const given = finiteCopy(start.multipliers, 'multipliers', cone.rows);
    return Float64Array.of(...x, ...given.map((xi) => (xi * units.cone) / units.matrix), value);
  }
  const imbalance = image.map((entry, i) => entry - value * weighted[i]);
  const multipliers = isOrthant ? imbalance : leastSquares(transpose(cone), imbalance);
  return Float64Array.of(...x, ...multipliers, value);
}

/** Undoes the scaling. The equations hold x' B x at 2, which decides where some starts lead. */
function eigenpairOf(
  pencil: Pencil,
  z: Float64Array,
): Pick<ConeEigenpair, 'solution' | 'multipliers' | 'value' | 'objective'> {
  const { units } = pencil;
  const { x, multipliers, value: scaled } = unpack(pencil, z);
  const length = Math.sqrt(units.mass * dot(x, multiplyVector(pencil.mass, x)));
  const value = (scaled * units.matrix) / units.mass;
  return {
    solution: x.map((entry) => entry / length),
    multipliers: multipliers.map((xi) => (xi * units.matrix) / (units.cone * length)),
    value,
    objective: value,
  };
}
