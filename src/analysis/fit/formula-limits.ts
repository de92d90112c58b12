import { compileFormula } from '../../case/formula.ts';
import { type Columns, type FormulaModel, splitEquation } from './formula-model.ts';
import type { Curve, Limits } from './limited.ts';

/** The right side of an equation, between the least and the greatest value of each of its columns. */
export function curveOf(equation: string, { names, inputs }: FormulaModel, limits: Limits): Curve {
  const variables = [...names, ...Object.keys(inputs)];
  const { evaluate } = compileFormula(splitEquation(equation)[1].text, { variables });
  const ranges = Object.values(inputs).map((column) => [
    column.reduce((a, b) => Math.min(a, b)),
    column.reduce((a, b) => Math.max(a, b)),
  ]);
  const values = new Float64Array(variables.length);
  return {
    limits,
    dimensions: ranges.length,
    valueAt(parameters: Float64Array, point: number[]): number {
      values.set(parameters);
      ranges.forEach(([least, most], k) => {
        values[names.length + k] = (1 - point[k]) * least + point[k] * most;
      });
      return evaluate(values);
    },
  };
}

/** The rows without the highest and the lowest eighth of the measurements, where spikes would be. */
export function withoutExtremes(columns: Columns, { rows, observed }: FormulaModel): Columns {
  const cut = rows.length >> 3;
  const kept = [...rows.keys()]
    .sort((a, b) => observed[a] - observed[b])
    .slice(cut, rows.length - cut)
    .sort((a, b) => a - b);
  const pick = (values: ArrayLike<number>): number[] => kept.map((i) => values[rows[i]]);
  return Object.fromEntries(Object.entries(columns).map(([name, values]) => [name, pick(values)]));
}
