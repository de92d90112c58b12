// The set of unit nonnegative factors and bounded weights (Vervliet et al. 2020, section II).
import { rowOf } from '../../linalg/dense/matrix.ts';
import { projectOntoBox, projectOntoPositiveSphere } from '../proximal.ts';
import type { Proximable } from '../sparse/penalties.ts';
import { splitUnknowns } from './polyadic-model.ts';

export interface PolyadicSet extends Proximable {
  /** The symmetric derivative of the projection at w, equations (8) and (9). It acts in place. */
  derivative(w: Float64Array): (v: Float64Array) => void;
}

export function polyadicSet(shape: number[], rank: number, maxWeight: number): PolyadicSet {
  const lengths = shape.flatMap((size) => new Array<number>(rank).fill(size));

  const prox = (x: Float64Array): Float64Array => {
    const { factors, weights } = splitUnknowns(x, shape, rank);
    for (const factor of factors) {
      for (let r = 0; r < rank; r++) projectOntoPositiveSphere(rowOf(factor, r));
    }
    projectOntoBox(weights, 0, maxWeight);
    return x;
  };

  const derivative = (w: Float64Array): ((v: Float64Array) => void) => {
    const positive = w.map((entry) => Math.max(0, entry));
    return (v: Float64Array): void => {
      let start = 0;
      for (const length of lengths) {
        differentiateOnSphere(positive, v, start, start + length);
        start += length;
      }
      for (let i = start; i < w.length; i++) if (w[i] <= 0 || w[i] >= maxWeight) v[i] = 0;
    };
  };
  return { value: () => 0, prox, derivative };
}

/** v <- (I - z z') v / |w| on the positive entries of w, where z = w / |w|, and 0 on the others. */
function differentiateOnSphere(w: Float64Array, v: Float64Array, start: number, end: number): void {
  let squares = 0;
  let along = 0;
  for (let i = start; i < end; i++) {
    squares += w[i] * w[i];
    along += w[i] * v[i];
  }
  const share = along / squares;
  const length = Math.sqrt(squares);
  for (let i = start; i < end; i++) v[i] = w[i] > 0 ? (v[i] - share * w[i]) / length : 0;
}
