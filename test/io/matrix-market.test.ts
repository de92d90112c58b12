import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { isMatrixFile, readMatrixMarket, writeMatrixMarket } from '../../src/io/matrix-file.ts';
import { formatMatrixMarket, parseMatrixMarket } from '../../src/io/matrix-market.ts';
import { buildSparse, toDense } from '../../src/linalg/index.ts';
import { scratchFolder } from '../support/scratch.ts';

const file = (kind, body) =>
  `%%MatrixMarket matrix ${kind}\n% a comment\n\n${body.replaceAll(';', '\n')}\n`;
const entries = (text) => [...toDense(parseMatrixMarket(text)).data];
const SAMPLE = file('coordinate real symmetric', '2 2 2;1 1 4.5;2 1 -1');

describe('parseMatrixMarket', () => {
  it.each([
    ['coordinate real general', '2 3 3;2 3 1D-1;1\t1  2;1 1 +3', [5, 0, 0, 0, 0, 0.1]],
    ['Coordinate Integer Symmetric', '2 2 2;1 1 4;2 1 -1', [4, -1, -1, 0]],
    ['coordinate real symmetric', '2 2 1;1 2 7', [0, 7, 7, 0]],
    ['coordinate pattern symmetric', '2 2 2;2 1;2 2', [0, 1, 1, 1]],
    ['coordinate real skew-symmetric', '2 2 1;2 1 3', [0, -3, 3, 0]],
    ['array real general', '2 2;1;2;3;4', [1, 3, 2, 4]],
    ['array real symmetric', '2 2;1;2;3', [1, 2, 2, 3]],
    ['array real skew-symmetric', '3 3;1;2;3', [0, -1, -2, 1, 0, -3, 2, 3, 0]],
  ])('reads %s', (kind, body, expected) => {
    expect(entries(file(kind, body))).toEqual(expected);
  });

  it.each([
    ['coordinate complex general', '1 1 1;1 1 1 0', /line:1.*complex/],
    ['coordinate real general', '2 2 2;1 1 1.000000', /ends after 1 of its 2/],
    ['coordinate real general', '2 2 1;1 1 1;2 2 1', /line:6.*more than the 1/],
    ['coordinate real general', '2 2 1;0 1 1', /line:5.*A row cannot be "0"/],
    ['coordinate real general', '2 2 1;1 3 1', /A column cannot be "3"/],
    ['coordinate real general', '2 2 1;1 1 NaN', /"NaN" is not a finite number/],
    ['coordinate real general', '2 2 1;1 1 1,5', /"1,5" is not a finite number/],
    ['coordinate real general', '2 2 1;1 1', /a row, a column and a value/],
    ['coordinate real general', '9 9 2000000000;1 1 1', /too short/],
    ['coordinate real general', '99999999999 1 0', /A size cannot be/],
    ['array real general', '1000000 1000000;1', /too short/],
    ['coordinate real symmetric', '2 2 2;1 2 1;2 1 1', /both sides/],
    ['coordinate real symmetric', '2 3 0', /cannot be 2 x 3/],
  ])('refuses %s with %s', (kind, body, message) => {
    expect(() => parseMatrixMarket(file(kind, body))).toThrow(message);
  });

  it('reads back every bit of what it writes', () => {
    const entry = fc.tuple(
      fc.nat(4),
      fc.nat(6),
      fc.double({ min: -1e300, max: 1e300, noNaN: true }),
    );
    const property = fc.property(fc.array(entry), (list) => {
      const matrix = buildSparse(5, 7, (add) => {
        for (const [i, j, value] of list) add(i, j, value + 0);
      });
      expect(parseMatrixMarket([...formatMatrixMarket(matrix, 'two\nlines')].join(''))).toEqual(
        matrix,
      );
    });
    fc.assert(property, { seed: 1 });
  });

  it('answers any damage with a finite matrix or an InputError', () => {
    const junk = fc.oneof(
      fc.string(),
      fc.constantFrom('\n', '-', '9999', '1e999', ' 0', '%', '.5'),
    );
    const property = fc.property(fc.nat(SAMPLE.length), fc.nat(6), junk, (at, cut, text) => {
      try {
        const { values } = parseMatrixMarket(SAMPLE.slice(0, at) + text + SAMPLE.slice(at + cut));
        return values.every(Number.isFinite);
      } catch (error) {
        return error instanceof InputError;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe('matrix files', () => {
  it('knows gzip and UTF-16 by their bytes', () => {
    const path = join(scratchFolder(), 'matrix');
    writeFileSync(
      path,
      gzipSync(Buffer.from(`\ufeff${SAMPLE.replaceAll('\n', '\r\n')}`, 'utf16le')),
    );
    expect(isMatrixFile(path)).toBe(true);
    expect([...readMatrixMarket(path).values]).toEqual([4.5, -1, -1]);
  });

  it('writes a compressed vector', () => {
    const path = join(scratchFolder(), 'new', 'b.mtx.gz');
    writeMatrixMarket(path, Float64Array.of(1, Math.PI));
    expect([...toDense(readMatrixMarket(path)).data]).toEqual([1, Math.PI]);
  });

  it('names a missing file, a cut download and an archive', () => {
    const path = join(scratchFolder(), 'a.mtx.gz');
    expect(() => readMatrixMarket(path)).toThrow(/a\.mtx\.gz: There is no such file/);
    writeFileSync(path, gzipSync(SAMPLE).subarray(0, 40));
    expect(() => readMatrixMarket(path)).toThrow(/cut short/);
    writeFileSync(path, gzipSync(`${'\0'.repeat(257)}ustar\0${SAMPLE}`));
    expect(() => readMatrixMarket(path)).toThrow(/tar archive/);
  });
});
