// Runs every ```ts block of the README and the manual. `-t docs/optimize/linear.md` selects a page.
import { mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { format } from 'node:util';
import { describe, expect, test, vi } from 'vitest';
import { pages, readPage } from './pages.ts';

/** A line such as `console.log(x); // text`, which promises to print that text. */
const PROMISE = /^(.*?)console\.log(\(.*?\);)\s*\/\/ ?(.*)$/;

function examplesOf(markdown) {
  const blocks = markdown.matchAll(/^ *```(?:ts|typescript)\s*?\n([\s\S]*?)^ *```/gm);
  return [...blocks].map((block) => ({
    line: markdown.slice(0, block.index).split('\n').length,
    code: block[1],
  }));
}

/** Imports the code as a module in a scratch folder, and checks what it promised to print. */
async function run(code) {
  const promised = [];
  const printed = [];
  const lines = code.split(/\r?\n/).map((line) =>
    line.replace(PROMISE, (_, before, call, text) => {
      const index = promised.push(text.trim()) - 1;
      return `${before}printerOfExample(${index})${call}`;
    }),
  );
  vi.stubGlobal('printerOfExample', (index) => (...values) => {
    printed[index] = format(...values).trim();
  });
  const silenced = vi.spyOn(console, 'log').mockImplementation(() => {});
  const home = process.cwd();
  const scratch = realpathSync(mkdtempSync(join(tmpdir(), 'meniscus-example-')));
  try {
    const file = join(scratch, 'example.ts');
    writeFileSync(file, `${lines.join('\n')}\nexport {};\n`);
    process.chdir(scratch);
    await import(/* @vite-ignore */ file);
  } finally {
    process.chdir(home);
    silenced.mockRestore();
    vi.unstubAllGlobals();
    rmSync(scratch, { recursive: true, force: true });
  }
  expect(printed).toEqual(promised);
}

for (const page of pages()) {
  for (const { line, code } of examplesOf(readPage(page))) {
    test(`${page}:${line}`, () => run(code));
  }
}

describe('the runner of examples', () => {
  test('finds TypeScript blocks and no others', () => {
    const markdown = 'a\n```text\nb\n```\n\n```ts\nc;\n```\n';
    expect(examplesOf(markdown)).toEqual([{ line: 6, code: 'c;\n' }]);
  });

  test('accepts a kept promise', () => run("const x: number = 2;\nconsole.log(x, 'm'); // 2 m"));

  test.each([
    ['a wrong value', 'console.log(1 + 1); // 3'],
    ['a line that never runs', 'if (false) console.log(1); // 1'],
    ['an exception', "throw new Error('broken');"],
  ])('fails on %s', (_, code) => expect(run(code)).rejects.toThrow());
});
