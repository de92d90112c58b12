import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { decodeText, parseNumber } from '../../src/io/text.ts';

describe('decodeText', () => {
  const text = 'title: Café – 5 €\nsize: 3 µm\n';
  const little = (source) => Buffer.from(source, 'utf16le');

  it.each([
    ['UTF-8', Buffer.from(text)],
    ['UTF-8 with a mark', Buffer.from(`\ufeff${text}`)],
    ['UTF-16 LE', little(`\ufeff${text}`)],
    ['UTF-16 BE', little(`\ufeff${text}`).swap16()],
    ['UTF-16 LE with no mark', little(text)],
    ['UTF-16 BE with no mark', little(text).swap16()],
    ['Windows-1252', Buffer.from(text.replace('–', '\x96').replace('€', '\x80'), 'latin1')],
    ['CRLF', Buffer.from(text.replaceAll('\n', '\r\n'))],
    ['CR', Buffer.from(text.replaceAll('\n', '\r'))],
  ])('reads %s', (_, bytes) => expect(decodeText(bytes)).toBe(text));

  it('keeps UTF-8 whole beside a stray byte, and Windows-1252 that resembles it', () => {
    const stray = Buffer.concat([
      Buffer.from('\ufefftitle: Café, 3 '),
      Buffer.from('µm', 'latin1'),
    ]);
    expect(decodeText(stray)).toBe('title: Café, 3 µm');
    expect(decodeText(Buffer.from('\x84Fu\xdf\x93', 'latin1'))).toBe('„Fuß“');
    expect(decodeText(Buffer.from('\xc9\xb2 \xe9 \xb5', 'latin1'))).toBe('É² é µ');
  });

  it('refuses binary data', () => {
    expect(() => decodeText(Uint8Array.of(137, 80, 78, 71, 0, 0, 0, 13))).toThrow(InputError);
  });
});

describe('parseNumber', () => {
  it.each(['1E-3', '1d-3', '1D−3', ' .001 ', '+1.e-3'])('reads %s', (text) => {
    expect(parseNumber(text)).toBe(0.001);
  });

  it.each(['', '1,5', '0x10', 'NaN', '1e999', '1 000', '1.2.3', '5 m'])('refuses "%s"', (text) => {
    expect(parseNumber(text)).toBeUndefined();
  });

  it('reads a decimal comma when told to, but never grouped digits', () => {
    expect(parseNumber('−1,5e2', true)).toBe(-150);
    expect(parseNumber('1.234,5', true)).toBeUndefined();
  });

  it('reads back every printed number', () => {
    const finite = fc.double({ noNaN: true, noDefaultInfinity: true });
    fc.assert(
      fc.property(finite, (value) => parseNumber(String(value)) === value),
      { seed: 1 },
    );
  });
});
