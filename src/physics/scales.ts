// The sizes of things in a problem, judged from its data alone. They set the upwind dissipation and
// the meaning of a tolerance, and since they change with the units, nothing else does.
import type { AxisSpec } from '../grid/axis.ts';
import { Grid } from '../grid/grid.ts';
import type { Body, Boundary, Field, Problem } from './problem.ts';
import { Region } from './region.ts';

export interface Span {
  low: number;
  high: number;
}

export interface Scales {
  length: number;
  speed: number;
  /** The largest speed that the boundaries or the initial state prescribe. */
  givenSpeed: number;
  /** The largest acceleration that forces, buoyancy or a pressure difference could give. */
  acceleration: number;
  /** The values that each scalar is given. */
  scalarSpans: Span[];
  /** How much each scalar is expected to vary. */
  scalars: number[];
}

/** Parts of a run at which to sample. They are irregular, so as not to strike a wave's zeros. */
const INSTANTS = [0, 0.0131, 0.0717, 0.1709, 0.3271, 0.5413, 0.7879, 1];

export function sampleTimes(problem: Problem): number[] {
  const end = problem.time?.end;
  return end === undefined ? [0] : INSTANTS.map((part) => part * end);
}

export interface Side {
  axis: number;
  /** 0 at the start of the axis, and 1 at its end. */
  end: number;
  boundary: Boundary;
  /** The domain flattened onto this side. */
  box: AxisSpec['range'][];
}

export function sidesOf(problem: Problem): Side[] {
  return problem.boundaries.flatMap((pair, axis) =>
    (pair ?? []).map((boundary, end) => ({
      axis,
      end,
      boundary,
      box: problem.axes.map(({ range }, other): AxisSpec['range'] =>
        other === axis ? [range[end], range[end]] : range,
      ),
    })),
  );
}

export function isOpen({ type }: Boundary): boolean {
  return type === 'outflow' || type === 'pressure';
}

/** The range of a function over a lattice in a box, which does not depend on the grid. */
function spanOf(
  box: Side['box'],
  times: number[],
  value: (x: number, y: number, z: number, t: number) => number,
): Span {
  const intervals = box.length === 2 ? 28 : 12;
  const [xs, ys, zs = [0]] = box.map(([start, end]) =>
    start === end
      ? [start]
      : Array.from({ length: intervals + 1 }, (_, i) => start + ((end - start) * i) / intervals),
  );
  const span = { low: Infinity, high: -Infinity };
  for (const t of times) {
    for (const z of zs) {
      for (const y of ys) {
        for (const x of xs) {
          const sample = value(x, y, z, t);
          if (!Number.isFinite(sample)) continue;
          span.low = Math.min(span.low, sample);
          span.high = Math.max(span.high, sample);
        }
      }
    }
  }
  return span;
}

function union(spans: Span[]): Span {
  const low = Math.min(...spans.map((span) => span.low));
  const high = Math.max(...spans.map((span) => span.high));
  return low <= high ? { low, high } : { low: 0, high: 0 };
}

function largestMagnitude(
  box: Side['box'],
  times: number[],
  vector: (Field | undefined)[],
  speed = 0,
): number {
  const fields = vector.filter((field) => field !== undefined);
  if (fields.every((field) => field.constant !== undefined)) {
    return Math.hypot(...fields.map((field) => field.constant ?? 0));
  }
  const instants = fields.some((field) => field.usesTime) ? times : [0];
  const squared = (x: number, y: number, z: number, t: number): number =>
    fields.reduce((sum, field) => sum + field.at(x, y, z, t, speed, speed, speed) ** 2, 0);
  return Math.sqrt(Math.max(0, spanOf(box, instants, squared).high));
}

/** The narrowest gap between walls, or failing that the shortest side. */
function lengthOf(problem: Problem): number {
  const extents = problem.axes.map(({ range }) => range[1] - range[0]);
  const walled = extents.filter((_, axis) =>
    problem.boundaries[axis]?.some(({ type }) => type === 'wall'),
  );
  return Math.min(...(walled.length > 0 ? walled : extents));
}

/** The spread of the open sides' pressures, less their hydrostatic part, as an acceleration. */
function pressureDrive(problem: Problem, times: number[]): number {
  const open = sidesOf(problem).filter(({ boundary }) => isOpen(boundary));
  if (open.length === 0) return 0;
  const [gx, gy, gz = 0] = problem.gravity;
  const spans = open.map(({ boundary: { pressure }, box }) =>
    pressure
      ? spanOf(
          box,
          times,
          (x, y, z, t) =>
            pressure.at(x, y, z, t) / problem.fluid.density - gx * x - gy * y - gz * z,
        )
      : { low: 0, high: 0 },
  );
  const { low, high } = union(spans);
  const { range } = problem.axes[open[0].axis];
  return (high - low) / (range[1] - range[0]);
}

/** The acceleration that a second fluid's weight and surface tension could give. */
function interfaceDrive({ fluid, phase, gravity }: Problem, length: number): number {
  if (!phase) return 0;
  const heavier = Math.max(fluid.density, phase.density);
  const weight = Math.hypot(...gravity) * Math.abs(fluid.density - phase.density);
  return (weight + (4 * phase.surfaceTension) / length ** 2) / heavier;
}

/** Up to 100 points of a body's surface, each as a box with no extent, if it prescribes anything. */
function surfaceSamples(problem: Problem, body: Body): Side['box'][] {
  if (!body.velocity.some(Boolean) && Object.keys(body.scalars).length === 0) return [];
  const points = new Region(body.region, new Grid(problem.axes)).crossings(0);
  const stride = Math.ceil(points.length / 100);
  return points
    .filter((_, k) => k % stride === 0)
    .map((point) => problem.axes.map((_, axis) => [point[axis], point[axis]]));
}

export function estimateScales(problem: Problem): Scales {
  const times = sampleTimes(problem);
  const sides = sidesOf(problem);
  const domain = problem.axes.map(({ range }) => range);
  const length = lengthOf(problem);
  const surfaces = (problem.bodies ?? []).map((body) => ({
    body,
    boxes: surfaceSamples(problem, body),
  }));
  const viscosity = problem.fluid.viscosity / problem.fluid.density;
  const duration = problem.time?.end ?? Infinity;
  const givenSpeed = Math.max(
    largestMagnitude(domain, [0], problem.initial.velocity),
    ...sides.map(({ box, boundary }) => largestMagnitude(box, times, boundary.velocity)),
    ...surfaces.flatMap(({ body, boxes }) =>
      boxes.map((box) => largestMagnitude(box, times, body.velocity)),
    ),
  );

  const scalarSpans = problem.scalars.map(({ name, initial }) => {
    const spans = sides.flatMap(({ box, boundary }) => {
      const field = boundary.scalars[name];
      return field ? [spanOf(box, field.usesTime ? times : [0], field.at)] : [];
    });
    for (const { body, boxes } of surfaces) {
      if (Object.hasOwn(body.scalars, name))
        spans.push(...boxes.map((box) => spanOf(box, times, body.scalars[name].at)));
    }
    if (initial) spans.push(spanOf(domain, [0], initial.at));
    else if (problem.time) spans.push({ low: 0, high: 0 });
    return union(spans);
  });
  const scalars = problem.scalars.map(({ source, diffusivity }, index) => {
    const { low, high } = scalarSpans[index];
    const stay = Math.min(duration, length / givenSpeed, length ** 2 / (8 * diffusivity));
    const produced = largestMagnitude(domain, times, [source], givenSpeed);
    return Math.max(high - low, produced > 0 ? produced * stay : 0);
  });

  const falling = problem.gravity.map((g, axis) => (problem.axes[axis].periodic ? g : 0));
  const acceleration =
    largestMagnitude(domain, times, problem.force, givenSpeed) +
    Math.hypot(...falling) +
    pressureDrive(problem, times) +
    interfaceDrive(problem, length) +
    problem.scalars.reduce(
      (sum, { buoyancy = [] }, index) => sum + Math.hypot(...buoyancy) * scalars[index],
      0,
    );
  const driven =
    acceleration > 0
      ? Math.min(
          Math.sqrt(acceleration * length) / 2,
          (acceleration * length ** 2) / (8 * viscosity),
          acceleration * duration,
        )
      : 0;

  return {
    length,
    // With nothing to move the fluid, any speed in the right units will do.
    speed: Math.max(givenSpeed, driven) || Math.max(viscosity / length, length / duration),
    givenSpeed,
    acceleration,
    scalarSpans,
    scalars: scalars.map((spread, index) => spread || Math.abs(scalarSpans[index].high) || 1),
  };
}
