import { type FormulaFit, fitFormula } from '../../analysis/fit/formula.ts';
import { type Columns, splitEquation } from '../../analysis/fit/formula-model.ts';
import { InputError } from '../../errors.ts';
import { openTable } from '../../io/data-file.ts';
import { type DataTable, findColumn, numbersOf, timeColumn } from '../../io/table.ts';
import { maxNorm, median, norm } from '../../linalg/vector.ts';
import { counted, formatNumber } from '../table.ts';
import type { FitFlags } from './fit.ts';
import { describeFit } from './fit-report.ts';
import type { Report } from './report.ts';

export function reportFormulaFit(input: string, flags: FitFlags): Report {
  const { formula, maxIterations } = flags;
  if (formula === undefined) {
    const remedy = 'Give --formula "u = a*exp(-k*t)", or --vary with a key of a case.';
    throw new InputError('There is nothing to fit.', remedy);
  }
  const table = openTable(input);
  const start = startingValues(flags.start ?? {});
  const fit = fitFormula(formula, columnsIn(formula, table, Object.keys(start)), {
    start,
    maxIterations,
    norm: flags.norm,
    bounds: flags.bounds?.curve,
    parameterBounds: flags.bounds?.parameters,
  });
  const { left, observed, inputs, rows } = fit.model;

  const rSquared = explainedShare(fit);
  const summary = `${counted(rows.length, 'row')}; root mean square residual ${formatNumber(fit.rmsResidual, 4)}; R^2 ${formatNumber(rSquared)}`;
  const errors = observed.map((value, i) => Math.abs(value - fit.predicted[i]));
  const [worstResidual, medianResidual] = [maxNorm(errors), median(errors)];
  const spread = `; median ${formatNumber(medianResidual, 4)}, worst ${formatNumber(worstResidual, 4)}`;
  const isPlain = (flags.norm ?? 'l2') === 'l2';
  const report = describeFit(fit, isPlain ? summary : summary.replace('; R^2', `${spread}; R^2`));
  const columns = [
    ...Object.values(inputs),
    observed,
    fit.predicted,
    observed.map((value, i) => value - fit.predicted[i]),
  ];
  report.files['fit.csv'] = {
    header: [...Object.keys(inputs), left, 'fit', 'residual'],
    rows: rows.map((_, i) => columns.map((column) => column[i])),
  };
  const skipped = table.lines.length - rows.length;
  if (skipped > 0) report.warnings.push(`Left out ${counted(skipped, 'row')} with an empty cell.`);
  if (Object.keys(inputs).length === 0) {
    report.warnings.push(
      `The right side reads none of the columns ${table.columns.map(({ name }) => name).join(', ')}.`,
    );
  } else if (rSquared < 0.5 && isPlain && !flags.bounds) {
    report.warnings.push(
      'The formula explains under half of the variance. If it should do better, give --start.',
    );
  }
  return {
    ...report,
    json: { formula, ...report.json, rSquared, medianResidual, worstResidual },
    pictures: () => drawFit(fit, formula),
  };
}

function startingValues(flag: Record<string, number | undefined>): Record<string, number> {
  const entries = Object.entries(flag).map(([name, value]) => {
    if (value !== undefined) return [name, value];
    throw new InputError(`${name} has no value.`, `Write ${name}=1.`, { key: '--start' });
  });
  return Object.fromEntries(entries);
}

/**
 * The columns that a formula names, under its own spelling. Letter case is free, unless the formula
 * uses both spellings, as in `u = U*y`, or gives the name a start. `t` also means the time.
 */
function columnsIn(formula: string, table: DataTable, parameters: string[]): Columns {
  const [left, right] = splitEquation(formula);
  const names = [...new Set([...left.names, ...right.names])];
  const exact = (name: string): unknown => table.columns.find((column) => column.name === name);
  const taken = new Set(names.map(exact));
  const found = names.flatMap((name) => {
    const column = findColumn(table, name) ?? (name === 't' ? timeColumn(table) : undefined);
    if (!column && left.names.includes(name) && left.names.length === 1) numbersOf(table, name);
    if (!column || (column.name !== name && (taken.has(column) || parameters.includes(name))))
      return [];
    taken.add(column);
    return [[name, numbersOf(table, column)]];
  });
  return Object.fromEntries(found);
}

function explainedShare({ model: { observed }, rmsResidual }: FormulaFit): number {
  const mean = observed.reduce((sum, value) => sum + value, 0) / observed.length;
  const variance = norm(observed.map((value) => value - mean)) ** 2 / observed.length;
  return 1 - rmsResidual ** 2 / variance;
}

/** Against the one input, or with several, the measurements against the fit. */
async function drawFit(
  { model, predicted }: Pick<FormulaFit, 'model' | 'predicted'>,
  title: string,
): Promise<Record<string, Uint8Array>> {
  const { chartPng } = await import('../../render/chart.ts');
  const inputs = Object.entries(model.inputs);
  const [label, along] = inputs.length === 1 ? inputs[0] : ['fit', predicted];
  const order = [...along.keys()].sort((a, b) => along[a] - along[b]);
  const sorted = (values: Float64Array): number[] => order.map((i) => values[i]);
  const x = sorted(along);
  const series = [
    { name: 'measured', x, y: sorted(model.observed), style: 'points' as const },
    { name: 'fit', x, y: sorted(predicted) },
  ];
  return { 'fit.png': chartPng({ title, x: { label }, y: { label: model.left }, series }) };
}
