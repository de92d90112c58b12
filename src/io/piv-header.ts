import { InputError } from '../errors.ts';
import { type Heading, headingsOf } from './table-header.ts';
import { parseNumber } from './text.ts';

/** What the first lines of a PIV export say about the numbers below. */
export interface ExportHeader {
  format: 'TSI' | 'Tecplot' | 'DaVis';
  /** The text with those lines left blank. */
  body: string;
  headings(columns: number): Heading[];
  /** The number of vectors that it promises. */
  count?: number;
  metresPerPixel?: [number, number];
  secondsPerPair?: number;
}

const HEAD_LENGTH = 20_000;
const TECPLOT_LINE =
  /^[ \t"]*(title\s*=|variables\s*=|zone\b|\w*auxdata\b|strandid\b|[ij]\s*=|datapacking\b|dt\s*=|"[a-z]).*$/gim;

export function readExportHeader(text: string): ExportHeader | undefined {
  const head = text.slice(0, HEAD_LENGTH);
  if (/\bvariables\s*=/i.test(head)) return tecplotHeader(head, text.slice(HEAD_LENGTH));
  const davis = /^[ \t"]*#\s*davis\b.*\bvector\b.*$/im.exec(head);
  return davis ? davisHeader(davis[0], text.replace(davis[0], '')) : undefined;
}

/** TSI's Insight writes Tecplot's point format, with names such as "U m/s" and a calibration. */
function tecplotHeader(head: string, rest: string): ExportHeader {
  // A spreadsheet that saves the file again doubles its quotation marks.
  const header = (head.match(TECPLOT_LINE) ?? []).join(' ').replaceAll(/"+/g, '"');
  if (/\b(f|datapacking)\s*=\s*block/i.test(header)) {
    throw new InputError('These data are in blocks.', 'Export them in the point format.');
  }
  const list = /\bvariables\s*=(.*?)(\bzone\b|\w*auxdata\b|$)/i.exec(header)?.[1] ?? '';
  const titles = list
    .split(list.includes('"') ? /[",;\t]/ : /[,;\s]/)
    .map((title) => title.trim().replace(/^([xyzuvw])\s([^\s[(]+)$/i, '$1 [$2]'))
    .filter(Boolean);
  const setting = (name: string): number | undefined => {
    const value = new RegExp(`\\b${name}\\s*=\\s*"?([\\d.,e+-]*\\d)`, 'i').exec(header)?.[1];
    return parseNumber(value ?? '', true) || undefined;
  };
  const [columns, rows] = [setting('I'), setting('J')];
  const [across, down] = [setting('MicrometersPerPixelX'), setting('MicrometersPerPixelY')];
  const interval = setting('MicrosecondsPerDeltaT');

  return {
    format: /\bchc\b/i.test(list) ? 'TSI' : 'Tecplot',
    body: head.replace(TECPLOT_LINE, '') + rest,
    headings(count: number): Heading[] {
      if (count === titles.length) return headingsOf(titles);
      throw new InputError(
        `The header names ${titles.length} variables, and the rows have ${count} numbers.`,
        'Export the file again, with decimal points if commas part the numbers.',
      );
    },
    count: columns && rows && columns * rows * (setting('K') ?? 1),
    metresPerPixel: across && down ? [across / 1e6, down / 1e6] : undefined,
    secondsPerPair: interval && interval / 1e6,
  };
}

const DAVIS_COLUMNS: Record<number, string> = { 4: 'xyuv', 5: 'xyuvw', 6: 'xyzuvw' };

/** #DaVis 8.1.6 2D-vector 32 64 64 "position" "mm" "position" "mm" "velocity" "m/s" */
function davisHeader(line: string, body: string): ExportHeader {
  const units = [...line.matchAll(/"+[^"]*"+\s+"+([^"]*)"+/g)].map((pair) => pair[1]);
  const sizes = /vector\s+\d+\s+(\d+)\s+(\d+)\s+"/i.exec(line);
  return {
    format: 'DaVis',
    body,
    headings(count: number): Heading[] {
      const names = DAVIS_COLUMNS[count];
      if (!names) {
        throw new InputError(`The rows have ${count} numbers.`, 'Export x, y, u and v.');
      }
      return [...names].map((name) => ({ name, unit: units.at('xyz'.includes(name) ? 0 : -1) }));
    },
    count: sizes ? Number(sizes[1]) * Number(sizes[2]) : undefined,
  };
}
