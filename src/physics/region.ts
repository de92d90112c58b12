// Turns a region's formula, which need not be a distance or even continuous, into a distance.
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
    const found: Point[] = [];
    for (let k = 0, node = 0; k < zs.length; k++) {
      for (let j = 0; j < ys.length; j++) {
        for (let i = 0; i < xs.length; i++, node++) {
          inside[node] = Number(this.levelAt(xs[i], ys[j], zs[k]) < 0);
          for (let axis = 0; axis < 3; axis++) {
            const index = axis === 0 ? i : axis === 1 ? j : k;
            if (index === 0 || inside[node] === inside[node - steps[axis]]) continue;
            const point: Point = [xs[i], ys[j], zs[k]];
            const before = point.with(axis, lines[axis][index - 1]) as Point;
            found.push(
              inside[node] ? bisect(this.level, point, before) : bisect(this.level, before, point),
            );
          }
        }
      }
    }
    return found;
  }

  /** The distance from each node into the region, negative outside, and at most `reach` either way. */
  depths(reach: number): Float64Array {
    const { grid } = this;
    const depths = new Float64Array(grid.size).fill(reach);
    const nearest = new Array<Point | undefined>(grid.size);
    for (const crossing of this.crossings(reach)) this.spread(crossing, reach, depths, nearest);
    grid.forEachNode((node, x, y, z) => {
      const start = nearest[node];
      const distance = start ? this.distanceFrom([x, y, z], start) : reach;
      depths[node] = this.levelAt(x, y, z) < 0 ? distance : -distance;
    });
    return depths;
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
    reach: number,
    distances: Float64Array,
    nearest: (Point | undefined)[],
  ): void {
    const [xs, ys, zs = [{ offset: 0, squared: 0 }]] = this.grid.axes.map(
      ({ nodes, first, owned, step }, axis) => {
        const near: { offset: number; squared: number }[] = [];
        for (let i = 0; i < owned; i++) {
          const apart = nodes[first + i] - point[axis];
          if (Math.abs(apart) < reach) near.push({ offset: i * step, squared: apart ** 2 });
        }
        return near;
      },
    );
    for (const z of zs) {
      for (const y of ys) {
        for (const x of xs) {
          const node = x.offset + y.offset + z.offset;
          const squared = x.squared + y.squared + z.squared;
          if (squared >= distances[node] ** 2) continue;
          distances[node] = Math.sqrt(squared);
          nearest[node] = point;
        }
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
