// Installs the packages if any is missing, so that `npm start` and `npm test` work on a fresh clone.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const needed = Object.keys({ ...manifest.dependencies, ...manifest.devDependencies });

if (!needed.every((name) => existsSync(join(root, 'node_modules', name, 'package.json')))) {
  console.error('Installing packages...');
  const flags = [
    '--global=false',
    '--include=dev',
    '--no-save',
    '--ignore-scripts',
    '--no-audit',
    '--no-fund',
  ];
  // npm names its own script, which needs no shell to run.
  const { status } = spawnSync(process.execPath, [process.env.npm_execpath, 'install', ...flags], {
    cwd: root,
    stdio: ['ignore', process.stderr, process.stderr],
  });
  process.exitCode = status ?? 1;
}
