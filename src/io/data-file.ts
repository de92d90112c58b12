import { readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.ts';
import { RUN_FILES } from './layout.ts';
import { isRun, openRun } from './open-run.ts';
import { type Measurement, parseMeasurement } from './piv.ts';
import { DATA_LIMITS, type DataTable, parseTable } from './table.ts';
import { decodeText } from './text.ts';

/** Reads a CSV file, or any table of numbers in text. */
export function readTable(file: string): DataTable {
  return parseTable(readDataText(file), file);
}

/** The table in a file, or the history of a run. */
export function openTable(path: string): DataTable {
  if (!isRun(path)) return readTable(path);
  const run = openRun(path);
  const columns = Object.entries(run.history()).map(([name, values]) => ({ name, values }));
  const lines = Array.from(columns[0]?.values ?? [], (_, row) => row + 2);
  return { columns, lines, hasHeader: true, file: join(run.folder, RUN_FILES.history) };
}

/** Reads a PIV export, or a table of fields on a grid. */
export function readMeasurement(file: string): Measurement {
  return parseMeasurement(readDataText(file), file);
}

export function readDataText(file: string): string {
  const refuse = (fault: string, remedy: string): never => {
    throw new InputError(fault, remedy, { file });
  };
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats) return refuse('There is no such file.', 'Check its path.');
  if (stats.isDirectory())
    refuse('This is a folder, and not that of a run.', 'Name a file of data.');
  if (stats.isCharacterDevice() || stats.size > DATA_LIMITS.bytes) {
    refuse(`A file of data may have ${DATA_LIMITS.bytes / 1e6} MB.`, 'Give a part of this one.');
  }
  const bytes = readFileSync(file);
  if (bytes.toString('latin1', 0, 4) === 'PK\u0003\u0004') {
    refuse('This is a workbook or an archive.', 'Save the sheet as CSV.');
  }
  try {
    return decodeText(bytes);
  } catch (error) {
    throw error instanceof InputError ? error.at({ file }) : error;
  }
}
