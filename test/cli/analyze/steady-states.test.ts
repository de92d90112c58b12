import { existsSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatCsv } from '../../../src/io/csv-writer.ts';
import { meniscus } from '../../support/cli.ts';
import { workInScratch } from '../../support/scratch.ts';

test('logistic growth has an unstable state at zero and a stable one at its capacity', async () => {
  workInScratch();
  const rows = Array.from({ length: 400 }, (_, k) => [k / 50, 3 / (1 + 50 * Math.exp(-k / 50))]);
  writeFileSync('growth.csv', formatCsv(['t', 'energy'], rows));
  const { code, json } = await meniscus([
    'analyze',
    'equations',
    'growth.csv',
    '--steady-states',
    '--json',
  ]);

  expect(code).toBe(0);
  expect(json().steadyStates).toMatchObject([
    { state: [0], stability: 'unstable', eigenvalues: [{ real: expect.closeTo(1, 3) }] },
    { state: [expect.closeTo(3, 3)], stability: 'stable', inRange: true },
  ]);
  for (const name of ['steady-states.csv', 'steady-states.png', 'equations.png']) {
    expect(existsSync(`output/growth-equations/${name}`)).toBe(true);
  }
});

test('the flag is refused for fields', async () => {
  const { code, stderr } = await meniscus(['analyze', 'equations', 'a', 'b', '--steady-states']);
  expect([code, stderr]).toEqual([2, expect.stringContaining('are for signals')]);
});
