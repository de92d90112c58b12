import type { Reduction, Statistic } from '../../case/check.ts';
import { type Series, Unmeasurable } from './series.ts';

export interface Reading {
  value: number;
  /** Where an extremum lies. */
  position?: number;
}

type Extremum = Required<Reading>;

/** +1 seeks a maximum and -1 a minimum. */
type Sense = 1 | -1;

/** A bump smaller than this fraction of a series' range is noise, and neither peak nor swing. */
const NOISE = 0.01;

export function takeStatistic(
  series: Series,
  take: Statistic,
  { level, nth }: Pick<Reduction, 'level' | 'nth'>,
): Reading {
  const { positions, values, label } = series;
  const gap = values.findIndex((value) => !Number.isFinite(value));
  if (gap >= 0) throw new Unmeasurable(`It is ${values[gap]} at ${label} ${positions[gap]}.`);
  const ordered = series.reversed ? values.toReversed() : values;
  const scale = Math.abs(ordered[0]) || 1;
  const largest = (list: number[]): number => list.reduce((a, b) => Math.max(a, b), 0);
  const peak = (): Extremum => refine(series, pick(series, peaks(series), nth, 'peak(s)'), 1);

  switch (take) {
    case 'min':
      return extremum(series, -1);
    case 'max':
      return extremum(series, 1);
    case 'whereMin':
      return { value: extremum(series, -1).position };
    case 'whereMax':
      return { value: extremum(series, 1).position };
    case 'peak':
      return peak();
    case 'wherePeak':
      return { value: peak().position };
    case 'crossing':
      return { value: crossing(series, level, nth) };
    case 'final':
      return { value: ordered[ordered.length - 1] };
    case 'mean':
      return { value: mean(series, (value) => value) };
    case 'rms':
      return { value: Math.sqrt(mean(series, (value) => value * value)) };
    case 'amplitude':
      return { value: (extremum(series, 1).value - extremum(series, -1).value) / 2 };
    case 'frequency':
      return { value: frequency(series) };
    case 'drift':
      return { value: largest(ordered.map((value) => Math.abs(value - ordered[0]))) / scale };
    case 'rise':
      return { value: largest(ordered.slice(1).map((value, i) => value - ordered[i])) / scale };
  }
}

function pick<Item>(series: Series, items: Item[], nth: number, what: string): Item {
  const item = (series.reversed ? items.toReversed() : items).at(nth > 0 ? nth - 1 : nth);
  if (item !== undefined) return item;
  throw new Unmeasurable(`It has ${items.length} ${what}, and needs ${Math.abs(nth)}.`);
}

function bestSample(values: number[], sense: Sense): number {
  return values.reduce((best, value, i) => (sense * value > sense * values[best] ? i : best), 0);
}

function rangeOf({ values }: Series): number {
  return values[bestSample(values, 1)] - values[bestSample(values, -1)];
}

function extremum(series: Series, sense: Sense): Extremum {
  return refine(series, bestSample(series.values, sense), sense);
}

/** Golden-section search between the neighbours of a sample. */
function refine({ positions, values, at }: Series, sample: number, sense: Sense): Extremum {
  const golden = (3 - Math.sqrt(5)) / 2;
  let low = positions[Math.max(sample - 1, 0)];
  let high = positions[Math.min(sample + 1, positions.length - 1)];
  let best = { position: positions[sample], value: values[sample] };
  for (let round = 0; round < 45; round++) {
    const above = high - best.position > best.position - low;
    const position = best.position + golden * ((above ? high : low) - best.position);
    const value = at(position);
    const better = sense * value > sense * best.value;
    const bound = better ? best.position : position;
    if (above === better) low = bound;
    else high = bound;
    if (better) best = { position, value };
  }
  return best;
}

/** The samples that the series rises to, and then falls from, by more than noise. */
function peaks(series: Series): number[] {
  const { values } = series;
  const noise = NOISE * rangeOf(series);
  const found: number[] = [];
  let sense: Sense = -1;
  let turn = 0;
  for (let i = 1; i < values.length; i++) {
    const gain = sense * (values[i] - values[turn]);
    if (gain > 0) turn = i;
    if (gain >= -noise) continue;
    if (sense === 1) found.push(turn);
    [sense, turn] = [-sense as Sense, i];
  }
  return found;
}

/** Where the series passes through a level. Touching it, or starting on it, does not count. */
function crossing(series: Series, level: number, nth: number): number {
  const { positions, values, at } = series;
  const noise = 1e-12 * rangeOf(series);
  const off = values.flatMap((value, i) => (Math.abs(value - level) > noise ? [i] : []));
  const brackets = off
    .slice(1)
    .map((after, k) => [off[k], after])
    .filter(([before, after]) => values[before] < level !== values[after] < level);

  const [before, after] = pick(series, brackets, nth, `crossing(s) of ${level}`);
  let [low, high] = [positions[before], positions[after]];
  for (let halving = 0; halving < 50; halving++) {
    const middle = (low + high) / 2;
    if (at(middle) < level === values[before] < level) low = middle;
    else high = middle;
  }
  return (low + high) / 2;
}

/** Simpson's rule on each interval. */
function mean({ positions, values, at }: Series, map: (value: number) => number): number {
  let integral = 0;
  for (let i = 1; i < positions.length; i++) {
    const middle = at((positions[i - 1] + positions[i]) / 2);
    const width = positions[i] - positions[i - 1];
    integral += (width * (map(values[i - 1]) + 4 * map(middle) + map(values[i]))) / 6;
  }
  return integral / (positions[positions.length - 1] - positions[0]);
}

/**
 * Cycles per unit, from the extremum of each swing about the mean. Unlike crossings, the extrema
 * of a damped oscillation stay evenly spaced whatever its offset.
 */
function frequency(series: Series): number {
  const { values } = series;
  const centre = mean(series, (value) => value);
  const noise = NOISE * rangeOf(series);
  const swings: { sample: number; sense: Sense }[] = [];
  for (const [sample, value] of values.entries()) {
    if (Math.abs(value - centre) <= noise) continue;
    const sense = value > centre ? 1 : -1;
    const last = swings.at(-1);
    if (last?.sense !== sense) swings.push({ sample, sense });
    else if (sense * value > sense * values[last.sample]) last.sample = sample;
  }

  const turns = swings
    .filter(({ sample }) => sample > 0 && sample < values.length - 1)
    .map(({ sample, sense }) => refine(series, sample, sense).position);
  // A swing that the window cuts may hold only a ripple, so the outer two go when they can.
  const whole = turns.length >= 5 ? turns.slice(1, -1) : turns;
  if (whole.length < 2) throw new Unmeasurable('It does not swing both ways about its mean.');
  const halves = whole.length === 2 ? 1 : 2 * Math.floor((whole.length - 1) / 2);
  return halves / 2 / (whole[halves] - whole[0]);
}
