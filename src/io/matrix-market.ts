// The Matrix Market exchange format (Boisvert, Pozo and Remington 1996), for real matrices.
import { quote } from '../case/suggest.ts';
import { InputError } from '../errors.ts';
import { sparseFromTriplets } from '../linalg/sparse.ts';
import type { SparseMatrix } from '../linalg/types.ts';
import { parseNumber } from './text.ts';

export const MATRIX_LIMITS = { bytes: 400e6, rows: 5e6 } as const;

/** The factor by which an entry gives its mirror image. */
const MIRRORS = new Map([
  ['general', 0],
  ['symmetric', 1],
  ['hermitian', 1],
  ['skew-symmetric', -1],
]);

interface Header {
  dense: boolean;
  pattern: boolean;
  mirror: number;
  rows: number;
  columns: number;
  entries: number;
}

/** A pattern's entries are 1, and entries at one place are summed. */
export function parseMatrixMarket(text: string): SparseMatrix {
  const lines = new Lines(text);
  const header = readHeader(lines);
  const { rows, columns, entries, mirror } = header;
  const room = entries * (mirror === 0 ? 1 : 2);
  const [row, column, value] = [new Int32Array(room), new Int32Array(room), new Float64Array(room)];
  const nextPlace = header.dense ? densePlaces(header) : coordinatePlaces(header, lines);
  const expected = header.dense ? 1 : header.pattern ? 2 : 3;

  let count = 0;
  for (let read = 0; read < entries; read++) {
    const words =
      lines.next() ??
      lines.refuse(`The file ends after ${read} of its ${entries} entries.`, CUT_SHORT);
    if (words.length !== expected) {
      const form = ['a value', 'a row and a column', 'a row, a column and a value'][expected - 1];
      lines.refuse(
        `An entry cannot be ${quote(words.join(' '))}.`,
        `Give ${form}, with spaces between.`,
      );
    }
    const [i, j] = nextPlace(words);
    const entry = header.pattern ? 1 : lines.number(words[expected - 1]);
    if (mirror < 0 && i === j && entry !== 0) {
      lines.refuse('A skew-symmetric matrix has no diagonal.', 'Declare it "general".');
    }
    [row[count], column[count], value[count++]] = [i, j, entry];
    if (mirror !== 0 && i !== j)
      [row[count], column[count], value[count++]] = [j, i, mirror * entry];
  }
  if (lines.next())
    lines.refuse(
      `There are more than the ${entries} entries declared.`,
      'Correct the line of sizes.',
    );
  return sparseFromTriplets(rows, columns, {
    row: row.subarray(0, count),
    column: column.subarray(0, count),
    value: value.subarray(0, count),
  });
}

const CUT_SHORT = 'It may have been cut short: fetch it again, or correct the line of sizes.';

function readHeader(lines: Lines): Header {
  const [mark, object, layout, field, symmetry = 'general', extra] = lines.banner();
  const example = 'The first line is like "%%MatrixMarket matrix coordinate real general".';
  if (!/^%+matrixmarket$/.test(mark)) lines.refuse('This is not a Matrix Market file.', example);
  if (field === 'complex') lines.refuse('The matrix is complex.', 'Give a real one.');
  const mirror = MIRRORS.get(symmetry);
  const dense = layout === 'array';
  const known = object === 'matrix' && (dense || layout === 'coordinate') && extra === undefined;
  const fields = ['real', 'double', 'integer', ...(dense ? [] : ['pattern'])];
  if (!known || !fields.includes(field) || mirror === undefined) {
    return lines.refuse('This kind of matrix is not known.', example);
  }

  const words = lines.next() ?? [];
  if (words.length !== (dense ? 2 : 3)) {
    lines.refuse(
      'The line of sizes is missing or wrong.',
      `Give rows${dense ? ' and columns' : ', columns and entries'}.`,
    );
  }
  const [rows, columns] = words
    .slice(0, 2)
    .map((word) => lines.whole(word, 'A size', 1, MATRIX_LIMITS.rows));
  if (mirror !== 0 && rows !== columns) {
    lines.refuse(`A ${symmetry} matrix cannot be ${rows} x ${columns}.`, 'Declare it "general".');
  }
  const inFull = mirror === 0 ? rows * columns : (rows * (rows + mirror)) / 2;
  const entries = dense ? inFull : lines.whole(words[2], 'The number of entries', 0, 2 ** 31);
  // No room is made for entries that the file is too short to hold.
  if (entries > lines.remaining / (dense ? 2 : 4) + 1)
    lines.refuse(`The file is too short for ${entries} entries.`, CUT_SHORT);
  return { dense, pattern: field === 'pattern', mirror, rows, columns, entries };
}

type Places = (words: string[]) => [row: number, column: number];

/** Column by column; of a symmetric matrix, only the lower triangle. */
function densePlaces({ rows, mirror }: Header): Places {
  const top = (column: number): number => (mirror === 0 ? 0 : column + Number(mirror < 0));
  let [row, column] = [top(0), 0];
  return () => {
    if (row === rows) row = top(++column);
    return [row++, column];
  };
}

function coordinatePlaces({ rows, columns, mirror }: Header, lines: Lines): Places {
  let triangle = 0;
  return (words) => {
    const row = lines.whole(words[0], 'A row', 1, rows);
    const column = lines.whole(words[1], 'A column', 1, columns);
    triangle ||= Math.sign(row - column);
    if (mirror !== 0 && triangle * (row - column) < 0) {
      lines.refuse(
        'A symmetric file has entries on both sides of the diagonal.',
        'Keep one triangle, or declare it "general".',
      );
    }
    return [row - 1, column - 1];
  };
}

/** Reads a text line by line, and knows where it is when something is wrong. */
class Lines {
  private position = 0;
  private line = 0;

  constructor(private readonly text: string) {}

  get remaining(): number {
    return this.text.length - this.position;
  }

  banner(): string[] {
    let line = '';
    while (line === '' && this.remaining > 0) line = this.take();
    return line.slice(0, 200).toLowerCase().split(/\s+/);
  }

  /** The first few words of the next line that is neither blank nor a comment. */
  next(): string[] | undefined {
    while (this.remaining > 0) {
      const line = this.take();
      if (line !== '' && line[0] !== '%') return line.split(/\s+/, 5);
    }
    return undefined;
  }

  number(word: string): number {
    const value = word.length > 400 ? undefined : parseNumber(word);
    return (
      value ?? this.refuse(`${quote(word)} is not a finite number.`, 'Write numbers like -1.5e-3.')
    );
  }

  whole(word: string, name: string, least: number, most: number): number {
    const value = /^\d+$/.test(word) ? Number(word) : this.number(word);
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    return this.refuse(
      `${name} cannot be ${quote(word)}.`,
      `Give a whole number from ${least} to ${most}.`,
    );
  }

  refuse(fault: string, remedy: string): never {
    throw new InputError(fault, remedy, { line: Math.max(this.line, 1) });
  }

  private take(): string {
    const start = this.position;
    const end = this.text.indexOf('\n', start);
    this.position = end < 0 ? this.text.length : end + 1;
    this.line++;
    return this.text.slice(start, this.position).trim();
  }
}

/** The text of a matrix, or of a vector as one dense column, in pieces. It keeps every digit. */
export function* formatMatrixMarket(
  content: SparseMatrix | Float64Array,
  comment = '',
): Generator<string> {
  const dense = content instanceof Float64Array;
  yield `%%MatrixMarket matrix ${dense ? 'array' : 'coordinate'} real general\n`;
  if (comment) yield `${comment.replace(/^/gm, '% ')}\n`;
  const rows = dense ? content.length : content.rows;
  yield dense ? `${rows} 1\n` : `${rows} ${content.columns} ${content.values.length}\n`;

  let piece = '';
  for (let i = 0; i < rows; i++) {
    piece += dense ? `${content[i]}\n` : formatRow(content, i);
    if (piece.length < 1e5 && i < rows - 1) continue;
    yield piece;
    piece = '';
  }
}

function formatRow({ rowStart, columnIndex, values }: SparseMatrix, i: number): string {
  let text = '';
  for (let k = rowStart[i]; k < rowStart[i + 1]; k++)
    text += `${i + 1} ${columnIndex[k] + 1} ${values[k]}\n`;
  return text;
}
