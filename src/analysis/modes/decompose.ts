import type { Frame } from '../../grid/frame.ts';
import { columnOf, fromRows, multiplyTransposeVector, rowOf } from '../../linalg/dense/matrix.ts';
import { multiply } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, maxNorm, scale } from '../../linalg/vector.ts';
import { requireCount, requireNonnegative } from '../../optimize/loop.ts';
import { formatPercent } from '../percent.ts';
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
import { laterBlock, RESOLVED, snapshotEigen, trace } from './correlation.ts';
import { type Dynamics, type DynamicsOptions, endOfStartUp, fitDynamics } from './dynamics.ts';
import { evenlySpaced } from './even-times.ts';
import { type Expansion, energyShare, lossOf, peakFrame } from './expansion.ts';
import { toFluctuations } from './fluctuations.ts';
import { nonnegativeMode } from './nonnegative-mode.ts';

export interface ModeOptions extends TimeWindow, DynamicsOptions {
  /** Default: the velocity's components. */
  fields?: string[];
  /** How many modes of each kind get their shapes. Default 6. */
  count?: number;
  /** Also find the nonnegative pattern of greatest energy. */
  nonnegative?: boolean;
}

export interface PodMode {
  /** The mean square of its coefficient. */
  energy: number;
  /** Its share of the fluctuations' energy. */
  share: number;
  /** With a unit mean square over the fluid. */
  shape?: Frame;
  coefficients?: Float64Array;
}

/** The real part of (real + i imaginary) exp((growthRate + 2 pi i frequency) (t - times[0])). */
export interface DynamicMode {
  /** In cycles per unit time, never negative. */
  frequency: number;
  growthRate: number;
  /** The root mean square over the fluid of its modulus, at the first time. */
  amplitude: number;
  /** Its energy over all the frames, as a share of the fluctuations'. */
  share: number;
  /** Whether it is one of the few that matter. */
  selected: boolean;
  real?: Frame;
  imaginary?: Frame;
}

export interface Modes {
  fields: string[];
  /** The times of the frames that were used. */
  times: number[];
  mean: Frame;
  pod: PodMode[];
  /** The selected ones first, and then by energy. */
  modes: DynamicMode[];
  /** The share of the fluctuations' energy that the selected modes leave unexplained. */
  unexplained: number;
  nonnegative?: { share: number; shape: Frame };
  warnings: string[];
}

/** What the decompositions share: the snapshots less their mean, and their inner products. */
interface Recording {
  snapshots: Snapshots;
  mean: Float64Array;
  correlation: Matrix;
  warnings: string[];
}

export const DEFAULT_COUNT = 6;
const FEWEST_FRAMES = 5;

/** Shares of the energy that add up to more than this belong to modes that cancel. */
const CANCELLING = 2;

/** The proper orthogonal and the dynamic mode decomposition of evenly spaced frames. */
export function decomposeModes(frames: FrameSeries | Frame[], options: ModeOptions = {}): Modes {
  const { count = DEFAULT_COUNT, rank = 1, keep = 1, loss = 0 } = options;
  for (const [name, value] of Object.entries({ count, rank, keep })) requireCount(value, name);
  requireNonnegative(loss, 'loss');

  const recording = readRecording(toSeries(frames), options);
  const { snapshots, mean, correlation, warnings } = recording;
  const { pod, shapes } = podModes(recording, count);
  const dynamics = fitDynamics(correlation, options);
  const unexplained = lossOf(dynamics.few);
  if (lossOf(dynamics.all) > 0.2) {
    warnings.push(
      `All the dynamic modes together leave ${formatPercent(lossOf(dynamics.all))} of the energy unexplained: the flow is noisy, irregular or sampled too coarsely.`,
    );
  }

  const modes = dynamicModes(recording, dynamics, count);
  if (modes.reduce((sum, mode) => sum + (mode.selected ? mode.share : 0), 0) > CANCELLING) {
    warnings.push(
      'The dynamic modes largely cancel each other, as they do in a nonlinear transient, and mean little one by one. Try a later --from or a longer run.',
    );
  }
  const result = {
    fields: snapshots.fields,
    times: snapshots.times,
    mean: toFrame(snapshots, mean),
    pod,
    modes,
    unexplained,
    warnings,
  };
  if (!options.nonnegative) return result;

  const found = nonnegativeMode(
    snapshots.matrix,
    snapshots.weights,
    shapes,
    Float64Array.from(pod, (mode) => mode.energy),
  );
  if (!found.converged) warnings.push('The nonnegative mode had not quite converged.');
  return {
    ...result,
    nonnegative: {
      share: found.energy / trace(correlation),
      shape: shapeFrame(recording, found.shape),
    },
  };
}

function readRecording(series: FrameSeries, options: ModeOptions): Recording {
  const warnings: string[] = [];
  const within = indicesWithin(series.times, options, FEWEST_FRAMES, 'frames');
  const indices = evenlySpaced(series.times, within);
  const strays = within
    .filter((index) => !indices.includes(index))
    .map((index) => series.times[index]);
  if (strays.length > 0)
    warnings.push(`Left out, as it breaks the even spacing: time ${strays.join(', ')}.`);
  indicesWithin(indices, {}, FEWEST_FRAMES, 'frames');

  const all = gatherSnapshots(series, indices, (first) => options.fields ?? mainFields(first));
  const { mean, correlation, filled } = toFluctuations(all);
  if (filled > 0)
    warnings.push(
      `${formatPercent(filled)} of the values were missing or NaN, and are estimated from the leading modes.`,
    );
  const masked = mean.filter(Number.isNaN).length / mean.length;
  if (masked > 0)
    warnings.push(
      `${formatPercent(masked)} of the nodes are missing or NaN in most frames, and are left out.`,
    );

  const first = options.from === undefined ? endOfStartUp(correlation) : 0;
  if (first > 0) {
    warnings.push(
      `The start-up before time ${Number(all.times[first].toPrecision(6))} is left out. --from chooses another time.`,
    );
  }
  const { rows, columns, data } = all.matrix;
  const matrix = { rows: rows - first, columns, data: data.subarray(first * columns) };
  const shift = multiplyTransposeVector(
    matrix,
    new Float64Array(matrix.rows).fill(1 / matrix.rows),
  );
  for (let i = 0; i < matrix.rows; i++) addScaled(rowOf(matrix, i), -1, shift);
  addScaled(mean, 1, shift);

  const times = all.times.slice(first);
  const snapshots = { ...all, matrix, times, grid: { ...all.grid, time: times[0] } };
  return { snapshots, mean, correlation: laterBlock(correlation, first), warnings };
}

/** A shape as a frame, with NaN where too little was measured. */
function shapeFrame({ snapshots, mean }: Recording, shape: Float64Array): Frame {
  return toFrame(
    snapshots,
    mean.some(Number.isNaN) ? shape.map((value, j) => value + 0 * mean[j]) : shape,
  );
}

function podModes(recording: Recording, count: number): { pod: PodMode[]; shapes: Matrix } {
  const { matrix } = recording.snapshots;
  const { values, vectors } = snapshotEigen(recording.correlation);
  const total = trace(recording.correlation);
  const pod: PodMode[] = Array.from(
    values.filter((value) => value > RESOLVED * values[0]),
    (value) => ({ energy: value / matrix.rows, share: value / total }),
  );

  const drawn = pod.slice(0, count);
  const histories = drawn.map((_, k) => columnOf(vectors, k));
  const shapes = multiply(fromRows(histories), matrix);
  drawn.forEach((mode, k) => {
    // A mode's sign is arbitrary, so its largest value is made positive.
    const shape = rowOf(shapes, k);
    const length = (shape.includes(maxNorm(shape)) ? 1 : -1) * Math.sqrt(values[k]);
    scale(shape, 1 / length);
    mode.shape = shapeFrame(recording, shape);
    mode.coefficients = histories[k].map((value) => length * value);
  });
  return { pod, shapes };
}

function dynamicModes(recording: Recording, { all, few }: Dynamics, count: number): DynamicMode[] {
  const { times, matrix } = recording.snapshots;
  const interval = (times[times.length - 1] - times[0]) / (times.length - 1);
  const describe = (
    expansion: Expansion,
    index: number,
  ): { mode: DynamicMode; combinations: Float64Array[] } => {
    const exponent = expansion.exponents[index];
    const terms = expansion.terms[index];
    const atStart = Math.exp(-exponent.growth * peakFrame(exponent, times.length));
    const squares = terms.reduce(
      (sum, term) => sum + rowOf(expansion.shapeProducts, term)[term],
      0,
    );
    const mode = {
      frequency: exponent.turn / (2 * Math.PI * interval),
      growthRate: exponent.growth / interval,
      amplitude: atStart * Math.sqrt(Math.max(0, squares)),
      share: energyShare(expansion, index),
      selected: expansion === few,
    };
    const combinations = terms.map((term, k) =>
      rowOf(expansion.combinations, term).map((share) => (k ? -atStart : atStart) * share),
    );
    return { mode, combinations };
  };

  const described = [
    ...few.exponents.map((_, index) => describe(few, index)),
    ...all.exponents.flatMap((exponent, index) =>
      few.exponents.includes(exponent) ? [] : [describe(all, index)],
    ),
  ].sort(
    ({ mode: a }, { mode: b }) => Number(b.selected) - Number(a.selected) || b.share - a.share,
  );

  return described.map(({ mode, combinations }, place) => {
    if (place >= count || !mode.selected) return mode;
    const [real, imaginary] = combinations.map((shares) =>
      shapeFrame(recording, multiplyTransposeVector(matrix, shares)),
    );
    return { ...mode, real, imaginary };
  });
}
