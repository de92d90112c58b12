import type { CheckResult } from '../../case/check.ts';
import { type Cell, formatNumber, formatTable } from '../table.ts';

const VERDICTS = { passed: 'ok', failed: 'FAILED', skipped: 'skipped', measured: '' } as const;

function formatReference({ expected, atLeast, atMost, curve }: CheckResult): Cell {
  if (expected !== undefined) return formatNumber(expected, 7);
  if (atLeast !== undefined && atMost !== undefined) {
    return `${formatNumber(atLeast)} to ${formatNumber(atMost)}`;
  }
  if (atLeast !== undefined) return `>= ${formatNumber(atLeast)}`;
  if (atMost !== undefined) return `<= ${formatNumber(atMost)}`;
  return curve && `${curve.published.length} points`;
}

function formatSize(size: number | undefined, relative: boolean): Cell {
  if (size === undefined) return undefined;
  return relative ? `${Number((100 * size).toPrecision(3))}%` : formatNumber(size, 3);
}

function formatValue({ value, expected }: CheckResult): Cell {
  return value === undefined ? undefined : formatNumber(value, expected === undefined ? 5 : 7);
}

/** A column in which no check has anything is left out. */
const COLUMNS: [heading: string, cellOf: (check: CheckResult) => Cell][] = [
  ['check', (check) => check.name],
  ['reference', formatReference],
  ['result', formatValue],
  ['error', (check) => formatSize(check.error, check.relative)],
  ['tolerance', (check) => formatSize(check.tolerance, check.relative)],
  ['', (check) => VERDICTS[check.status]],
  ['', ({ status, note = '' }) => (status === 'skipped' ? '' : note)],
];

function distinct(texts: (string | undefined)[]): string[] {
  return [...new Set(texts)].filter((text) => text !== undefined);
}

/** Each result beside its reference, and then where the references come from. */
export function formatChecks(checks: CheckResult[]): string {
  const columns = COLUMNS.filter(([, cellOf]) => checks.some((check) => cellOf(check)));
  const rows = checks.map((check) => columns.map(([, cellOf]) => cellOf(check)));
  const skipped = checks.filter((check) => check.status === 'skipped');
  return [
    formatTable(
      columns.map(([heading]) => heading),
      rows,
    ),
    ...distinct(checks.map((check) => check.citation)).map((source) => `Reference: ${source}`),
    ...distinct(skipped.map((check) => check.note)).map((reason) => `Skipped: ${reason}`),
  ].join('\n');
}
