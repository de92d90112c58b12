import { InputError } from '../../errors.ts';
import { cholesky } from '../../linalg/dense/cholesky.ts';
import {
  identity,
  multiplyTransposeVector,
  multiplyVector,
  requireFinite,
  zeros,
} from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { dot, maxNorm } from '../../linalg/vector.ts';
import { requireShape } from '../problem.ts';
import { fischerBurmeister } from './fischer-burmeister.ts';

/** Find lambda and x, not zero, with A x - lambda B x = U' xi and 0 <= xi _|_ U x >= 0. */
export interface ConeEigenproblem {
  /** A, which need not be symmetric. */
  matrix: Matrix;
  /** B, symmetric positive definite. Default the identity. */
  mass?: Matrix;
  /** U. The default, the identity, asks for x >= 0. */
  cone?: Matrix;
}

/** The problem with matrices of moderate size, and the numbers that they were divided by. */
export interface Pencil extends Required<ConeEigenproblem> {
  units: { matrix: number; mass: number; cone: number };
}

/** The method's constants and tolerance are absolute, so very large or small matrices are scaled. */
export function preparePencil(problem: ConeEigenproblem): Pencil {
  const size = problem.matrix.rows;
  const { matrix, mass = identity(size), cone = identity(size) } = problem;
  requireShape(matrix, 'matrix', Math.max(size, 1), Math.max(size, 1));
  requireShape(mass, 'mass', size, size);
  requireShape(cone, 'cone', Math.max(cone.rows, 1), size);
  const unitOf = ({ data }: Matrix, name: string): number => {
    requireFinite(data, name);
    const largest = maxNorm(data);
    return largest === 0 || (largest >= 0.1 && largest <= 10) ? 1 : largest;
  };
  const units = {
    matrix: unitOf(matrix, 'The matrix'),
    mass: unitOf(mass, 'The mass matrix'),
    cone: unitOf(cone, 'The cone'),
  };
  if (!cholesky(mass)) {
    throw new InputError('It is not positive definite.', 'Give one that is.', { key: 'mass' });
  }
  const divided = (of: Matrix, unit: number): Matrix => ({
    ...of,
    data: of.data.map((value) => value / unit),
  });
  return {
    matrix: divided(matrix, units.matrix),
    mass: divided(mass, units.mass),
    cone: divided(cone, units.cone),
    units,
  };
}

/** The parts of z = (x, xi, lambda). */
export function unpack(
  { cone }: Pencil,
  z: Float64Array,
): { x: Float64Array; multipliers: Float64Array; value: number } {
  return {
    x: z.subarray(0, cone.columns),
    multipliers: z.subarray(cone.columns, -1),
    value: z[z.length - 1],
  };
}

/** H(z) = (complementarity of U x and xi, A x - lambda B x - U' xi, x' B x / 2 - 1). */
export function pencilResidual(pencil: Pencil, z: Float64Array, smoothing: number): Float64Array {
  const { x, multipliers, value } = unpack(pencil, z);
  const margins = multiplyVector(pencil.cone, x);
  const weighted = multiplyVector(pencil.mass, x);
  const reaction = multiplyTransposeVector(pencil.cone, multipliers);
  return Float64Array.of(
    ...margins.map((margin, i) => fischerBurmeister(margin, multipliers[i], smoothing).value),
    ...multiplyVector(pencil.matrix, x).map((ax, i) => ax - value * weighted[i] - reaction[i]),
    dot(x, weighted) / 2 - 1,
  );
}

export function pencilJacobian(pencil: Pencil, z: Float64Array, smoothing: number): Matrix {
  const { matrix, mass, cone } = pencil;
  const { rows: faces, columns: size } = cone;
  const { x, multipliers, value } = unpack(pencil, z);
  const order = z.length;
  const jacobian = zeros(order, order);
  const { data } = jacobian;

  for (const [i, margin] of multiplyVector(cone, x).entries()) {
    const { byFirst, bySecond } = fischerBurmeister(margin, multipliers[i], smoothing);
    data[i * order + size + i] = bySecond;
    for (let j = 0; j < size; j++) {
      data[i * order + j] = byFirst * cone.data[i * size + j];
      data[(faces + j) * order + size + i] = -cone.data[i * size + j];
    }
  }
  for (const [i, weighted] of multiplyVector(mass, x).entries()) {
    const row = (faces + i) * order;
    for (let j = 0; j < size; j++) {
      data[row + j] = matrix.data[i * size + j] - value * mass.data[i * size + j];
    }
    data[row + order - 1] = -weighted;
    data[(order - 1) * order + i] = weighted;
  }
  return jacobian;
}

/** The Frobenius distance from the smoothed Jacobian to its limit without smoothing. */
export function smoothingGap(pencil: Pencil, z: Float64Array, smoothing: number): number {
  const { cone } = pencil;
  const { x, multipliers } = unpack(pencil, z);
  let squares = 0;
  for (const [i, margin] of multiplyVector(cone, x).entries()) {
    if (margin === 0 && multipliers[i] === 0) continue;
    const smooth = fischerBurmeister(margin, multipliers[i], smoothing);
    const sharp = fischerBurmeister(margin, multipliers[i]);
    const face = cone.data.subarray(i * cone.columns, (i + 1) * cone.columns);
    squares += (smooth.byFirst - sharp.byFirst) ** 2 * dot(face, face);
    squares += (smooth.bySecond - sharp.bySecond) ** 2;
  }
  return Math.sqrt(squares);
}
