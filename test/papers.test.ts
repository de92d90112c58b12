// `npm run reproduce` checks every paper. The ones here take a moment.
import { expect, it } from 'vitest';
import { claimsOf } from '../bench/reproduce/papers/claims.ts';
import { SMALL, STARTS } from '../bench/reproduce/papers/sun-2012.ts';
import { coneEigenpair } from '../src/optimize/complementarity/cone-eigenpair.ts';

it.each(['cartis-2005', 'qi-2003', 'sun-2012', 'zhang-2007'])('reproduces %s', async (name) => {
  const { reproduce } = await import(`../bench/reproduce/papers/${name}.ts`);
  const rows = await reproduce(false);
  expect(rows.length).toBeGreaterThan(5);
  expect(rows.filter((row) => !row.pass)).toEqual([]);
});

// These bounds are not the papers'. They only keep a figure that differs from getting worse.
it.each([
  ['zhang-2007', { 'Table 1: steps': 12, "on Powell's function": 40 }],
  ['alizadeh-2004', { 'Steiner network, modified method: iterations': 38 }],
  ['bertsimas-2011', { 'median objective gap': 0.05 }],
])('holds what differs from %s', async (name, bounds) => {
  const { reproduce } = await import(`../bench/reproduce/papers/${name}.ts`);
  const rows = await reproduce(false);
  for (const [words, bound] of Object.entries(bounds)) {
    expect(rows.find((row) => row.check.includes(words)).measured).toBeLessThanOrEqual(bound);
  }
});

it("takes at most 8 iterations from each of Sun's starts", () => {
  const counts = STARTS.map((start) => coneEigenpair({ matrix: SMALL }, start).iterations);
  expect(Math.max(...counts)).toBeLessThanOrEqual(8);
});

it('marks a figure that is not matched, and judges it by what is required', () => {
  const figure = { what: 'Steps', published: 7, measured: 7, cause: 'Why', required: 'this' };
  expect(claimsOf('A 2000').differs({ ...figure, holds: false })).toEqual({
    paper: 'A 2000',
    check: 'Not matched: Steps. Why. Required: this',
    published: 7,
    measured: 7,
    pass: false,
  });
});
