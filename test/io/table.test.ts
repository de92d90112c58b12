import { truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { formatCsv } from '../../src/io/csv-writer.ts';
import { readTable } from '../../src/io/data-file.ts';
import { DATA_LIMITS, numbersOf, parseTable } from '../../src/io/table.ts';
import { scratchFolder } from '../support/scratch.ts';

const read = (text, name) => Array.from(numbersOf(parseTable(text, 'data.csv'), name));

describe('the same table, however it is saved', () => {
  const forms = {
    plain: 't,u\n0,1.5\n0.5,-0.002\n1,3',
    semicolons: 't;u\n0;1,5\n0,5;-0,002\n1;3\n',
    'declared delimiter': 'sep=;\nt;u\n0;1,5\n0,5;-0,002\n1;3\n',
    'quoted decimal commas': '"t","u"\n"0","1,5"\n"0,5","-0,002"\n"1","3"\n',
    tabs: 't\tu\n0\t1,5\n0,5\t-0,002\n1\t3\n',
    spaces: '# run 7\n# t [s]  u [m/s]\n  0   1.5\n  0.5 -0.002\n# pause\n  1   3\n',
    'a title and blank rows':
      'Tank, second try\nRate,1000\n,\nt,u\n\n0,1.5\n,\n0.5,-0.002\n1,3\n\n',
    'a year as title': '2024\nt,u\n0,1.5\n0.5,-0.002\n1,3',
    'units in the header': '"T\n(s)",U [m/s]\n0,1.5\n0.5,-0.002\n1,3',
    'units below the header': 't,u\ns,m/s\n0,1.5\n0.5,-0.002\n1,3',
    'odd numbers': 't, u\n+0, 15E-1\n.5, −2d-3\n1., 3',
    'trailing delimiters': 't,u,\n0,1.5,\n0.5,-0.002\n1,3,,',
    'labels and dates': 'day;who;t;u\n1.2.2024;A;0;1,5\n1.2.2024;"B;C";0,5;-0,002\n2.2.2024;;1;3',
    'an index column': ',t,u\n0,0,1.5\n1,0.5,-0.002\n2,1,3',
  };
  test.each(Object.entries(forms))('%s', (_, text) => {
    expect(read(text, 't')).toEqual([0, 0.5, 1]);
    expect(read(text, 'u')).toEqual([1.5, -0.002, 3]);
  });

  test.each(['utf8', 'utf16le'])('as %s with a byte-order mark and CRLF', (encoding) => {
    const file = join(scratchFolder(), 'é data.csv');
    writeFileSync(file, Buffer.from('\ufefft;θ (°C)\r\n0;1,5\r\n1;2\r\n', encoding));
    expect(readTable(file).columns[1]).toMatchObject({
      name: 'θ',
      unit: '°C',
      values: Float64Array.of(1.5, 2),
    });
  });
});

test('missing cells are NaN, and columns without a header are numbered', () => {
  expect(read('t,u\n0,\n1,NaN\n2,#N/A\n3,4', 'u')).toEqual([NaN, NaN, NaN, 4]);
  expect(read('1 2\n3 4', 'column2')).toEqual([2, 4]);
  expect(read('time,0.1,0.2\n0,1,2\n1,3,4', '0.2')).toEqual([2, 4]);
  expect(() => read('oops 1 2\n3 4 5\n6 7 8', 'column1')).toThrow(/:1: column1/);
  expect(read('u\n1\n2', 'u')).toEqual([1, 2]);
});

test.each([
  ['t,u\n0,1\n\n1,oops\n2,3', /data.csv:4: u: "oops" is not a number/],
  ['t,u\n0,oops\n1,2\n2,3', /data.csv:2: u: "oops"/],
  ['t,u\n0,1\n1,2,5\n2,3', /data.csv:3: This row has 3 cells/],
  ['t,u\n0,1\n1,2\n2', /data.csv:4: This row has 1 cells/],
  ['t,u\n0,5,1,5\n1,5,2,5', /decimal commas need semicolons/],
  ['t,u\n0,"1,234"\n1,"2,500"', /group thousands/],
  ['t;u\n0,5;1.234\n1;2', /group thousands/],
  ['u,u\n1,2', /2 columns are named "u"/],
  ['t,u\n0,"1\n1,2', /data.csv:2: A quotation mark/],
  ['t,u\n', /no rows of numbers/],
  ['1,'.repeat(6000), /5000 columns/],
])('refusal %#', (text, message) => {
  expect(() => read(text, 'u')).toThrow(message);
});

test('a file over the limit is refused unread', () => {
  const file = join(scratchFolder(), 'large.csv');
  writeFileSync(file, '');
  truncateSync(file, DATA_LIMITS.bytes + 1);
  expect(() => readTable(file)).toThrow(/250 MB/);
});

test('numbers survive writing and reading, with either decimal mark', () => {
  const number = fc.double({ noNaN: true, noDefaultInfinity: true }).map((value) => value + 0);
  const rows = fc.array(fc.tuple(number, number), { minLength: 1, maxLength: 8 });
  const property = fc.property(rows, fc.boolean(), (numbers, european) => {
    const text = formatCsv(['a', 'b'], numbers);
    const saved = european ? text.replaceAll(',', ';').replaceAll('.', ',') : text;
    expect(read(saved, 'b')).toEqual(numbers.map((row) => row[1]));
  });
  fc.assert(property, { seed: 1, numRuns: 200 });
});

test('any text gives a whole table or a clean error', () => {
  const piece = fc.constantFrom(...',;\t "\n\n\n#-.e(', 't', '1', '2', '0,5', 'NaN', '[s]', 'sep=');
  const property = fc.property(fc.array(piece, { maxLength: 40, size: 'max' }), (pieces) => {
    try {
      const { columns, lines } = parseTable(pieces.join(''));
      return lines.length > 0 && columns.every(({ values }) => values.length === lines.length);
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 2, numRuns: 300 });
});
