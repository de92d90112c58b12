import { expect, test } from 'vitest';

const PAPERS = ['qi-2003', 'zhang-2007', 'bao-2019', 'sun-2012', 'nakayama-2023', 'goncalves-2025'];

test.each(PAPERS)('%s is reproduced', { timeout: 120_000 }, async (name) => {
  const { reproduce } = await import(`../../../bench/reproduce/papers/${name}.ts`);
  const rows = reproduce(false);
  expect(rows.length).toBeGreaterThan(5);
  expect(rows.filter((row) => !row.pass)).toEqual([]);
});
