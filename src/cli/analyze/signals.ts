import { readdirSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import type { Signal } from '../../analysis/spectrum/peaks.ts';
import { InputError } from '../../errors.ts';
import { readTable } from '../../io/data-file.ts';
import type { History } from '../../io/history.ts';
import { isRun } from '../../io/open-run.ts';
import { secondsIn } from '../../io/piv-units.ts';
import { numbersOf, numericColumns, timeColumn } from '../../io/table.ts';
import { inNaturalOrder, isFolder, openTimedRun } from './series.ts';

export interface NamedSignal extends Signal {
  path: string;
  name: string;
  column: string;
  isRun: boolean;
}

/** Reads one column of each input: the named one, or else the one that suits the first input. */
export function readSignals(paths: string[], column?: string, interval?: number): NamedSignal[] {
  let chosen = column;
  return paths.flatMap(runsIn).map((path) => {
    const signal = isRun(path)
      ? signalOfRun(path, chosen, interval)
      : signalOfTable(path, chosen, interval);
    chosen = signal.column;
    return { ...signal, path, name: basename(resolve(path)), isRun: isRun(path) };
  });
}

/** The runs in a sweep's folder. Any other path stands for itself. */
function runsIn(path: string): string[] {
  if (isRun(path) || !isFolder(path)) return [path];
  const runs = readdirSync(path)
    .sort(inNaturalOrder)
    .map((name) => join(path, name))
    .filter((each) => isFolder(each) && isRun(each));
  return runs.length > 0 ? runs : [path];
}

function signalOfRun(
  path: string,
  wanted?: string,
  interval?: number,
): Signal & { column: string } {
  const run = openTimedRun(path, interval);
  if (run.summary.steady)
    throw new InputError('A steady run has no spectrum.', 'Give the case a "time".', {
      file: path,
    });
  const history = run.history();
  const column = wanted ?? liveliest(history);
  if (Object.hasOwn(history, column))
    return { column, times: history.time, values: history[column] };
  throw new InputError(
    `The history has no column "${column}".`,
    `Choose from ${Object.keys(history).slice(1).join(', ')}.`,
    { file: path },
  );
}

/** The lift, or else the velocity at a probe, that varies most over the second half of a run. */
function liveliest(history: History): string {
  const swing = (name: string): number => {
    const late = history[name].subarray(history[name].length >> 1);
    return late.reduce((sum, value, i) => sum + Math.abs(value - late[Math.max(0, i - 1)]), 0) || 0;
  };
  for (const pattern of [/\.forceY$/, /\.[uvw]$/, /\./]) {
    const names = Object.keys(history).filter((name) => pattern.test(name));
    if (names.length > 0)
      return names.reduce((best, name) => (swing(name) > swing(best) ? name : best));
  }
  return 'kineticEnergy';
}

function signalOfTable(
  file: string,
  wanted?: string,
  interval?: number,
): Signal & { column: string } {
  const table = readTable(file);
  const numeric = numericColumns(table);
  const time =
    timeColumn(table) ??
    (table.hasHeader || numeric.length < 2 || interval ? undefined : numeric[0]);
  const column = wanted ?? numeric.find((each) => each !== time)?.name;
  if (column === undefined)
    throw new InputError('There is no column of values.', 'Add one beside the time.', { file });

  const values = numbersOf(table, column);
  if (interval !== undefined)
    return { column, values, times: values.map((_, row) => row * interval) };
  if (!time)
    throw new InputError('There is no column "time" or "t".', 'Name one so, or give --interval.', {
      file,
    });
  const seconds = secondsIn(time.unit) ?? 1;
  return { column, values, times: numbersOf(table, time).map((value) => value * seconds) };
}
