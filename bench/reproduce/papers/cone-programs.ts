// The test problems of Alizadeh and Xia (2004).
import {
  fromFunction,
  multiplyTransposeVector,
  multiplyVector,
  zeros,
} from '../../../src/linalg/dense/matrix.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { dot, norm } from '../../../src/linalg/vector.ts';
import type { ConeProgram } from '../../../src/optimize/conic/program.ts';

/** Xue and Ye's first example. Vertices 0 to 7 are free, and 8 to 17 are these. */
const TERMINALS = [
  [2.309469, 9.208211],
  [0.577367, 6.480938],
  [0.808314, 3.519062],
  [1.685912, 1.231672],
  [4.110855, 0.821114],
  [7.598152, 0.615836],
  [8.568129, 3.079179],
  [4.757506, 3.753666],
  [3.926097, 7.008798],
  [7.43649, 7.683284],
];
const FREE = 8;
const EDGES = [
  ...[6, 0, 1, 2, 3, 4, 4, 5, 7, 7].map((vertex, terminal) => [FREE + terminal, vertex]),
  ...[4, 5, 3, 2, 1, 0, 6].map((vertex, k) => [vertex, [5, 3, 2, 1, 0, 6, 7][k]]),
];

/** The dual unknowns are the length of each edge, then the coordinates of the free vertices. */
export function steinerProgram(): ConeProgram {
  const matrix = zeros(EDGES.length + 2 * FREE, 3 * EDGES.length);
  const cost = new Float64Array(matrix.columns);
  EDGES.forEach(([from, to], edge) => {
    matrix.data[edge * matrix.columns + 3 * edge] = -1;
    for (const axis of [0, 1]) {
      const column = 3 * edge + 1 + axis;
      const place = (vertex: number): number =>
        (EDGES.length + 2 * vertex + axis) * matrix.columns + column;
      matrix.data[place(to)] = 1;
      if (from < FREE) matrix.data[place(from)] = -1;
      else cost[column] = TERMINALS[from - FREE][axis];
    }
  });
  const values = Array.from({ length: matrix.rows }, (_, i) => (i < EDGES.length ? -1 : 0));
  return { cost, matrix, values, cones: EDGES.map(() => 3) };
}

export function networkLength(y: Float64Array): number {
  const at = (vertex: number, axis: number): number =>
    vertex < FREE ? y[EDGES.length + 2 * vertex + axis] : TERMINALS[vertex - FREE][axis];
  return EDGES.reduce(
    (sum, [a, b]) => sum + Math.hypot(at(a, 0) - at(b, 0), at(a, 1) - at(b, 1)),
    0,
  );
}

/**
 * A program with a known optimum. `kinds` has a letter for each block of x: on the `b`oundary of
 * its cone, in the `i`nterior, or zer`o`.
 */
export function plantedConeProgram(
  seed: number,
  cones: number[],
  kinds: string,
  constraints: number,
): ConeProgram & { optimum: number } {
  const random = seededRandom(seed);
  const vector = (length: number): Float64Array =>
    Float64Array.from({ length }, () => random.uniform() - 0.5);
  const blocks = cones.map((size, k) => {
    const tail = vector(size - 1);
    const inside = [norm(tail) + random.uniform() / 2, ...tail];
    const nothing = inside.map(() => 0);
    const ratio = 0.5 + random.uniform();
    if (kinds[k] === 'i') return { x: inside, z: nothing };
    if (kinds[k] === 'o') return { x: nothing, z: inside };
    return { x: [norm(tail), ...tail], z: [ratio * norm(tail), ...tail.map((v) => -ratio * v)] };
  });
  const x = Float64Array.from(blocks.flatMap((block) => block.x));
  const z = blocks.flatMap((block) => block.z);
  const matrix = fromFunction(constraints, x.length, () => random.uniform() - 0.5);
  const cost = multiplyTransposeVector(matrix, vector(constraints)).map((v, j) => v + z[j]);
  return { cost, matrix, values: multiplyVector(matrix, x), cones, optimum: dot(cost, x) };
}
