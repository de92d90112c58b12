import { type Document, isCollection, isMap, isNode, isScalar, isSeq, YAMLMap } from 'yaml';
import { InputError } from '../../errors.ts';
import { parseNumber } from '../number.ts';
import { caseSchema } from '../schema.ts';
import { quote, suggest } from '../suggest.ts';
import { nameOf } from './locate.ts';
import { parseText } from './parse.ts';
import { respellPath } from './spelling.ts';

export interface Override {
  path: string[];
  /** Null removes the key. */
  value: unknown;
}

const WORDS = new Map([
  ['true', true],
  ['false', false],
  ['null', null],
]);

/** Keys that change the flow itself, rather than how finely it is solved or what is written. */
const CHANGES_THE_FLOW = [
  /^(fluid|boundaries|gravity|force|scalars|bodies)(\.|$)/,
  /^initial(\.[uvwp])?$/,
  /^phase(\.(region|density|viscosity|surfaceTension))?$/,
  /^grid(\.[xyz](\.(range|periodic).*)?)?$/,
  /^time(\.end)?$/,
];

/** Reads `key.path=value`. A list, a map or a quoted value is YAML; all else is taken as typed. */
export function parseOverride(setting: string): Override {
  const equals = setting.indexOf('=');
  const key = setting.slice(0, Math.max(equals, 0)).trim();
  const written = setting.slice(equals + 1).trim();
  const path = key.replace(/\[(\d+)\]/g, '.$1').split('.');
  if (path.includes('') || path.length > 8 || written === '') {
    const remedy = 'Write key.path=value, as in parameters.Re=100.';
    throw new InputError(`${quote(setting)} is not an override.`, remedy, { key: '--set' });
  }
  const unsafe = path.find((name) => name in Object.prototype || name === 'prototype');
  if (unsafe) throw new InputError(`"${unsafe}" is reserved.`, 'Name a key of the case.', { key });
  return { path: respellPath(path, caseSchema), value: parseValue(written, key) };
}

function parseValue(written: string, key: string): unknown {
  const word = WORDS.get(written.toLowerCase());
  if (word !== undefined) return word;
  if (!/^["'[{]/.test(written)) return parseNumber(written) ?? written;
  try {
    return parseText(written).toJS();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(error.fault, error.remedy, { key });
  }
}

/** Changes a document in place, keeping its comments. */
export function applyOverrides(document: Document, overrides: Override[]): void {
  if (!isMap(document.contents)) return;
  const changed: string[] = [];
  for (const override of overrides) {
    requireKnownParameter(document, override, overrides);
    const key = override.path.join('.');
    const before = JSON.stringify(document.getIn(override.path));
    assign(document, override);
    const differs = JSON.stringify(document.getIn(override.path)) !== before;
    if (differs && CHANGES_THE_FLOW.some((pattern) => pattern.test(key))) changed.push(key);
  }
  if (changed.length > 0) skipChecks(document, changed, overrides);
}

function keysOf(node: unknown): string[] {
  return isMap(node) ? node.items.map(nameOf) : [];
}

/** A new parameter that no other override uses would change nothing: it is a slip of the pen. */
function requireKnownParameter(document: Document, { path }: Override, all: Override[]): void {
  const known = keysOf(document.get('parameters'));
  if (known.includes(path[0]) && !Object.hasOwn(caseSchema.shape, path[0])) {
    throw new InputError('This is a parameter.', `Write parameters.${path[0]}.`, { key: path[0] });
  }
  if (path[0] !== 'parameters' || path.length < 2) return;
  const used = all.flatMap(({ value }) => JSON.stringify(value).match(/[\p{L}\p{N}_]+/gu) ?? []);
  if (known.includes(path[1]) || used.includes(path[1])) return;
  const remedy = known.length > 0 ? suggest(path[1], known) : 'Set the key itself instead.';
  throw new InputError('The case has no such parameter.', remedy, { key: path.join('.') });
}

function assign(document: Document, { path, value }: Override): void {
  const place = { key: path.join('.') };
  if (value === null && !document.hasIn(path)) {
    throw new InputError('There is no such key to remove.', 'Check its spelling.', place);
  }
  let parent: unknown = document.contents;
  for (const [depth, name] of path.entries()) {
    const owner = path.slice(0, depth).join('.');
    if (!isCollection(parent)) {
      throw new InputError(`${owner} is a single value.`, `Set ${owner} as a whole.`, place);
    }
    if (isSeq(parent) && !(/^\d+$/.test(name) && Number(name) < parent.items.length)) {
      const remedy = `Give an index from 0 to ${parent.items.length - 1}, or set the whole list.`;
      throw new InputError(`${owner} is a list.`, remedy, place);
    }

    const old = parent.get(name, true);
    if (depth < path.length - 1) {
      if (old === undefined) parent.set(name, new YAMLMap());
      parent = parent.get(name, true);
    } else if (value === null) {
      parent.delete(name);
    } else {
      const node = document.createNode(value, { flow: true });
      if (isNode(old)) node.comment = old.comment;
      parent.set(name, node);
    }
  }
}

/**
 * A reference belongs to the flow that the case describes. The reason is written into each check,
 * so that the saved case runs again as this one does.
 */
function skipChecks(document: Document, changed: string[], overrides: Override[]): void {
  const checks = document.get('checks');
  const reason = `The flow was changed by setting ${[...new Set(changed)].join(', ')}.`;
  for (const pair of isMap(checks) ? checks.items : []) {
    const restated = overrides.some(
      ({ path }) => path[0] === 'checks' && (path.length === 1 || path[1] === nameOf(pair)),
    );
    if (!restated && isMap(pair.value) && !isScalar(pair.value.get('skip', true))) {
      pair.value.set('skip', reason);
    }
  }
}
