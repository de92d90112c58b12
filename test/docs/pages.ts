import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const root = fileURLToPath(new URL('../..', import.meta.url));

/** The README and the manual, as paths from the root. */
export function pages() {
  const manual = readdirSync(join(root, 'docs'), { recursive: true, encoding: 'utf8' });
  return [...readdirSync(root), ...manual.map((name) => `docs/${name.replaceAll('\\', '/')}`)]
    .filter((page) => page.endsWith('.md'))
    .sort();
}

export function readPage(page: string) {
  return readFileSync(join(root, page), 'utf8').replaceAll('\r\n', '\n');
}

/** The words of a command line, without its quotes and its comment. */
export function wordsOf(line: string) {
  return [...line.replace(/ +# .*/, '').matchAll(/"([^"]*)"|'([^']*)'|\S+/g)].map(
    ([word, double, single]) => double ?? single ?? word,
  );
}
