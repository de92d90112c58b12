import { InputError } from '../../errors.ts';
import { AXIS_NAMES, VELOCITY_NAMES } from '../../grid/frame.ts';
import type { Field } from '../../physics/problem.ts';
import { compileFormula, type Formula, type FormulaScope } from '../formula.ts';
import type { FieldFunction } from '../schema.ts';
import { quote } from '../suggest.ts';

/** What the formulas of a case may refer to. */
export interface Scope {
  parameters: Record<string, number>;
  dimensions: number;
  steady: boolean;
}

export type NumberSource = number | string;
export type FieldSource = NumberSource | FieldFunction;

export function refuse(key: string, fault: string, remedy: string): never {
  throw new InputError(fault, remedy, { key });
}

/** Runs an action, and gives its errors a key. */
export function atKey<Result>(key: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof InputError ? error.at({ key }) : error;
  }
}

/** Resolves a value that may be absent. */
export function optional<Source, Result>(
  resolve: (scope: Scope, source: Source, key: string) => Result,
  scope: Scope,
  source: Source | undefined,
  key: string,
): Result | undefined {
  return source === undefined ? undefined : resolve(scope, source, key);
}

const FIELD_VARIABLES = [...AXIS_NAMES, 't', ...VELOCITY_NAMES];

const NOT_IN_NUMBERS: FormulaScope['unavailable'] = new Map(
  FIELD_VARIABLES.map((name) => [
    name,
    [`This is one number, so it cannot depend on ${name}.`, 'Use only numbers and parameters.'],
  ]),
);

function compileAt(source: NumberSource, key: string, scope: FormulaScope): Formula {
  const formula = atKey(key, () => compileFormula(String(source), scope));
  if (formula.constant !== undefined && !Number.isFinite(formula.constant)) {
    refuse(
      key,
      `The formula ${quote(String(source))} gives ${formula.constant}.`,
      'Look for a division by zero, or a root or logarithm of a negative number.',
    );
  }
  return formula;
}

export function numberOf(scope: Scope, source: NumberSource, key: string): number {
  if (typeof source === 'number') return source;
  const names = { constants: scope.parameters, unavailable: NOT_IN_NUMBERS };
  return compileAt(source, key, names).evaluate([]);
}

export function positive(scope: Scope, source: NumberSource, key: string): number {
  const value = numberOf(scope, source, key);
  if (value > 0) return value;
  return refuse(key, `This is ${value}, and must be positive.`, 'Give a value above 0.');
}

export function nonNegative(scope: Scope, source: NumberSource, key: string): number {
  const value = numberOf(scope, source, key);
  if (value >= 0) return value;
  return refuse(key, `This is ${value}, and cannot be negative.`, 'Give 0 or more.');
}

/** A whole number, forgiving the round-off of a formula such as 0.3 / 0.1. */
export function whole(scope: Scope, source: NumberSource, key: string): number {
  const value = numberOf(scope, source, key);
  if (Math.abs(value - Math.round(value)) < 1e-9) return Math.round(value);
  return refuse(key, `This is ${value}, not a whole number.`, 'Change it, or use round(...).');
}

/** One entry for each axis. A 2D case may also write a third entry of 0. */
export function components<Entry>(scope: Scope, entries: Entry[], key: string): Entry[] {
  const { dimensions } = scope;
  const padded = entries.length === 3 && entries[2] === 0;
  if (entries.length === dimensions || padded) return entries.slice(0, dimensions);
  return refuse(
    key,
    `This has ${entries.length} entries, and the case is ${dimensions}D.`,
    `Give [${AXIS_NAMES.slice(0, dimensions).join(', ')}], with a point for decimals.`,
  );
}

export function vectorOf(scope: Scope, source: NumberSource[], key: string): number[] {
  return components(scope, source, key).map((entry, i) => numberOf(scope, entry, `${key}.${i}`));
}

/** A field of space and time. */
export function fieldOf(scope: Scope, source: FieldSource, key: string): Field {
  return buildField(scope, source, key, false);
}

/** A field that may also depend on the velocity. */
export function forcingOf(scope: Scope, source: FieldSource, key: string): Field {
  return buildField(scope, source, key, true);
}

function buildField(scope: Scope, source: FieldSource, key: string, forcing: boolean): Field {
  if (typeof source === 'function') {
    // What a function reads cannot be seen, so it is taken to read all that it may.
    const at: Field['at'] = (x, y, z, t, u = 0, v = 0, w = 0) => source(x, y, z, t, u, v, w);
    return { at, key, usesTime: !scope.steady, usesVelocity: forcing };
  }

  const unavailable = unavailableInFields(scope, forcing);
  // An empty name holds the place of a variable that does not apply.
  const variables = FIELD_VARIABLES.map((name) => (unavailable.has(name) ? '' : name));
  const names = { constants: scope.parameters, variables, unavailable };
  const { evaluate, constant, uses } = compileAt(source, key, names);
  if (constant !== undefined) {
    return { at: () => constant, key, constant, usesTime: false, usesVelocity: false };
  }

  const values = new Float64Array(FIELD_VARIABLES.length);
  return {
    at(x, y, z, t, u = 0, v = 0, w = 0): number {
      values[0] = x;
      values[1] = y;
      values[2] = z;
      values[3] = t;
      values[4] = u;
      values[5] = v;
      values[6] = w;
      return evaluate(values);
    },
    key,
    usesTime: uses.has('t'),
    usesVelocity: VELOCITY_NAMES.some((name) => uses.has(name)),
  };
}

function unavailableInFields(scope: Scope, forcing: boolean): Map<string, [string, string]> {
  const reasons = new Map<string, [string, string]>();
  for (const name of scope.dimensions === 2 ? ['z', 'w'] : []) {
    reasons.set(name, [
      `The formula uses ${name}, but the case is 2D.`,
      'Remove it or add grid.z.',
    ]);
  }
  for (const name of forcing ? [] : VELOCITY_NAMES) {
    reasons.set(name, [
      `The formula uses ${name}, but only a force or a source can read the velocity.`,
      'Use coordinates, time and parameters.',
    ]);
  }
  if (scope.steady) {
    reasons.set('t', ['The formula uses t, but the case is steady.', 'Remove it or add time.end.']);
  }
  return reasons;
}
