import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { dirname, extname, relative, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { quote, suggest } from '../case/suggest.ts';
import { InputError } from '../errors.ts';
import { bundledNames } from './case-file.ts';
import { makeFolder } from './files.ts';
import { packagePath } from './package.ts';

/** A path within a project still holds when the project moves; any other is given in full. */
function schemaAddress(file: string): string {
  const schema = packagePath('dist', 'case.schema.json');
  const isInProject = !relative('.', schema).startsWith('..');
  if (!isInProject) return pathToFileURL(schema).href;
  return encodeURI(relative(dirname(file), schema).replaceAll(sep, '/'));
}

/**
 * Writes a copy of a bundled case that points editors to the schema, and returns its path. It
 * never overwrites a file.
 */
export function initCase(name: string, file = `${name}.yaml`): string {
  const names = bundledNames();
  if (!names.includes(name)) {
    throw new InputError(`There is no bundled case ${quote(name)}.`, suggest(name, names));
  }
  const text = readFileSync(packagePath('cases', `${name}.yaml`), 'utf8');
  if (existsSync(file)) {
    throw new InputError('This file exists already.', 'Name another, or remove it.', { file });
  }
  if (extname(file).toLowerCase() === '.json') {
    throw new InputError('The copy is YAML, not JSON.', 'End its name in .yaml.', { file });
  }
  makeFolder(dirname(file));
  const pointer = `# yaml-language-server: $schema=${schemaAddress(file)}\n`;
  writeFileSync(file, pointer + text, { flag: 'wx' });
  return file;
}
