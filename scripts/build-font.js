// Extracts the outlines that pictures are lettered with into src/render/drawing/glyphs.json, so
// that drawing text needs no font parser. Run it again after changing the characters below.
import { readFileSync, writeFileSync } from 'node:fs';
import opentype from 'opentype.js';

const UNITS_PER_EM = 256;
const source = new URL('../node_modules/@fontsource/arimo/', import.meta.url);
const target = new URL('../src/render/drawing/glyphs.json', import.meta.url);

const span = (first, last) =>
  Array.from({ length: last - first + 1 }, (_, i) => String.fromCodePoint(first + i));

const SUBSETS = {
  latin: [...span(0x20, 0x7e), ...span(0xa1, 0xff), ...'−–—‘’“”…'],
  'latin-ext': [...'ĀāĂăĄąĆćČčĎďĘęĚěĞğŁłŃńŇňŐőŘřŚśŞşŠšŤťŮůŰűŹźŻżŽž'],
  greek: [...span(0x391, 0x3a1), ...span(0x3a3, 0x3a9), ...span(0x3b1, 0x3c9)],
  cyrillic: span(0x410, 0x44f),
};

const glyphs = {};
for (const [subset, characters] of Object.entries(SUBSETS)) {
  const file = readFileSync(new URL(`files/arimo-${subset}-400-normal.woff`, source));
  const font = opentype.parse(new Uint8Array(file).buffer);
  for (const character of characters.filter((each) => font.charToGlyphIndex(each) > 0)) {
    const glyph = font.charToGlyph(character);
    const { commands } = glyph.getPath(0, 0, UNITS_PER_EM);
    const moving = commands.filter(
      ({ type, x, y }, k) => type !== 'L' || x !== commands[k - 1].x || y !== commands[k - 1].y,
    );
    const steps = moving.map(({ type, x1, y1, x, y }) => {
      const numbers = [x1, y1, x, y].filter((value) => value !== undefined);
      return type + numbers.map(Math.round).join(' ');
    });
    const advance = Math.round((glyph.advanceWidth * UNITS_PER_EM) / font.unitsPerEm);
    glyphs[character] = [advance, steps.filter((step) => step !== 'Z').join('')];
  }
}

const licence = readFileSync(new URL('LICENSE', source), 'utf8');
writeFileSync(
  target,
  `${JSON.stringify({ licence, unitsPerEm: UNITS_PER_EM, glyphs }, null, 2)}\n`,
);
