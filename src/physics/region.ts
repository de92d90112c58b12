// Turns a region's formula, which need not be a distance or even continuous, into a distance.
import { bisectLeft, bisectRight } from 'd3-array';
import type { Grid, Point } from '../grid/grid.ts';
import { finiteValue } from './fields.ts';
import type { Field } from './problem.ts';

type Level = (point: Point) => number;

const between = (a: Point, b: Point, part: number): Point => [
  a[0] + part * (b[0] - a[0]),
  a[1] + part * (b[1] - a[1]),
  a[2] + part * (b[2] - a[2]),
];

const shifted = (point: Point, direction: Point, length: number): Point => [
  point[0] + length * direction[0],
  point[1] + length * direction[1],
  point[2] + length * direction[2],
];

const ORIGIN: Point = [0, 0, 0];
const AXES: Point[] = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const separation = (a: Point, b: Point): number =>
  Math.sqrt((a[0] - b[0]) ** 2 + (a[1] - b[1]) ** 2 + (a[2] - b[2]) ** 2);

/** The point between an inner and an outer one where the sign changes. */
export function bisect(level: Level, inner: Point, outer: Point): Point {
  let [low, high] = [0, 1];
  for (let halving = 0; halving < 44; halving++) {
    const middle = (low + high) / 2;
    if (level(between(inner, outer, middle)) < 0) low = middle;
    else high = middle;
  }
  return between(inner, outer, (low + high) / 2);
}

/** The nodes that differ from the one before, along an axis of `count` nodes. */
function changesAlong(values: Uint8Array, step: number, count: number): number[] {
  const nodes: number[] = [];
  for (let node = step; node < values.length; node++)
    if (values[node] !== values[node - step] && node % (step * count) >= step) nodes.push(node);
  return nodes;
}

function nodesWithin(distances: Float64Array, reach: number): number[] {
  const nodes: number[] = [];
  for (let node = 0; node < distances.length; node++) if (distances[node] < reach) nodes.push(node);
  return nodes;
}

/** The run of coordinates within reach of x: its start, and their squared distances. */
function runNear(
  nodes: Float64Array,
  x: number,
  reach: number,
): { start: number; squares: Float64Array } {
  const start = bisectRight(nodes, x - reach);
  const squares = nodes.slice(start, Math.max(start, bisectLeft(nodes, x + reach)));
  for (let i = 0; i < squares.length; i++) squares[i] = (squares[i] - x) ** 2;
  return { start, squares };
}

function offerToRow(
  distances: Float64Array,
  nearest: Int32Array,
  start: number,
  squares: Float64Array,
  across: number,
  index: number,
): void {
  for (let i = 0, node = start; i < squares.length; i++, node++) {
    if (squares[i] + across >= distances[node] ** 2) continue;
    distances[node] = Math.sqrt(squares[i] + across);
    nearest[node] = index;
  }
}

/** A region's formula on a grid, continued around periodic axes, with the surface where it is zero. */
export class Region {
  private readonly cell: number;

  constructor(
    private readonly formula: Field,
    private readonly grid: Grid,
  ) {
    this.cell = grid.smallestCell;
  }

  /** Negative inside. A point on a side is moved a hair inwards, in case the surface lies along it. */
  readonly level: Level = (point) => this.levelAt(point[0], point[1], point[2]);

  /** Where the surface crosses the grid's lines, within `reach` of this worker's nodes. */
  crossings(reach: number): Point[] {
    const lines = [0, 1, 2].map((axis) => this.coordinatesNear(axis, reach));
    const [xs, ys, zs] = lines;
    const steps = [1, xs.length, xs.length * ys.length];
    const inside = new Uint8Array(steps[2] * zs.length);
    for (let row = 0; row < ys.length * zs.length; row++)
      this.markInside(
        inside,
        row * xs.length,
        xs,
        ys[row % ys.length],
        zs[Math.floor(row / ys.length)],
      );
    const pointOf = (node: number): Point =>
      lines.map((line, axis) => line[Math.floor(node / steps[axis]) % line.length]) as Point;
    return steps.flatMap((step, axis) =>
      changesAlong(inside, step, lines[axis].length).map((node) => {
        const [inner, outer] = inside[node] ? [node, node - step] : [node - step, node];
        return bisect(this.level, pointOf(inner), pointOf(outer));
      }),
    );
  }

  /**
   * The distance from each node into the region, negative outside, and at most `reach` either way.
   * Beyond `exact` it is that to the nearest crossing, which is a small part of a cell longer.
   */
  depths(reach: number, exact: number): Float64Array {
    const { grid } = this;
    const depths = new Float64Array(grid.size).fill(reach);
    const nearest = new Int32Array(grid.size);
    const crossings = this.crossings(reach);
    for (const [index, point] of crossings.entries())
      this.spread(point, index, reach, depths, nearest);
    for (const node of nodesWithin(depths, exact))
      depths[node] = this.distanceFrom(grid.pointOf(node), crossings[nearest[node]]);
    grid.forEachNode((node, x, y, z) => {
      if (!(this.levelAt(x, y, z) < 0)) depths[node] = -depths[node];
    });
    return depths;
  }

  private markInside(inside: Uint8Array, start: number, xs: number[], y: number, z: number): void {
    for (let i = 0; i < xs.length; i++) inside[start + i] = this.levelAt(xs[i], y, z) < 0 ? 1 : 0;
  }

  private levelAt(x: number, y: number, z: number): number {
    const { dimensions } = this.grid;
    const depth = dimensions > 2 ? this.within(2, z) : 0;
    return finiteValue(this.formula, this.within(0, x), this.within(1, y), depth, 0, dimensions);
  }

  private within(axis: number, x: number): number {
    const { nodes, cells, periodic } = this.grid.axes[axis];
    const start = nodes[0];
    const end = nodes[cells];
    if (periodic) return x - (end - start) * Math.floor((x - start) / (end - start));
    return Math.min(Math.max(x, start + 1e-9 * this.cell), end - 1e-9 * this.cell);
  }

  private coordinatesNear(index: number, reach: number): number[] {
    const axis = this.grid.axes[index];
    if (!axis) return [0];
    const { nodes, cells, periodic, first, owned, count } = axis;
    const period = nodes[cells] - nodes[0];
    const turns = periodic ? [-1, 0, 1] : [0];
    const all = turns.flatMap((turn) =>
      Array.from(nodes.subarray(0, count), (x) => x + turn * period),
    );
    const [low, high] = [nodes[first] - reach, nodes[first + owned - 1] + reach];
    return all.filter((x, i) => (all[i + 1] ?? x) >= low && (all[i - 1] ?? x) <= high);
  }

  /** Offers a point of the surface to the nodes within reach as their nearest. */
  private spread(
    point: Point,
    index: number,
    reach: number,
    distances: Float64Array,
    nearest: Int32Array,
  ): void {
    const [xs, ys, zs = { start: 0, step: 0, squares: Float64Array.of(0) }] = this.grid.axes.map(
      ({ nodes, first, owned, step }, axis) => ({
        step,
        ...runNear(nodes.subarray(first, first + owned), point[axis], reach),
      }),
    );
    for (let k = 0; k < zs.squares.length; k++) {
      for (let j = 0; j < ys.squares.length; j++) {
        const start = xs.start + (ys.start + j) * ys.step + (zs.start + k) * zs.step;
        offerToRow(distances, nearest, start, xs.squares, ys.squares[j] + zs.squares[k], index);
      }
    }
  }

  /** Slides a point along the surface for as long as that brings it nearer to `target`. */
  private distanceFrom(target: Point, start: Point): number {
    let foot = start;
    let distance = separation(target, start);
    let normal = this.normalAt(foot);
    for (let attempt = 0, stride = 1; normal && attempt < 16 && stride > 0.05; attempt++) {
      const { direction } = normal;
      let height = 0;
      for (let axis = 0; axis < 3; axis++) height += direction[axis] * (target[axis] - foot[axis]);
      const beneath = shifted(target, direction, -height);
      if (separation(beneath, foot) < 1e-4 * this.cell) break;
      const moved = this.ontoSurface(between(foot, beneath, stride), normal);
      if (!moved || separation(target, moved) >= distance) {
        stride /= 2;
        continue;
      }
      foot = moved;
      distance = separation(target, moved);
      normal = this.normalAt(foot);
    }
    return distance;
  }

  /** The direction in which the formula rises, and how fast. */
  private normalAt(point: Point): { direction: Point; slope: number } | undefined {
    const shift = 1e-5 * this.cell;
    const rise: Point = [0, 0, 0];
    for (let axis = 0; axis < this.grid.dimensions; axis++)
      rise[axis] =
        this.level(shifted(point, AXES[axis], shift)) -
        this.level(shifted(point, AXES[axis], -shift));
    const size = separation(rise, ORIGIN);
    return size > 0
      ? { direction: shifted(ORIGIN, rise, 1 / size), slope: size / (2 * shift) }
      : undefined;
  }

  /** The secant method along a direction. It gives up where the formula jumps. */
  private ontoSurface(
    start: Point,
    { direction, slope }: { direction: Point; slope: number },
  ): Point | undefined {
    let offset = 0;
    let value = this.level(start);
    for (let iteration = 0, rate = slope; iteration < 8; iteration++) {
      const move = -value / rate;
      if (!Number.isFinite(move)) return undefined;
      offset += move;
      const point = shifted(start, direction, offset);
      if (Math.abs(move) < 1e-10 * this.cell) return point;
      const next = this.level(point);
      rate = (next - value) / move;
      value = next;
    }
    return undefined;
  }
}
