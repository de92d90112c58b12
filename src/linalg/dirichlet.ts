import { buildSparse } from './sparse.ts';
import type { SparseMatrix } from './types.ts';

/** -sum_i d/dx_i (a_i du/dx_i) + q u = f in a region, with u given on its boundary. */
export interface DirichletProblem {
  /** Increasing node coordinates along each axis of a box. */
  coordinates: ArrayLike<number>[];
  /** a_i. Default 1. */
  coefficient?(point: number[], axis: number): number;
  /** q. Default 0. */
  absorption?(point: number[]): number;
  /** f. Default 0. */
  source?(point: number[]): number;
  /** u on the boundary. Default 0. */
  boundary?(point: number[]): number;
  /** Negative where the equation holds. Default the whole box. */
  region?(point: number[]): number;
}

export interface DirichletSystem {
  matrix: SparseMatrix;
  rhs: Float64Array;
  /** The place of each unknown, with the first axis varying fastest. */
  points: number[][];
  /** Bounds the smallest eigenvalue of D^-1 A from below: `lowestMode` for `generalisedSsor`. */
  lowestMode: number;
}

/**
 * The symmetric, second-order difference equations (2.2) and (2.3) of Axelsson (1972). Where the
 * boundary cuts a grid line, the difference reaches only as far as the cut.
 */
export function dirichletSystem(problem: DirichletProblem): DirichletSystem {
  const { coordinates, coefficient, absorption, source, boundary } = problem;
  const nodes = innerNodes(problem);
  const unknownAt = new Map(nodes.map(({ index }, unknown) => [index.join(), unknown]));
  const rhs = new Float64Array(nodes.length);
  const diagonal = new Float64Array(nodes.length);
  const weakest = coordinates.map(() => Number.POSITIVE_INFINITY);

  const matrix = buildSparse(nodes.length, nodes.length, (add) => {
    nodes.forEach(({ index, point }, row) => {
      const widths = coordinates.map((x, axis) => (x[index[axis] + 1] - x[index[axis] - 1]) / 2);
      const volume = widths.reduce((product, width) => product * width);
      const links: { axis: number; column: number; weight: number }[] = [];
      diagonal[row] = volume * (absorption?.(point) ?? 0);
      rhs[row] = volume * (source?.(point) ?? 0);
      for (const axis of coordinates.keys()) {
        for (const next of [index[axis] - 1, index[axis] + 1]) {
          const column = unknownAt.get(index.with(axis, next).join());
          const neighbour = coordinates[axis][next];
          const end = column === undefined ? cut(problem, point, axis, neighbour) : neighbour;
          const strength = coefficient?.(point.with(axis, (point[axis] + end) / 2), axis) ?? 1;
          const weight = (strength * volume) / (widths[axis] * Math.abs(end - point[axis]));
          diagonal[row] += weight;
          if (column === undefined) rhs[row] += weight * (boundary?.(point.with(axis, end)) ?? 0);
          else links.push({ axis, column, weight });
        }
      }
      add(row, row, diagonal[row]);
      for (const { axis, column, weight } of links) {
        add(row, column, -weight);
        if (column > row) continue;
        weakest[axis] = Math.min(
          weakest[axis],
          weight / Math.sqrt(diagonal[row] * diagonal[column]),
        );
      }
    });
  });

  // The estimate (4.1): the lowest mode of the enclosing box, with the weakest link of each axis.
  const lowestMode = coordinates.reduce((sum, x, axis) => {
    const link = Number.isFinite(weakest[axis]) ? weakest[axis] : 0;
    return sum + 4 * link * Math.sin(Math.PI / (2 * (x.length - 1))) ** 2;
  }, 0);
  return { matrix, rhs, points: nodes.map(({ point }) => point), lowestMode: lowestMode || 1 };
}

function innerNodes({
  coordinates,
  region,
}: DirichletProblem): { index: number[]; point: number[] }[] {
  let indices: number[][] = [[]];
  for (const x of coordinates) {
    const inner = Array.from({ length: Math.max(x.length - 2, 0) }, (_, i) => i + 1);
    indices = inner.flatMap((i) => indices.map((index) => [...index, i]));
  }
  return indices
    .map((index) => ({ index, point: index.map((i, axis) => coordinates[axis][i]) }))
    .filter(({ point }) => !region || region(point) < 0);
}

/** The coordinate at which the line from a node to its neighbour leaves the region. */
function cut(
  { region }: DirichletProblem,
  point: number[],
  axis: number,
  neighbour: number,
): number {
  let [inside, outside] = [point[axis], neighbour];
  for (let halving = 0; region && halving < 40; halving++) {
    const middle = (inside + outside) / 2;
    if (region(point.with(axis, middle)) < 0) inside = middle;
    else outside = middle;
  }
  return outside;
}
