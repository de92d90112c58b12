import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { afterAll, beforeAll, onTestFinished } from 'vitest';
import { bundle, root } from '../../scripts/bundle.js';

/** The path of the command, bundled afresh for one file of tests: dist/ may be stale or absent. */
export function bundledCommand() {
  const built = mkdtempSync(join(root, 'dist-test-'));
  beforeAll(() => bundle(built), 120_000);
  afterAll(() => rmSync(built, { recursive: true }));
  return join(built, 'cli.js');
}

/** Starts a process that the end of the test kills. */
export function startProcess([program, ...words]: string[], variables = {}) {
  const child = spawn(program, words, { env: { ...process.env, ...variables } });
  onTestFinished(() => void child.kill('SIGKILL'));
  const ended = Promise.all([once(child, 'close'), text(child.stdout), text(child.stderr)]).then(
    ([[code], stdout, stderr]) => ({ code, stdout, stderr }),
  );
  return { child, ended };
}
