// Builds the viewer: three files that need no server and load nothing else.
import { copyFileSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { build } from 'esbuild';
import { licences, root } from './bundle.js';

/** The syntax is not minified, since gpu.js parses the text of its kernels. */
export const BROWSER_BUILD = {
  absWorkingDir: root,
  bundle: true,
  format: 'iife',
  target: 'es2022',
  minifyWhitespace: true,
  minifyIdentifiers: true,
  loader: { '.vert': 'text', '.frag': 'text' },
  metafile: true,
  logLevel: 'warning',
};

function bundledCases() {
  const files = readdirSync(join(root, 'cases')).filter((file) => file.endsWith('.yaml'));
  const names = files.map((file) => basename(file, '.yaml')).sort();
  return Object.fromEntries(
    names.map((name) => [name, readFileSync(join(root, 'cases', `${name}.yaml`), 'utf8')]),
  );
}

/** Writes the viewer into the folder `viewer` of `dist`, and returns that folder. */
export async function buildViewer(dist) {
  const folder = join(dist, 'viewer');
  mkdirSync(folder, { recursive: true });
  const worker = await build({
    ...BROWSER_BUILD,
    entryPoints: ['src/viewer/live/worker.ts'],
    write: false,
  });
  const page = await build({
    ...BROWSER_BUILD,
    entryPoints: ['src/viewer/main.ts'],
    outfile: join(folder, 'viewer.js'),
    define: {
      BUNDLED_CASES: JSON.stringify(bundledCases()),
      WORKER_SCRIPT: JSON.stringify(worker.outputFiles[0].text),
    },
  });
  for (const file of ['index.html', 'viewer.css'])
    copyFileSync(join(root, 'src/viewer', file), join(folder, file));
  const inputs = [worker, page].flatMap(({ metafile }) => Object.keys(metafile.inputs));
  writeFileSync(join(folder, 'LICENSES.txt'), licences(inputs).join('\n\n'));
  return folder;
}
