import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { maxNorm } from '../../linalg/vector.ts';
import { forEachLine, type Grid, maskedVelocity, strideOf } from '../edges.ts';
import { periodOf } from '../periodic.ts';

/** Writes the velocity at a point into `result`, or NaN outside the fluid. */
export type Velocity = (point: Float64Array, result: Float64Array) => void;

/** Whether no fluid crosses the start and the end of an axis. A lid's corners do not count. */
function closedSides(grid: Grid, axis: number, normal: Float64Array): boolean[] {
  const span = strideOf(grid, axis) * (grid.coordinates[axis].length - 1);
  const negligible = 1e-9 * maxNorm(normal);
  const isRim = (node: number): boolean =>
    grid.coordinates.some(
      ({ length }, other) =>
        other !== axis && (Math.floor(node / strideOf(grid, other)) % length) % (length - 1) === 0,
    );
  return [0, span].map((offset) => {
    let isClosed = true;
    forEachLine(grid, axis, (first) => {
      if (Math.abs(normal[first + offset]) > negligible && !isRim(first)) isClosed = false;
    });
    return isClosed;
  });
}

/**
 * Linear interpolation along each axis. A point that a step has taken past a wall is put back, in
 * place, as its mirror image.
 */
export function velocityOf(frame: Frame): Velocity {
  const components = maskedVelocity(frame, { withoutSolid: false });
  const closed = components.map((normal, axis) => closedSides(frame, axis, normal));
  const dimensions = components.length;
  const strides = frame.coordinates.map((_, axis) => strideOf(frame, axis));
  const periods = frame.coordinates.map((_, axis) => periodOf(frame, axis));
  const offsets = Int32Array.from({ length: 2 ** dimensions }, (_, corner) =>
    strides.reduce((sum, stride, axis) => sum + stride * ((corner >> axis) & 1), 0),
  );
  const weights = new Float64Array(offsets.length);
  // Successive points are close together, so each search starts from the last cell.
  const cells = new Int32Array(dimensions);

  return (point, result) => {
    let first = 0;
    weights[0] = 1;
    for (let axis = 0; axis < dimensions; axis++) {
      const nodes = frame.coordinates[axis];
      const last = nodes.length - 1;
      let x = point[axis];
      if (periods[axis] > 0) x -= periods[axis] * Math.floor((x - nodes[0]) / periods[axis]);
      else if (!(x >= nodes[0] && x <= nodes[last])) {
        const side = x < nodes[0] ? 0 : 1;
        x = closed[axis][side] ? 2 * nodes[side * last] - x : Number.NaN;
        point[axis] = x;
      }

      let cell = cells[axis];
      while (cell > 0 && x < nodes[cell]) cell--;
      while (cell < last - 1 && x > nodes[cell + 1]) cell++;
      cells[axis] = cell;
      first += cell * strides[axis];
      const share = (x - nodes[cell]) / (nodes[cell + 1] - nodes[cell]);
      for (let corner = 0, half = 1 << axis; corner < half; corner++) {
        weights[corner + half] = weights[corner] * share;
        weights[corner] *= 1 - share;
      }
    }
    for (let axis = 0; axis < dimensions; axis++) {
      const values = components[axis];
      let sum = 0;
      for (let corner = 0; corner < offsets.length; corner++) {
        sum += weights[corner] * values[first + offsets[corner]];
      }
      result[axis] = sum;
    }
  };
}

/** The velocity over a span of time, between its values at the two ends. */
export interface Interval {
  start: number;
  end: number;
  before: Velocity;
  after: Velocity;
}

const STAGE_TIMES = [0, 0.5, 0.5, 1];
const STAGE_WEIGHTS = [1 / 6, 1 / 3, 1 / 3, 1 / 6];

/**
 * Moves points, stored one after another, from one time to another within an interval, by the
 * classical Runge-Kutta method. A point that leaves the domain becomes NaN.
 */
export function carry(
  { coordinates }: Grid,
  points: Float64Array,
  { start, end, before, after }: Interval,
  { from, to, longestStep }: { from: number; to: number; longestStep: number },
): void {
  const dimensions = coordinates.length;
  const steps = Math.max(1, Math.ceil((to - from) / longestStep));
  const step = (to - from) / steps;
  const [trial, slope, later, sum] = STAGE_TIMES.map(() => new Float64Array(dimensions));
  if (steps > 1e5) {
    throw new InputError(
      `The tracers would take ${steps} steps between two looks at them.`,
      'Give a shorter duration, or frames that are closer in time.',
    );
  }

  for (let at = 0; at < points.length; at += dimensions) {
    for (let taken = 0; taken < steps && !Number.isNaN(points[at]); taken++) {
      sum.fill(0);
      slope.fill(0);
      for (let stage = 0; stage < 4; stage++) {
        const ahead = STAGE_TIMES[stage] * step;
        for (let k = 0; k < dimensions; k++) trial[k] = points[at + k] + ahead * slope[k];
        before(trial, slope);
        if (stage === 0) for (let k = 0; k < dimensions; k++) points[at + k] = trial[k];
        if (after !== before) {
          after(trial, later);
          const share = (from + taken * step + ahead - start) / (end - start);
          for (let k = 0; k < dimensions; k++) slope[k] += share * (later[k] - slope[k]);
        }
        for (let k = 0; k < dimensions; k++) sum[k] += STAGE_WEIGHTS[stage] * slope[k];
      }
      for (let k = 0; k < dimensions; k++) points[at + k] += step * sum[k];
    }
  }
}
