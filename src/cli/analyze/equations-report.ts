import type { Equation } from '../../analysis/equations/equation.ts';
import { discoverDynamics } from '../../analysis/equations/signals.ts';
import { discoverVorticityEquation } from '../../analysis/equations/vorticity.ts';
import { indicesWithin } from '../../analysis/series.ts';
import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { openTable } from '../../io/data-file.ts';
import { isRun } from '../../io/open-run.ts';
import { type DataTable, numbersOf, numericColumns, timeColumn } from '../../io/table.ts';
import { counted, formatNumber } from '../table.ts';
import type { EquationsFlags } from './equations.ts';
import type { Report } from './report.ts';
import { isFolder, type OpenedSeries, openSeries } from './series.ts';
import { withSteadyStates } from './steady-states.ts';

const POOR_RESIDUAL = 0.2;
const NO_ANSWER = 0.7;

export function reportEquations(inputs: string[], flags: EquationsFlags): Report {
  const isOfFields =
    inputs.length > 1 || ((isRun(inputs[0]) || isFolder(inputs[0])) && !flags.signals);
  if (!isOfFields) return reportSignals(openTable(inputs[0]), flags);
  if (flags.degree !== undefined || flags.signals || flags.steadyStates) {
    throw new InputError(
      '--degree, --signals and --steady-states are for signals.',
      'Give one table, or a run with --signals.',
    );
  }
  return reportFields(openSeries(inputs, flags.interval), flags);
}

function reportFields(series: OpenedSeries, flags: EquationsFlags): Report {
  const kept = indicesWithin(series.times, flags, 1, 'frames');
  const source = {
    times: kept.map((k) => series.times[k]),
    frame: (k: number): Frame => series.frame(kept[k]),
  };
  const { viscosity, samples, ...equation } = discoverVorticityEquation(source, flags);
  const report = describeEquations([equation]);
  const frames =
    source.times.length === 1 ? 'one frame, taken as steady' : `${source.times.length} frames`;
  const found =
    viscosity === undefined
      ? 'No diffusion was found.'
      : `The kinematic viscosity is ${formatNumber(viscosity, 5)}.`;
  report.text.push(`From ${counted(samples, 'sample')} of ${frames}. ${found}`);
  report.warnings?.push(...series.warnings);
  return { ...report, json: { ...report.json, viscosity: viscosity ?? null, samples } };
}

function reportSignals(table: DataTable, flags: EquationsFlags): Report {
  const { from = -Infinity, to = Infinity } = flags;
  const times = timesOf(table, flags.interval);
  const others = numericColumns(table).filter((column) => column !== timeColumn(table));
  const names = flags.signals ?? others.map(({ name }) => name);
  const within = (values: Float64Array): Float64Array =>
    values.filter((_, row) => !(times[row] < from || times[row] > to));
  const signals = Object.fromEntries(names.map((name) => [name, within(numbersOf(table, name))]));

  const model = discoverDynamics(within(times), signals, flags);
  const report = describeEquations(model.equations);
  const named = { ...report, json: { variables: model.variables, ...report.json } };
  return flags.steadyStates ? withSteadyStates(named, model, within(times), signals) : named;
}

function timesOf(table: DataTable, interval: number | undefined): Float64Array {
  const column = timeColumn(table);
  if (column && interval === undefined) return numbersOf(table, column);
  if (!column && interval !== undefined)
    return Float64Array.from(table.lines, (_, row) => row * interval);
  throw new InputError(
    column ? 'The table has its own times.' : 'The table has no column "time" or "t".',
    column
      ? 'Leave out --interval.'
      : `Add one, or give --interval. For fields, give three or more files. ${table.doubt ?? ''}`.trim(),
    { file: table.file },
  );
}

function describeEquations(equations: Equation[]): Report {
  const header = ['equation', 'term', 'coefficient', 'share'];
  const rows = equations.flatMap(({ target, terms }) =>
    terms.map(({ name, coefficient, share }) => ({ target, name, coefficient, share })),
  );
  const printed = rows.map((row) => [
    row.target,
    row.name,
    row.coefficient,
    formatNumber(row.share, 3),
  ]);
  const lines = equations.map(
    (equation) =>
      `${formatEquation(equation)}   (residual ${formatNumber(100 * equation.residual, 2)}%)`,
  );
  const unexplained = equations
    .filter(({ residual }) => residual > NO_ANSWER)
    .map(({ target }) => target);
  return {
    json: {
      equations: equations.map((equation) => ({ ...equation, text: formatEquation(equation) })),
    },
    text: [lines.join('\n'), { header, rows: printed }],
    warnings: equations.flatMap(warningsAbout),
    failure: unexplained.length > 0 ? `No few terms explain ${unexplained.join(', ')}.` : undefined,
    files: { 'equations.csv': { header, rows: rows.map(Object.values) } },
    pictures: () => drawResiduals(equations),
  };
}

function formatEquation({ target, terms }: Equation): string {
  const parts = terms.map(({ name, coefficient }) => {
    const size = formatNumber(Math.abs(coefficient), 5);
    return `${coefficient < 0 ? '-' : '+'} ${name === '1' ? size : `${size} ${name}`}`;
  });
  return `${target} = ${parts.join(' ').replace(/^\+ /, '').replace(/^- /, '-') || '0'}`;
}

function warningsAbout({ target, residual, rivals }: Equation): string[] {
  if (residual > POOR_RESIDUAL) {
    return [
      `Much of ${target} is unexplained: the data may be noisy or coarse in time, or need a term that is not offered.`,
    ];
  }
  const terms = [...new Set(rivals.map(([term]) => term))];
  return terms.map((term) => {
    const others = rivals.filter(([name]) => name === term).map(([, other]) => other);
    return `In ${target}, the data cannot tell ${term} from ${others.join(' or ')}. More varied data would.`;
  });
}

async function drawResiduals(equations: Equation[]): Promise<Record<string, Uint8Array>> {
  const { chartPng } = await import('../../render/chart.ts');
  const most = Math.max(8, ...equations.map(({ terms }) => terms.length + 4));
  const visible = (residual: number): number => Math.max(residual, 1e-7);
  const curves = equations.map(({ target, residuals }, colour) => {
    const y = residuals.slice(0, most + 1).map(visible);
    return { name: target, x: [...y.keys()], y, colour };
  });
  const chosen = equations.map(({ terms, residual }, colour) => {
    return { x: [terms.length], y: [visible(residual)], style: 'points' as const, colour };
  });
  const chart = {
    title: 'Best fit of each size; the point is the one chosen',
    x: { label: 'terms' },
    y: { label: 'relative residual', log: true },
    series: [...curves, ...chosen],
  };
  return { 'equations.png': chartPng(chart) };
}
