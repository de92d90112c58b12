import { InputError } from '../errors.ts';
import {
  type CaseSource,
  caseTextFor,
  changeCase,
  type OpenedCase,
  openCase,
} from '../io/case-file.ts';
import { setRunAside } from '../io/claim.ts';
import { formatCsv } from '../io/csv-writer.ts';
import { makeFolder, readIfPresent, requirePath, writeAtomically } from '../io/files.ts';
import { RUN_FILES } from '../io/layout.ts';
import { isRun, readSummary } from '../io/open-run.ts';
import type { Summary } from '../io/summary.ts';
import { runOpened } from './run.ts';
import type { CaseOptions } from './solve.ts';
import { folderName, type SweepRow, sweepTable } from './sweep-table.ts';

export interface SweepOptions extends CaseOptions {
  /** The values of each key. There is one run for each combination. */
  vary: Record<string, (number | string)[]>;
  /** The folder of the runs and of sweep.csv. The default is `output/<name>-sweep`. */
  out?: string;
  /** False leaves out each run's pictures and report. */
  pictures?: boolean;
  signal?: AbortSignal;
  /** Called as each run ends. */
  onRow?: (row: SweepRow, done: number, total: number) => void;
}

export interface Sweep {
  /** The path of the table. */
  file: string;
  rows: SweepRow[];
}

/** One run to make. */
export interface Task {
  opened: OpenedCase;
  overrides: string[];
  folder: string;
  resume: boolean;
}

/** What makes the runs, and how many it can make at once. */
export interface Runner {
  jobs: number;
  run(task: Task): Promise<Summary>;
}

const MOST_RUNS = 10_000;

function combinations(vary: SweepOptions['vary']): SweepRow['values'][] {
  const lists = Object.entries(vary).map(([key, values]) => ({
    key,
    values: [...new Set(values)],
  }));
  const count = lists.length && lists.reduce((product, { values }) => product * values.length, 1);
  if (count === 0 || count > MOST_RUNS) {
    throw new InputError(
      `A sweep has from 1 to ${MOST_RUNS} runs, and this one has ${count}.`,
      'Give a few values for each key, as in parameters.Re=100,400.',
      { key: 'vary' },
    );
  }
  return lists.reduce<SweepRow['values'][]>(
    (rows, { key, values }) =>
      rows.flatMap((row) => values.map((value) => ({ ...row, [key]: value }))),
    [{}],
  );
}

/** The summary of an earlier run in the folder, if it was of this very case. */
function earlierSummary(opened: OpenedCase, folder: string): Summary | undefined {
  const text = isRun(folder) && readIfPresent(`${folder}/${RUN_FILES.case}`);
  return opened.loaded.portable && text === caseTextFor(opened, folder)
    ? readSummary(folder)
    : undefined;
}

function overridesOf(values: SweepRow['values']): string[] {
  return Object.entries(values).map(([key, value]) => `${key}=${value}`);
}

async function makeRow(
  base: OpenedCase,
  place: Pick<SweepRow, 'values' | 'folder'>,
  runner: Runner,
): Promise<SweepRow> {
  try {
    const overrides = overridesOf(place.values);
    const opened = changeCase(base, overrides);
    const earlier = earlierSummary(opened, place.folder);
    if (!earlier && isRun(place.folder)) setRunAside(place.folder);
    const kept = earlier !== undefined && earlier.status !== 'interrupted';
    const task = { opened, overrides, folder: place.folder, resume: earlier !== undefined };
    const summary = kept ? earlier : await runner.run(task);
    return { ...place, status: summary.status, failure: summary.failure, kept, summary };
  } catch (error) {
    const status = error instanceof InputError ? 'invalid' : 'crashed';
    return { ...place, status, failure: (error as Error).message, kept: false };
  }
}

/** A fault that every combination has, such as a misspelt key, is one of the sweep itself. */
function requireAValidCase(base: OpenedCase, all: SweepRow['values'][]): void {
  const faults: unknown[] = [];
  for (const values of all) {
    try {
      changeCase(base, overridesOf(values));
      return;
    } catch (error) {
      faults.push(error);
    }
  }
  throw faults[0];
}

export async function sweepWith(
  runner: Runner,
  source: CaseSource,
  options: SweepOptions,
): Promise<Sweep> {
  const base = openCase(source, options.set);
  const all = combinations(options.vary);
  requireAValidCase(base, all);
  const out = options.out ?? `output/${base.name}-sweep`;
  requirePath(out);
  const file = `${out}/sweep.csv`;
  if (!/^.*,status,(.*,)?folder\r?\n|^$/.test(readIfPresent(file) ?? '')) {
    throw new InputError('No sweep wrote this file.', 'Move it, or choose another --out.', {
      file,
    });
  }
  makeFolder(out);

  const rows: SweepRow[] = [];
  const finished = (): SweepRow[] => rows.filter(Boolean);
  const waiting = all.entries();
  const work = async (): Promise<void> => {
    for (const [index, values] of waiting) {
      if (options.signal?.aborted) return;
      rows[index] = await makeRow(base, { values, folder: `${out}/${folderName(values)}` }, runner);
      const { header, cells } = sweepTable(finished());
      writeAtomically(file, formatCsv(header, cells));
      options.onRow?.(rows[index], cells.length, all.length);
    }
  };
  await Promise.all(Array.from({ length: runner.jobs }, work));
  return { file, rows: finished() };
}

/** Makes the runs one after another, in this process. */
export function localRunner({ pictures, signal }: SweepOptions): Runner {
  const run = async ({ opened, folder, resume }: Task): Promise<Summary> =>
    (await runOpened(opened, folder, resume ? 'resume' : 'refuse', { pictures, signal })).summary;
  return { jobs: 1, run };
}

/**
 * Runs a case for each combination of values, one after another, and writes one table. Finished
 * runs are kept, interrupted ones resume, and a run that fails does not stop the rest.
 */
export function sweep(source: CaseSource, options: SweepOptions): Promise<Sweep> {
  return sweepWith(localRunner(options), source, options);
}
