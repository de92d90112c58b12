import { fromFunction, multiplyVector } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { dot, norm } from '../../linalg/vector.ts';

/**
 * The BFGS or DFP update of a Hessian B after a step s that changed the gradient by y, so that
 * B s = y. Without positive curvature along s it is skipped, and B stays positive definite.
 */
export function secantUpdate(
  hessian: Matrix,
  s: Float64Array,
  y: Float64Array,
  formula: 'bfgs' | 'dfp',
): Matrix {
  const image = multiplyVector(hessian, s);
  const [sy, sBs] = [dot(s, y), dot(s, image)];
  if (!(sy > 1e-10 * norm(s) * norm(y) && sBs > 0)) return hessian;
  const v = y.map((entry, i) => entry / sy - image[i] / sBs);
  const extra = formula === 'dfp' ? sBs : 0;
  const change = (i: number, j: number): number =>
    (y[i] * y[j]) / sy - (image[i] * image[j]) / sBs + extra * (v[i] * v[j]);
  return fromFunction(s.length, s.length, (i, j) => hessian.data[i * s.length + j] + change(i, j));
}
