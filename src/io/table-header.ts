import { InputError } from '../errors.ts';
import { cellValue, isNumber, type TextRow, typicalRows, words } from './table-rows.ts';

export interface Heading {
  /** Without its unit. A column with no heading is `column1`, `column2` and so on. */
  name: string;
  unit?: string;
}

export interface Layout {
  headings: Heading[];
  hasHeader: boolean;
  /** The line on which the data starts. */
  firstLine: number;
  /** Why a row that may have been meant as the header was not taken for it. */
  doubt?: string;
}

const UNIT_IN_BRACKETS = /^(.*\S)\s?[[(]([^[\]()]*)[\])]$/s;
const UNIT =
  /^([[(].*[\])]|([kcmµμn]?(m|s|g|pa|n|hz|v)|°c|k|px|pixels?|%|-)([/^·*²³]\S*)?|1\/s|)$/i;

/** Finds the header and the first row of data, below any title. */
export function findLayout(preview: TextRow[]): Layout {
  const typical = typicalRows(preview);
  if (typical.length === 0) {
    throw new InputError(
      'There are no rows of numbers near the top of this file.',
      'Give a table with a row of names, and then a row for each measurement.',
    );
  }
  const width = commonest(typical.map(filledWidth));
  const rawWidth = commonest(typical.map((row) => row.cells.length));
  const fits = (row: TextRow | undefined): row is TextRow =>
    row !== undefined && filledWidth(row) >= width && filledWidth(row) <= rawWidth;

  const firstClean = Math.max(0, preview.findIndex(dataTest(typical, width)));
  const above = preview.slice(0, firstClean).map((row) => {
    const recut = { ...row, cells: words(row.cells.join(' ')) };
    return row.isComment && !fits(row) && !recut.cells.some(isNumber) ? recut : row;
  });
  const isHeader = (row: TextRow): boolean => fits(row) && !row.cells.some(isNumber);
  let at = above.findLastIndex((row) => isHeader(row) && !row.isComment);
  if (at < 0) at = above.findLastIndex(isHeader);
  const last = above.at(-1);
  if (at < 0 && fits(last) && !last.isComment) {
    // Names may be numbers, as in "time,0.1,0.2". Any other row of mostly numbers is faulty data.
    const share = last.cells.filter(isNumber).length / width;
    if (share < 0.5 || /^(t|time|x|y)\b/i.test(last.cells[0])) at = above.length - 1;
    else if (share > 0.5) return withoutHeader(above.at(-2), width, last.line);
  }
  if (at < 0) return withoutHeader(last, width, preview[firstClean].line);

  const isUnits = (row?: TextRow): boolean => row?.cells.every((cell) => UNIT.test(cell)) ?? false;
  if (at > 0 && isUnits(above[at]) && isHeader(above[at - 1])) at--;
  const units = isUnits(above[at + 1]) ? above[at + 1] : undefined;
  const titles = above[at].cells.slice(0, filledWidth(above[at]));
  // A faulty row just below the header is data too, and must not vanish as a title would.
  const firstLine = preview[at + (units ? 2 : 1)].line;
  return { headings: headingsOf(titles, units?.cells), hasHeader: true, firstLine };
}

/** A row of data has no text in the columns that usually hold numbers, and mostly numbers. */
function dataTest(typical: TextRow[], width: number): (row: TextRow) => boolean {
  const numeric = Array.from({ length: width }, (_, j) => j).filter(
    (j) => typical.filter((row) => isNumber(row.cells[j] ?? '')).length > typical.length / 2,
  );
  return ({ cells, isComment }) =>
    !isComment &&
    numeric.every((j) => cellValue(cells[j] ?? '') !== undefined) &&
    cells.filter(isNumber).length > numeric.length / 2;
}

function withoutHeader(before: TextRow | undefined, width: number, firstLine: number): Layout {
  const doubt =
    before &&
    `Line ${before.line} is not taken for the header, having ${filledWidth(before)} cells for ${width} columns; decimal commas need semicolons between cells.`;
  return { headings: headingsOf(new Array(width).fill('')), hasHeader: false, firstLine, doubt };
}

export function headingsOf(titles: string[], units: string[] = []): Heading[] {
  // Our own writer puts an apostrophe before a name that a spreadsheet would take for a formula.
  const whole = titles.map((title) =>
    title
      .replace(/^('|#\s+)/, '')
      .replace(/\s+/g, ' ')
      .slice(0, 200),
  );
  const parts = whole.map((title) => UNIT_IN_BRACKETS.exec(title));
  const names = whole.map((title, j) => parts[j]?.[1] ?? title);
  return names.map((name, j) => {
    // In "u(1), u(2)" the brackets are what tells the columns apart.
    if (name && names.indexOf(name) !== names.lastIndexOf(name)) return { name: whole[j] };
    const unit = parts[j]?.[2].trim() || units[j]?.replace(/^[[(]|[\])]$/g, '');
    return { name: name || `column${j + 1}`, ...(unit && { unit }) };
  });
}

export function filledWidth({ cells }: TextRow): number {
  return cells.findLastIndex((cell) => cell !== '') + 1;
}

function commonest(values: number[]): number {
  const count = (value: number): number => values.filter((other) => other === value).length;
  return values.reduce((best, value) => (count(value) > count(best) ? value : best));
}
