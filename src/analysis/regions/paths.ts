// Where tracers start, and where they are at evenly spaced times.
import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { resampleField } from '../../grid/interpolation.ts';
import { nodeVolumes } from '../../grid/quadrature.ts';
import { fromFunction } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { requireBetween } from '../../optimize/problem.ts';
import { maskedVelocity } from '../edges.ts';
import type { FrameSeries } from '../series.ts';
import { carry, velocityOf } from './tracers.ts';

const LOOKS = 32;

function extentsOf({ coordinates }: Frame): number[] {
  return coordinates.map((nodes) => nodes[nodes.length - 1] - nodes[0]);
}

/** Parts along each axis for about `total` boxes that are nearly cubes. */
export function divisions(frame: Frame, total: number): number[] {
  const extents = extentsOf(frame);
  const parts = extents.map(() => 0);
  const shortestFirst = [...extents.keys()].sort((a, b) => extents[a] - extents[b]);
  let left = total;
  shortestFirst.forEach((axis, done) => {
    const volume = shortestFirst.slice(done).reduce((product, k) => product * extents[k], 1);
    const side = (volume / left) ** (1 / (extents.length - done));
    parts[axis] = Math.max(2, Math.round(extents[axis] / side));
    left /= parts[axis];
  });
  return parts;
}

/** The centres of equal boxes, less those in bodies. */
export function seedTracers(
  frame: Frame,
  count: number,
): { lattice: Float64Array[]; seeds: number[]; starts: Matrix } {
  const extents = extentsOf(frame);
  const lattice = divisions(frame, count).map((length, axis) =>
    Float64Array.from(
      { length },
      (_, i) => frame.coordinates[axis][0] + ((i + 0.5) * extents[axis]) / length,
    ),
  );
  const isFluid = maskedVelocity(frame, { withoutSolid: true })[0].map((u) =>
    Number.isNaN(u) ? 0 : 1,
  );
  const fluid = resampleField(isFluid, frame, lattice, { points: 2 });
  const seeds = [...fluid.keys()].filter((seed) => fluid[seed] > 0.5);
  const strides = [1, lattice[0].length, lattice[0].length * lattice[1].length];
  const starts = fromFunction(seeds.length, lattice.length, (tracer, axis) => {
    return lattice[axis][Math.floor(seeds[tracer] / strides[axis]) % lattice[axis].length];
  });
  return { lattice, seeds, starts };
}

/** The root mean square and the largest of the speed. */
function speedsOf(frame: Frame): { typical: number; fastest: number } {
  const components = maskedVelocity(frame, { withoutSolid: true });
  let [squares, total, fastest] = [0, 0, 0];
  nodeVolumes(frame).forEach((volume, node) => {
    const square = components.reduce((sum, values) => sum + values[node] ** 2, 0);
    if (Number.isNaN(square)) return;
    squares += volume * square;
    total += volume;
    fastest = Math.max(fastest, Math.sqrt(square));
  });
  return { typical: Math.sqrt(squares / total), fastest };
}

export function timesOf(
  { times }: FrameSeries,
  first: Frame,
  duration?: number,
): readonly number[] {
  if (times.length === 1) {
    if (duration !== undefined) requireBetween(duration, 'duration', 0);
    return [0, duration ?? (10 * Math.min(...extentsOf(first))) / (speedsOf(first).typical || 1)];
  }
  if (duration !== undefined) {
    throw new InputError('The frames of a series fix the duration.', 'Choose the frames instead.', {
      key: 'duration',
    });
  }
  if (times.every((time, k) => k === 0 || time > times[k - 1])) return times;
  throw new InputError('The times of the frames do not increase.', 'Put the frames in order.');
}

/** The tracers' positions at evenly spaced times. Two frames are in memory at once. */
export function follow(
  series: FrameSeries,
  times: readonly number[],
  starts: Float64Array,
  boxes: number[],
): Float64Array[] {
  const grid = series.frame(0);
  const reach = Math.min(
    ...extentsOf(grid).map((extent, axis) => extent / Math.max(boxes[axis], 12)),
  );
  const spacing = (times[times.length - 1] - times[0]) / (LOOKS - 1);
  const read = (frame: Frame): { velocity: ReturnType<typeof velocityOf>; fastest: number } => ({
    velocity: velocityOf(frame),
    fastest: speedsOf(frame).fastest,
  });
  const points = starts.slice();
  const looks = [starts];
  let before = read(grid);
  let hasMoved = false;

  for (let k = 1; k < times.length; k++) {
    const after = series.times.length > 1 ? read(series.frame(k)) : before;
    const interval = {
      start: times[k - 1],
      end: times[k],
      before: before.velocity,
      after: after.velocity,
    };
    const longestStep = reach / Math.max(before.fastest, after.fastest);
    for (let from = interval.start; from < interval.end; ) {
      const nextLook = times[0] + looks.length * spacing;
      const to = Math.min(nextLook, interval.end);
      carry(grid, points, interval, { from, to, longestStep });
      if (nextLook - to < 1e-9 * spacing) looks.push(points.slice());
      from = to;
    }
    hasMoved ||= longestStep < Infinity;
    before = after;
  }
  if (hasMoved) return looks;
  throw new InputError('The fluid is at rest.', 'Give a flow that moves its tracers.');
}
