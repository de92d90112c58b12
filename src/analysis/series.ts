import { InputError } from '../errors.ts';
import { type Frame, VELOCITY_NAMES } from '../grid/frame.ts';
import { nodeVolumes } from '../grid/quadrature.ts';
import { requireLength, rowOf, zeros } from '../linalg/dense/matrix.ts';
import type { Matrix } from '../linalg/types.ts';
import { deriveField, speed } from './derived.ts';

/** Frames that are read one at a time. An open run is one. */
export interface FrameSeries {
  readonly times: readonly number[];
  frame(index: number): Frame;
}

/** The times to analyse, both included. */
export interface TimeWindow {
  from?: number;
  to?: number;
}

/** Some fields of many frames, as one matrix. */
export interface Snapshots {
  /** The first frame, with no field but `solid`. */
  grid: Frame;
  fields: string[];
  times: number[];
  /** A row for each frame, holding the fields one after another. NaN marks a gap. */
  matrix: Matrix;
  /** Each column's share of the fluid's volume. They add up to one for each field. */
  weights: Float64Array;
}

export function toSeries(frames: FrameSeries | Frame[]): FrameSeries {
  if (!Array.isArray(frames)) return frames;
  return { times: frames.map((frame) => frame.time), frame: (index) => frames[index] };
}

/** The indices of the times in a window, after checking that they increase and are enough. */
export function indicesWithin(
  times: ArrayLike<number>,
  { from = -Infinity, to = Infinity }: TimeWindow,
  fewest: number,
  noun: string,
): number[] {
  const all = Array.from(times);
  const late = all.findIndex((time, i) => !Number.isFinite(time) || (i > 0 && time <= all[i - 1]));
  if (late >= 0) {
    throw new InputError(
      `The time ${all[late]} follows ${all[late - 1] ?? 'nothing'}.`,
      `Give ${noun} at increasing times.`,
    );
  }
  const indices = all.flatMap((time, i) => {
    const rounding = 1e-9 * Math.abs(time);
    return time >= from - rounding && time <= to + rounding ? [i] : [];
  });
  if (indices.length >= fewest) return indices;

  const narrowed = all.length >= fewest;
  throw new InputError(
    `Too few ${noun}: there ${indices.length === 1 ? 'is' : 'are'} ${indices.length}${narrowed ? ' in this window' : ''}, and ${fewest} are needed.`,
    narrowed
      ? `Widen it: the times go from ${all[0]} to ${all.at(-1)}.`
      : `Give more. A run writes ${noun} only if it has a "time"${noun === 'frames' ? ', one for each "output.every"' : ''}.`,
  );
}

/** The velocity's components, or without a velocity all that the frame holds. */
export function mainFields({ fields }: Frame): string[] {
  const velocity = VELOCITY_NAMES.filter((name) => name in fields);
  return velocity.length > 0 ? velocity : Object.keys(fields).filter((name) => name !== 'solid');
}

/** A stored or derived field. `energy` is half the squared speed. */
function fieldOf(frame: Frame, name: string): Float64Array {
  if (name !== 'energy' || name in frame.fields || !('u' in frame.fields))
    return deriveField(frame, name);
  return speed(frame).map((value) => value ** 2 / 2);
}

function requireSameGrid(frame: Frame, first: Frame, time: number): void {
  const matches = (nodes: Float64Array, axis: number): boolean => {
    const other = frame.coordinates[axis];
    const tolerance = 1e-5 * (nodes[nodes.length - 1] - nodes[0]);
    return (
      other.length === nodes.length && nodes.every((x, i) => Math.abs(x - other[i]) <= tolerance)
    );
  };
  if (frame.coordinates.length === first.coordinates.length && first.coordinates.every(matches))
    return;
  const size = ({ coordinates }: Frame): string =>
    coordinates.map((nodes) => nodes.length).join(' x ');
  throw new InputError(
    `The frame at time ${time} lies on other nodes (${size(frame)}) than the first (${size(first)}).`,
    'Give frames on one grid.',
  );
}

function allocate(frames: number, columns: number): Matrix {
  try {
    return zeros(frames, columns);
  } catch {
    throw new InputError(
      `${frames} frames of ${columns} values do not fit in memory.`,
      'Take fewer fields or a shorter time.',
    );
  }
}

/** Reads the chosen frames. Nodes inside a body hold zero and have no weight. */
export function gatherSnapshots(
  series: FrameSeries,
  indices: number[],
  chooseFields: (first: Frame) => string[],
): Snapshots {
  const first = series.frame(indices[0]);
  const fields = chooseFields(first);
  const { solid } = first.fields;
  const inBody = (node: number): boolean => solid !== undefined && solid[node] >= 0.5;
  const volumes = nodeVolumes(first).map((volume, node) => (inBody(node) ? 0 : volume));
  const total = volumes.reduce((sum, volume) => sum + volume, 0);
  const nodes = volumes.length;
  const matrix = allocate(indices.length, fields.length * nodes);
  const times = indices.map((index) => series.times[index]);

  indices.forEach((index, row) => {
    const frame = row === 0 ? first : series.frame(index);
    requireSameGrid(frame, first, times[row]);
    fields.forEach((name, k) => {
      const values = fieldOf(frame, name);
      requireLength(values, nodes, `"${name}" at time ${times[row]}`);
      const target = rowOf(matrix, row).subarray(k * nodes);
      for (let node = 0; node < nodes; node++) {
        target[node] = inBody(node) ? 0 : Number.isFinite(values[node]) ? values[node] : Number.NaN;
      }
    });
    if (rowOf(matrix, row).every(Number.isNaN)) {
      throw new InputError(`The frame at time ${times[row]} holds only NaN.`, 'Leave it out.');
    }
  });

  const weights = new Float64Array(matrix.columns).map(
    (_, column) => volumes[column % nodes] / total,
  );
  const grid = { ...first, time: times[0], fields: solid ? { solid } : ({} as Frame['fields']) };
  return { grid, fields, times, matrix, weights };
}

/** A row of values, laid out as a snapshot is, as a frame. */
export function toFrame({ grid, fields }: Snapshots, values: Float64Array): Frame {
  const nodes = values.length / fields.length;
  const parts = fields.map((name, k) => [name, values.subarray(k * nodes, (k + 1) * nodes)]);
  return { ...grid, fields: { ...Object.fromEntries(parts), ...grid.fields } };
}
