import Papa from 'papaparse';
import { InputError } from '../errors.ts';
import { numbersOf, parseTable } from './table.ts';

/** The columns of history.csv by name, in the file's order. */
export type History = Record<string, Float64Array>;

/** Whether the header has commas alone between its names, as a run writes it. */
export function isAsWritten(text: string): boolean {
  return /^\ufeff?(?:[^\s;]*,)?time(?:,[^\s;]*)?\r?(?:\n|$)/.test(text);
}

/**
 * Reads history.csv, also as a spreadsheet saves it. In a run's own form, a last line without its
 * end was cut short, and is left out.
 */
export function parseHistory(text: string, file = 'history.csv'): History {
  const wasSaved = text.includes('\r\n') || (text.includes('\n') && !isAsWritten(text));
  const whole = wasSaved ? text : text.slice(0, text.lastIndexOf('\n') + 1);
  if (whole !== '' && !isAsWritten(whole)) {
    const table = parseTable(whole, file);
    return Object.fromEntries(
      table.columns.map((column) => [column.name, numbersOf(table, column)]),
    );
  }
  const { data } = Papa.parse<string[]>(whole, { delimiter: ',', skipEmptyLines: true });
  const [names = [], ...rows] = data;
  const columns = names.map(() => new Float64Array(rows.length));

  for (const [index, row] of rows.entries()) {
    const values = row.map((cell) => (cell.trim() === '' ? Number.NaN : Number(cell)));
    const isText = (cell: string, at: number): boolean =>
      Number.isNaN(values[at]) && cell !== 'NaN';
    if (row.length !== names.length || row.some(isText)) {
      throw new InputError(
        `This row does not hold ${names.length} numbers with commas between them.`,
        'Restore the file, or run the case again.',
        { file, line: index + 2 },
      );
    }
    for (const [column, value] of values.entries()) columns[column][index] = value;
  }
  // The writer puts an apostrophe before a name that a spreadsheet would take for a formula.
  return Object.fromEntries(names.map((name, at) => [name.replace(/^'/, ''), columns[at]]));
}

/** A history as one record for each row. */
export function historyRows(history: History): Record<string, number>[] {
  const columns = Object.entries(history);
  return Array.from(columns[0]?.[1] ?? [], (_, row) =>
    Object.fromEntries(columns.map(([name, values]) => [name, values[row]])),
  );
}
