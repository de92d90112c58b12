// Outlines from coordinate files: CSV, and the Selig and Lednicer forms of an aerofoil's .dat.
import { CASE_LIMITS } from '../case/limits.ts';
import type { Vertex } from '../case/polygon.ts';
import { quote } from '../case/suggest.ts';
import { InputError } from '../errors.ts';
import { findColumn, numbersOf, parseTable } from './table.ts';
import { parseNumber } from './text.ts';

const REMEDY = 'Give x and y on each line, in order around the outline.';

/** It starts at a #, unless that opens a spreadsheet's error. */
const COMMENT = /#(?!DIV\/0!|N\/A|NAME\?|NUM!|REF!|VALUE!)/;

/** A comma is a decimal mark wherever something else parts two numbers that have no point. */
function cellsOf(line: string): string[] {
  const plain = line.replaceAll('"', '').replaceAll('\u2212', '-');
  const quoted = line.match(/"[^"]*"|[^",]+/g) ?? [];
  const spaced = plain.split(/[\s;|]+/).filter(Boolean);
  const decimal = (cells: string[]): string[] => cells.map((cell) => cell.replace(',', '.'));
  if (spaced.length > 1 && !spaced.some((cell) => /^,|,$|,.*,/.test(cell))) return decimal(spaced);
  if (/"[^"]*\d,\d[^"]*"/.test(line) && !/[\s;]/.test(line))
    return decimal(quoted.map((cell) => cell.replaceAll('"', '')));
  return plain.split(/[\s;|,]+/).filter(Boolean);
}

interface Row {
  line: number;
  values: number[];
}

/** The lines of numbers. Titles and headers may come before them, and comments anywhere. */
function rowsOf(text: string): Row[] {
  const rows: Row[] = [];
  const heading: { line: number; content: string; cells: string[] }[] = [];
  for (const [index, whole] of text.normalize('NFKC').split('\n').entries()) {
    const content = whole.split(COMMENT, 1)[0].trim();
    const cells = cellsOf(content);
    if (cells.length === 0 || content === '\u001a') continue;
    const values = cells.map((cell) => parseNumber(cell) ?? Number.NaN);
    const line = index + 1;
    if (values.length >= 2 && values.length <= 3 && values.every(Number.isFinite)) {
      rows.push({ line, values });
    } else if (rows.length > 0) {
      throw new InputError(`${quote(content)} is not a point.`, REMEDY, { line });
    } else {
      heading.push({ line, content, cells });
    }
  }

  // Below a header, a line with a digit in it is a damaged first point rather than a title.
  const [header, last] = [heading.at(-2), heading.at(-1)];
  const isHeader = header?.cells.some((cell) => /^x\b/i.test(cell));
  if (last && isHeader && /\d/.test(last.content))
    throw new InputError(`${quote(last.content)} is not a point.`, REMEDY, { line: last.line });
  if (!/^y\b[^x]*\bx\b/i.test(last?.content ?? '')) return rows;
  return rows.map(({ line, values: [y, x, ...rest] }) => ({ line, values: [x, y, ...rest] }));
}

/** The points of a table whose header names other columns beside x, y and z. */
function namedRowsOf(text: string): Row[] | undefined {
  const hasOthers = text.split('\n', 50).some((line) => {
    const names = line
      .toLowerCase()
      .replace(/[([][^,;]*?[)\]]|"/g, '')
      .split(/[,;\t|]/)
      .map((name) => name.trim());
    return (
      names.includes('x') && names.includes('y') && names.some((name) => !/^[xyz]?$/.test(name))
    );
  });
  if (!hasOthers) return undefined;
  const table = parseTable(text);
  const axes = findColumn(table, 'z') ? ['x', 'y', 'z'] : ['x', 'y'];
  const columns = axes.map((name) => numbersOf(table, name));
  return table.lines.map((line, row) => {
    const values = columns.map((column) => column[row]);
    if (values.every(Number.isFinite)) return { line, values };
    throw new InputError('This row lacks a coordinate.', REMEDY, { line });
  });
}

/** Lednicer's form counts the points of both sides, then lists each from the leading edge. */
function joinSides([counts, ...rows]: Row[]): Row[] | undefined {
  const [upper, lower] = counts.values;
  if (![upper, lower].every((count) => Number.isInteger(count) && count > 1)) return undefined;
  if (upper + lower === rows.length)
    return [...rows.slice(0, upper).reverse(), ...rows.slice(upper)];
  if (rows.some(({ values }) => values.some((value) => Math.abs(value) > 1.1))) return undefined;
  throw new InputError(
    `This counts ${upper} and ${lower} points, and ${rows.length} follow.`,
    'Check that the file is whole.',
    { line: counts.line },
  );
}

export function parseOutline(text: string): Vertex[] {
  const rows = namedRowsOf(text) ?? rowsOf(text);
  if (rows.length < 3) throw new InputError(`The file has ${rows.length} point(s).`, REMEDY);
  if (rows.length > CASE_LIMITS.outlinePoints) {
    throw new InputError(
      `The file has ${rows.length} points.`,
      `Thin them to at most ${CASE_LIMITS.outlinePoints}.`,
    );
  }
  const points = joinSides(rows) ?? rows;
  const uneven = points.find(({ values }) => values[2] !== points[0].values[2]);
  if (uneven) {
    throw new InputError(
      'The third column changes here, so the outline is not flat.',
      'Keep the two columns x and y.',
      { line: uneven.line },
    );
  }
  return points.map(({ values: [x, y] }) => [x, y]);
}
