import { fromFunction } from '../../linalg/dense/matrix.ts';
import { applyMap, toOperator, toSparse } from '../../linalg/operator.ts';
import { seededRandom } from '../../linalg/random.ts';
import { buildSparse, forEachEntry, sparseDiagonal } from '../../linalg/sparse.ts';
import type { LinearMap, Operator, SparseMatrix } from '../../linalg/types.ts';
import { dot } from '../../linalg/vector.ts';
import type { HessianOperator } from './losses.ts';
import type { Face } from './penalties.ts';

/** Makes an approximate inverse of a symmetric matrix, such as an incomplete factorisation. */
export type Factorize = (matrix: SparseMatrix) => Operator;

/**
 * The curvature of f + g on a face of g, over its free variables: P (H + W) P + I - P, by the sum
 * rule (Gfrerer 2024, Lemma 3.16).
 */
export function faceCurvature(hessian: LinearMap, face: Face): Operator {
  const { free, diagonal } = face;
  const operator = toOperator(hessian);
  const whole = new Float64Array(hessian.rows);
  const image = new Float64Array(hessian.rows);

  const apply = (v: Float64Array, result: Float64Array): void => {
    const tangent = face.project ? v.slice() : v;
    face.project?.(tangent);
    for (let k = 0; k < free.length; k++) whole[free[k]] = tangent[k];
    operator.apply(whole, image);
    for (let k = 0; k < free.length; k++) {
      result[k] = image[free[k]] + (diagonal?.[k] ?? 0) * tangent[k];
    }
    face.addCoupling?.(tangent, result);
    if (!face.project) return;
    face.project(result);
    for (let k = 0; k < free.length; k++) result[k] += v[k] - tangent[k];
  };
  return { rows: free.length, columns: free.length, apply };
}

/** The diagonal of a Hessian. An operator that hides it gets its mean, from ten random vectors. */
export function diagonalOf(hessian: LinearMap): Float64Array {
  const size = hessian.rows;
  if ('rowStart' in hessian) return sparseDiagonal(hessian);
  if ('data' in hessian) return fromFunction(size, 1, (i) => hessian.data[i * size + i]).data;
  const known = (hessian as HessianOperator).diagonal;
  if (known) return known;

  const random = seededRandom(1);
  let mean = 0;
  for (let sample = 0; sample < 10; sample++) {
    const v = Float64Array.from({ length: size }, random.normal);
    mean += dot(v, applyMap(hessian, v)) / dot(v, v) / 10;
  }
  return new Float64Array(size).fill(mean);
}

export function diagonalPreconditioner(
  hessianDiagonal: Float64Array,
  { free, diagonal }: Face,
): (residual: Float64Array) => Float64Array {
  const entries = free.map(
    (i, k) => Math.abs(hessianDiagonal[i]) + Math.max(0, diagonal?.[k] ?? 0),
  );
  return (residual) => residual.map((entry, k) => entry / (entries[k] || 1));
}

/** Factors the free rows and columns of the Hessian, with the face's diagonal where it adds. */
export function factoredPreconditioner(
  hessian: LinearMap,
  { free, diagonal }: Face,
  factorize: Factorize,
): (residual: Float64Array) => Float64Array {
  const place = new Int32Array(hessian.rows).fill(-1);
  for (let k = 0; k < free.length; k++) place[free[k]] = k;
  const matrix = buildSparse(free.length, free.length, (add) => {
    forEachEntry(toSparse(hessian), (i, j, value) => {
      if (place[i] >= 0 && place[j] >= 0) add(place[i], place[j], value);
    });
    for (let k = 0; k < free.length; k++) add(k, k, Math.max(0, diagonal?.[k] ?? 0));
  });
  const inverse = factorize(matrix);
  return (residual) => applyMap(inverse, residual);
}
