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
  return relative ? `${formatNumber(100 * size, 3)}%` : formatNumber(size, 3);
}

function distinct(texts: (string | undefined)[]): string[] {
  return [...new Set(texts)].filter((text) => text !== undefined);
}

/** Each result beside its reference, and then where the references come from. */
export function formatChecks(checks: CheckResult[]): string {
  const rows = checks.map((check) => [
    check.name,
    formatReference(check),
    check.value === undefined ? undefined : formatNumber(check.value, 7),
    formatSize(check.error, check.relative),
    formatSize(check.tolerance, check.relative),
    VERDICTS[check.status],
  ]);
  const notes = checks.map(
    ({ name, status, note }) => note && `${status === 'skipped' ? 'Skipped' : name}: ${note}`,
  );
  return [
    formatTable(['check', 'reference', 'result', 'error', 'tolerance', ''], rows),
    ...distinct(checks.map((check) => check.citation)).map((source) => `Reference: ${source}`),
    ...distinct(notes),
  ].join('\n');
}
