// That the manual's commands exist. `follow.ts` runs them, which takes too long for `npm test`.
import { expect, test } from 'vitest';
import { createProgram } from '../../src/cli/program.ts';
import { pages, readPage, wordsOf } from './pages.ts';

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

test('no command hides in a block that is not run, but for the Slurm script', () => {
  const hiding = pages().flatMap((page) =>
    [...readPage(page).matchAll(/^```(\w*)\n([\s\S]*?)^```/gm)]
      .filter(([, language, text]) => language !== 'sh' && /(^| )meniscus /m.test(text))
      .filter(([, , text]) => !text.includes('#SBATCH'))
      .map(([block]) => `${page}: ${block}`),
  );
  expect(hiding).toEqual([]);
});
