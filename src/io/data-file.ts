import { readFileSync, statSync } from 'node:fs';
import { InputError } from '../errors.ts';
import { type Measurement, parseMeasurement } from './piv.ts';
import { DATA_LIMITS, type DataTable, parseTable } from './table.ts';
import { decodeText } from './text.ts';

/** Reads a CSV file, or any table of numbers in text. */
export function readTable(file: string): DataTable {
  return parseTable(readDataText(file), file);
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
