// The test problems of Habibi, Kocvara and Stingl (2023), with our own random numbers.
import { fromFunction, multiplyVector, zeros } from '../../../src/linalg/dense/matrix.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import type { Matrix } from '../../../src/linalg/types.ts';
import { dot } from '../../../src/linalg/vector.ts';

/** Their generator (B): a sum of outer products, two added and then alternately taken and added. */
export function indefiniteForm(size: number, seed: number): Matrix {
  const random = seededRandom(seed);
  const terms = Array.from({ length: size }, () => Array.from({ length: size }, random.normal));
  return fromFunction(size, size, (i, j) =>
    terms.reduce((sum, q, k) => sum + (k > 0 && k % 2 === 0 ? -1 : 1) * q[i] * q[j], 0),
  );
}

/** A complete graph with whole weights from 0 to 12. */
export function weightedGraph(size: number, seed: number): Matrix {
  const random = seededRandom(seed);
  const graph = zeros(size, size);
  for (let i = 0; i < size; i++) {
    for (let j = 0; j < i; j++) {
      graph.data[i * size + j] = Math.floor(13 * random.uniform());
      graph.data[j * size + i] = graph.data[i * size + j];
    }
  }
  return graph;
}

/** The least x'Q x over all x with entries `low` or 1. */
export function bruteForce(form: Matrix, low = -1): number {
  let least = Infinity;
  for (let bits = 0; bits < 2 ** form.rows; bits++) {
    const x = Float64Array.from({ length: form.rows }, (_, i) => ((bits >> i) & 1 ? 1 : low));
    least = Math.min(least, dot(x, multiplyVector(form, x)));
  }
  return least;
}
