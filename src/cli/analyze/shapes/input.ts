import { InputError } from '../../../errors.ts';
import type { Frame } from '../../../grid/frame.ts';
import { readMeasurement } from '../../../io/data-file.ts';
import { isRun } from '../../../io/open-run.ts';
import { isFolder, type OpenedSeries, openSeries } from '../series.ts';

export interface TimeFlags {
  time?: number;
  from?: number;
  to?: number;
  interval?: number;
}

/** The chosen frames of a run, or of files of measurements. */
export function openFrames(inputs: string[], flags: TimeFlags): OpenedSeries {
  const { time, from = -Infinity, to = Infinity } = flags;
  if (time !== undefined && (flags.from ?? flags.to) !== undefined) {
    throw new InputError('It names one frame.', 'Leave out --from and --to.', { key: '--time' });
  }
  const source = openAll(inputs, flags.interval);
  const slack = (bound: number): number => 5e-6 * Math.abs(bound);
  const [earliest, latest] = time === undefined ? [from, to] : [time, time];
  const chosen = [...source.times.keys()].filter(
    (k) =>
      source.times[k] >= earliest - slack(earliest) && source.times[k] <= latest + slack(latest),
  );
  if (chosen.length === 0) {
    const { times } = source;
    throw new InputError(
      time === undefined
        ? 'No frame lies in that span of time.'
        : `There is no frame at time ${time}.`,
      times.length > 0
        ? `There are ${times.length}, from time ${times[0]} to ${times[times.length - 1]}.`
        : 'Let the run go on until it writes one.',
      { file: inputs[0] },
    );
  }
  return {
    times: chosen.map((k) => source.times[k]),
    frame: (index) => source.frame(chosen[index]),
    warnings: source.warnings,
  };
}

export function gapWarnings({ fields: { u } }: Frame): string[] {
  const gaps = u.filter(Number.isNaN).length;
  if (gaps === 0) return [];
  return [`${gaps} of ${u.length} vectors are missing, and were filled in from those around them.`];
}

/** One measured instant needs no times, and so no warning about them. */
function openAll(inputs: string[], interval: number | undefined): OpenedSeries {
  const [path] = inputs;
  if (inputs.length > 1 || isRun(path) || isFolder(path)) return openSeries(inputs, interval);
  const { frame, warnings } = readMeasurement(path);
  return { times: [frame.time], frame: () => frame, warnings: new Set(warnings) };
}
