import { compileFormula } from '../../case/formula.ts';
import { parseFormula, type Term } from '../../case/syntax.ts';
import { InputError } from '../../errors.ts';
import type { Model } from './sensitivity.ts';

/** Columns of equal length by name. NaN marks a missing value. */
export type Columns = Record<string, ArrayLike<number>>;

/** `left = right` over the rows of a table. The left side is what was measured. */
export interface FormulaModel extends Model {
  left: string;
  /** The columns that the right side reads, on the rows that are used. */
  inputs: Record<string, Float64Array>;
  /** The rows in which every column that is read has a number. */
  rows: number[];
}

const CONSTANTS = ['pi', 'π', 'e'];
const MOST_PARAMETERS = 50;

/** The two sides of an equation, and the names that each reads. */
export function splitEquation(equation: string): { text: string; names: string[] }[] {
  const sides = equation.split(/(?<![<>=!])=(?!=)/).map((side) => side.trim());
  if (sides.length !== 2 || sides.includes('')) {
    const remedy = 'Put the measured column on the left, as in "u = a*exp(-k*t)".';
    throw new InputError('The formula must have two sides and one "=".', remedy);
  }
  const namesIn = (term: Term): string[] =>
    term.kind === 'name'
      ? [term.name]
      : term.kind === 'number'
        ? []
        : term.operands.flatMap(namesIn);
  return sides.map((text) => ({ text, names: [...new Set(namesIn(parseFormula(text)))] }));
}

/** Every name on the right that is not a column is a parameter. So is `e`, if it is `declared`. */
export function formulaModel(
  equation: string,
  columns: Columns,
  declared: string[] = [],
): FormulaModel {
  const [left, right] = splitEquation(equation);
  const isColumn = (name: string): boolean => Object.hasOwn(columns, name);
  const [measured, read] = [left, right].map((side) => side.names.filter(isColumn));
  const names = right.names.filter(
    (name) => !isColumn(name) && (declared.includes(name) || !CONSTANTS.includes(name)),
  );
  const target = compileFormula(left.text, { variables: Object.keys(columns) });
  requireParameters(names, declared, measured);

  const used = [...measured, ...read];
  const length = columns[used[0]].length;
  if (used.some((name) => columns[name].length !== length)) {
    throw new InputError('The columns differ in length.', 'Give each a value for every row.');
  }
  const rows = Array.from({ length }, (_, row) => row).filter((row) =>
    used.every((name) => Number.isFinite(columns[name][row])),
  );
  if (rows.length === 0) {
    throw new InputError(`No row has a number in all of ${used.join(', ')}.`, 'Check the data.');
  }
  const observed = Float64Array.from(rows, (row) => {
    const value = target.evaluate(Object.values(columns).map((column) => column[row]));
    if (Number.isFinite(value)) return value;
    throw new InputError(`${left.text} is ${value} in row ${row + 1}.`, 'Remove that row.');
  });

  const inputs = read.map((name) => Float64Array.from(rows, (row) => columns[name][row]));
  const { evaluate } = compileFormula(right.text, { variables: [...names, ...read] });
  const values = new Float64Array(names.length + read.length);
  const predict = (parameters: Float64Array): Float64Array => {
    values.set(parameters);
    return observed.map((_, i) => {
      for (let k = 0; k < inputs.length; k++) values[names.length + k] = inputs[k][i];
      return evaluate(values);
    });
  };
  const byName = Object.fromEntries(read.map((name, k) => [name, inputs[k]]));
  return { names, observed, predict, left: left.text, inputs: byName, rows };
}

function requireParameters(names: string[], declared: string[], measured: string[]): void {
  if (measured.length === 0) {
    throw new InputError('The left side reads no column.', 'Put the measured column there.');
  }
  if (names.length === 0 || names.length > MOST_PARAMETERS) {
    throw new InputError(
      `The formula has ${names.length} parameters.`,
      `Give it 1 to ${MOST_PARAMETERS} names that are not columns.`,
    );
  }
  const stray = declared.find((name) => !names.includes(name));
  if (stray === undefined) return;
  throw new InputError(`"${stray}" is not a parameter.`, `The formula has ${names.join(', ')}.`);
}
