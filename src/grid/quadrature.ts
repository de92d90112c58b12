import { FEWEST_CELLS } from './axis.ts';
import type { Frame } from './frame.ts';

/** Gregory's weights for the three nodes nearest a wall; the rest weigh 1. */
export const WALL_WEIGHTS = [3 / 8, 7 / 6, 23 / 24] as const;

/**
 * Values on the three faces nearest a wall, from nodes 0 to 4, whose differences are the weights
 * above times the derivative, exactly for cubics.
 */
export const WALL_FACES = [
  [5 / 16, 9 / 8, -9 / 16, 1 / 8, 0],
  [-11 / 144, 13 / 24, 29 / 48, -5 / 72, 0],
  [0, -1 / 12, 7 / 12, 7 / 12, -1 / 12],
] as const;

const INNER_FACE = [1 / 60, -8 / 60, 37 / 60, 37 / 60, -8 / 60, 1 / 60];

/**
 * The length that each node stands for: the fourth-order quadrature in which the solver conserves
 * mass. The lengths add up to the axis exactly, and the repeated node of a periodic axis gets 0.
 * Nodes too few or too uneven for that rule get the trapezoidal one.
 */
export function nodeLengths(nodes: Float64Array, periodic: boolean): Float64Array {
  const cells = nodes.length - 1;
  const period = nodes[cells] - nodes[0];
  const node = (i: number): number => {
    const turns = periodic ? Math.floor(i / cells) : 0;
    return nodes[i - turns * cells] + turns * period;
  };
  const midpoint = (face: number): number => (node(face) + node(face + 1)) / 2;
  const highOrder = (face: number): number => {
    const offset = (weights: readonly number[], first: number, direction: number): number =>
      weights.reduce(
        (sum, weight, k) => sum + weight * (node(first + direction * k) - node(face)),
        0,
      );
    if (!periodic && face < 3) return node(face) + offset(WALL_FACES[face], 0, 1);
    if (!periodic && face >= cells - 3)
      return node(face) + offset(WALL_FACES[cells - 1 - face], cells, -1);
    return node(face) + offset(INNER_FACE, face - 2, 1);
  };
  const between = (position: (face: number) => number): Float64Array =>
    nodes.map((_, i) => {
      if (periodic) return i < cells ? position(i) - position(i - 1) : 0;
      return (i < cells ? position(i) : nodes[cells]) - (i > 0 ? position(i - 1) : nodes[0]);
    });

  if (periodic || cells >= FEWEST_CELLS.bounded) {
    const lengths = between(highOrder);
    if (lengths.every((length, i) => length > 0 || (periodic && i === cells))) return lengths;
  }
  return between(midpoint);
}

/** The products of one factor from each axis, for every node, with x varying fastest. */
export function outerProduct(factors: ArrayLike<number>[]): Float64Array {
  let product = Float64Array.of(1);
  for (const factor of factors) {
    const next = new Float64Array(product.length * factor.length);
    for (let j = 0, at = 0; j < factor.length; j++) {
      for (let i = 0; i < product.length; i++) next[at++] = product[i] * factor[j];
    }
    product = next;
  }
  return product;
}

/** The volume (in 2D, the area) that each node of a frame stands for. */
export function nodeVolumes(grid: Pick<Frame, 'coordinates' | 'periodic'>): Float64Array {
  return outerProduct(
    grid.coordinates.map((nodes, axis) => nodeLengths(nodes, grid.periodic[axis])),
  );
}
