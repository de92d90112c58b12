import { SOLO, slabStart, type Team } from '../parallel/team.ts';
import { type AxisSpec, axisNodes } from './axis.ts';
import { nodeLengths, outerProduct } from './quadrature.ts';

export interface Axis {
  /** All `cells + 1` coordinates, whichever worker holds them. */
  nodes: Float64Array;
  /** The length that each of those nodes stands for. */
  lengths: Float64Array;
  cells: number;
  periodic: boolean;
  uniform: boolean;
  /** Distinct nodes: a periodic axis does not count its last. */
  count: number;
  /** The workers that share the axis, and the run of nodes that this one holds. */
  team: Team;
  first: number;
  owned: number;
  /** The step in a field's index from one node to the next. */
  step: number;
}

export type Point = [x: number, y: number, z: number];

/** The nodes that one worker holds. A field has one value for each, with x varying fastest. */
export class Grid {
  readonly axes: Axis[] = [];
  readonly dimensions: number;
  readonly size: number;
  /** The room that a field takes in a vector of several: `size`, padded for SIMD. */
  readonly stride: number;
  /** The volume of the whole domain. */
  readonly volume: number;

  constructor(
    specs: AxisSpec[],
    readonly team: Team = SOLO,
  ) {
    let step = 1;
    for (const [index, spec] of specs.entries()) {
      const axis = buildAxis(spec, index === specs.length - 1 ? team : SOLO, step);
      this.axes.push(axis);
      step *= axis.owned;
    }
    this.dimensions = specs.length;
    this.size = step;
    // The extra cache lines keep the fields of a vector out of one another's cache sets.
    this.stride = 16 * Math.ceil(step / 16) + 48;
    this.volume = specs.reduce((volume, { range }) => volume * (range[1] - range[0]), 1);
  }

  /** The mean length of a cell, along the axis where that is least. */
  get meanCell(): number {
    return Math.min(...this.axes.map(({ nodes, cells }) => (nodes[cells] - nodes[0]) / cells));
  }

  get smallestCell(): number {
    const gaps = this.axes.map((axis) => axis.nodes.map((_, node) => gapAfter(axis, node)));
    return Math.min(...gaps.map((along) => along.reduce((least, gap) => Math.min(least, gap))));
  }

  /** The volume that each node stands for. */
  nodeVolumes(): Float64Array {
    return outerProduct(
      this.axes.map(({ lengths, first, owned }) => lengths.subarray(first, first + owned)),
    );
  }

  /** A node's index along an axis, counted over all workers. */
  indexAlong(axis: number, node: number): number {
    const { first, owned, step } = this.axes[axis];
    return first + (Math.floor(node / step) % owned);
  }

  pointOf(node: number): Point {
    const point: Point = [0, 0, 0];
    for (let axis = 0; axis < this.dimensions; axis++)
      point[axis] = this.axes[axis].nodes[this.indexAlong(axis, node)];
    return point;
  }

  forEachNode(visit: (node: number, x: number, y: number, z: number) => void): void {
    const [xs, ys, zs = [0]] = this.axes.map(({ nodes, first, owned }) =>
      nodes.subarray(first, first + owned),
    );
    let node = 0;
    for (const z of zs) {
      for (const y of ys) {
        for (let i = 0; i < xs.length; i++) visit(node++, xs[i], y, z);
      }
    }
  }

  /** This worker's nodes at the start (0) or the end (1) of an axis. */
  sideNodes(axis: number, end: number): Int32Array {
    const { first, owned, step, cells } = this.axes[axis];
    const layer = end * cells - first;
    if (layer < 0 || layer >= owned) return new Int32Array(0);
    return new Int32Array(this.size / owned).map(
      (_, line) => (line % step) + (Math.floor(line / step) * owned + layer) * step,
    );
  }

  /** One of the fields in a vector. */
  field<Values extends Float64Array | Float32Array>(vector: Values, index: number): Values {
    return vector.subarray(index * this.stride, index * this.stride + this.size) as Values;
  }
}

function buildAxis(spec: AxisSpec, team: Team, step: number): Axis {
  const { cells, periodic } = spec;
  const nodes = axisNodes(spec);
  const count = periodic ? cells : cells + 1;
  const first = slabStart(count, team.rank, team.size);
  const owned = slabStart(count, team.rank + 1, team.size) - first;
  const lengths = nodeLengths(nodes, periodic);
  return {
    nodes,
    lengths,
    cells,
    periodic,
    uniform: !spec.cluster,
    count,
    team,
    first,
    owned,
    step,
  };
}

/** The distance from a node to the next. Any index will do on a periodic axis. */
export function gapAfter({ nodes, cells }: Pick<Axis, 'nodes' | 'cells'>, index: number): number {
  const face = ((index % cells) + cells) % cells;
  return nodes[face + 1] - nodes[face];
}
