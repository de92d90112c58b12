import {
  Document,
  isMap,
  isScalar,
  isSeq,
  type Node,
  parseDocument,
  type ScalarTag,
  visit,
  type YAMLError,
  type YAMLMap,
  type YAMLSeq,
} from 'yaml';
import { InputError } from '../../errors.ts';
import { CASE_LIMITS } from '../limits.ts';
import { quote } from '../suggest.ts';
import { keyOf, lineAt } from './locate.ts';

/** Lets a document carry a function. Its text is only a marker, which no file can load. */
const FUNCTION_TAG: ScalarTag = {
  tag: '!function',
  identify: (value) => typeof value === 'function',
  resolve: (text) => text,
  stringify: () => 'given in code',
};

const QUOTE_IT =
  'Put a formula or a text in quotes if it has a colon, or a comma inside { } or [ ].';
const USE_POINT =
  'Write decimals with a point (1.5), and put a space after a comma between values.';

/** YAML or JSON text as a document with no aliases, no repeated keys and no doubtful commas. */
export function parseText(text: string): Document {
  if (text.length > CASE_LIMITS.bytes) {
    throw new InputError(
      `The case has ${text.length} characters; the limit is ${CASE_LIMITS.bytes}.`,
      'Check that this is the right file.',
    );
  }
  const options = { merge: true, uniqueKeys: false, prettyErrors: false, stringKeys: true };
  const document = withinNesting(() => parseDocument(text, options));
  const [error] = [...document.errors, ...document.warnings];
  if (error) throw explain(error, text);
  expandAliases(document, text);
  visit(document, {
    Map: (_, map, path) => inspect(map, text, keyOf([...path, map])),
    Seq: (_, list, path) => inspect(list, text, keyOf([...path, list])),
  });
  return document;
}

/** A case object as a document, so that it is overridden and written out as a file is. */
export function documentOf(source: unknown): Document {
  const options = { customTags: [FUNCTION_TAG], aliasDuplicateObjects: false };
  const document = withinNesting(() => new Document(source, options));
  visit(document, {
    Seq(_, list): void {
      list.flow = list.items.every(isScalar);
    },
  });
  return document;
}

function withinNesting(build: () => Document): Document {
  try {
    return build();
  } catch (error) {
    throw error instanceof RangeError ? tooDeep() : error;
  }
}

function tooDeep(): InputError {
  return new InputError(
    `The case nests more than ${CASE_LIMITS.nesting} levels, or contains itself.`,
    'Check the brackets, the indentation and any aliases.',
  );
}

function explain(error: YAMLError, text: string): InputError {
  const line = lineAt(text, error.pos[0]);
  const content = text.split('\n')[line - 1];
  if (error.code === 'RESOURCE_EXHAUSTION') return tooDeep().at({ line });
  if (error.code === 'TAB_AS_INDENT' || (/^ *\t/.test(content) && !/^\s*[{[]/.test(text))) {
    return new InputError('A tab is used as indentation.', 'Indent with spaces.', { line });
  }
  if (error.code === 'MULTIPLE_DOCS') {
    return new InputError('The file holds more than one case.', 'Remove the ---.', { line });
  }
  if (content.includes(FUNCTION_TAG.tag)) {
    return new InputError('This field was a function in code.', 'Write a formula.', { line });
  }
  return new InputError(
    `This is not valid YAML, at ${quote(content.trim())}: ${error.message}.`,
    `Check the indentation and the brackets, and start a comment with #. ${QUOTE_IT}`,
    { line },
  );
}

/** Replaces each alias by a copy, so that an override changes only the key that it names. */
function expandAliases(document: Document, text: string): void {
  const anchors = new Map<string, Node>();
  let [aliases, entries] = [0, 0];
  visit(document, {
    Alias(_, alias, path): Node {
      const place = { line: lineAt(text, alias.range?.[0] ?? 0) };
      const target = anchors.get(alias.source);
      if (!target) {
        const fault = `The alias ${quote(`*${alias.source}`)} has no anchor before it.`;
        throw new InputError(fault, 'Define it with &, or put the text in quotes.', place);
      }
      if (path.includes(target)) throw tooDeep().at(place);
      if (++aliases > CASE_LIMITS.aliases) {
        const fault = `The case has more than ${CASE_LIMITS.aliases} aliases.`;
        throw new InputError(fault, 'Use parameters for repeated values.', place);
      }
      return target.clone() as Node;
    },
    Value(_, node, path): void {
      // Each level of maps puts a map and a pair on the path.
      if (path.length > 2 * CASE_LIMITS.nesting) throw tooDeep();
      if (++entries > CASE_LIMITS.entries) {
        const fault = `With aliases written out, the case has over ${CASE_LIMITS.entries} entries.`;
        throw new InputError(fault, 'Use fewer aliases or shorter lists.');
      }
      if (node.anchor) anchors.set(node.anchor, node);
      node.anchor = undefined;
    },
  });
}

/** Refuses what YAML would read, but not as its writer meant. */
function inspect(collection: YAMLMap | YAMLSeq, text: string, key: string): void {
  const fail = (node: unknown, fault: string, remedy: string, name?: string): never => {
    const line = lineAt(text, (node as Node).range?.[0] ?? 0);
    throw new InputError(fault, remedy, { line, key: [key, name].filter(Boolean).join('.') });
  };

  const values = isMap(collection) ? collection.items.map(({ value }) => value) : collection.items;
  const cut = collection.flow ? values.find(isCutFormula) : undefined;
  if (cut) fail(cut, 'A formula ends at a comma, or lacks a parenthesis.', QUOTE_IT);
  if (isSeq(collection)) {
    const doubtful = doubtfulComma(collection, text);
    if (doubtful) fail(collection, `${doubtful} could be one number or two.`, USE_POINT);
    return;
  }

  const seen = new Set<string>();
  for (const { key: node, value } of collection.items) {
    const name = String(isScalar(node) ? node.source : node);
    if (value === null && /^\d/.test(name)) fail(node, 'A number has a decimal comma.', USE_POINT);
    if (value === null && name.includes(':')) {
      fail(node, `${quote(name)} is read as one word.`, 'Put a space after the colon.');
    }
    if (seen.has(name)) fail(node, 'This key is given twice.', 'Keep one of the two.', name);
    seen.add(name);
  }
}

function isCutFormula(node: unknown): boolean {
  if (!isScalar(node) || node.type !== 'PLAIN' || typeof node.value !== 'string') return false;
  return node.value.split('(').length > node.value.split(')').length;
}

/** A comma between digits, as in [0, 1,5], in a list that elsewhere has a space after a comma. */
function doubtfulComma(list: YAMLSeq, text: string): string | undefined {
  if (!list.flow || !list.range) return undefined;
  if (!list.items.every((item) => isScalar(item) && item.type === 'PLAIN')) return undefined;
  const written = text.slice(list.range[0], list.range[1]).replace(/#.*/g, '');
  if (!/,\s|;/.test(written)) return undefined;
  return /(?<![\d.])\d+,\d+(?![\d.])/.exec(written)?.[0];
}
