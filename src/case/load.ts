import { type Document, visit } from 'yaml';
import { InputError } from '../errors.ts';
import { type ResolvedCase, resolveCase } from './resolve.ts';
import { type Case, caseSchema, validateCase } from './schema.ts';
import { findKey, lineAt } from './text/locate.ts';
import { embedOutlines, type OutlineReader } from './text/outlines.ts';
import { applyOverrides, parseOverride } from './text/overrides.ts';
import { documentOf, parseText } from './text/parse.ts';
import { respell } from './text/spelling.ts';

export interface LoadOptions {
  /** The file's name, for messages. */
  file?: string;
  /** Changes, each as `key.path=value`. The value `null` removes a key. */
  overrides?: readonly string[];
  /** Gives the points in the file that a body's outline names. */
  readOutline?: OutlineReader;
}

export interface LoadedCase extends ResolvedCase {
  /** The case as plain data, with overrides applied. */
  source: Case;
  /** The same as YAML, with the comments of its file. */
  text: string;
  /** Whether `text` loads again, as it does unless a field is a function. */
  portable: boolean;
  /** Adds the file and the line to an error that names a key of this case. */
  locate(error: InputError): InputError;
  /** The same case with further overrides. */
  with(overrides: readonly string[]): LoadedCase;
}

/** A line of prose above the first key. If its first word is a key, it only lacks its colon. */
const HEADING = /^(\p{L}+)(?:[^\p{L}\n:=[{][^\n:=[{]*)?\n(?=\n*\w+:)/u;

/** Loads the text of a YAML or JSON case file. */
export function readCase(text: string, options: LoadOptions = {}): LoadedCase {
  // Text copied from a web page has no-break spaces, which YAML does not count as spaces.
  const plain = text
    .replace(/^\ufeff/, '')
    .replace(/\r\n?/g, '\n')
    .replaceAll('\u00a0', ' ');
  const valid = plain.replace(HEADING, (line, word: string) =>
    Object.hasOwn(caseSchema.shape, word.toLowerCase()) ? line : `# ${line}`,
  );
  return load(() => parseText(valid), valid, options);
}

/** Loads a case given as an object. */
export function loadCase(source: Case, options: LoadOptions = {}): LoadedCase {
  return load(() => documentOf(source), undefined, options);
}

function load(open: () => Document, text: string | undefined, options: LoadOptions): LoadedCase {
  const { file, overrides: settings = [], readOutline } = options;
  let document: Document | undefined;
  let overridden: string[] = [];

  const locate = (error: InputError): InputError => {
    const { key, line } = error.place;
    if (key === undefined || line !== undefined) return error.at({ file });
    const { offset, whole } = document ? findKey(document, key) : { whole: false };
    const wasSet = (path: string): boolean =>
      `${key}.`.startsWith(`${path}.`) || (!whole && path.startsWith(`${key}.`));
    if (overridden.some(wasSet)) return error.at({ file: file ? `${file} with --set` : '--set' });
    return error.at({
      file,
      line: text && offset !== undefined ? lineAt(text, offset) : undefined,
    });
  };

  try {
    const overrides = settings.map(parseOverride);
    overridden = overrides.map(({ path }) => path.join('.'));
    document = open();
    respell(document.contents, caseSchema);
    applyOverrides(document, overrides);
    respell(document.contents, caseSchema);
    const embedded = readOutline && embedOutlines(document, readOutline);
    const source = validateCase(dataOf(document));
    return {
      ...resolveCase(source),
      source,
      text:
        text !== undefined && overrides.length === 0 && !embedded
          ? text
          : document.toString({ lineWidth: 0, flowCollectionPadding: false }),
      portable: !hasFunction(document),
      locate,
      with: (more) => load(open, text, { ...options, overrides: [...settings, ...more] }),
    };
  } catch (error) {
    throw error instanceof InputError ? locate(error) : error;
  }
}

function dataOf(document: Document): unknown {
  try {
    return document.toJS();
  } catch (error) {
    throw new InputError(`${(error as Error).message}.`, 'Give each << a map to merge.');
  }
}

function hasFunction(document: Document): boolean {
  let found = false;
  visit(document, {
    Scalar(_, node): void {
      found ||= typeof node.value === 'function';
    },
  });
  return found;
}
