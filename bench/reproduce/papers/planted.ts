// Problems with known sparse or low-rank answers, and ways to score what a method finds.
import { fromFunction, multiplyVector, rowOf } from '../../../src/linalg/dense/matrix.ts';
import { applyMap, toTransposable } from '../../../src/linalg/operator.ts';
import { type Random, seededRandom } from '../../../src/linalg/random.ts';
import type { LinearMap, Matrix } from '../../../src/linalg/types.ts';
import { distance, dot, norm, scale } from '../../../src/linalg/vector.ts';

export function range(count: number): number[] {
  return Array.from({ length: count }, (_, index) => index);
}

/** Distinct indices below `size`. */
export function draw(random: Random, size: number, count: number): number[] {
  const chosen = new Set<number>();
  while (chosen.size < count) chosen.add(Math.floor(size * random.uniform()));
  return [...chosen];
}

export function supportOf(x: Float64Array): number[] {
  return range(x.length).filter((i) => x[i] !== 0);
}

export function relativeError(found: Float64Array, truth: Float64Array): number {
  return distance(found, truth) / norm(truth);
}

export function bestOf<Found extends { objective: number }>(
  starts: number,
  solve: (seed: number) => Found,
): Found {
  return range(starts)
    .map((index) => solve(index + 1))
    .reduce((best, next) => (next.objective < best.objective ? next : best));
}

/** The least, over the true rows, of the cosine with the nearest row found. */
export function worstCosine(found: Matrix, truth: Matrix): number {
  const cosine = (a: Float64Array, b: Float64Array): number => dot(a, b) / (norm(a) * norm(b) || 1);
  const nearest = (k: number): number =>
    Math.max(...range(found.rows).map((r) => cosine(rowOf(found, r), rowOf(truth, k))));
  return Math.min(...range(truth.rows).map(nearest));
}

/** Gaussian measurements of a sparse vector, with Gaussian noise. */
export function sparseMeasurements(
  [rows, columns]: [number, number],
  nonzeros: number,
  entry: (random: Random) => number,
  noise: number,
): { matrix: Matrix; values: Float64Array; truth: Float64Array } {
  const random = seededRandom(1);
  const matrix = fromFunction(rows, columns, random.normal);
  const truth = new Float64Array(columns);
  for (const i of draw(random, columns, nonzeros)) truth[i] = entry(random);
  const values = multiplyVector(matrix, truth).map((value) => value + noise * random.normal());
  return { matrix, values, truth };
}

/** Three separate drops with tanh edges on 24 x 24 nodes, one in each row. */
export function dropShapes(): Matrix {
  const centres = [
    [0.25, 0.25],
    [0.75, 0.3],
    [0.5, 0.75],
  ];
  return fromFunction(3, 24 * 24, (k, node) => {
    const radius = Math.hypot(
      (node % 24) / 23 - centres[k][0],
      Math.floor(node / 24) / 23 - centres[k][1],
    );
    return (1 - Math.tanh((radius - 0.15) / 0.02)) / 2;
  });
}

/** The largest eigenvalue of A' A, from below, by the power method. */
export function largestCurvature(map: LinearMap): number {
  const operator = toTransposable(map);
  const v = Float64Array.from(range(map.columns), seededRandom(1).normal);
  for (let power = 0; power < 100; power++) {
    scale(v, 1 / norm(v));
    operator.applyTranspose(applyMap(map, v), v);
  }
  return norm(v);
}
