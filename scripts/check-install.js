// Tries what is committed as a new user would: `npm start` and `npm test` on fresh clones, then the
// package installed in another project, from a tarball and from a git URL.
// Usage: npm run check-install
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { root } from './bundle.js';

const LARGEST_TARBALL = 5e6;

const CONSUMER = `
import { type Case, InputError, solve } from 'meniscus';
import * as analysis from 'meniscus/analysis';
import * as linalg from 'meniscus/linalg';
import * as optimize from 'meniscus/optimize';

const couette: Case = {
  grid: { x: { range: [0, 1], cells: 8, periodic: true }, y: { range: [0, 1], cells: 8 } },
  fluid: { viscosity: 1 },
  boundaries: { top: { u: 1 } },
  exact: { u: (_x, y) => y },
};
// @ts-expect-error A misspelt key does not compile.
const misspelt: Case = { ...couette, fluid: { viscocity: 1 } };

const { summary } = await solve(couette);
const refusal = await solve(misspelt).catch((error: unknown) => error);
const hasExports = [analysis, linalg, optimize].every((entry) => Object.keys(entry).length > 0);
console.log(summary.errors.u.max < 1e-8, refusal instanceof InputError, hasExports);
`;

function execute(cwd, program, ...commandLine) {
  const stdio = ['ignore', 'pipe', 'inherit'];
  return execFileSync(program, commandLine, { cwd, stdio, encoding: 'utf8' });
}

function npm(cwd, ...commandLine) {
  return execute(cwd, process.execPath, process.env.npm_execpath, ...commandLine);
}

function checkClone(clone) {
  execute(root, 'git', 'clone', '--quiet', root, clone);
  assert.match(npm(clone, 'start'), /Botella and Peyret/);
  const { status, pictures } = JSON.parse(readFileSync(join(clone, 'output/cavity/summary.json')));
  assert.equal(status, 'converged');
  assert.ok(pictures.includes('report.html'), 'npm start draws its pictures');
  assert.equal(execute(clone, 'git', 'status', '--porcelain'), '', 'npm start changes no source');
}

/** One file of tests is enough to show that the command installs and builds what it needs. */
function checkTests(clone) {
  execute(root, 'git', 'clone', '--quiet', root, clone);
  npm(clone, 'test', '--', 'test/promises');
}

function pack(clone, destination) {
  const output = JSON.parse(npm(clone, 'pack', '--json', '--pack-destination', destination));
  const [{ filename, size }] = Object.values(output);
  assert.ok(size < LARGEST_TARBALL, `The tarball has ${size} bytes.`);
  console.log(`The tarball has ${(size / 1e6).toFixed(2)} MB.`);
  return join(destination, filename);
}

function checkCommand(project) {
  const meniscus = (...commandLine) =>
    npm(project, 'exec', '--no', '--', 'meniscus', ...commandLine);
  meniscus('init', 'cavity', 'my café.yaml');
  const [, schema] = /\$schema=(.*)/.exec(readFileSync(join(project, 'my café.yaml'), 'utf8'));
  assert.ok(existsSync(new URL(schema, pathToFileURL(`${project}/`))), 'init points to the schema');
  assert.equal(JSON.parse(meniscus('run', 'cavity', '--json')).status, 'converged');
  const team = JSON.parse(meniscus('run', 'cavity', '--workers', '2', '--json'));
  assert.deepEqual([team.status, team.workers], ['converged', 2]);
  meniscus('view', 'cavity', '--export', 'site');
  assert.ok(existsSync(join(project, 'site', 'viewer.js')), 'the viewer is in the package');
}

function checkLibrary(project) {
  writeFileSync(join(project, 'consumer.ts'), CONSUMER);
  const compiler = join(root, 'node_modules', 'typescript', 'bin', 'tsc');
  const flags = ['--strict', '--module', 'nodenext', '--target', 'es2022'];
  execFileSync(process.execPath, [compiler, ...flags, 'consumer.ts'], {
    cwd: project,
    stdio: 'inherit',
  });
  assert.equal(execute(project, process.execPath, 'consumer.js').trim(), 'true true true');
}

function checkInstalled(project, source) {
  mkdirSync(project);
  writeFileSync(join(project, 'package.json'), '{ "private": true, "type": "module" }');
  npm(project, 'install', '--no-audit', '--no-fund', source);
  checkCommand(project);
  checkLibrary(project);
  console.log(`Installed from ${source}: the command and the typed library work.`);
}

const scratch = mkdtempSync(join(tmpdir(), 'ménisque à '));
try {
  const clone = join(scratch, 'clone');
  checkClone(clone);
  checkTests(join(scratch, 'second clone'));
  console.log('npm start and npm test each work on a fresh clone.');
  checkInstalled(join(scratch, 'from tarball'), pack(clone, scratch));
  const commit = execute(clone, 'git', 'rev-parse', 'HEAD').trim();
  checkInstalled(join(scratch, 'from git'), `git+${pathToFileURL(root).href}#${commit}`);
} finally {
  rmSync(scratch, { recursive: true, force: true });
}
