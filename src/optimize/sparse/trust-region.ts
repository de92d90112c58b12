// Steps for the model <g, s> + <s, W s> / 2 within a radius (Gfrerer 2024, section 5).
import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { lu } from '../../linalg/dense/lu.ts';
import { fromFunction } from '../../linalg/dense/matrix.ts';
import { applyMap, toDense } from '../../linalg/operator.ts';
import type { Operator } from '../../linalg/types.ts';
import { addScaled, dot, norm, scale } from '../../linalg/vector.ts';

export interface QuadraticModel {
  curvature: Operator;
  gradient: Float64Array;
  radius: number;
}

function withLength(v: Float64Array, length: number): Float64Array {
  const factor = length / norm(v);
  return v.map((entry) => factor * entry);
}

function within(step: Float64Array, radius: number): Float64Array {
  return norm(step) > radius ? withLength(step, radius) : step;
}

/** Newton's step cut to the radius, or steepest descent if W is singular: equation (5.36). */
export function exactStep({ curvature, gradient, radius }: QuadraticModel): Float64Array {
  const step = lu(toDense(curvature))?.solve(gradient.map((entry) => -entry));
  return step?.every(Number.isFinite) ? within(step, radius) : withLength(gradient, -radius);
}

/** Algorithm 2: conjugate gradients, until the residual is small or the step leaves the region. */
export function conjugateGradientStep(
  model: QuadraticModel,
  precondition: (residual: Float64Array) => Float64Array,
  tolerance: number,
): Float64Array {
  const { curvature, gradient, radius } = model;
  const step = new Float64Array(gradient.length);
  const image = new Float64Array(gradient.length);
  const residual = gradient.slice();
  const first = precondition(residual).map((entry) => -entry);
  const direction = first.slice();
  let energy = -dot(residual, first);

  for (let count = 0; count < 10 * step.length + 10; count++) {
    if (norm(step) > radius || !(norm(residual) > tolerance)) break;
    curvature.apply(direction, image);
    const bending = dot(direction, image);
    if (bending <= 0) return planeStep(model, first, direction);
    addScaled(step, energy / bending, direction);
    addScaled(residual, energy / bending, image);

    const preconditioned = precondition(residual);
    const nextEnergy = dot(residual, preconditioned);
    scale(direction, nextEnergy / energy);
    addScaled(direction, -1, preconditioned);
    energy = nextEnergy;
  }
  return within(step, radius);
}

/**
 * The global minimiser over the plane of two directions, one of negative curvature: problem (5.39).
 * It lies on the rim, at s_k = -g_k / (w_k + shift) in the eigenvectors of the plane's curvature.
 */
function planeStep(model: QuadraticModel, first: Float64Array, second: Float64Array): Float64Array {
  const { curvature, gradient, radius } = model;
  const basis = [withLength(first, 1), withLength(second, 1)];
  addScaled(basis[1], -dot(basis[0], basis[1]), basis[0]);
  if (norm(basis[1]) < 1e-8) return withLength(first, radius);
  basis[1] = withLength(basis[1], 1);

  const images = basis.map((vector) => applyMap(curvature, vector));
  const { values, vectors } = symmetricEigen(
    fromFunction(2, 2, (i, j) => dot(basis[i], images[j])),
  );
  const axes = [0, 1].map((k) =>
    first.map((_, i) => vectors.data[k] * basis[0][i] + vectors.data[2 + k] * basis[1][i]),
  );
  const [soft, stiff] = axes.map((axis) => dot(axis, gradient));
  const gap = values[1] - values[0];

  let [low, high] = [0, Math.hypot(soft, stiff) / radius];
  for (let halving = 0; halving < 100; halving++) {
    const shift = (low + high) / 2;
    if (Math.hypot(soft / shift, stiff / (gap + shift)) > radius) low = shift;
    else high = shift;
  }
  // The rest of the radius goes along the softer axis, even if the gradient has no part in it.
  const across = -stiff / (gap + high);
  const along = (soft > 0 ? -1 : 1) * Math.sqrt(Math.max(0, radius ** 2 - across ** 2));
  return first.map((_, i) => along * axes[0][i] + across * axes[1][i]);
}
