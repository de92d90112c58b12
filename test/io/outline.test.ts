import fc from 'fast-check';
import { expect, it } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { parseOutline } from '../../src/io/outline.ts';
import { decodeText } from '../../src/io/text.ts';

const POINTS = [
  [1, 0.001],
  [0.5, 0.06],
  [0, 0],
  [0.5, -0.04],
  [1, -0.001],
];
const lines = (between) => POINTS.map((point) => point.join(between)).join('\n');
const SELIG = `NACA 2412\n${lines('  ')}\n`;
const read = (content) => parseOutline(decodeText(Buffer.from(content)));

it.each([
  ['Selig', SELIG],
  ['a byte-order mark and no title', `\ufeff${lines(' ')}`],
  ['UTF-16', Buffer.from(`\ufeff${SELIG}`, 'utf16le')],
  ['Windows-1252', Buffer.from(`Aile \xe0 5\xb0\n${lines(' ')}`, 'latin1')],
  ['CRLF and blank rows', SELIG.replaceAll('\n', '\r\n\r\n')],
  ['CSV with a title and a header', `Wing 2\nX,Y\n${lines(',')}\n,\n`],
  ['semicolons and decimal commas', `x;y\n${lines(';').replaceAll('.', ',')}`],
  ['tabs and decimal commas', lines('\t').replaceAll('.', ',')],
  [
    'a table with other columns',
    `Name,Y (m),X (m)\n${POINTS.map(([x, y]) => `a,${y},${x}`).join('\n')}`,
  ],
  ['1E-3', SELIG.replaceAll('0.001', '1E-3')],
  ['1d-3', SELIG.replaceAll('0.001', '1d-3')],
  ['a Unicode minus', SELIG.replaceAll('-', '\u2212')],
])('reads an outline saved as %s', (_, content) => expect(read(content)).toEqual(POINTS));

it("joins the sides of Lednicer's form, and refuses one that is cut short", () => {
  const lednicer = 'Wing\n3. 3.\n\n0 0\n0.5 0.06\n1 0.001\n\n0 0\n0.5 -0.04\n1 -0.001\n';
  expect(read(lednicer)).toEqual(POINTS.toSpliced(2, 0, [0, 0]));
  expect(() => read(lednicer.replace('1 -0.001\n', ''))).toThrow(/counts 3 and 3 points/);
});

it.each([
  ['a word among the points', SELIG.replace('0  0', 'nose'), /not a point/],
  ['decimal commas between commas', lines(',').replaceAll('.', ','), /not a point|not flat/],
  ['a word in the first point', `x,y\nabout ${lines(',')}`, /not a point/],
  ["a spreadsheet's error", `x,y\n${lines(',')}\n#DIV/0!,0`, /not a point/],
  ['too many points', '0.5 0.5\n'.repeat(10_001), /at most 10000/],
])('refuses %s', (_, content, message) => expect(() => read(content)).toThrow(message));

it('gives finite points or a clean error for any damage', () => {
  const piece = fc.oneof(fc.string(), fc.constantFrom('\n', ',', ';', '"', '1e999', '9 9\n', '\0'));
  const edit = fc.tuple(fc.nat(SELIG.length), fc.nat(5), piece);
  fc.assert(
    fc.property(fc.array(edit, { maxLength: 6 }), (edits) => {
      const text = edits.reduce(
        (all, [at, cut, put]) => all.slice(0, at) + put + all.slice(at + cut),
        SELIG,
      );
      try {
        return read(text).flat().every(Number.isFinite);
      } catch (error) {
        return error instanceof InputError;
      }
    }),
    { seed: 1, numRuns: 1000 },
  );
});
