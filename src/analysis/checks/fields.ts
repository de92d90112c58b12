import { type FieldVariable, fieldVariables, type Reduction } from '../../case/check.ts';
import { compileFormula, type Formula } from '../../case/formula.ts';
import { AXIS_NAMES, type Frame } from '../../grid/frame.ts';
import { pointBetween, sampleField } from '../../grid/interpolation.ts';
import { outerProduct } from '../../grid/quadrature.ts';
import { derivative } from '../derived.ts';
import { fluidVolumes, isFluid, weightedMean } from '../errors.ts';
import type { Series } from './series.ts';

/** A formula of a frame's fields, with only the variables that it reads. */
export interface FieldFormula {
  frame: Frame;
  variables: FieldVariable[];
  evaluate: Formula['evaluate'];
}

export function fieldFormula(
  text: string,
  constants: Record<string, number>,
  frame: Frame,
): FieldFormula {
  const compile = (variables: FieldVariable[]): Formula =>
    compileFormula(text, { constants, variables: variables.map(({ name }) => name) });
  const all = fieldVariables(Object.keys(frame.fields), frame.coordinates.length);
  const { uses } = compile(all);
  const variables = all.filter(({ name }) => uses.has(name));
  return { frame, variables, evaluate: compile(variables).evaluate };
}

export function valueAt({ frame, variables, evaluate }: FieldFormula, point: number[]): number {
  const read = (variable: FieldVariable): number => {
    if ('coordinate' in variable) return point[variable.coordinate];
    if (!('field' in variable)) return frame.time;
    return sampleField(frame, variable.field, point, { along: variable.along });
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
  const fractions = moving.flatMap((each) =>
    Array.from(formula.frame.coordinates[each], (x) => (x - from[each]) / (to[each] - from[each])),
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
  const { frame, variables, evaluate } = formula;
  const volumes = fluidVolumes(frame);
  const columns = variables.map((variable) => nodeValues(frame, variable));
  const row = new Float64Array(columns.length);
  const values = volumes.map((_, node) => {
    for (let k = 0; k < columns.length; k++) row[k] = columns[k][node];
    return take === 'rms' ? evaluate(row) ** 2 : evaluate(row);
  });

  if (take === 'mean') return weightedMean(values, volumes);
  if (take === 'rms') return Math.sqrt(weightedMean(values, volumes));
  const better = take === 'min' ? Math.min : Math.max;
  const none = take === 'min' ? Number.POSITIVE_INFINITY : Number.NEGATIVE_INFINITY;
  return values.reduce((best, value, i) => (isFluid(frame, i) ? better(best, value) : best), none);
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
