import { closeSync, fsyncSync, ftruncateSync, openSync, readSync } from 'node:fs';
import { InputError } from '../errors.ts';
import { formatCsvRow } from './csv-writer.ts';
import { writeAll } from './files.ts';
import { isAsWritten, parseHistory } from './history.ts';

const LINE_BREAK = 10;

/** The number and the bytes of a file's first whole lines, up to a given number of them. */
function measureLines(descriptor: number, most: number): { lines: number; bytes: number } {
  const block = Buffer.alloc(2 ** 16);
  const found = { lines: 0, bytes: 0 };
  for (let start = 0; found.lines < most; start += block.length) {
    const length = readSync(descriptor, block, 0, block.length, start);
    if (length === 0) break;
    for (let i = 0; i < length && found.lines < most; i++) {
      if (block[i] !== LINE_BREAK) continue;
      found.lines++;
      found.bytes = start + i + 1;
    }
  }
  return found;
}

function readColumns(descriptor: number, file: string): string[] {
  const header = Buffer.alloc(measureLines(descriptor, 1).bytes);
  readSync(descriptor, header, 0, header.length, 0);
  if (isAsWritten(header.toString())) return Object.keys(parseHistory(header.toString(), file));
  closeSync(descriptor);
  throw new InputError(
    'This was saved again in another form, so rows cannot be added to it.',
    'Save it in UTF-8, with its header first, commas between cells and decimal points.',
    { file },
  );
}

/** Appends rows to history.csv. Each goes to the system at once, so a killed run loses none. */
export class HistoryWriter {
  private readonly descriptor: number;
  private lines: number;
  private bytes: number;
  private columns?: string[];

  /** Keeps the header and the given number of rows of what the file holds. */
  constructor(file: string, keptRows: number) {
    closeSync(openSync(file, 'a'));
    this.descriptor = openSync(file, 'r+');
    const kept = measureLines(this.descriptor, keptRows > 0 ? keptRows + 1 : 0);
    this.lines = kept.lines;
    this.bytes = kept.bytes;
    if (this.lines > 0) this.columns = readColumns(this.descriptor, file);
    ftruncateSync(this.descriptor, this.bytes);
  }

  get rows(): number {
    return Math.max(this.lines - 1, 0);
  }

  /** The first row sets the columns, even if a later release resumes the run with others. */
  add(row: Record<string, number>): void {
    this.columns ??= Object.keys(row);
    if (this.lines === 0) this.addLine(this.columns);
    this.addLine(this.columns.map((name) => row[name] ?? Number.NaN));
  }

  /** Returns once the rows are on the disk. */
  flush(): void {
    fsyncSync(this.descriptor);
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private addLine(cells: string[] | number[]): void {
    const line = Buffer.from(formatCsvRow(cells));
    try {
      writeAll(this.descriptor, line, this.bytes);
    } catch (error) {
      // A full disk may have taken half of the line.
      ftruncateSync(this.descriptor, this.bytes);
      throw error;
    }
    this.lines++;
    this.bytes += line.length;
  }
}
