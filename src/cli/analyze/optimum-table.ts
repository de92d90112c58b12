import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../errors.ts';
import { readDataText } from '../../io/data-file.ts';
import {
  type Column,
  type DataTable,
  findColumn,
  numbersOf,
  numericColumns,
  parseTable,
} from '../../io/table.ts';
import { findDelimiter, forEachRow } from '../../io/table-rows.ts';
import { counted } from '../table.ts';

/** The rows of a table that a surface can go through. */
export interface Trials {
  file: string;
  /** The response's name. */
  name: string;
  response: Float64Array;
  settings: Record<string, Float64Array>;
  warnings: string[];
}

export function readTrials(input: string, responseName?: string, controlNames?: string[]): Trials {
  const file = existsSync(join(input, 'sweep.csv')) ? join(input, 'sweep.csv') : input;
  const text = readDataText(file);
  const table = parseTable(text, file);
  // A sweep's table has its varied keys, then `status`, its results and `folder`.
  const status =
    table.columns.at(-1)?.name === 'folder'
      ? table.columns.findIndex(({ name }) => name === 'status')
      : -1;

  const response =
    responseName === undefined ? defaultResponse(table, status) : columnNamed(table, responseName);
  const candidates = status < 0 ? numericColumns(table) : table.columns.slice(0, status);
  const controls =
    controlNames?.map((name) => columnNamed(table, name)) ??
    candidates.filter((column) => column !== response && varies(column));
  if (controls.includes(response)) {
    throw new InputError(
      `"${response.name}" is both the response and a control.`,
      'Take it out of --controls.',
    );
  }

  const failed = status < 0 ? new Set<number>() : failedLines(text, status);
  const columns = [response, ...controls].map((column) => numbersOf(table, column));
  const usable = table.lines.map(
    (line, row) => !failed.has(line) && columns.every((values) => Number.isFinite(values[row])),
  );
  if (!usable.includes(true)) {
    throw new InputError(
      'No row is of a finished run and has all its numbers.',
      'Mend the runs, or choose other columns.',
      { file },
    );
  }
  const [values, ...settings] = columns.map((column) => column.filter((_, row) => usable[row]));
  const dropped = usable.length - values.length;

  return {
    file,
    name: response.name,
    response: values,
    settings: Object.fromEntries(controls.map(({ name }, i) => [name, settings[i]])),
    warnings:
      dropped > 0
        ? [`Left out ${counted(dropped, 'row')} with a failed run or a missing number.`]
        : [],
  };
}

/** A parameter of a sweep may go without its `parameters.`. */
function columnNamed(table: DataTable, name: string): Column {
  const column = findColumn(table, name) ?? findColumn(table, `parameters.${name}`);
  if (column) return column;
  const names = table.columns.slice(0, 60).map((other) => other.name);
  throw new InputError(`There is no column "${name}".`, `The columns are ${names.join(', ')}.`, {
    file: table.file,
  });
}

function varies({ values, text }: Column): boolean {
  return text !== undefined || new Set(values.filter(Number.isFinite)).size > 1;
}

function defaultResponse(table: DataTable, status: number): Column {
  const results = numericColumns(table).filter((column) => table.columns.indexOf(column) > status);
  if (status < 0 ? results.length > 0 : results.length === 1) return results[results.length - 1];
  const names = results.filter(varies).map(({ name }) => name);
  throw new InputError(
    'It is not clear which column to optimise.',
    names.length > 0
      ? `Give --minimize or --maximize with one of ${names.join(', ')}.`
      : 'Give a table with a result that varies.',
    { file: table.file },
  );
}

/** A run that did not finish may still have left numbers. */
function failedLines(text: string, status: number): Set<number> {
  const lines = new Set<number>();
  forEachRow(text, findDelimiter(text), ({ cells, line }) => {
    if (cells[status] !== 'converged' && cells[status] !== 'completed') lines.add(line);
  });
  return lines;
}
