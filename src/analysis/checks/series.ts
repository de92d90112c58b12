import { applyStencil, stencil } from '../../grid/interpolation.ts';

/** A function of one variable, with samples close enough to bracket its extrema and crossings. */
export interface Series {
  /** The name of the variable: a coordinate, `distance` or `time`. */
  label: string;
  /** Increasing, from the start of the series to its end. */
  positions: number[];
  values: number[];
  at(position: number): number;
  /** Whether the user's line runs towards smaller positions, which is how its features count. */
  reversed: boolean;
}

/** The run has no such number, as when a line never crosses its level. */
export class Unmeasurable extends Error {}

/** Round-off at the ends of a series, as a fraction of its length. */
const SLACK = 1e-9;

/** Refuses a position that the samples do not reach. */
export function requireWithin(series: Pick<Series, 'label' | 'positions'>, position: number): void {
  const { label, positions } = series;
  const [start, end] = [positions[0], positions[positions.length - 1]];
  if (Math.max(start - position, position - end) <= SLACK * (end - start)) return;
  throw new Unmeasurable(`There are values for ${label} ${start} to ${end}, but not ${position}.`);
}

/** Values in time, or their rate of change, joined by cubics and cut to a window. */
export function timeSeries(
  times: number[],
  samples: number[],
  options: { rate: boolean; from?: number; to?: number },
): Series {
  if (times.length < 2) throw new Unmeasurable('The history has fewer than two rows.');
  const { rate, from = times[0], to = times[times.length - 1] } = options;
  for (const end of [from, to]) requireWithin({ label: 'time', positions: times }, end);

  const shape = rate ? { points: 5, derivative: true } : { points: 4 };
  const at = (time: number): number => applyStencil(stencil(times, false, time, shape), samples);
  const positions = [from, ...times.filter((time) => time > from && time < to), to];
  return { label: 'time', positions, values: positions.map(at), at, reversed: false };
}
