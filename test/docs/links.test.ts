import { existsSync } from 'node:fs';
import { join, posix } from 'node:path';
import { expect, test } from 'vitest';
import { pages, readPage, root } from './pages.ts';

const prose = (page) => readPage(page).replace(/^```[\s\S]*?^```/gm, '');

/** The anchors that GitHub makes of a page's headings. */
function anchorsOf(page) {
  return [...prose(page).matchAll(/^#+ (.*)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\p{N} _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

/** Each relative link and picture of a page, as a path from the root and an anchor. */
function linksOf(page) {
  return [
    ...prose(page)
      .replace(/`[^`\n]*`/g, '')
      .matchAll(/(?:\]\(|src="|href=")([^)"\s]+)/g),
  ]
    .filter(([, target]) => !/^\w+:/.test(target))
    .map(([, target]) => target.split('#'))
    .map(([file, anchor]) => ({
      file: file ? posix.join(posix.dirname(page), file) : page,
      anchor,
    }));
}

test.each(pages())('the links of %s lead somewhere', (page) => {
  const broken = linksOf(page).filter(
    ({ file, anchor }) =>
      !existsSync(join(root, file)) || (anchor && !anchorsOf(file).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('every page of the manual is linked from another', () => {
  const linked = pages().flatMap((page) =>
    linksOf(page)
      .map(({ file }) => file)
      .filter((file) => file !== page),
  );
  expect(pages().filter((page) => page.startsWith('docs/') && !linked.includes(page))).toEqual([]);
});
