import { print } from './print.ts';

export type Cell = string | number | null | undefined;

/** A number for people: whole numbers in full, others to a few significant digits. */
export function formatNumber(value: number, digits = 6): string {
  const size = Math.abs(value);
  if (!Number.isFinite(value) || (Number.isInteger(value) && size < 1e12)) return String(value);
  if (size < 1e-3 || size >= 10 ** digits) {
    return value.toExponential(digits - 1).replace(/\.?0+e/, 'e');
  }
  return String(Number(value.toPrecision(digits)));
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'kB', 'MB', 'GB', 'TB'];
  const power = Math.min(Math.floor(Math.log10(Math.max(bytes, 1)) / 3), units.length - 1);
  return `${Number((bytes / 1000 ** power).toPrecision(3))} ${units[power]}`;
}

export function formatSeconds(seconds: number): string {
  if (seconds < 59.5) return `${Number(seconds.toPrecision(2))} s`;
  const whole = Math.round(seconds);
  if (whole < 3600) return `${Math.floor(whole / 60)} min ${whole % 60} s`;
  return `${Math.floor(whole / 3600)} h ${Math.floor((whole % 3600) / 60)} min`;
}

export function formatCells(cells: number[]): string {
  return cells.join(' x ');
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

function formatCell(cell: Cell): string {
  if (cell === null || cell === undefined) return '-';
  return typeof cell === 'number' ? formatNumber(cell) : cell;
}

/** Aligned columns under a ruled header. Columns of figures, formatted or not, align right. */
export function formatTable(header: string[], rows: Cell[][]): string {
  const body = rows.map((row) => header.map((_, column) => formatCell(row[column])));
  const widths = header.map((name, column) =>
    body.reduce((width, row) => Math.max(width, row[column].length), name.length),
  );
  const holdsFigures = header.map((_, column) =>
    body.every((row) => /^([-+]?[\d.]+(e[-+]?\d+)?( ?\S{1,2})?|-|NaN|)$/.test(row[column])),
  );
  const line = (cells: string[]): string =>
    cells
      .map((cell, at) => (holdsFigures[at] ? cell.padStart(widths[at]) : cell.padEnd(widths[at])))
      .join('  ')
      .trimEnd();
  const rules = widths.map((width, at) => (header[at] ? '-'.repeat(width) : ''));
  return [header, rules, ...body].map(line).join('\n');
}

export function printTable(header: string[], rows: Cell[][]): void {
  print(formatTable(header, rows));
}
