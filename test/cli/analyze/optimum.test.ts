import { existsSync, mkdirSync, writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { formatCsv } from '../../../src/io/csv-writer.ts';
import { sweepTable } from '../../../src/run/sweep-table.ts';
import { meniscus } from '../../support/cli.ts';
import { workInScratch } from '../../support/scratch.ts';

const levels = [-1.5, -1, -0.5, 0, 0.5, 1, 1.5];
const wells = (x, y) => x ** 4 - 2 * x ** 2 + 0.3 * x + y ** 2 + y ** 4;

function writeGrid(header, row) {
  workInScratch();
  writeFileSync(
    'table.csv',
    formatCsv(
      header,
      levels.flatMap((x) => levels.map((y) => row(x, y))),
    ),
  );
}

const optimum = (...flags) => meniscus(['analyze', 'optimum', ...flags, '--no-pictures', '--json']);

test('finds the deeper of two wells in SI units, with a bound below it', async () => {
  writeGrid(['gap', 'Re', 'drag'], (x, y) => [2e-3 + 1e-3 * x, 1e5 + 1e4 * y, 1e3 + wells(x, y)]);
  for (const flags of [[], ['--extrapolate']]) {
    const { point, value, bound, global, degree, warnings } = (
      await optimum('table.csv', ...flags)
    ).json();
    expect({ global, degree, warnings }).toEqual({ global: true, degree: 4, warnings: [] });
    expect(point.gap).toBeCloseTo(2e-3 - 1.035578714e-3, 10);
    expect(point.Re).toBeCloseTo(1e5, 3);
    expect(value).toBeCloseTo(1e3 - 1.305428484, 8);
    expect(value - bound).toBeGreaterThanOrEqual(0);
    expect(value - bound).toBeLessThan(1e-3);
  }
});

test('prints a table, draws each control, and warns of an optimum at an edge', async () => {
  writeGrid(['x', 'y', 'lift'], (x, y) => [x, y, x - (y - 0.2) ** 2]);
  const { code, stdout, stderr } = await meniscus([
    'analyze',
    'optimum',
    'table.csv',
    '--maximize',
    'lift',
  ]);
  expect(code).toBe(0);
  expect(stdout).toMatch(/global maximum +1\.5 +0\.2 +1\.5\n/);
  expect(stderr).toContain('at an end of the range of x.');
  for (const name of ['optimum.csv', 'surface.csv', 'optimum-2.png'])
    expect(existsSync(`output/table-optimum/${name}`)).toBe(true);

  const beyond = await optimum('table.csv', '--maximize', 'lift', '--extrapolate');
  expect(beyond.code).toBe(3);
  expect(beyond.json()).toMatchObject({ global: false, point: { x: 1.5 } });
});

test("takes a sweep's varied keys, and leaves out a failed run", async () => {
  workInScratch();
  const rows = [1, 10, 100, 1000, 1e4, 1e5].map((Re) => {
    const quantities = { drag: Re === 10 ? -50 : Math.log(Re / 300) ** 2, lift: Re };
    const summary = { status: 'converged', quantities, checks: [], errors: {} };
    return {
      values: { 'parameters.Re': Re, 'parameters.n': 8 },
      status: Re === 10 ? 'not-converged' : 'converged',
      summary,
    };
  });
  const { header, cells } = sweepTable(rows);
  mkdirSync('sweep');
  writeFileSync('sweep/sweep.csv', formatCsv(header, cells));

  const {
    point,
    rows: used,
    warnings,
  } = (await optimum('sweep', '--minimize', 'drag', '--log', 'Re')).json();
  expect(point).toEqual({ 'parameters.Re': expect.closeTo(300, 6) });
  expect([used, warnings]).toEqual([5, [expect.stringContaining('Left out 1 row')]]);
  expect((await optimum('sweep')).stderr).toContain('one of drag, lift');
});

test.each([
  [['--minimize', 'nothing'], 'There is no column "nothing"'],
  [['--minimize', 'f', '--maximize', 'f'], 'Give one of them'],
  [['--controls', 'x,f'], 'both the response and a control'],
  [['--controls', 'x,twin'], 'vary the controls independently'],
  [['--controls', 'x,same'], 'It is 1 in every row'],
  [['--minimize', 'same'], 'The response is 1 in every row'],
  [['--controls', 'x,y', '--log', 'x'], 'has no logarithm'],
  [['--minimize', 'same', '--degree', '13'], 'from 1 to 12'],
  [['--controls', 'x,y,twin,other,more', '--degree', '12'], '462 rows, and the limit is 300'],
])('refuses %j', async (flags, message) => {
  writeGrid(['x', 'y', 'twin', 'other', 'more', 'same', 'f'], (x, y) => [
    x,
    y,
    2 * x,
    x * y,
    x + y,
    1,
    wells(x, y),
  ]);
  const { code, stderr } = await optimum('table.csv', ...flags);
  expect(stderr).toContain(message);
  expect(code).toBe(2);
});
