import { InputError } from '../errors.ts';
import { filledWidth, findLayout, type Heading } from './table-header.ts';
import {
  cellValue,
  type Delimiter,
  findDelimiter,
  forEachRow,
  previewRows,
  type TextRow,
} from './table-rows.ts';

/** What a file of measurements may hold. Each limit is far above real use. */
export const DATA_LIMITS = { bytes: 250e6, cells: 25e6, columns: 5000 } as const;

export interface Column extends Heading {
  /** NaN where a cell is empty, marked as missing, or text. */
  values: Float64Array;
  /** The first cell that is text. It is a fault only if the column is used. */
  text?: { cell: string; line: number };
}

export interface DataTable {
  columns: Column[];
  hasHeader: boolean;
  /** The line of the file that each row is on. */
  lines: number[];
  file?: string;
  /** Why a row that may have been meant as the header was not taken for it. */
  doubt?: string;
}

/** Reads a table as spreadsheets and instruments save it, from text that `decodeText` gave. */
export function parseTable(text: string, file?: string): DataTable {
  try {
    return { ...readRows(text), file };
  } catch (error) {
    throw error instanceof InputError ? error.at({ file }) : error;
  }
}

function readRows(text: string): DataTable {
  const delimiter = findDelimiter(text);
  const preview = previewRows(text, delimiter);
  for (const row of preview) requireWithin(filledWidth(row), 'columns');
  const { headings, hasHeader, firstLine, doubt } = findLayout(preview);
  const values = headings.map((): number[] => []);
  const texts: Column['text'][] = [];
  const lines: number[] = [];
  const marks = new DecimalMarks();

  forEachRow(text, delimiter, (row) => {
    if (row.line < firstLine || row.isComment) return;
    requireWidth(row, headings.length);
    requireWithin(lines.push(row.line) * headings.length, 'cells');
    for (const [j, column] of values.entries()) {
      const cell = row.cells[j];
      const value = cellValue(cell);
      if (value === undefined) texts[j] ??= { cell: cell.slice(0, 40), line: row.line };
      else marks.see(cell, row.line);
      column.push(value ?? Number.NaN);
    }
  });
  marks.requireClear(delimiter);

  const columns = headings.map((heading, j) => {
    return { ...heading, values: Float64Array.from(values[j]), text: texts[j] };
  });
  return { columns, hasHeader, lines, doubt };
}

function requireWithin(count: number, what: 'cells' | 'columns'): void {
  if (count <= DATA_LIMITS[what]) return;
  throw new InputError(
    `A table may have ${DATA_LIMITS[what]} ${what}.`,
    'Give a part of this one.',
  );
}

function requireWidth(row: TextRow, width: number): void {
  if (row.cells.length >= width && filledWidth(row) <= width) return;
  throw new InputError(
    `This row has ${filledWidth(row)} cells, and the table has ${width} columns.`,
    filledWidth(row) > width
      ? 'Remove the extra cells. Decimal commas need semicolons between cells.'
      : 'Complete the row, or start it with # to leave it out.',
    { line: row.line },
  );
}

/** Watches for numbers whose points or commas could be grouping thousands. */
class DecimalMarks {
  private point?: { cell: string; line: number };
  private comma?: { cell: string; line: number };
  private commasMayGroup = true;

  see(cell: string, line: number): void {
    if (cell.includes('.')) this.point ??= { cell, line };
    if (!cell.includes(',')) return;
    this.comma ??= { cell, line };
    this.commasMayGroup &&= /^\D?[1-9]\d{0,2},\d{3}$/.test(cell);
  }

  requireClear(delimiter: Delimiter): void {
    const { point, comma } = this;
    if (!comma || (!point && (delimiter === ';' || !this.commasMayGroup))) return;
    throw new InputError(
      point
        ? `"${comma.cell}" has a comma and "${point.cell}" on line ${point.line} a point, so one of them may group thousands.`
        : `The comma in "${comma.cell}" may mark decimals or group thousands.`,
      'Save the numbers with decimal points and no grouping.',
      { line: comma.line },
    );
  }
}

/** The column of a name, in any letter case if none has it exactly. */
export function findColumn(table: DataTable, name: string): Column | undefined {
  const exact = table.columns.filter((column) => column.name === name);
  const alike = table.columns.filter((column) => column.name.toLowerCase() === name.toLowerCase());
  const found = exact.length > 0 ? exact : alike;
  if (found.length <= 1) return found[0];
  throw new InputError(`${found.length} columns are named "${name}".`, 'Give each its own name.', {
    file: table.file,
  });
}

/** A column's numbers, with NaN for the missing ones. Text in it is refused. */
export function numbersOf(table: DataTable, which: Column | string): Float64Array {
  const column = typeof which === 'string' ? findColumn(table, which) : which;
  if (!column) {
    const names = table.columns.slice(0, 30).map(({ name }) => name);
    const remedy = `The columns are ${names.join(', ')}. ${table.doubt ?? ''}`.trim();
    throw new InputError(`There is no column "${which}".`, remedy, { file: table.file });
  }
  if (!column.text) return column.values;
  throw new InputError(
    `"${column.text.cell}" is not a number.`,
    'Write a plain number with no unit or grouping, or leave the cell empty.',
    { file: table.file, line: column.text.line, key: column.name },
  );
}

/** The columns that hold at least one number, so not labels or dates. */
export function numericColumns(table: DataTable): Column[] {
  return table.columns.filter((column) => column.values.some(Number.isFinite));
}

/** The column named `time`, or else `t`. */
export function timeColumn(table: DataTable): Column | undefined {
  return findColumn(table, 'time') ?? findColumn(table, 't');
}
