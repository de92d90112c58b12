import { lu } from '../../linalg/dense/lu.ts';
import { fromFunction } from '../../linalg/dense/matrix.ts';
import { addScaled, dot } from '../../linalg/vector.ts';

/**
 * The direction that lowers the least improving objective fastest: minus the shortest vector in
 * the convex hull of the gradients. It vanishes just at Pareto-critical points.
 */
export function commonDescent(gradients: Float64Array[]): {
  direction: Float64Array;
  weights: number[];
} {
  const weights = gradients.length === 2 ? segmentWeights(gradients) : hullWeights(gradients);
  const direction = new Float64Array(gradients[0].length);
  for (const [j, gradient] of gradients.entries()) addScaled(direction, -weights[j], gradient);
  return { direction, weights };
}

function segmentWeights([first, second]: Float64Array[]): number[] {
  let along = 0;
  let squares = 0;
  for (let i = 0; i < first.length; i++) {
    along += second[i] * (second[i] - first[i]);
    squares += (second[i] - first[i]) ** 2;
  }
  const share = squares === 0 ? 0.5 : Math.min(1, Math.max(0, along / squares));
  return [share, 1 - share];
}

/** Wolfe's (1976) nearest-point method, on the inner products of the points. */
function hullWeights(points: Float64Array[]): number[] {
  const products = points.map((a) => points.map((b) => dot(a, b)));
  const squares = products.map((row, j) => row[j]);
  const shortest = Math.max(0, squares.indexOf(Math.min(...squares)));
  let weights: number[] = points.map((_, j) => (j === shortest ? 1 : 0));

  for (let round = 0; round < 20 * points.length; round++) {
    const heights = products.map((row) => row.reduce((sum, p, j) => sum + p * weights[j], 0));
    const squaredLength = heights.reduce((sum, height, j) => sum + height * weights[j], 0);
    const entering = heights.indexOf(Math.min(...heights));
    if (!(heights[entering] < squaredLength * (1 - 1e-12)) || weights[entering] > 0) break;
    const corners = [...weights.keys()].filter((j) => weights[j] > 0 || j === entering);
    weights = nearestOnFace(products, weights, corners);
  }
  return weights;
}

/** Moves toward the nearest point of the corners' affine hull, dropping those that reach 0. */
function nearestOnFace(products: number[][], from: number[], corners: number[]): number[] {
  const target = affineWeights(products, corners);
  if (!target) return from;
  const reach = (j: number): number => (target[j] < 0 ? from[j] / (from[j] - target[j]) : 1);
  const leaving = corners.reduce((best, j) => (reach(j) < reach(best) ? j : best));
  const step = reach(leaving);
  if (step === 1) return target.map((weight) => Math.max(0, weight));
  const moved = from.map((weight, j) => (j === leaving ? 0 : weight + step * (target[j] - weight)));
  const remaining = corners.filter((j) => j !== leaving);
  return nearestOnFace(products, moved, remaining);
}

/** Minimises w' G w over the corners' weights, subject only to their sum being 1. */
function affineWeights(products: number[][], corners: number[]): number[] | undefined {
  const count = corners.length;
  const bordered = fromFunction(count + 1, count + 1, (i, j) => {
    if (i < count && j < count) return products[corners[i]][corners[j]];
    return i === j ? 0 : 1;
  });
  const solution = lu(bordered)?.solve(new Float64Array(count + 1).fill(1, count));
  return solution && products.map((_, j) => solution[corners.indexOf(j)] ?? 0);
}
