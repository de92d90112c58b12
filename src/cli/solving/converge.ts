import {
  type Convergence,
  type ConvergeOptions,
  converge,
  type Level,
} from '../../run/converge.ts';
import { note, print, printJson } from '../print.ts';
import { formatCells, formatNumber, formatTable } from '../table.ts';
import { exitCodeOf } from './outcome.ts';
import { withProgress } from './progress.ts';

const REMARKS = {
  monotone: '',
  settled: 'no change',
  irregular: 'no steady trend',
} as const;

function formatQuantities({ quantities }: Convergence, labels: string[]): string {
  const rows = Object.entries(quantities).map(([name, found]) => [
    name,
    ...found.values.map((value) => formatNumber(value, 8)),
    found.order?.toFixed(2),
    found.extrapolated === undefined ? undefined : formatNumber(found.extrapolated, 8),
    formatNumber(found.uncertainty, 2),
    REMARKS[found.trend],
  ]);
  const table = formatTable(['quantity', ...labels, 'order', 'extrapolated', 'error', ''], rows);
  return `${table}\nThe error is an estimate of that on the finest level.`;
}

function formatErrors({ errors }: Convergence, labels: string[]): string {
  const rows = Object.entries(errors).map(([name, { values, orders }]) => [
    name.replace(/^errors\./, ''),
    ...values.map((value) => formatNumber(value, 3)),
    orders.map((order) => (Number.isFinite(order) ? order.toFixed(2) : '-')).join(', '),
  ]);
  return rows.length > 0 ? formatTable(['error in', ...labels, 'orders'], rows) : '';
}

export async function convergeAction(
  source: string,
  flags: ConvergeOptions & { json?: boolean },
): Promise<void> {
  const labelOf = ({ cells, step = 0 }: Pick<Level, 'cells' | 'step'>): string =>
    flags.refine === 'step' ? `step ${formatNumber(step, 3)}` : formatCells(cells);
  const result = await withProgress((controls, line) =>
    converge(source, { ...flags, ...controls, onLevel: (level) => line.begin(labelOf(level)) }),
  );
  const labels = result.levels.map(labelOf);
  const { title, name, status, failure } = result.levels[labels.length - 1].summary;

  if (flags.json) printJson(result);
  else if (result.solved) {
    const parts = [title ?? name, formatQuantities(result, labels), formatErrors(result, labels)];
    print(parts.filter(Boolean).join('\n\n'));
  }
  if (!result.solved) note(`error: ${labels.at(-1)}: ${failure ?? status}`);
  // Checks are made for the case's own grid, so they do not decide here.
  process.exitCode = exitCodeOf([{ status }]);
}
