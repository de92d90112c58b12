import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { build } from 'esbuild';

export const root = fileURLToPath(new URL('..', import.meta.url));

const ENTRY_POINTS = {
  cli: 'src/cli/main.ts',
  index: 'src/index.ts',
  linalg: 'src/linalg/index.ts',
  optimize: 'src/optimize/index.ts',
  analysis: 'src/analysis/index.ts',
  // What threads start with. `threadModule` finds them by these names.
  worker: 'src/run/worker.ts',
  keeper: 'src/parallel/keeper.ts',
};

/** Packages that load files of their own, or need `require`. */
const LEFT_OUTSIDE = ['commander', 'highs', 'koffi'];

/** The licences of the packages whose code is in the bundle. */
export function licences(inputs) {
  const folders = inputs.map((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0]);
  return [...new Set(folders.filter(Boolean))].sort().map((folder) => {
    const read = (file) => readFileSync(join(root, folder, file), 'utf8');
    const { name, version, license } = JSON.parse(read('package.json'));
    const file = readdirSync(join(root, folder)).find((entry) => /^licen[cs]e/i.test(entry));
    return `${name} ${version} (${license})\n\n${file ? read(file) : ''}`;
  });
}

/**
 * Bundles the command and the library into a folder. Node starts far sooner on a few files than
 * on hundreds, and what the source imports on demand stays in chunks of its own. Packages are
 * taken in their browser form, so the solver's chunks need nothing of Node.
 */
export async function bundle(folder) {
  const { metafile } = await build({
    absWorkingDir: root,
    entryPoints: ENTRY_POINTS,
    outdir: folder,
    chunkNames: 'chunks/[name]-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'browser',
    target: 'node20',
    external: ['node:*', ...LEFT_OUTSIDE],
    metafile: true,
    logLevel: 'warning',
  });
  writeFileSync(join(folder, 'LICENSES.txt'), licences(Object.keys(metafile.inputs)).join('\n\n'));
}
