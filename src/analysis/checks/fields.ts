import { type FieldVariable, fieldVariables, type Reduction } from '../../case/check.ts';
import { compileFormula, type Formula } from '../../case/formula.ts';
import { AXIS_NAMES, type Frame } from '../../grid/frame.ts';
import { pointBetween, sampleField } from '../../grid/interpolation.ts';
import { outerProduct } from '../../grid/quadrature.ts';
import { maxOver, sumOver } from '../../parallel/team.ts';
import { derivative } from '../derived.ts';
import { fluidVolumes, isMeasured, weightedMean } from '../errors.ts';
import type { Portion } from '../portion.ts';
import type { Series } from './series.ts';

/** A formula of a frame's fields, with only the variables that it reads. */
export interface FieldFormula {
  portion: Portion;
  variables: FieldVariable[];
  evaluate: Formula['evaluate'];
}

export function fieldFormula(
  text: string,
  constants: Record<string, number>,
  portion: Portion,
): FieldFormula {
  const { frame } = portion;
  const compile = (variables: FieldVariable[]): Formula =>
    compileFormula(text, { constants, variables: variables.map(({ name }) => name) });
  const all = fieldVariables(Object.keys(frame.fields), frame.coordinates.length);
  const { uses } = compile(all);
  const variables = all.filter(({ name }) => uses.has(name));
  return { portion, variables, evaluate: compile(variables).evaluate };
}

/** Every worker gets the same bits, so a search along a line takes the same path on each. */
export function valueAt({ portion, variables, evaluate }: FieldFormula, point: number[]): number {
  const { frame, team } = portion;
  const place = portion.place(point);
  const read = (variable: FieldVariable): number => {
    if ('coordinate' in variable) return point[variable.coordinate];
    if (!('field' in variable)) return frame.time;
    const { field, along } = variable;
    return sumOver(team, place ? sampleField(frame, field, place, { along }) : 0);
  };
  return evaluate(variables.map(read));
}

/** The formula along a segment. On a line parallel to an axis, positions are that coordinate. */
export function lineSeries(formula: FieldFormula, from: number[], to: number[]): Series {
  const moving = from.flatMap((x, axis) => (x === to[axis] ? [] : [axis]));
  const length = Math.hypot(...from.map((x, axis) => to[axis] - x));
  const [axis] = moving;
  const parallel = moving.length === 1;
  const [start, end] = parallel ? [from[axis], to[axis]] : [0, length];
  const at = (position: number): number =>
    valueAt(formula, pointBetween(from, to, (position - start) / (end - start)));

  // Sample wherever the line meets a grid plane, and halfway between.
  const { coordinates } = formula.portion;
  const fractions = moving.flatMap((each) =>
    Array.from(coordinates[each], (x) => (x - from[each]) / (to[each] - from[each])),
  );
  const inner = fractions.filter((fraction) => fraction > 0 && fraction < 1 - 1e-9);
  const planes = [0, ...inner.sort((a, b) => a - b), 1].filter(
    (fraction, i, all) => i === 0 || fraction - all[i - 1] > 1e-10,
  );
  const positions = planes
    .flatMap((fraction, i) => (i === 0 ? [0] : [(planes[i - 1] + fraction) / 2, fraction]))
    .map((fraction) => pointBetween([start], [end], fraction)[0])
    .sort((a, b) => a - b);

  const label = parallel ? AXIS_NAMES[axis] : 'distance';
  return { label, positions, values: positions.map(at), at, reversed: end < start };
}

/** The least or greatest value on the fluid's nodes, or the mean or RMS over its volume. */
export function overDomain(formula: FieldFormula, take: Reduction['take']): number {
  const { portion, variables, evaluate } = formula;
  const { frame, team } = portion;
  const volumes = fluidVolumes(portion);
  const columns = variables.map((variable) => nodeValues(frame, variable));
  const row = new Float64Array(columns.length);
  const values = volumes.map((_, node) => {
    for (let k = 0; k < columns.length; k++) row[k] = columns[k][node];
    return take === 'rms' ? evaluate(row) ** 2 : evaluate(row);
  });

  if (take === 'mean') return weightedMean(values, volumes, team);
  if (take === 'rms') return Math.sqrt(weightedMean(values, volumes, team));
  const sign = take === 'min' ? -1 : 1;
  let best = Number.NEGATIVE_INFINITY;
  for (let node = 0; node < values.length; node++) {
    if (isMeasured(portion, node)) best = Math.max(best, sign * values[node]);
  }
  return sign * maxOver(team, best);
}

function nodeValues(frame: Frame, variable: FieldVariable): Float64Array {
  if ('field' in variable) {
    const values = frame.fields[variable.field];
    return variable.along === undefined ? values : derivative(frame, values, variable.along);
  }
  const ones = frame.coordinates.map((nodes): Float64Array => nodes.map(() => 1));
  if (!('coordinate' in variable)) return outerProduct(ones).fill(frame.time);
  return outerProduct(ones.with(variable.coordinate, frame.coordinates[variable.coordinate]));
}
