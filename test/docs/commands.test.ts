// Follows a page of the manual as a reader would. A `yaml` block that opens with a file's name in a
// comment is added to that file, and each line of an `sh` block must succeed.
import { appendFileSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.ts';
import { formatCsv } from '../../src/io/csv-writer.ts';
import { meniscus } from '../support/cli.ts';
import { workInScratch } from '../support/scratch.ts';
import { pages, readPage } from './pages.ts';

/** The commands of other pages take long, or need a browser or MPI. */
const QUICK_PAGES = [
  'README.md',
  ...['tutorial', 'commands', 'linear-solvers'].map((name) => `docs/${name}.md`),
  ...['clean', 'fit', 'fit-norms', 'optimum', 'steady-states'].map(
    (name) => `docs/analysis/${name}.md`,
  ),
];

function wordsOf(line) {
  return [...line.replace(/ +# .*/, '').matchAll(/"([^"]*)"|'([^']*)'|\S+/g)].map(
    ([word, double, single]) => double ?? single ?? word,
  );
}

/** The files that the examples take the reader to have measured. */
function writeMeasurements() {
  const table = (file, header, row) =>
    writeFileSync(
      file,
      formatCsv(
        header,
        Array.from({ length: 81 }, (_, k) => row(k / 20)),
      ),
    );
  table('decay.csv', ['t', 'u'], (t) => [t, 2 * Math.exp(-t) + 0.5]);
  table('signals.csv', ['t', 'a'], (t) => [t, 1 / (1 + 9 * Math.exp(-2 * t))]);
  table('profile.csv', ['x', 'phi'], (t) => [t - 2, (1 + Math.tanh(2 * (t - 2))) / 2]);

  const vectors = Array.from({ length: 144 }, (_, k) => {
    const [x, y] = [k % 12, Math.floor(k / 12)];
    return [x, y, Math.sin(y / 4), Math.cos(x / 4), k === 50 ? -1 : 1].join(', ');
  });
  const header = 'VARIABLES="X mm", "Y mm", "U m/s", "V m/s", "CHC", ZONE I=12, J=12, F=POINT';
  writeFileSync('field.vec', [header, ...vectors].join('\n'));
}

test.each(QUICK_PAGES)('the commands of %s work', async (page) => {
  const blocks = readPage(page).matchAll(/^```(yaml|sh)\n([\s\S]*?)^```/gm);
  workInScratch();
  writeMeasurements();
  expect.hasAssertions();
  for (const [, language, block] of blocks) {
    const file = /^# (\S+\.yaml)/.exec(block)?.[1];
    if (file) appendFileSync(file, block);
    if (language !== 'sh') continue;

    for (const line of block.trim().split('\n')) {
      const [program, ...words] = wordsOf(line);
      // A sweep's children would be copies of the test runner.
      const inProcess = words[0] === 'sweep' ? ['--jobs', '1', '--no-pictures'] : [];
      const { code, stderr } = await meniscus([...words, ...inProcess]);
      expect([program, code], `${line}\n${stderr}`).toEqual(['meniscus', 0]);
    }
  }
});

function isKnown(words, command = createProgram()) {
  const inner = command.commands.find((each) => each.name() === words[0]);
  if (inner) return isKnown(words.slice(1), inner);
  if (words[0] === '--help') return true;
  const flags = ['--help', ...command.options.map((option) => option.long)];
  return (
    command.commands.length === 0 &&
    words.every((word) => !word.startsWith('--') || flags.includes(word))
  );
}

test('every command in a block of any page has only commands and flags that exist', () => {
  const lines = pages()
    .flatMap((page) => readPage(page).match(/^```[\s\S]*?^```/gm) ?? [])
    .flatMap((block) => block.match(/(?<=(?:^| )meniscus ).*/gm) ?? []);
  expect(lines.length).toBeGreaterThan(30);
  expect(lines.filter((line) => !isKnown(wordsOf(line)))).toEqual([]);
  expect([isKnown(['run', '--fast']), isKnown(['walk'])]).toEqual([false, false]);
});
