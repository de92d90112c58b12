import { existsSync, realpathSync } from 'node:fs';
import { join, parse, resolve } from 'node:path';
import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { formatCsv } from '../../io/csv-writer.ts';
import { makeFolder, writeAtomically } from '../../io/files.ts';
import { encodeFrame } from '../../io/vtk-writer.ts';
import { EXIT } from '../exit.ts';
import { note, print, printJson } from '../print.ts';
import { type Cell, formatTable } from '../table.ts';

export interface Table {
  title?: string;
  header: string[];
  rows: Cell[][];
}

type Content = string | Uint8Array;

/** All that an analysis has to say. Files go by their names, such as `modes.csv`. */
export interface Report {
  /** The document of `--json`, to which `files` and `warnings` are added. */
  json: object;
  /** What is printed without `--json`: tables and lines of text. */
  text: (Table | string)[];
  warnings?: string[];
  /** Why the analysis reached no answer. The rest is still presented, and the exit code is 3. */
  failure?: string;
  /** Tables become CSV and frames VTK. */
  files?: Record<string, Table | Frame | Content>;
  /** Not called under `--no-pictures`. */
  pictures?: () => Record<string, Content> | Promise<Record<string, Content>>;
}

export interface OutputFlags {
  out?: string;
  pictures: boolean;
  json?: boolean;
}

/** Writes a report's files and prints it. */
export async function present(
  report: Report,
  analysis: string,
  inputs: string[],
  flags: OutputFlags,
): Promise<void> {
  const folder = flags.out ?? defaultFolder(analysis, inputs[0]);
  const pictures = flags.pictures ? await report.pictures?.() : undefined;
  const files = writeFiles({ ...report.files, ...pictures }, folder, inputs);
  const { warnings = [], failure } = report;

  if (flags.json) printJson({ ...report.json, failure, warnings, files });
  else print(report.text.map(formatSection).join('\n\n'));

  for (const warning of warnings) note(`warning: ${warning}`);
  if (files.length > 0)
    note(`Wrote ${files.map((file) => parse(file).base).join(', ')} in ${folder}`);
  if (failure === undefined) return;
  note(`error: ${failure}`);
  process.exitCode = EXIT.notSolved;
}

function defaultFolder(analysis: string, input: string | undefined): string {
  const source = input && parse(resolve(input)).name.replace(/[^\p{L}\p{N}.=-]+/gu, '_');
  return join('output', source ? `${source}-${analysis}` : analysis);
}

function formatSection(section: Table | string): string {
  if (typeof section === 'string') return section;
  const table = formatTable(section.header, section.rows);
  return section.title ? `${section.title}\n${table}` : table;
}

function encode(file: Table | Frame | Content): Content | Iterable<Uint8Array> {
  if (typeof file === 'string' || file instanceof Uint8Array) return file;
  return 'header' in file ? formatCsv(file.header, file.rows) : encodeFrame(file);
}

function writeFiles(
  files: NonNullable<Report['files']>,
  folder: string,
  inputs: string[],
): string[] {
  const paths = Object.keys(files).map((name) => join(folder, name));
  const sources = new Set(inputs.filter(existsSync).map((input) => realpathSync(input)));
  const clash = paths.find((path) => existsSync(path) && sources.has(realpathSync(path)));
  if (clash) {
    throw new InputError('A result would overwrite this input.', 'Give another --out.', {
      file: clash,
    });
  }

  if (paths.length > 0) makeFolder(folder);
  Object.values(files).forEach((file, index) => {
    writeAtomically(paths[index], encode(file));
  });
  return paths;
}
