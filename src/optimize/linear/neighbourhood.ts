import { dot } from '../../linalg/vector.ts';
import type { PrimalDual } from './path.ts';

/** The smallest product x_i s_i over their mean: 1 on the central path. */
export function centrality({ x, s }: PrimalDual): number {
  const least = x.reduce((low, value, i) => Math.min(low, value * s[i]), Infinity);
  return (least * x.length) / dot(x, s);
}

/**
 * The longest step t <= 1 up to which every product x_i s_i stays above gamma times their mean, on
 * the curve terms[0] + t terms[1] + t^2 terms[2] + ...
 */
export function stepWithinNeighbourhood(terms: PrimalDual[], gamma: number): number {
  const size = terms[0].x.length;
  const floor = new Array<number>(2 * terms.length - 1).fill(0);
  terms.forEach(({ x }, p) => {
    terms.forEach(({ s }, q) => {
      floor[p + q] += (gamma * dot(x, s)) / size;
    });
  });

  const margin = [...floor];
  let step = 1;
  for (let i = 0; i < size && step > 0; i++) {
    for (let k = 0; k < floor.length; k++) margin[k] = -floor[k];
    for (let p = 0; p < terms.length; p++) {
      for (let q = 0; q < terms.length; q++) margin[p + q] += terms[p].x[i] * terms[q].s[i];
    }
    // The last step left some product on the edge, but for rounding.
    if (margin[0] < 1e-10 * floor[0]) margin[0] = 0;
    if (!staysPositive(margin, step)) step = signChanges(margin, step)[0] ?? step;
  }
  return step;
}

/** A quick sufficient test on [0, end]: the chord's lower end outweighs all negative terms. */
function staysPositive(coefficients: number[], end: number): boolean {
  let atEnd = coefficients[0] + coefficients[1] * end;
  for (let k = 2; k < coefficients.length; k++) atEnd += Math.min(0, coefficients[k]) * end ** k;
  return atEnd > 0;
}

/** Where a polynomial passes between negative and not on [0, end], in increasing order. */
function signChanges(coefficients: number[], end: number): number[] {
  if (coefficients.length < 2) return [];
  const isNegative = (t: number): boolean =>
    coefficients.reduceRight((sum, coefficient) => sum * t + coefficient, 0) < 0;
  const derivative = coefficients.slice(1).map((coefficient, k) => (k + 1) * coefficient);
  const turns = [0, ...signChanges(derivative, end), end];

  const changes: number[] = [];
  for (let piece = 1; piece < turns.length; piece++) {
    let [low, high] = [turns[piece - 1], turns[piece]];
    const first = isNegative(low);
    if (first === isNegative(high)) continue;
    for (let halving = 0; halving < 100 && high - low > 1e-15 * high; halving++) {
      const middle = (low + high) / 2;
      if (isNegative(middle) === first) low = middle;
      else high = middle;
    }
    changes.push(low);
  }
  return changes;
}
