// Follows a page of the manual as a reader would. A `yaml` block that opens with a file's name in a
// comment is added to that file, and each line of an `sh` block must succeed.
import { appendFileSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { meniscus } from '../support/cli.ts';
import { workInScratch } from '../support/scratch.ts';

test.each(['tutorial.md', 'commands.md'])('the commands of %s work', async (page) => {
  const markdown = readFileSync(new URL(`../../docs/${page}`, import.meta.url), 'utf8');
  workInScratch();
  let commands = 0;
  for (const [, language, block] of markdown.matchAll(/^```(yaml|sh)\r?\n([\s\S]*?)^```/gm)) {
    const file = /^# (\S+\.yaml)/.exec(block)?.[1];
    if (file) appendFileSync(file, block);
    if (language !== 'sh') continue;

    for (const line of block.trim().split(/\r?\n/)) {
      const [program, ...words] = line.split(/ +/);
      // A sweep's children would be copies of the test runner.
      const inProcess = words[0] === 'sweep' ? ['--jobs', '1', '--no-pictures'] : [];
      const { code, stderr } = await meniscus([...words, ...inProcess]);
      expect([program, code], `${line}\n${stderr}`).toEqual(['meniscus', 0]);
      commands++;
    }
  }
  expect(commands).toBeGreaterThan(5);
});
