import type { RunStatus, Summary } from '../io/summary.ts';
import { parseNumber } from '../io/text.ts';
import { isSolved } from './job.ts';
import { errorsOf, measuresOf } from './measures.ts';

type Cell = number | string | undefined;

export interface SweepRow {
  values: Record<string, number | string>;
  folder: string;
  /** `invalid` means that the case was refused, and `crashed` that the run broke off. */
  status: RunStatus | 'invalid' | 'crashed';
  failure?: string;
  /** Whether the run was there already. */
  kept: boolean;
  summary?: Summary;
}

/** A name that tells the values. One that had to be simplified ends in a hash of the original. */
export function folderName(values: SweepRow['values']): string {
  const exact = Object.entries(values)
    .map(([key, value]) => `${key.replace(/^parameters\./, '')}=${value}`)
    .join(',');
  const plain = exact.replace(/[^\w=,.+-]+|^\.|\.$/g, '_').slice(0, 100);
  if (plain === exact) return plain;
  const hash = [...exact].reduce((sum, letter) => Math.imul(sum, 31) + letter.charCodeAt(0), 0);
  return `${plain}-${(hash >>> 0).toString(36)}`;
}

/** The table of a sweep: the values, the status, then all that any solved run measured. */
export function sweepTable(rows: SweepRow[]): { header: string[]; cells: Cell[][] } {
  const results = rows.map(({ summary }) =>
    summary && isSolved(summary) ? { ...measuresOf(summary), ...errorsOf(summary) } : {},
  );
  const names = [...new Set(results.flatMap(Object.keys))];
  const asNumber = (value: number | string): number | string => parseNumber(`${value}`) ?? value;
  return {
    header: [...Object.keys(rows[0]?.values ?? {}), 'status', ...names, 'folder'],
    cells: rows.map(({ values, status }, index) => [
      ...Object.values(values).map(asNumber),
      status,
      ...names.map((name) => results[index][name]),
      folderName(values),
    ]),
  };
}
