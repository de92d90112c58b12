import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { columnOf, multiplyTransposeVector, rowOf } from '../../linalg/dense/matrix.ts';
import { dot } from '../../linalg/vector.ts';
import { requireChoice } from '../../optimize/choice.ts';
import type { Factors } from '../../optimize/factor/factors.ts';
import { requireCount } from '../../optimize/loop.ts';
import type { Status } from '../../optimize/result.ts';
import {
  type FrameSeries,
  gatherSnapshots,
  indicesWithin,
  mainFields,
  type Snapshots,
  type TimeWindow,
  toFrame,
  toSeries,
} from '../series.ts';
import { matrixParts } from './matrix-parts.ts';
import { tensorParts } from './tensor-parts.ts';

export interface PartOptions extends TimeWindow {
  /** Default: `phase`, or else `energy`, which is half the squared speed. */
  field?: string;
  /** Default 3. */
  count?: number;
  /** The form of a shape: any (the default), one product of profiles, or a few such products. */
  model?: 'matrix' | 'separable' | 'tucker';
  /** Random starts, of which the best is kept. Default 5. */
  starts?: number;
}

export interface Part {
  /** Its largest value is 1. */
  shape: Frame;
  /** One for each time. */
  amplitudes: Float64Array;
  /** Its share of the integral of all parts over space and time. */
  share: number;
  centroid: number[];
}

export interface Parts {
  field: string;
  times: number[];
  /** The largest first. */
  parts: Part[];
  /** The misfit of the known values over their size, in the volume-weighted norm. */
  error: number;
  /** The share of the values that were missing. */
  gaps: number;
  status: Status;
  warnings: string[];
}

/** Undershoots down to this share of the largest value are taken for zero. */
const UNDERSHOOT = 0.2;

/** Writes a nonnegative field as a sum of nonnegative shapes, each with its amplitude in time. */
export function decomposeParts(frames: FrameSeries | Frame[], options: PartOptions = {}): Parts {
  const { count = 3, model = 'matrix', starts = 5 } = options;
  requireCount(count, 'count');
  requireCount(starts, 'starts');
  requireChoice(model, 'model', ['matrix', 'separable', 'tucker']);
  const series = toSeries(frames);
  const indices = indicesWithin(series.times, options, Math.max(2, count), 'frames');
  const snapshots = gatherSnapshots(series, indices, (first) => [
    options.field ?? defaultField(first),
  ]);
  const gaps = clipUndershoots(snapshots);

  const found =
    model === 'matrix'
      ? matrixParts(snapshots, count, starts)
      : tensorParts(
          gaps > 0 ? completed(snapshots, count, starts) : snapshots,
          model,
          count,
          starts,
        );
  const parts = describeParts(snapshots, found.solution);
  const warnings =
    parts.length < count ? [`Only ${parts.length} of the ${count} parts are needed.`] : [];
  if (found.status === 'iteration-limit')
    warnings.push('The fit was still improving slowly when it reached its limit of iterations.');

  const error = relativeMisfit(snapshots, found.solution);
  return {
    field: snapshots.fields[0],
    times: snapshots.times,
    parts,
    error,
    gaps,
    status: found.status,
    warnings,
  };
}

function defaultField(frame: Frame): string {
  if ('phase' in frame.fields) return 'phase';
  return 'u' in frame.fields ? 'energy' : mainFields(frame)[0];
}

/** Returns the share of gaps. */
function clipUndershoots({ matrix: { data }, fields, weights }: Snapshots): number {
  let [lowest, highest, gaps] = [0, 0, 0];
  for (let at = 0; at < data.length; at++) {
    if (Number.isNaN(data[at])) gaps++;
    if (data[at] < lowest) lowest = data[at];
    if (data[at] > highest && weights[at % weights.length] > 0) highest = data[at];
    if (data[at] < 0) data[at] = 0;
  }
  if (highest > 0 && lowest >= -UNDERSHOOT * highest) return gaps / data.length;
  throw new InputError(
    lowest === 0
      ? `"${fields[0]}" is zero everywhere.`
      : `"${fields[0]}" is negative in places, down to ${lowest.toPrecision(3)}.`,
    'Choose a nonnegative field, such as phase, energy or speed. Signed fields have modes instead.',
  );
}

function modelledRow({ left, right }: Factors, row: number): Float64Array {
  return multiplyTransposeVector(right, rowOf(left, row));
}

/** The snapshots with their gaps filled from parts of any shape. */
function completed(snapshots: Snapshots, count: number, starts: number): Snapshots {
  const factors = matrixParts(snapshots, count, starts).solution;
  const matrix = { ...snapshots.matrix, data: snapshots.matrix.data.slice() };
  for (let i = 0; i < matrix.rows; i++) {
    const row = rowOf(matrix, i);
    row.set(
      modelledRow(factors, i).map((value, j) => (Number.isNaN(row[j]) ? value || 0 : row[j])),
    );
  }
  return { ...snapshots, matrix };
}

function relativeMisfit({ matrix, weights }: Snapshots, factors: Factors): number {
  let [misfit, total] = [0, 0];
  for (let i = 0; i < matrix.rows; i++) {
    const [row, modelled] = [rowOf(matrix, i), modelledRow(factors, i)];
    for (let j = 0; j < row.length; j++) {
      if (Number.isNaN(row[j])) continue;
      misfit += weights[j] * (modelled[j] - row[j]) ** 2;
      total += weights[j] * row[j] ** 2;
    }
  }
  return Math.sqrt(misfit / total);
}

function centroidOf({ coordinates }: Frame, masses: Float64Array): number[] {
  const total = masses.reduce((sum, mass) => sum + mass, 0);
  let stride = 1;
  return coordinates.map((nodes) => {
    const positions = masses.map((_, node) => nodes[Math.floor(node / stride) % nodes.length]);
    stride *= nodes.length;
    return dot(positions, masses) / total;
  });
}

function describeParts(snapshots: Snapshots, { left, right }: Factors): Part[] {
  const parts = Array.from({ length: right.rows }, (_, k) => {
    const shape = rowOf(right, k);
    const peak = shape.reduce((most, value) => Math.max(most, value || 0), 0);
    const masses = shape.map((value, node) => value * snapshots.weights[node] || 0);
    const [mass, duration] = [masses, columnOf(left, k)].map((values) =>
      values.reduce((sum, value) => sum + value, 0),
    );
    return {
      shape: toFrame(
        snapshots,
        shape.map((value) => value / peak),
      ),
      amplitudes: columnOf(left, k).map((amplitude) => amplitude * peak),
      share: mass * duration,
      centroid: centroidOf(snapshots.grid, masses),
    };
  });
  const total = parts.reduce((sum, part) => sum + part.share, 0);
  return parts
    .filter((part) => part.share > 0)
    .map((part) => ({ ...part, share: part.share / total }))
    .sort((a, b) => b.share - a.share);
}
