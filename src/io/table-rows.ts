import Papa from 'papaparse';
import { InputError } from '../errors.ts';
import { parseNumber } from './text.ts';

/** A row that is not blank, with trimmed cells. */
export interface TextRow {
  cells: string[];
  line: number;
  /** It began with a comment mark, which has been taken off. */
  isComment: boolean;
}

/** A space stands for any run of white space. */
export type Delimiter = string;

const MISSING = /^([+-]?nan(\(\w*\))?|#?n\/?a|null|none|-|)$/i;
const COMMENT = /^(#(?!n\/a|div\/|value!|ref!|num!|name\?)|%|\/\/)/i;
const WORD = /"[^"]*"|[^\s"]+(?: [[(][^\s\])]*[\])])?/g;
const PREVIEW_ROWS = 500;

/** A cell's number, NaN if it is marked as missing, or undefined if it is text. */
export function cellValue(cell: string): number | undefined {
  const value = cell.endsWith(',') ? undefined : parseNumber(cell, true);
  if (value !== undefined) return value;
  if (MISSING.test(cell)) return Number.NaN;
  return /^(true|false)$/i.test(cell) ? Number(cell.length === 4) : undefined;
}

export function isNumber(cell: string): boolean {
  return Number.isFinite(cellValue(cell));
}

export function words(text: string): string[] {
  return (text.match(WORD) ?? []).map((word) => word.replaceAll('"', ''));
}

/** Visits the rows in order, until `visit` returns false. */
export function forEachRow(
  text: string,
  delimiter: Delimiter,
  visit: (row: TextRow) => unknown,
): void {
  let line = 1;
  let cursor = 0;
  const step = (result: Papa.ParseStepResult<string[]>, parser: Papa.Parser): void => {
    if (result.errors.length > 0) {
      throw new InputError(
        'A quotation mark here is not closed at the end of its cell.',
        'Close it, or double it if it is part of the text.',
        { line },
      );
    }
    const row = tidyRow(result.data, delimiter, line);
    for (; cursor < result.meta.cursor; cursor++) if (text.charCodeAt(cursor) === 10) line++;
    if (row && visit(row) === false) parser.abort();
  };
  // Rows cut at white space come through whole, under a delimiter that text cannot hold.
  const dialect = delimiter === ' ' ? { delimiter: '\0', quoteChar: '\u0001' } : { delimiter };
  Papa.parse<string[]>(text, { ...dialect, newline: '\n', fastMode: false, step });
}

function tidyRow(raw: string[], delimiter: Delimiter, line: number): TextRow | undefined {
  const first = raw[0].trim();
  const isComment = COMMENT.test(first);
  const bare = isComment ? [first.replace(/^[#%/]+/, ''), ...raw.slice(1)] : raw;
  const cells = delimiter === ' ' ? words(bare[0]) : bare.map(tidyCell);
  return cells.some((cell) => cell !== '') ? { cells, line, isComment } : undefined;
}

/** Quotation marks are left on a cell when a space came before them. */
function tidyCell(cell: string): string {
  const trimmed = cell.trim();
  return trimmed.startsWith('"') && trimmed.endsWith('"') ? trimmed.slice(1, -1).trim() : trimmed;
}

export function previewRows(text: string, delimiter: Delimiter): TextRow[] {
  const rows: TextRow[] = [];
  let cells = 0;
  forEachRow(text, delimiter, (row) => {
    cells += row.cells.length;
    return rows.push(row) < PREVIEW_ROWS && (cells < 50_000 || rows.length < 10);
  });
  return rows;
}

/** The last rows of a preview that hold numbers: they lie past any title. */
export function typicalRows(preview: TextRow[]): TextRow[] {
  return preview.filter((row) => !row.isComment && row.cells.some(isNumber)).slice(-20);
}

/**
 * The delimiter under which most cells are numbers. Semicolons and tabs get a lead, since cutting
 * their rows at decimal commas also gives numbers.
 */
export function findDelimiter(text: string): Delimiter {
  const declared = /^"?sep=([,;|\t])"?[,;\t]*\n/i.exec(text);
  if (declared) return declared[1];

  const score = (delimiter: Delimiter, lead: number): number => {
    const rows = typicalRows(previewOrNothing(text, delimiter));
    const cells = rows.flatMap((row) => row.cells).filter((cell) => cell !== '');
    const splits = rows.filter((row) => row.cells.length > 1).length > rows.length / 2;
    return splits ? lead + cells.filter(isNumber).length / cells.length : 0;
  };
  const leads = Object.entries({ ',': 0, ';': 0.3, '\t': 0.3, '|': 0.3, ' ': 0 });
  const scores = leads.map(([delimiter, lead]) => score(delimiter, lead));
  return leads[scores.indexOf(Math.max(...scores))][0];
}

/** Quotation marks can be faulty under one delimiter and right under another. */
function previewOrNothing(text: string, delimiter: Delimiter): TextRow[] {
  try {
    return previewRows(text, delimiter);
  } catch (error) {
    if (error instanceof InputError) return [];
    throw error;
  }
}
