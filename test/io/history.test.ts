import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { formatCsv, formatCsvRow } from '../../src/io/csv-writer.ts';
import { parseHistory } from '../../src/io/history.ts';
import { HistoryWriter } from '../../src/io/history-writer.ts';
import { scratchFolder } from '../support/scratch.ts';

describe('CSV', () => {
  it('keeps text as text, and numbers as numbers', () => {
    expect(formatCsvRow(['=A1', '+x', '-x', '@x', 'a,"b"', -1, undefined])).toBe(
      `'=A1,'+x,'-x,'@x,"a,""b""",-1,\n`,
    );
  });

  it('brings back every digit and every name', () => {
    const names = ['time', '=A1', 'a,"b"'];
    const number = fc.double().filter((value) => !Object.is(value, -0));
    const property = fc.property(fc.array(fc.tuple(number, number, number)), (rows) => {
      const columns = names.map((name, at) => [name, Float64Array.from(rows, (row) => row[at])]);
      expect(parseHistory(formatCsv(names, rows))).toEqual(Object.fromEntries(columns));
    });
    fc.assert(property, { seed: 1 });
  });
});

describe('a history', () => {
  it('is read without a last line that was cut short', () => {
    expect([...parseHistory('time,e\n0,1\n1,2.5').e]).toEqual([1]);
  });

  it.each(['time,e\r\n0,1\r\n1,2.5', 'time;e\n0;1\n1;2,5'])(
    'keeps the last line of %j, which no run wrote',
    (text) => {
      expect([...parseHistory(text).e]).toEqual([1, 2.5]);
    },
  );

  it.each(['0,1,2', '0', '0,', '0,x'])('with the row %j is refused', (row) => {
    expect(() => parseHistory(`time,e\n0,1\n${row}\n`, 'h.csv')).toThrow(/^h\.csv:3: /);
  });

  it('is read as a spreadsheet saved it, and then not added to', () => {
    const [file, text] = [join(scratchFolder(), 'history.csv'), 'time;e\n0;1\n0,5;2,5\n'];
    expect(parseHistory(text)).toEqual({
      time: Float64Array.of(0, 0.5),
      e: Float64Array.of(1, 2.5),
    });
    writeFileSync(file, text);
    expect(() => new HistoryWriter(file, 1)).toThrow(/saved again in another form/);
    expect(readFileSync(file, 'utf8')).toBe(text);
  });

  it('goes on after the rows that it is told to keep, in the same columns', () => {
    const file = join(scratchFolder(), 'history.csv');
    const first = new HistoryWriter(file, 0);
    for (let time = 0; time < 9000; time++) first.add({ time, third: time / 3 });
    first.close();

    const second = new HistoryWriter(file, 8000);
    second.add({ added: 5, time: -1 });
    second.close();
    const { time } = parseHistory(readFileSync(file, 'utf8'));
    expect([second.rows, time.length, ...time.slice(-2)]).toEqual([8001, 8001, 7999, -1]);
  });
});
