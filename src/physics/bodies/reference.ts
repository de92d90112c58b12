// The speed, direction, length and area that make a body's forces into coefficients.
import { Grid, type Point } from '../../grid/grid.ts';
import type { Body, Field, Problem } from '../problem.ts';
import { Region } from '../region.ts';
import { type Side, sampleTimes, sidesOf } from '../scales.ts';

export interface Reference {
  /** 0 if the case has no stream and sets none. */
  speed: number;
  /** The unit vector of the stream, along which drag acts. */
  direction: number[];
  length: number;
  area: number;
}

type Box = Side['box'];

/** Measured sizes are good to about this many digits. */
const rounded = (value: number): number => Number(value.toPrecision(4));

export function isInBody({ bodies = [] }: Problem, x: number, y: number, z: number): boolean {
  return bodies.some(({ region }) => region.at(x, y, z, 0) < 0);
}

/** The centres of a box's cells, with `count` along each axis that has any extent. */
function lattice(box: Box, count: number): Point[] {
  const [xs, ys, zs = [0]] = box.map(([start, end]) =>
    start === end
      ? [start]
      : Array.from({ length: count }, (_, i) => start + ((end - start) * (i + 0.5)) / count),
  );
  return zs.flatMap((z) => ys.flatMap((y) => xs.map((x): Point => [x, y, z])));
}

function meanVelocity(
  problem: Problem,
  box: Box,
  velocity: (Field | undefined)[],
  time: number,
): number[] {
  const extents = box.filter(([start, end]) => end > start).length;
  const points = lattice(box, [400, 150, 20][extents - 1]).filter(
    (point) => !isInBody(problem, ...point),
  );
  return box.map(
    (_, axis) =>
      points.reduce((sum, point) => sum + (velocity[axis]?.at(...point, time) ?? 0), 0) /
        points.length || 0,
  );
}

/** The fastest mean inflow through a side, or failing that the mean velocity at the start. */
function streamOf(problem: Problem): number[] {
  const inflows = sidesOf(problem).flatMap(({ axis, end, boundary: { type, velocity }, box }) => {
    if (type !== 'velocity') return [];
    const times = velocity.some((part) => part?.usesTime) ? sampleTimes(problem) : [0];
    return times.map((time) => {
      const mean = meanVelocity(problem, box, velocity, time);
      return { mean, inward: (1 - 2 * end) * mean[axis] };
    });
  });
  const [fastest] = inflows.sort((a, b) => b.inward - a.inward);
  if (fastest?.inward > 0) return fastest.mean;
  const domain = problem.axes.map(({ range }) => range);
  const { velocity } = problem.initial;
  const mean = meanVelocity(problem, domain, velocity, 0);
  // Eddies that cancel are no stream.
  const largest = lattice(domain, 7).reduce(
    (most, point) =>
      Math.max(most, ...velocity.map((part) => Math.abs(part?.at(...point, 0) ?? 0))),
    0,
  );
  return Math.hypot(...mean) > 0.1 * largest ? mean : mean.map(() => 0);
}

/** The box around a body, as a grid sees it, and a margin of cells further. */
function extentOn(body: Body, grid: Grid, margin: number): Box {
  const region = new Region(body.region, grid);
  const points = region.crossings(0);
  return grid.axes.map(({ nodes, cells }, axis) => {
    const touches = (end: number): boolean =>
      grid
        .sideNodes(axis, end)
        .some(
          (node) => region.level(grid.pointOf(node).with(axis, nodes[end * cells]) as Point) <= 0,
        );
    const low = touches(0)
      ? nodes[0]
      : points.reduce((least, point) => Math.min(least, point[axis]), nodes[cells]);
    const high = touches(1)
      ? nodes[cells]
      : points.reduce((most, point) => Math.max(most, point[axis]), nodes[0]);
    if (margin === 0) return [low, high];
    const [before, after] = [
      nodes.findLastIndex((x) => x <= low),
      nodes.findIndex((x) => x >= high),
    ];
    return [nodes[Math.max(0, before - margin)], nodes[Math.min(cells, after + margin)]];
  });
}

/** The case's grid finds a body, and a finer one around it measures it. */
function extentOf(problem: Problem, body: Body): Box {
  const most = problem.axes.length === 2 ? 1000 : 100;
  const coarse = problem.axes.map((axis) => ({ ...axis, cells: Math.min(most, axis.cells) }));
  const around = extentOn(body, new Grid(coarse), 2);
  if (around.some(([start, end]) => !(end > start))) return around;
  const cells = problem.axes.length === 2 ? 200 : 40;
  return extentOn(body, new Grid(around.map((range) => ({ range, cells, periodic: false }))), 0);
}

/** The area of a body's shadow along an axis. */
function frontalArea({ region }: Body, box: Box, axis: number): number {
  const [start, end] = box[axis];
  const depths = Array.from({ length: 25 }, (_, i) => start + ((end - start) * (i + 0.5)) / 25);
  const rays = lattice(box.with(axis, [start, start]), 120);
  const hits = rays.filter((ray) =>
    depths.some((depth) => region.at(...(ray.with(axis, depth) as Point), 0) < 0),
  );
  return box.reduce(
    (area, [low, high], other) => (other === axis ? area : area * (high - low)),
    hits.length / rays.length,
  );
}

export function referenceOf(problem: Problem, body: Body): Reference {
  const stream = streamOf(problem);
  const inflow = Math.hypot(...stream);
  const direction = stream.map((part, axis) => (inflow > 0 ? part / inflow : Number(axis === 0)));
  const box = extentOf(problem, body);
  const mirrors = sidesOf(problem).filter(
    ({ axis, end, boundary }) =>
      boundary.type === 'slip' && box[axis][end] === problem.axes[axis].range[end],
  );

  // A body cut by a mirror is half of the whole, and one that spans the domain has no length that way.
  const sizes = box.map(([low, high], axis) => {
    const [start, end] = problem.axes[axis].range;
    if (low === start && high === end) return 0;
    return (high - low) * (mirrors.some((side) => side.axis === axis) ? 2 : 1);
  });
  const length = body.reference?.length ?? rounded(Math.max(...sizes));
  const along = direction.map(Math.abs).indexOf(Math.max(...direction.map(Math.abs)));
  const area =
    body.reference?.area ??
    (box.length === 2 ? length / 2 ** mirrors.length : rounded(frontalArea(body, box, along)));
  return { speed: body.reference?.speed ?? Number(inflow.toPrecision(5)), direction, length, area };
}
