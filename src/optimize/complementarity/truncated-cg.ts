import { envelopeCholesky } from '../../linalg/envelope-cholesky.ts';
import {
  applySparse,
  applySparseTranspose,
  multiplySparse,
  transposeSparse,
} from '../../linalg/sparse.ts';
import type { SparseMatrix } from '../../linalg/types.ts';
import { addScaled, dot } from '../../linalg/vector.ts';

/** The quadratic m(s) = gradient' s + s' (A'A + shift I) s / 2. */
export interface NormalModel {
  /** A', so that each column of A is stored as a row. */
  columns: SparseMatrix;
  shift: number;
  gradient: Float64Array;
}

export type NormalPreconditioner = 'none' | 'ssor' | 'cholesky';

type Inverse = (r: Float64Array, result: Float64Array) => void;

/**
 * Steihaug's method: preconditioned conjugate gradients from zero, ended where they leave the
 * ball s' C s <= radius^2 of the preconditioner C. That norm follows from recurrences, so only
 * the inverse of C is needed.
 */
export function truncatedCG(
  model: NormalModel,
  radius: number,
  preconditioner: NormalPreconditioner,
  tolerance = 1e-10,
): { step: Float64Array; iterations: number } {
  const { columns, shift, gradient } = model;
  const precondition = inverseOf(model, preconditioner);
  const [step, direction, work] = [0, 0, 0].map(() => new Float64Array(gradient.length));
  const image = new Float64Array(columns.columns);
  const residual = gradient.map((value) => -value);
  precondition(residual, direction);
  let energy = dot(residual, direction);
  const goal = tolerance ** 2 * energy;
  let [stepStep, stepDirection, directionDirection] = [0, 0, energy];

  let iterations = 0;
  while (energy > goal && iterations < 10 * gradient.length) {
    iterations++;
    applySparseTranspose(columns, direction, image);
    const length = energy / (dot(image, image) + shift * dot(direction, direction));
    const room = Math.max(0, radius ** 2 - stepStep);
    const root = Math.sqrt(stepDirection ** 2 + directionDirection * room);
    const toBoundary = room / (stepDirection + root);
    addScaled(step, Math.min(length, toBoundary), direction);
    if (length >= toBoundary) break;

    applySparse(columns, image, work);
    addScaled(residual, -length, work);
    addScaled(residual, -length * shift, direction);
    precondition(residual, work);
    const memory = dot(residual, work) / energy;
    energy *= memory;
    for (let i = 0; i < work.length; i++) direction[i] = work[i] + memory * direction[i];
    stepStep += length * (2 * stepDirection + length * directionDirection);
    stepDirection = memory * (stepDirection + length * directionDirection);
    directionDirection = energy + memory ** 2 * directionDirection;
  }
  return { step, iterations };
}

export function modelValue({ columns, shift, gradient }: NormalModel, step: Float64Array): number {
  const image = new Float64Array(columns.columns);
  applySparseTranspose(columns, step, image);
  return dot(gradient, step) + (dot(image, image) + shift * dot(step, step)) / 2;
}

function inverseOf({ columns, shift }: NormalModel, kind: NormalPreconditioner): Inverse {
  if (kind === 'none') return (r, result) => result.set(r);
  if (kind === 'ssor') return columnSweeps(columns, shift);
  const normal = multiplySparse(columns, transposeSparse(columns));
  // Rounding can defeat the factorisation when the shift is tiny and A is singular.
  return envelopeCholesky(normal, shift)?.apply ?? columnSweeps(columns, shift);
}

/**
 * The inverse of (D + L) D^-1 (D + L'), where A'A + shift I = L + D + L'. A sweep keeps A times
 * the entries found so far, so A'A is never formed.
 */
function columnSweeps(columns: SparseMatrix, shift: number): Inverse {
  const { rows: count, rowStart, columnIndex, values } = columns;
  const diagonal = Float64Array.from({ length: count }, (_, j) => {
    const column = values.subarray(rowStart[j], rowStart[j + 1]);
    return dot(column, column) + shift;
  });
  const image = new Float64Array(columns.columns);
  const relax = (j: number, right: number): number => {
    const end = rowStart[j + 1];
    let rest = right;
    for (let at = rowStart[j]; at < end; at++) rest -= values[at] * image[columnIndex[at]];
    const entry = rest / diagonal[j];
    for (let at = rowStart[j]; at < end; at++) image[columnIndex[at]] += entry * values[at];
    return entry;
  };
  return (r, result) => {
    image.fill(0);
    for (let j = 0; j < count; j++) result[j] = relax(j, r[j]);
    image.fill(0);
    for (let j = count - 1; j >= 0; j--) result[j] = relax(j, diagonal[j] * result[j]);
  };
}
