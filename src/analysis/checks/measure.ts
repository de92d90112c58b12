import type { Check, CheckResult, Reduction } from '../../case/check.ts';
import { compileFormula } from '../../case/formula.ts';
import type { Portion } from '../portion.ts';
import { fieldFormula, lineSeries, overDomain, valueAt } from './fields.ts';
import { requireWithin, type Series, timeSeries } from './series.ts';
import { takeStatistic } from './statistics.ts';

/** All that a check can read, but for the fields. */
export interface Evidence {
  parameters: Record<string, number>;
  /** The quantities, the errors and the values of earlier checks. */
  numbers: ReadonlyMap<string, number>;
  history: readonly Record<string, number>[];
}

export type Measurement = Pick<CheckResult, 'value' | 'position' | 'curve'>;

/** The most points of our own curve that a result keeps for plotting. */
const CURVE_POINTS = 300;

export type FieldCheck = Check & { measure: { kind: 'point' | 'line' | 'domain' } };

export function readsFields(check: Check): check is FieldCheck {
  return ['point', 'line', 'domain'].includes(check.measure.kind);
}

export function measureField(
  check: FieldCheck,
  parameters: Record<string, number>,
  portion: Portion,
): Measurement {
  const { measure: what } = check;
  const formula = fieldFormula(what.formula, parameters, portion);
  switch (what.kind) {
    case 'point':
      return { value: valueAt(formula, what.at) - (what.minus ? valueAt(formula, what.minus) : 0) };
    case 'line':
      return reduce(lineSeries(formula, what.from, what.to), what, check);
    case 'domain':
      return { value: overDomain(formula, what.take) };
  }
}

/** Measures a check of the quantities or of the history. */
export function measureRecord(check: Check, evidence: Evidence): Measurement {
  const { measure: what } = check;
  if (what.kind === 'window') return reduce(historySeries(what, evidence), what, check);
  if (what.kind === 'instant') {
    const series = historySeries(what, evidence);
    const subtracted = what.minus === undefined ? 0 : readAt(series, what.minus);
    return { value: readAt(series, what.at) - subtracted };
  }
  const { parameters: constants, numbers } = evidence;
  const formula = compileFormula(what.formula, { constants, variables: [...numbers.keys()] });
  return { value: formula.evaluate([...numbers.values()]) };
}

function historySeries(
  what: { formula: string; rate: boolean; from?: number; to?: number },
  { history, parameters }: Evidence,
): Series {
  const columns = Object.keys(history[0] ?? { time: 0 });
  const variables = [...columns, 't'];
  const { evaluate } = compileFormula(what.formula, { constants: parameters, variables });
  const values = history.map((row) => evaluate([...columns.map((name) => row[name]), row.time]));
  const times = history.map((row) => row.time);
  return timeSeries(times, values, what);
}

function readAt(series: Series, position: number): number {
  requireWithin(series, position);
  return series.at(position);
}

function reduce(series: Series, reduction: Reduction, check: Check): Measurement {
  const { take } = reduction;
  if (take !== 'maxError' && take !== 'rmsError') return takeStatistic(series, take, reduction);
  if (!check.reference?.curve) return {};

  const { curve: published, relative } = check.reference;
  const errors = published.map(([position, value]) =>
    Math.abs((readAt(series, position) - value) / (relative ? value : 1)),
  );
  const value =
    take === 'maxError'
      ? errors.reduce((largest, error) => Math.max(largest, error))
      : Math.sqrt(errors.reduce((sum, error) => sum + error * error, 0) / errors.length);

  const { formula } = check.measure;
  const yLabel = 'rate' in check.measure && check.measure.rate ? `d(${formula})/dt` : formula;
  return { value, curve: { xLabel: series.label, yLabel, ours: thinned(series), published } };
}

function thinned({ positions, values }: Series): [number, number][] {
  const stride = Math.ceil(positions.length / CURVE_POINTS);
  return positions
    .map((position, i): [number, number] => [position, values[i]])
    .filter(
      ([, value], i) => Number.isFinite(value) && (i % stride === 0 || i === values.length - 1),
    );
}
