import { InputError } from '../errors.ts';
import { type Frame, VELOCITY_NAMES } from '../grid/frame.ts';
import { type Stencil, stencil } from '../grid/interpolation.ts';

export type Grid = Pick<Frame, 'coordinates' | 'periodic'>;

/**
 * One array for each axis, holding at each node the value on the edge to the next node along that
 * axis. It is NaN where there is no such edge or no data.
 */
export type EdgeField = Float64Array[];

export function nodeCount({ coordinates }: Grid): number {
  return coordinates.reduce((count, nodes) => count * nodes.length, 1);
}

export function strideOf({ coordinates }: Grid, axis: number): number {
  return coordinates.slice(0, axis).reduce((count, nodes) => count * nodes.length, 1);
}

/** Visits each grid line along an axis, giving its first node. */
export function forEachLine(grid: Grid, axis: number, visit: (first: number) => void): void {
  const stride = strideOf(grid, axis);
  const span = stride * grid.coordinates[axis].length;
  for (let block = 0, count = nodeCount(grid); block < count; block += span) {
    for (let first = block; first < block + stride; first++) visit(first);
  }
}

/** Copies of the velocity components, NaN at every node that lacks one or, if asked, is solid. */
export function maskedVelocity(frame: Frame, options: { withoutSolid: boolean }): Float64Array[] {
  const velocity = frame.coordinates.map((_, axis) => {
    const component = frame.fields[VELOCITY_NAMES[axis]];
    if (component?.length === nodeCount(frame)) return component;
    throw new InputError(
      `The frame has no velocity component ${VELOCITY_NAMES[axis]} on its ${nodeCount(frame)} nodes.`,
      'Give one for each axis.',
    );
  });
  const solid = options.withoutSolid ? frame.fields.solid : undefined;
  const isMissing = (node: number): boolean =>
    (solid !== undefined && solid[node] > 0.5) ||
    velocity.some((values) => !Number.isFinite(values[node]));
  return velocity.map((values) =>
    values.map((value, node) => (isMissing(node) ? Number.NaN : value)),
  );
}

/**
 * The slope along an axis at each node, from up to seven nodes on the same side of any gap. Wide
 * one-sided stencils amplify noise, so towards an end they narrow to `fewest` nodes.
 */
export function slopesAlong(
  grid: Grid,
  axis: number,
  values: Float64Array,
  fewest: number,
): Float64Array {
  return mapRuns(grid, axis, values, (nodes, periodic) =>
    Array.from(nodes, (x, i) => {
      const reach = periodic ? 3 : Math.min(3, i, nodes.length - 1 - i);
      return stencil(nodes, periodic, x, {
        points: Math.max(2 * reach + 1, fewest),
        derivative: true,
      });
    }),
  );
}

/** The integral over each edge along an axis, from up to six nodes on the same side of any gap. */
export function integralsAlong(grid: Grid, axis: number, values: Float64Array): Float64Array {
  return mapRuns(grid, axis, values, (nodes, periodic) =>
    Array.from(nodes.subarray(1), (end, i) => {
      // Gauss's three-point rule integrates the interpolant exactly.
      const [middle, half] = [(nodes[i] + end) / 2, (end - nodes[i]) / 2];
      const [left, centre, right] = [-1, 0, 1].map((side) =>
        stencil(nodes, periodic, middle + side * half * Math.sqrt(0.6)),
      );
      const weights = centre.weights.map(
        (weight, k) => (half * (8 * weight + 5 * (left.weights[k] + right.weights[k]))) / 9,
      );
      return { indices: centre.indices, weights };
    }),
  );
}

type RunRule = (nodes: Float64Array, periodic: boolean) => Stencil[];

/** Applies a rule to each run of two or more finite values along each line. The rest is NaN. */
function mapRuns(grid: Grid, axis: number, values: Float64Array, rule: RunRule): Float64Array {
  const nodes = grid.coordinates[axis];
  const stride = strideOf(grid, axis);
  const result = new Float64Array(values.length).fill(Number.NaN);
  const known = new Map<number, Stencil[]>();
  const applyTo = (first: number, from: number, to: number): void => {
    const key = from * (nodes.length + 1) + to;
    const whole = to - from === nodes.length;
    const stencils = known.get(key) ?? rule(nodes.subarray(from, to), whole && grid.periodic[axis]);
    known.set(key, stencils);
    const start = first + from * stride;
    stencils.forEach(({ indices, weights }, i) => {
      let sum = 0;
      for (let k = 0; k < indices.length; k++)
        sum += weights[k] * values[start + indices[k] * stride];
      result[start + i * stride] = sum;
    });
  };

  forEachLine(grid, axis, (first) => {
    for (let from = 0, to = 0; to <= nodes.length; to++) {
      if (to < nodes.length && Number.isFinite(values[first + to * stride])) continue;
      if (to - from > 1) applyTo(first, from, to);
      from = to + 1;
    }
  });
  return result;
}
