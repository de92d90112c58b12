// Builds dist/, unless it was built from these very sources.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import {
  chmodSync,
  existsSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { tsImport } from 'tsx/esm/api';
import { buildViewer } from './build-viewer.js';
import { bundle, root } from './bundle.js';

const SOURCES = ['src', 'shaders', 'cases', 'scripts', 'package-lock.json', 'tsconfig.build.json'];

function node(...commandLine) {
  const stdio = ['ignore', process.stderr, process.stderr];
  const { status } = spawnSync(process.execPath, commandLine, { cwd: root, stdio });
  if (status !== 0) throw new Error(`${commandLine[0]} failed.`);
}

function filesIn(path) {
  if (!existsSync(path)) return [];
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesIn(join(path, name)));
}

function fingerprint() {
  const hash = createHash('sha256');
  for (const file of SOURCES.flatMap((name) => filesIn(join(root, name))).sort()) {
    hash.update(readFileSync(file));
  }
  return hash.digest('hex');
}

function buildTypes(folder) {
  const compiler = join('node_modules', 'typescript', 'bin', 'tsc');
  node(compiler, '--project', 'tsconfig.build.json', '--outDir', join(folder, 'types'));
}

async function buildSchema(folder) {
  const { caseJsonSchema } = await tsImport('../src/case/schema.ts', import.meta.url);
  writeFileSync(join(folder, 'case.schema.json'), JSON.stringify(caseJsonSchema(), null, 2));
}

/** Each part writes into the folder that becomes dist/. */
const PARTS = [bundle, buildViewer, buildTypes, buildSchema];

/** The new dist/ is made beside the old, so that a failed build leaves that whole. */
async function buildInto(dist, stamp) {
  const draft = mkdtempSync(`${dist}-`);
  try {
    for (const part of PARTS) await part(draft);
    chmodSync(join(draft, 'cli.js'), 0o755);
    chmodSync(draft, 0o755);
    writeFileSync(join(draft, '.sources'), stamp);
    rmSync(dist, { recursive: true, force: true });
    renameSync(draft, dist);
  } finally {
    rmSync(draft, { recursive: true, force: true });
  }
}

node(join('scripts', 'build-kernels.js'));
const dist = join(root, 'dist');
const stamp = fingerprint();
if (!existsSync(join(dist, '.sources')) || readFileSync(join(dist, '.sources'), 'utf8') !== stamp) {
  console.error('Building Meniscus...');
  await buildInto(dist, stamp);
}
