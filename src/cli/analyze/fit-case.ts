import { type CaseFit, fitCase } from '../../analysis/fit/case.ts';
import type { Columns } from '../../analysis/fit/formula-model.ts';
import { InputError } from '../../errors.ts';
import { openCase } from '../../io/case-file.ts';
import { openTable } from '../../io/data-file.ts';
import { isRun } from '../../io/open-run.ts';
import {
  type DataTable,
  findColumn,
  numbersOf,
  numericColumns,
  timeColumn,
} from '../../io/table.ts';
import type { Problem } from '../../physics/problem.ts';
import type { Series } from '../../render/chart.ts';
import { readStart } from '../../run/prepare.ts';
import { note } from '../print.ts';
import { counted, formatNumber } from '../table.ts';
import type { FitFlags } from './fit.ts';
import { describeFit } from './fit-report.ts';
import type { Report } from './report.ts';

const MOST_DRAWN = 6;

export function reportCaseFit(input: string, flags: FitFlags): Report {
  const { vary = {}, columns, maxIterations } = flags;
  if (flags.bounds?.curve) {
    const remedy = 'Name the key to bound, as in fluid.viscosity=0,1.';
    throw new InputError("A case's results cannot be bounded.", remedy, { key: '--bounds' });
  }
  const table = openTable(input);
  if (flags.case === undefined && !isRun(input)) {
    throw new InputError('There is no case to solve.', 'Name it with --case.', { key: '--vary' });
  }
  const opened = openCase(flags.case ?? input, flags.set);
  const { problem } = opened.loaded;
  const data = measuredColumns(table, problem);

  const onProgress = ({
    parameters,
    rmsResidual,
  }: {
    parameters: Float64Array;
    rmsResidual: number;
  }): void => {
    const values = Object.keys(vary).map((name, j) => `${name} = ${formatNumber(parameters[j])}`);
    note(`${values.join(', ')}: misfit ${formatNumber(rmsResidual, 3)}`);
  };
  const initial = readStart(opened);
  const limits = { norm: flags.norm, parameterBounds: flags.bounds?.parameters };
  const settings = { vary, columns, maxIterations, initial, onProgress, ...limits };
  const fit = fitCase(opened.loaded, data, settings);

  const names = fit.observations.map(({ name }) => name);
  const summary = `${counted(fit.predicted.length, 'value')} of ${names.join(', ')}; relative misfit ${formatNumber(fit.rmsResidual, 3)}; ${counted(fit.evaluations, 'solve')}`;
  const report = describeFit(fit, summary);
  const places = (problem.time ? ['time'] : ['x', 'y', 'z']).filter((name) => name in data);
  report.files['fit.csv'] = {
    header: ['quantity', ...places, 'measured', 'fit'],
    rows: fit.observations.flatMap(({ name, rows, values, predicted }) =>
      rows.map((row, i) => [
        name,
        ...places.map((place) => data[place][row]),
        values[i],
        predicted[i],
      ]),
    ),
  };
  if (fit.rmsResidual > 0.2 && flags.norm !== 'l1')
    report.warnings.push(
      'Even the best fit misses the data by over 20%. Check the case and the units.',
    );
  const stated = table.columns.filter(
    ({ unit }) => unit && /^([cmµμuk](m|s|pa)|min)\b/i.test(unit),
  );
  if (stated.length > 0) {
    const list = stated.map(({ name, unit }) => `${name} in ${unit}`).join(', ');
    report.warnings.push(`The data (${list}) is taken to be in the units of the case.`);
  }
  const times = problem.time && data.time;
  return {
    ...report,
    json: { ...report.json, columns: names },
    pictures: () => drawComparison(fit, times),
  };
}

/** The table's columns, spelt as the case spells them. */
function measuredColumns(table: DataTable, problem: Problem): Columns {
  const fields = ['u', 'v', 'w', 'p', 'phase', ...problem.scalars.map(({ name }) => name)];
  const probes = Object.keys(problem.probes).flatMap((probe) =>
    fields.map((field) => `${probe}.${field}`),
  );
  const known = ['x', 'y', 'z', ...fields, ...probes];
  // The history of a steady run lists its iterations, and only the last is the answer.
  const first = !problem.time && findColumn(table, 'residual') ? -1 : 0;
  const entries = numericColumns(table).map((column) => {
    const alike = known.find((name) => name.toLowerCase() === column.name.toLowerCase());
    const spelt = known.includes(column.name) ? column.name : (alike ?? column.name);
    const isTime = problem.time && column === timeColumn(table);
    return [isTime ? 'time' : spelt, numbersOf(table, column).slice(first)];
  });
  return Object.fromEntries(entries);
}

async function drawComparison(
  { observations }: CaseFit,
  times: ArrayLike<number> | undefined,
): Promise<Record<string, Uint8Array>> {
  const { chartPng } = await import('../../render/chart.ts');
  const series = observations
    .slice(0, MOST_DRAWN)
    .flatMap(({ name, rows, values, predicted }, colour): Series[] => {
      const x = times ? rows.map((row) => times[row]) : predicted;
      const points: Series = { name, x, y: values, style: 'points', colour };
      return times ? [points, { x, y: predicted, colour }] : [points];
    });
  const chart = times
    ? { title: 'Measurements (points) and the fitted case (lines)', x: { label: 'time' } }
    : {
        title: 'Measurements against the fitted case',
        x: { label: 'fit' },
        y: { label: 'measured' },
      };
  return { 'fit.png': chartPng({ ...chart, series }) };
}
