import type { CheckResult } from '../case/check.ts';
import type { History } from '../io/history.ts';
import type { Chart } from './chart.ts';

/** Columns that count the solver's work, and say nothing of the flow. */
const COUNTERS = ['time', 'step', 'iteration', 'iterations', 'cells'];

/** `kineticEnergy` as `kinetic energy`, and `cylinder.force` as `cylinder: force`. */
function inWords(name: string): string {
  const [, owner, quantity] = /^(.*\.)?(.*)$/s.exec(name) ?? [];
  const words = quantity.replace(
    /(?<=[a-z])[A-Z](?=[a-z])/g,
    (capital) => ` ${capital.toLowerCase()}`,
  );
  return owner ? `${owner.slice(0, -1)}: ${words}` : words;
}

/** The components of a vector share a chart. */
function chartName(column: string): string {
  return column
    .replace(/\.[uvw]$/, '.velocity')
    .replace(/\.p$/, '.pressure')
    .replace(/(?<=[a-z])[XYZ]$/, '');
}

/** A chart for each quantity of a run's history; for a steady solve, the residual comes first. */
export function historyCharts(history: History, steady: boolean): Chart[] {
  const columns = Object.keys(history).filter((name) => !COUNTERS.includes(name));
  if (columns.length === 0 || history[columns[0]].length < 2) return [];
  const inTime = !steady && 'time' in history;
  const x = inTime ? history.time : history[columns[0]].map((_, row) => row);
  const names = [...new Set(columns.map(chartName))];
  if (steady) names.sort((a, b) => Number(b === 'residual') - Number(a === 'residual'));
  return names.map((name) => {
    const members = columns.filter((column) => chartName(column) === name);
    return {
      x: { label: inTime ? 'time' : 'iteration' },
      y: { label: inWords(name), log: name === 'residual' },
      series: members.map((column) => ({
        name: members.length > 1 ? column.slice(-1).toLowerCase() : undefined,
        x,
        y: history[column],
        style: steady && x.length < 60 ? 'line-points' : 'line',
      })),
    };
  });
}

/** For each check that has a curve, the computed curve with the published points over it. */
export function checkCharts(checks: CheckResult[]): Chart[] {
  const columns = (points: [number, number][]): { x: number[]; y: number[] } => ({
    x: points.map(([x]) => x),
    y: points.map(([, y]) => y),
  });
  return checks.flatMap(({ name, curve, citation }): Chart[] => {
    if (!curve) return [];
    const reference = curve.published.length > 0 ? (citation ?? 'reference') : undefined;
    return [
      {
        title: name,
        x: { label: curve.xLabel },
        y: { label: curve.yLabel },
        series: [
          { name: 'Meniscus', ...columns(curve.ours) },
          { name: reference, ...columns(curve.published), style: 'points' },
        ],
      },
    ];
  });
}
