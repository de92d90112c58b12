import { applyMap } from '../../linalg/operator.ts';
import type { LinearMap } from '../../linalg/types.ts';
import { dot, maxNorm, norm } from '../../linalg/vector.ts';
import { requireShape, type Smooth } from '../problem.ts';
import {
  diagonalOf,
  diagonalPreconditioner,
  type Factorize,
  faceCurvature,
  factoredPreconditioner,
} from './face-model.ts';
import { type ForwardBackward, linearize } from './forward-backward.ts';
import type { Face, Penalty } from './penalties.ts';
import { conjugateGradientStep, exactStep } from './trust-region.ts';

export interface DirectionOptions {
  /** `exact` factors the Hessian's free block. Default `conjugate-gradient`. */
  direction?: 'exact' | 'conjugate-gradient';
  /** Preconditions conjugate gradients, from the entries of that block. Default: its diagonal. */
  preconditioner?: Factorize;
}

/** Newton directions for f + g, with the trust radius and damping that persist between them. */
export class NewtonDirections {
  private readonly leastRadius: number;
  private readonly mostRadius: number;
  private radius: number;
  private length = 0;
  private damping?: number;
  private firstSlope?: number;
  private known?: { hessian: LinearMap; diagonal: Float64Array };

  /** `size` is a typical length of the unknowns. */
  constructor(
    private readonly objective: Required<Smooth>,
    private readonly penalty: Penalty,
    private readonly options: DirectionOptions,
    size: number,
  ) {
    this.leastRadius = 1e-3 * size;
    this.mostRadius = 1e5 * size;
    this.radius = this.mostRadius;
  }

  /** The direction from the end of a proximal step, along the face of g that it lies on. */
  from({ x, z, gradient, length }: ForwardBackward): Float64Array {
    const direction = new Float64Array(z.length);
    const face = this.penalty.face(z);
    const atEnd = linearize(this.objective, z).gradient;
    // A subgradient of f + g at z, equation (5.24).
    const subgradient = z.map((entry, i) => atEnd[i] - gradient[i] - (entry - x[i]) / length);
    const slope = Float64Array.from(face.free, (i) => subgradient[i]);
    face.project?.(slope);
    if (!(norm(slope) > 0)) return direction;

    const hessian = this.objective.hessian(z);
    requireShape(hessian, 'hessian', z.length, z.length);
    const step = this.solve(hessian, this.damped(face, z), slope);
    face.project?.(step);
    if (!step.every(Number.isFinite)) return direction;

    this.adaptDamping(hessian, face, z, step);
    this.length = norm(step);
    for (let k = 0; k < step.length; k++) direction[face.free[k]] = step[k];
    return direction;
  }

  /** Rule (5.35), given the share of the last direction that the line search took. */
  adaptRadius(share: number): void {
    if (share < 0.25) this.radius = Math.max(this.leastRadius, this.length / 2);
    else if (share === 1 && this.length > 0.999 * this.radius) {
      this.radius = Math.min(this.mostRadius, 1.5 * this.length);
    }
  }

  private solve(hessian: LinearMap, face: Face, gradient: Float64Array): Float64Array {
    const { direction, preconditioner } = this.options;
    const model = { curvature: faceCurvature(hessian, face), gradient, radius: this.radius };
    if (direction === 'exact') return exactStep(model);

    if (this.known?.hessian !== hessian) this.known = { hessian, diagonal: diagonalOf(hessian) };
    const precondition = preconditioner
      ? factoredPreconditioner(hessian, face, preconditioner)
      : diagonalPreconditioner(this.known.diagonal, face);
    // The forcing term tends to zero with the slope, which makes the convergence superlinear.
    const slope = norm(gradient);
    this.firstSlope ??= slope;
    const forcing = 0.1 / (1 + Math.log1p(this.firstSlope / slope));
    return conjugateGradientStep(model, precondition, forcing * slope);
  }

  /** Section 7: a power of |z_i| is modelled well only while the step is small beside z_i. */
  private damped(face: Face, z: Float64Array): Face {
    if (!this.penalty.exponent) return face;
    this.damping ??= this.penalty.value(z) / face.free.length;
    const { damping } = this;
    const diagonal = Float64Array.from(
      face.free,
      (i, k) => (face.diagonal?.[k] ?? 0) + (z[i] === 0 ? 0 : damping / z[i] ** 2),
    );
    return { ...face, diagonal };
  }

  /** Steers the damping so that the largest relative change of a variable is about one. */
  private adaptDamping(hessian: LinearMap, face: Face, z: Float64Array, step: Float64Array): void {
    if (this.damping === undefined) return;
    if (dot(step, applyMap(faceCurvature(hessian, face), step)) <= 0) {
      this.damping *= 2;
      return;
    }
    const floor = 1e-4 * maxNorm(z);
    const change = face.free.reduce((largest, i, k) => {
      const growth = (Math.sign(z[i]) * step[k]) / (Math.abs(z[i]) + floor);
      return Math.max(largest, this.penalty.exponent === 1 ? -growth : Math.abs(growth));
    }, 1e-6);
    if (change < 0.8 || change > 1.2) this.damping *= Math.sqrt(change);
  }
}
