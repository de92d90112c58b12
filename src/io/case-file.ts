import { existsSync, readdirSync, readFileSync, statSync } from 'node:fs';
import { basename, dirname, extname, isAbsolute, join, relative, resolve, sep } from 'node:path';
import { CASE_LIMITS } from '../case/limits.ts';
import { type LoadedCase, loadCase, readCase } from '../case/load.ts';
import type { Case } from '../case/schema.ts';
import { nearest } from '../case/suggest.ts';
import type { OutlineReader } from '../case/text/outlines.ts';
import { InputError } from '../errors.ts';
import { RUN_FILES } from './layout.ts';
import { isRun } from './open-run.ts';
import { parseOutline } from './outline.ts';
import { packagePath } from './package.ts';
import { decodeText } from './text.ts';

/** A case as a plain object, the path of its file or of a run's folder, or a bundled name. */
export type CaseSource = Case | string;

export interface OpenedCase {
  loaded: LoadedCase;
  /** Safe as the name of a folder. */
  name: string;
  /** The path of a case that is the user's own file. */
  file?: string;
  /** Set when the case is that of an earlier run. */
  runFolder?: string;
  /** The path of the run that `initial.from` names. */
  startFolder?: string;
}

export function bundledNames(): string[] {
  return readdirSync(packagePath('cases'))
    .filter((name) => extname(name) === '.yaml')
    .map((name) => basename(name, '.yaml'))
    .sort();
}

function findCaseFile(source: string): string {
  const found = statSync(source, { throwIfNoEntry: false });
  if (found && !found.isDirectory()) return source;
  const names = bundledNames();
  if (names.includes(source)) return packagePath('cases', `${source}.yaml`);
  if (found && isRun(source)) return join(source, RUN_FILES.case);

  const near = statSync(`${source}.yaml`, { throwIfNoEntry: false })
    ? `${source}.yaml`
    : nearest(basename(source, extname(source)), names);
  throw new InputError(
    found ? 'This is a folder, not a case.' : 'There is no such file or bundled case.',
    `${near ? `Did you mean "${near}"? ` : ''}"meniscus list" shows the bundled cases.`,
    { file: source },
  );
}

/** The text of a case file, or of a bundled case. */
export function readCaseText(source: string): { file: string; text: string } {
  const file = findCaseFile(source);
  const stats = statSync(file);
  if (stats.isCharacterDevice() || stats.size > CASE_LIMITS.bytes) {
    throw new InputError(
      `A case is a text file of at most ${CASE_LIMITS.bytes} bytes.`,
      'Check that this is the right file.',
      { file },
    );
  }
  try {
    return { file, text: decodeText(readFileSync(file)) };
  } catch (error) {
    throw error instanceof InputError ? error.at({ file }) : error;
  }
}

/** A path in a case file is looked for beside that file, and then in the working folder. */
function findStart(path: string | undefined, file: string | undefined): string | undefined {
  if (path === undefined || file === undefined || isAbsolute(path)) return path;
  const beside = join(dirname(file), path);
  return isRun(beside) ? beside : path;
}

/** An outline's file is looked for in the same two places. */
function outlineReader(caseFile?: string): OutlineReader {
  return (path) => {
    const places = caseFile === undefined ? [path] : [resolve(dirname(caseFile), path), path];
    const file = places.find((place) => existsSync(place));
    if (file === undefined)
      throw new InputError('There is no such file.', 'Give its path from the case file.');
    const stats = statSync(file);
    if (!stats.isFile() || stats.size > CASE_LIMITS.outlineBytes) {
      throw new InputError(
        `An outline is a text file of at most ${CASE_LIMITS.outlineBytes} bytes.`,
        'Check that this is the right file.',
      );
    }
    return parseOutline(decodeText(readFileSync(file)));
  };
}

function folderName(text: string): string {
  return text.replace(/[<>:"/\\|?*\p{Cc}]/gu, '-').replace(/^[.\s]+|[.\s]+$/g, '') || 'case';
}

export function openCase(source: CaseSource, overrides: string[] = []): OpenedCase {
  if (typeof source !== 'string') {
    const loaded = loadCase(source, { overrides, readOutline: outlineReader() });
    return { loaded, name: 'case', startFolder: loaded.startFrom };
  }
  const { file, text } = readCaseText(source);
  const loaded = readCase(text, { file, overrides, readOutline: outlineReader(file) });
  const isOfRun = basename(file) === RUN_FILES.case && isRun(dirname(file));
  const isStartSet = overrides.some((override) => /^\s*initial(\.from)?\s*=/.test(override));
  return {
    loaded,
    name: folderName(isOfRun ? basename(resolve(file, '..')) : basename(file, extname(file))),
    file: dirname(file) === packagePath('cases') ? undefined : file,
    runFolder: isOfRun ? dirname(file) : undefined,
    startFolder: findStart(loaded.startFrom, isStartSet ? undefined : file),
  };
}

/** The same case with more overrides. */
export function changeCase(opened: OpenedCase, overrides: string[]): OpenedCase {
  const loaded = opened.loaded.with(overrides);
  const isSameStart = loaded.startFrom === opened.loaded.startFrom;
  return { ...opened, loaded, startFolder: isSameStart ? opened.startFolder : loaded.startFrom };
}

/** The text of a case to be saved in a folder, so that it runs again from there. */
export function caseTextFor({ loaded, startFolder }: OpenedCase, folder: string): string {
  if (startFolder === undefined) return loaded.text;
  const path = relative(folder, startFolder).replaceAll(sep, '/') || '.';
  return loaded.with([`initial.from=${JSON.stringify(path)}`]).text;
}
