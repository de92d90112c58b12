// Two ways to put a general linear program in standard form. Their normal equations have a row for
// each constraint, or for each variable.
import { buildSparse, forEachEntry } from '../../linalg/sparse.ts';
import type { SparseMatrix } from '../../linalg/types.ts';
import { dot } from '../../linalg/vector.ts';
import type { StandardForm } from './path.ts';

/** Rows of matrix x = values up to `equalities`, then rows of matrix x <= values. */
export interface GeneralForm extends StandardForm {
  equalities: number;
  lower: Float64Array;
  upper: Float64Array;
}

export interface Translation {
  form: StandardForm;
  /** Whether the standard form is the dual of the program. */
  isDual: boolean;
  /** The program's objective at the standard form's. */
  objective(standard: number): number;
  /** The program's variables, and the objective's derivatives with respect to its values. */
  recover(x: Float64Array, y: Float64Array): { solution: Float64Array; multipliers: Float64Array };
}

/** x = origin + sign * x', less a second part if it is free; and a slack for each inequality. */
export function primalForm(program: GeneralForm): Translation {
  const { cost, matrix, equalities, lower, upper } = program;
  const { rows, columns } = matrix;
  const origin = lower.map((low, j) => [low, upper[j], 0].find(Number.isFinite) as number);
  const sign = lower.map((low, j) => (low === -Infinity && upper[j] < Infinity ? -1 : 1));
  const variables = Array.from(cost.keys());
  const free = variables.filter((j) => lower[j] === -Infinity && upper[j] === Infinity);
  const boxed = variables.filter((j) => upper[j] - lower[j] < Infinity);
  const negativePart = new Map(free.map((j, k) => [j, columns + k]));

  const height = rows + boxed.length;
  const firstSlack = columns + free.length;
  const width = firstSlack + height - equalities;
  const standard = buildSparse(height, width, (add) => {
    forEachEntry(matrix, (i, j, value) => {
      add(i, j, sign[j] * value);
      const part = negativePart.get(j);
      if (part !== undefined) add(i, part, -value);
    });
    for (const [k, j] of boxed.entries()) add(rows + k, j, 1);
    for (let i = equalities; i < height; i++) add(i, firstSlack + i - equalities, 1);
  });

  const newCost = new Float64Array(width);
  newCost.set(cost.map((value, j) => sign[j] * value));
  for (const [j, part] of negativePart) newCost[part] = -cost[j];
  const newValues = new Float64Array(height);
  newValues.set(valuesAbout(program, origin));
  for (const [k, j] of boxed.entries()) newValues[rows + k] = upper[j] - lower[j];

  return {
    form: { cost: newCost, matrix: standard, values: newValues },
    isDual: false,
    objective: (value) => value + dot(cost, origin),
    recover(x: Float64Array, y: Float64Array): ReturnType<Translation['recover']> {
      const solution = origin.map((start, j) => start + sign[j] * x[j]);
      for (const [j, part] of negativePart) solution[j] -= x[part];
      return { solution, multipliers: y.slice(0, rows) };
    },
  };
}

/** values - matrix origin. What cancels to rounding is zero, or scaling would make much of it. */
function valuesAbout({ matrix, values }: GeneralForm, origin: Float64Array): Float64Array {
  const shifted = values.slice();
  const magnitudes = values.map(Math.abs);
  forEachEntry(matrix, (i, j, value) => {
    shifted[i] -= value * origin[j];
    magnitudes[i] += Math.abs(value * origin[j]);
  });
  return shifted.map((value, i) => (Math.abs(value) > 1e-14 * magnitudes[i] ? value : 0));
}

/** Every constraint written as a . x <= b is a column; the variables are the multipliers. */
export function dualForm(program: GeneralForm): Translation {
  const { cost, matrix, values, equalities, lower, upper } = program;
  const { rows, columns } = matrix;
  const limits = [...values, ...values.subarray(0, equalities).map((value) => -value)];
  const bounds: [variable: number, sign: number][] = [];
  for (let j = 0; j < columns; j++) {
    if (lower[j] > -Infinity) bounds.push([j, -1]);
    if (upper[j] < Infinity) bounds.push([j, 1]);
  }
  for (const [j, sign] of bounds) limits.push(sign > 0 ? upper[j] : -lower[j]);

  const standard: SparseMatrix = buildSparse(columns, limits.length, (add) => {
    forEachEntry(matrix, (i, j, value) => {
      add(j, i, value);
      if (i < equalities) add(j, rows + i, -value);
    });
    for (const [k, [j, sign]] of bounds.entries()) add(j, rows + equalities + k, sign);
  });

  return {
    form: { cost: Float64Array.from(limits), matrix: standard, values: cost.map((c) => -c) },
    isDual: true,
    objective: (value) => -value,
    recover: (x, y) => ({
      solution: y,
      multipliers: values.map((_, i) => (i < equalities ? x[rows + i] : 0) - x[i]),
    }),
  };
}
