import { expect, it } from 'vitest';
import { reproduce as axelsson } from '../../bench/reproduce/papers/axelsson-1972.ts';
import { COLUMNS as BAI, columnRows as bai } from '../../bench/reproduce/papers/bai-2013.ts';
import { COLUMNS as RAN, columnRows as ran } from '../../bench/reproduce/papers/ran-2010.ts';
import { reproduce as sugihara } from '../../bench/reproduce/papers/sugihara-2020.ts';

it.each([
  ['Axelsson', () => axelsson(false)],
  ['Sugihara, Hayami and Zheng', () => sugihara(false)],
  ['Bai, Ran and Yuan, Table 1 on its first grid', () => bai(BAI[0])],
  ['Ran and Yuan, Table 4 on its first grid', () => ran(RAN[0])],
])('reproduces %s', async (_, compute) => {
  const rows = await compute();
  expect(rows.length).toBeGreaterThan(4);
  expect(rows.filter((row) => !row.pass)).toEqual([]);
});
