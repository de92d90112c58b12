import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import type { FrameSeries } from '../../analysis/series.ts';
import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { readMeasurement } from '../../io/data-file.ts';
import { isRun, openRun, type Run } from '../../io/open-run.ts';

/** A series of frames, with what reading it has shown so far. */
export interface OpenedSeries extends FrameSeries {
  warnings: Set<string>;
}

const DATA_FILE = /\.(csv|tsv|txt|vec|dat)$/i;

/** As people count: frame2 comes before frame10. */
export const inNaturalOrder = new Intl.Collator('en', { numeric: true }).compare;

export function isFolder(path: string): boolean {
  return statSync(path, { throwIfNoEntry: false })?.isDirectory() ?? false;
}

function dataFilesIn(folder: string): string[] {
  const names = readdirSync(folder).filter((name) => DATA_FILE.test(name) && !name.startsWith('.'));
  if (names.length > 0) return names.map((name) => join(folder, name));
  throw new InputError(
    'This folder holds neither a run nor files of data.',
    'Name a run, or files that end in .csv, .txt, .vec or .dat.',
    { file: folder },
  );
}

export function openTimedRun(path: string, interval?: number): Run {
  if (interval === undefined) return openRun(path);
  throw new InputError('A run has its own times.', 'Leave this flag out.', { key: '--interval' });
}

/**
 * Opens a run, or measured fields with one instant in each file. The files are `interval` apart in
 * the order of their names, or else at the times that they state.
 */
export function openSeries(paths: string[], interval?: number): OpenedSeries {
  const warnings = new Set<string>();
  if (paths.some(isRun)) {
    if (paths.length > 1)
      throw new InputError('A run cannot be joined with other inputs.', 'Name one run.');
    const { times, frame, summary } = openTimedRun(paths[0], interval);
    if (summary.status === 'diverged')
      warnings.add('This run diverged, so its last frames may be wrong.');
    return { times, frame, warnings };
  }

  const files = paths
    .flatMap((path) => (isFolder(path) ? dataFilesIn(path) : [path]))
    .sort(inNaturalOrder);
  const read = (file: string): Frame => {
    const measurement = readMeasurement(file);
    for (const warning of measurement.warnings) warnings.add(warning);
    return measurement.frame;
  };

  // Only files that state a time are read twice.
  const isTimed = interval === undefined && files.slice(0, 2).some((file) => read(file).time !== 0);
  if (interval === undefined && !isTimed) {
    warnings.add(
      'The files state no times, so the unit of time is one frame. --interval gives the time between them.',
    );
  }
  const entries = files
    .map((file, index) => ({ file, time: isTimed ? read(file).time : index * (interval ?? 1) }))
    .sort((a, b) => a.time - b.time);
  return {
    times: entries.map(({ time }) => time),
    frame: (index) => read(entries[index].file),
    warnings,
  };
}
