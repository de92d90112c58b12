// Follows each page of the manual as a reader would, with real processes: `npm run check-manual`.
// docs/architecture.md says what is run. `-- -t tutorial` selects a page.
import { appendFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.ts';
import { solve } from '../../src/index.ts';
import { startProcess } from '../support/bundled.ts';
import { launcher, python } from '../support/programs.ts';
import { workInScratch } from '../support/scratch.ts';
import { pages, readPage, root, wordsOf } from './pages.ts';
import { writeReadersFiles } from './readers-files.ts';

const PROGRAMS = {
  meniscus: [process.execPath, join(root, 'dist', 'cli.js')],
  mpiexec: [launcher ?? 'mpiexec'],
};

const DEFAULTS = {
  grid: '{ x: { range: [0, 1], cells: 32 }, y: { range: [0, 1], cells: 32 } }',
  fluid: '{ viscosity: 1 }',
};

/** A command in the text is whole if it has an argument, and no `<place>` or `[place]` to fill. */
function isWhole(line) {
  const [, name, ...rest] = wordsOf(line);
  const command = createProgram().commands.find((each) => each.name() === name);
  const hasArgument = command && rest.length > (command.commands.length > 0 ? 1 : 0);
  return hasArgument && !rest.some((word) => /^[<[]/.test(word));
}

function examplesOf(page) {
  const found = readPage(page).matchAll(/^```(\w*)\n([\s\S]*?)^```|`(meniscus [^`]*)`/gm);
  return [...found]
    .map(([, language, block, line]) =>
      line && isWhole(line) ? ['sh', line.replaceAll('\n', ' ')] : [language, block],
    )
    .filter(([language]) => ['sh', 'python', 'yaml'].includes(language));
}

/** What a shell makes of a word: a program's path, or the files that `folder/*.ending` matches. */
function expand(word) {
  const [, folder, ending] = /^(\w+)\/\*(\.\w+)$/.exec(word) ?? [];
  if (!folder) return PROGRAMS[word] ?? word;
  const names = readdirSync(folder).filter((name) => name.endsWith(ending));
  return names.map((name) => `${folder}/${name}`);
}

async function expectSuccess(words, example) {
  const { code, stdout, stderr } = await startProcess(words).ended;
  expect(code, `${example}\n${stdout}${stderr}`).toBe(0);
}

async function expectTwoSteps(text, defaults) {
  const missing = Object.entries(defaults).filter(([key]) => !RegExp(`^${key}:`, 'm').test(text));
  writeFileSync('example.yaml', text + missing.map((entry) => `${entry.join(': ')}\n`).join(''));
  const stopper = new AbortController();
  const onProgress = ({ steps }) => steps >= 2 && stopper.abort();
  const { summary } = await solve('example.yaml', { signal: stopper.signal, onProgress });
  expect(summary.failure, text).toBeUndefined();
}

const followed = pages().filter((page) => examplesOf(page).length > 0);

test.each(followed)('%s', { timeout: 600_000 }, async (page) => {
  workInScratch();
  writeReadersFiles();
  const defaults = { ...DEFAULTS };
  for (const [language, text] of examplesOf(page)) {
    const file = /^# (\S+\.yaml)/.exec(text)?.[1];
    if (language === 'sh') {
      for (const line of text.trim().split('\n')) {
        await expectSuccess(wordsOf(line).flatMap(expand), line);
      }
    } else if (language === 'python') {
      await expectSuccess([python ?? 'python3', '-c', text], text);
    } else if (file) {
      appendFileSync(file, text);
    } else {
      await expectTwoSteps(text, defaults);
      // Later bodies are placed in the domain of earlier ones.
      const grid = /^grid:((?:\n .*)+)/m.exec(text)?.[1];
      if (grid && /^bodies:/m.test(text)) defaults.grid = grid;
    }
  }
});
