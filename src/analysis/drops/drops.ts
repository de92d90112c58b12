import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { nodeVolumes } from '../../grid/quadrature.ts';
import { fromRows } from '../../linalg/dense/matrix.ts';
import { smallestEnclosingBall } from '../../optimize/conic/enclosing-ball.ts';
import { type Grid, strideOf } from '../edges.ts';
import { periodOf, separation, wrapped } from '../periodic.ts';
import { type Labels, labelDrops, neighboursIn } from './labels.ts';

export interface Drop {
  /** The integral of the fraction over the drop and its side of the interface's tail. */
  volume: number;
  /** The radius of a circle or sphere of that volume. */
  equivalentRadius: number;
  centroid: number[];
  /** The smallest circle or sphere around it. NaN if it is endless or fills the domain. */
  centre: number[];
  radius: number;
  /** Taylor's (L - B) / (L + B), of the farthest and the nearest of its surface from its middle. */
  deformation: number;
  touchesBoundary: boolean;
  /** Whether it joins up with itself around a periodic axis, as a layer or a jet does. */
  endless: boolean;
}

export interface DropOptions {
  /** The field that holds the fraction, from 0 to 1. Default `phase`. */
  field?: string;
  /** Measures the drops of the other fluid. */
  invert?: boolean;
}

/** What is gathered of a drop, in coordinates that run on across periodic sides. */
interface Body {
  volume: number;
  moments: number[];
  /** Where grid lines cross the contour of one half. */
  surface: number[][];
  /** Its nodes on the domain's boundary. */
  wetted: number[][];
}

/** The connected bodies of fluid in a 2D or 3D frame, largest first. */
export function measureDrops(frame: Frame, options: DropOptions = {}): Drop[] {
  const fraction = fractionOf(frame, options);
  const volumes = nodeVolumes(frame);
  const labels = labelDrops(frame, fraction, volumes);
  return gatherBodies(frame, fraction, volumes, labels)
    .map((body, drop) => measure(frame, body, labels.endless[drop]))
    .sort((a, b) => b.volume - a.volume);
}

/** Bodies hold no fluid. */
export function fractionOf(
  { fields }: Frame,
  { field = 'phase', invert }: DropOptions,
): Float64Array {
  if (!Object.hasOwn(fields, field)) {
    throw new InputError(
      `There is no field "${field}", only ${Object.keys(fields).join(', ')}.`,
      'Use a two-phase run, or name the field that holds the fraction of fluid.',
    );
  }
  const values = fields[field];
  const bad = values.find((value) => !(value > -0.5 && value < 1.5));
  if (bad !== undefined) {
    throw new InputError(
      `The field "${field}" holds ${bad}.`,
      'Give a fraction from 0 to 1 at every node.',
    );
  }
  return values.map((value, node) => (fields.solid?.[node] > 0.5 ? 0 : invert ? 1 - value : value));
}

export function equivalentRadius(volume: number, dimensions: number): number {
  return dimensions === 2 ? Math.sqrt(volume / Math.PI) : Math.cbrt((3 * volume) / (4 * Math.PI));
}

/** The inverse of the equilibrium profile, in which an interface is a straight line. */
function depthOf(fraction: number): number {
  const bounded = Math.min(Math.max(fraction, 1e-9), 1 - 1e-9);
  return Math.log(bounded / (1 - bounded));
}

/** How far along an edge the fraction passes one half. */
function crossing(inside: number, outside: number): number {
  if (inside >= 1 || outside <= 0) return (inside - 0.5) / (inside - outside);
  return depthOf(inside) / (depthOf(inside) - depthOf(outside));
}

function gatherBodies(
  grid: Grid,
  fraction: Float64Array,
  volumes: Float64Array,
  { owners, turns, endless }: Labels,
): Body[] {
  const axes = grid.coordinates.map((nodes, axis) => ({
    nodes,
    stride: strideOf(grid, axis),
    period: periodOf(grid, axis),
  }));
  const bodies = endless.map(
    (): Body => ({ volume: 0, moments: axes.map(() => 0), surface: [], wetted: [] }),
  );
  const neighbours = neighboursIn(grid);
  const coordinate = (node: number, axis: number, turn: number): number => {
    const { nodes, stride, period } = axes[axis];
    return nodes[Math.floor(node / stride) % nodes.length] + turn * period;
  };

  for (let node = 0; node < owners.length; node++) {
    if (owners[node] < 0) continue;
    const body = bodies[owners[node]];
    const point = turns.map((along, axis) => coordinate(node, axis, along[node]));
    const amount = fraction[node] * volumes[node];
    body.volume += amount;
    for (let axis = 0; axis < point.length; axis++) body.moments[axis] += amount * point[axis];
    if (fraction[node] <= 0.5) continue;

    let count = 0;
    neighbours(node, (next, axis, turn) => {
      count++;
      if (fraction[next] > 0.5) return;
      const span = coordinate(next, axis, turns[axis][node] + turn) - point[axis];
      body.surface.push(
        point.with(axis, point[axis] + span * crossing(fraction[node], fraction[next])),
      );
    });
    if (count < 2 * axes.length) body.wetted.push(point);
  }
  return bodies;
}

function measure(grid: Grid, { volume, moments, surface, wetted }: Body, endless: boolean): Drop {
  const inDomain = (point: number[]): number[] => point.map((x, axis) => wrapped(grid, axis, x));
  const known = {
    volume,
    equivalentRadius: equivalentRadius(volume, moments.length),
    centroid: inDomain(moments.map((moment) => moment / volume)),
    touchesBoundary: wetted.length > 0,
    endless,
  };
  if (endless || surface.length === 0) {
    const centre = moments.map(() => Number.NaN);
    const centroid = known.centroid.map((x, axis) =>
      endless && grid.periodic[axis] ? Number.NaN : x,
    );
    return { ...known, centroid, centre, radius: Number.NaN, deformation: Number.NaN };
  }

  const { solution, objective, residuals } = smallestEnclosingBall(
    fromRows([...surface, ...wetted]),
  );
  // A ball that stalled a few digits short is still far finer than the grid.
  const radius = residuals.gap < 1e-4 ? objective : Number.NaN;
  // The centroid is the sharper middle, but of a drop cut by a side only the ball knows the middle.
  const middle = wetted.length > 0 ? solution : moments.map((moment) => moment / volume);
  const reaches = surface.map((point) => Math.hypot(...point.map((x, axis) => x - middle[axis])));
  const farthest = reaches.reduce((a, b) => Math.max(a, b));
  const nearest = reaches.reduce((a, b) => Math.min(a, b));
  const deformation = (farthest - nearest) / (farthest + nearest || 1);
  return { ...known, centre: inDomain([...solution]), radius, deformation };
}

/**
 * Numbers the drops of successive frames from 1. Each takes the number of the drop of the frame
 * before that is most like it in place and size; those left over get new numbers.
 */
export function trackDrops(grid: Grid, frames: Drop[][]): number[][] {
  let issued = 0;
  const numbers: number[][] = [];
  frames.forEach((drops, frame) => {
    const pairs = (frames[frame - 1] ?? []).flatMap((before, from) =>
      drops.map((drop, to) => ({ from, to, cost: unlikeness(grid, before, drop) })),
    );
    const own = drops.map(() => 0);
    const taken = new Set<number>();
    for (const { from, to } of pairs.sort((a, b) => a.cost - b.cost)) {
      if (own[to] || taken.has(from)) continue;
      own[to] = numbers[frame - 1][from];
      taken.add(from);
    }
    numbers.push(own.map((number) => number || ++issued));
  });
  return numbers;
}

/** Volume is conserved where place is not, so a difference in size counts for more. */
function unlikeness(grid: Grid, a: Drop, b: Drop): number {
  const [from, to] = [a, b].map(({ centroid }) => centroid.map((x) => x || 0));
  return separation(grid, from, to) + 10 * Math.abs(a.equivalentRadius - b.equivalentRadius);
}
