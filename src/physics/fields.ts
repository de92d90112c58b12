import { InputError } from '../errors.ts';
import type { Grid } from '../grid/grid.ts';
import type { Field } from './problem.ts';

/** A field's value, which must be a finite number. */
export function finiteValue(
  field: Field,
  x: number,
  y: number,
  z: number,
  t: number,
  dimensions: number,
): number {
  const value = field.at(x, y, z, t);
  if (Number.isFinite(value)) return value;
  const coordinates = [`x = ${short(x)}`, `y = ${short(y)}`, `z = ${short(z)}`].slice(
    0,
    dimensions,
  );
  if (field.usesTime) coordinates.push(`t = ${short(t)}`);
  throw new InputError(
    `It is ${value} at ${coordinates.join(', ')}.`,
    'Make it a finite number at every node, with max, abs or a condition such as x > 0 ? ... : 0.',
    { key: field.key },
  );
}

/** Adds a field's value at each node to `values`. */
export function addField(values: Float64Array, field: Field, grid: Grid, time: number): void {
  grid.forEachNode((node, x, y, z) => {
    values[node] += field.constant ?? finiteValue(field, x, y, z, time, grid.dimensions);
  });
}

/** A number to a few digits, for a message. */
export function short(value: number, digits = 4): string {
  return String(Number(value.toPrecision(digits)));
}
