export type CsvCell = string | number | boolean | null | undefined;

/** A spreadsheet takes text that starts with one of these for a formula. */
const FORMULA_START = /^[=+\-@\t\r]/;

function formatCell(cell: CsvCell): string {
  if (typeof cell !== 'string') return String(cell ?? '');
  const text = FORMULA_START.test(cell) ? `'${cell}` : cell;
  return /[",;\t\r\n]/.test(text) ? `"${text.replaceAll('"', '""')}"` : text;
}

/** One line of CSV, with its line break. Numbers keep all their digits, and text stays text. */
export function formatCsvRow(cells: CsvCell[]): string {
  return `${cells.map(formatCell).join(',')}\n`;
}

export function formatCsv(header: string[], rows: CsvCell[][]): string {
  return [header, ...rows].map(formatCsvRow).join('');
}
