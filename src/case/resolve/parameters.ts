import { AXIS_NAMES } from '../../grid/frame.ts';
import { compileFormula } from '../formula.ts';
import type { Case } from '../schema.ts';
import { requireName } from './names.ts';
import { atKey, numberOf, refuse, type Scope } from './scope.ts';

const RESERVED = [...AXIS_NAMES, 't', 'pi', 'π', 'auto', 'this', 'true', 'false', 'null'];

/** The scope of a case, with each parameter worked out from those before it. */
export function resolveScope(source: Case): Scope {
  const scope: Scope = {
    parameters: {},
    dimensions: source.grid.z ? 3 : 2,
    steady: source.time === undefined,
  };
  const pending = new Set(Object.keys(source.parameters ?? {}));
  for (const [name, value] of Object.entries(source.parameters ?? {})) {
    const key = `parameters.${name}`;
    requireName(name, key, RESERVED);
    if (name.includes('-')) refuse(key, 'In a formula, - would subtract.', 'Use _ in this name.');
    if (typeof value === 'string') atKey(key, () => requireEarlier(value, scope, pending));
    scope.parameters[name] = numberOf(scope, value, key);
    pending.delete(name);
  }
  return scope;
}

function requireEarlier(formula: string, scope: Scope, pending: Set<string>): void {
  const words = formula.match(/[\p{L}\p{N}_]+/gu) ?? [];
  const later = words.filter((word) => pending.has(word));
  if (later.length === 0) return;
  const reason = (name: string): [string, [string, string]] => [
    name,
    [`"${name}" is not defined yet.`, 'A parameter can use only those before it: reorder them.'],
  ];
  compileFormula(formula, { constants: scope.parameters, unavailable: new Map(later.map(reason)) });
}
