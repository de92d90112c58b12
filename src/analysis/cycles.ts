// Finds the part at the end of a record in which a force has settled.
import { rangeOf } from '../linalg/vector.ts';

export interface Window {
  from: number;
  to: number;
  /** Cycles per unit time, if the record oscillates. */
  frequency?: number;
  /** Whether it is steady there, or repeats itself. */
  settled: boolean;
}

/** Cycles within this part of the last one's period and swing are the same cycle. */
const ALIKE = 0.01;

/** A swing below this part of the force is noise. */
const QUIET = 1e-3;

function swingOf(values: number[]): number {
  const [low, high] = rangeOf(values);
  return high - low;
}

/** Where a signal rises through the middle of its late range, having been well below it. */
function risings(
  times: number[],
  values: number[],
  late: number,
): { time: number; sample: number }[] {
  const [low, high] = rangeOf(values.slice(late));
  const middle = (low + high) / 2;
  const found = [];
  let armed = false;
  for (const [sample, value] of values.entries()) {
    armed ||= value < middle - 0.1 * (high - low);
    if (!armed || value < middle) continue;
    const back = (value - middle) / (value - values[sample - 1]);
    found.push({ time: times[sample] - back * (times[sample] - times[sample - 1]), sample });
    armed = false;
  }
  return found;
}

/** The last whole cycles that are alike; failing that, those in the second half of the record. */
function cycleWindow(times: number[], values: number[], late: number): Window | undefined {
  const marks = risings(times, values, late);
  const cycles = marks.slice(1).map((end, k) => ({
    from: marks[k].time,
    period: end.time - marks[k].time,
    swing: swingOf(values.slice(marks[k].sample, end.sample)),
  }));
  const last = cycles.at(-1);
  if (!last) return undefined;
  const to = last.from + last.period;
  if (times[times.length - 1] - to > 2 * last.period) return undefined;

  const differs = ({ period, swing }: typeof last): boolean =>
    Math.abs(period / last.period - 1) > ALIKE || Math.abs(swing / last.swing - 1) > ALIKE;
  const alike = cycles.slice(cycles.findLastIndex(differs) + 1);
  const settled = alike.length > 1;
  const chosen = settled ? alike : cycles.filter(({ from }) => from >= times[late]);
  if (chosen.length < 2) return undefined;
  const { from } = chosen[0];
  return { from, to, frequency: chosen.length / (to - from), settled };
}

/** A wake shows its frequency across the stream; the drag, at twice that, is the last resort. */
export function settledWindow(times: number[], across: number[][], drag: number[]): Window {
  const [start, to] = [times[0], times[times.length - 1]];
  const sampleAt = (part: number): number =>
    Math.min(
      times.length - 2,
      times.findIndex((time) => time >= start + part * (to - start)),
    );
  const [late, tail] = [sampleAt(0.5), sampleAt(0.9)];
  const signals = [
    ...across.toSorted((a, b) => swingOf(b.slice(late)) - swingOf(a.slice(late))),
    drag,
  ];
  const size = Math.max(...signals.flatMap((values) => rangeOf(values.slice(late)).map(Math.abs)));

  const lively = signals.find((values) => swingOf(values.slice(tail)) > QUIET * size);
  if (!lively) return { from: times[tail], to, settled: true };
  return cycleWindow(times, lively, late) ?? { from: times[late], to, settled: false };
}
