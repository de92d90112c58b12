// Compiles each AssemblyScript module, src/kernels/<name>/index.ts, into
// src/kernels/generated/<name>.ts: its bytes and the types of its exports.
// Usage: node scripts/build-kernels.js [name...]
import { createHash } from 'node:crypto';
import {
  existsSync,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  writeFileSync,
} from 'node:fs';
import { join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';

const script = fileURLToPath(import.meta.url);
const kernels = resolve(script, '../../src/kernels');
const generated = join(kernels, 'generated');

const FLAGS = [
  ...['-O3', '--noAssert', '--enable', 'simd', '--runtime', 'stub'],
  ...['--importMemory', '--use', 'abort=', '--bindings', 'raw', '--debug'],
];

/** TypeScript tools reject decorators on functions, so sources end a doc comment with the tag. */
function readWithDecorators(name, directory) {
  const path = resolve(directory, name);
  if (!existsSync(path)) return null;
  return readFileSync(path, 'utf8').replace(/@inline(\s*)\*\//g, '$1*/ @inline');
}

function fingerprint(name) {
  const hash = createHash('sha256').update(readFileSync(script));
  for (const folder of [name, 'common']) {
    for (const file of readdirSync(join(kernels, folder)).sort()) {
      hash.update(readFileSync(join(kernels, folder, file)));
    }
  }
  return hash.digest('hex');
}

async function compile(name) {
  const { default: compiler } = await import('assemblyscript/asc');
  const files = new Map();
  const { error, stderr } = await compiler.main(
    [`${name}/index.ts`, '--baseDir', kernels, '--outFile', 'out.wasm', ...FLAGS],
    { readFile: readWithDecorators, writeFile: (file, contents) => files.set(file, contents) },
  );
  if (error) throw new Error(`The ${name} kernels do not compile:\n${stderr}`);
  const signatures = [...files.get('out.d.ts').matchAll(/export function (.*);/g)];
  return [
    'export interface Kernels {',
    ...signatures.map(([, signature]) => `  ${signature};`),
    '}',
    `export const binary: string = '${Buffer.from(files.get('out.wasm')).toString('base64')}';`,
  ].join('\n');
}

const requested = process.argv.slice(2);
const modules = readdirSync(kernels).filter((name) => existsSync(join(kernels, name, 'index.ts')));
mkdirSync(generated, { recursive: true });
for (const name of requested.length > 0 ? requested : modules) {
  const target = join(generated, `${name}.ts`);
  const header = `// Generated from sources ${fingerprint(name)}\n`;
  if (existsSync(target) && readFileSync(target, 'utf8').startsWith(header)) continue;
  const draft = `${target}.${process.pid}`;
  writeFileSync(draft, `${header}${await compile(name)}\n`);
  renameSync(draft, target);
}
