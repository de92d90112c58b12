import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { streamFunction } from '../../src/analysis/stream-function.ts';
import { sampleField } from '../../src/grid/interpolation.ts';
import { openRun } from '../../src/io/open-run.ts';
import { meniscus } from '../support/cli.ts';
import { writeFakeRun } from '../support/fake-run.ts';
import { frameOn } from '../support/frames.ts';
import { scratchFolder } from '../support/scratch.ts';

const rowsOf = (file) =>
  readFileSync(file, 'utf8')
    .trim()
    .split('\n')
    .map((line) => line.split(','));

it("puts the cavity's three vortices within 0.002 of Botella and Peyret's", async () => {
  const [run, out] = [join(scratchFolder(), 'cavity'), scratchFolder()];
  await meniscus(['run', 'cavity', '--out', run, '--no-pictures']);
  const { code, json } = await meniscus(['analyze', 'vortices', run, '--out', out, '--json']);
  const published = [
    [0.5308, 0.5652, -0.1189366],
    [0.864, 0.1118, 1.729717e-3],
    [0.0833, 0.0781, 2.334528e-4],
  ];
  expect([code, json().vortices.length, json().files.length]).toEqual([0, 3, 3]);
  json().vortices.forEach(({ centre, streamFunction: psi }, k) => {
    const [x, y, value] = published[k];
    expect(Math.hypot(centre[0] - x, centre[1] - y)).toBeLessThan(0.002);
    expect(psi / value).toBeCloseTo(1, 2);
  });
});

it("separates the solver's two unequal convection cells", async () => {
  const [file, run, out] = [
    join(scratchFolder(), 'cells.json'),
    join(scratchFolder(), 'run'),
    scratchFolder(),
  ];
  const heated = {
    grid: { x: { range: [0, 2], cells: 32 }, y: { range: [0, 1], cells: 16 } },
    fluid: { viscosity: 0.02 },
    scalars: { T: { diffusivity: 0.02, buoyancy: [0, 1], initial: '1 - y' } },
    boundaries: { bottom: { T: '1 + 0.5 * cos(pi * (x - 0.85))' }, top: { T: 0 } },
  };
  writeFileSync(file, JSON.stringify(heated));
  await meniscus(['run', file, '--out', run, '--no-pictures']);
  const { code, json } = await meniscus([
    'analyze',
    'regions',
    run,
    '--tracers',
    '800',
    '--out',
    out,
    '--json',
  ]);
  expect([code, json().regions.length]).toEqual([0, 2]);

  const frame = openRun(run).frame();
  frame.fields.psi = streamFunction(frame);
  const tracers = rowsOf(join(out, 'tracers.csv'))
    .slice(1)
    .map((row) => row.map(Number));
  const right = tracers.filter(
    ([x, y, region]) => sampleField(frame, 'psi', [x, y]) < 0 === (region === 1),
  );
  expect(right.length / tracers.length).toBeGreaterThan(0.95);
});

it('follows two drops through a run', async () => {
  const side = { range: [0, 1], cells: 40, periodic: true };
  const disc = (x, y, cx, cy, radius) =>
    (1 - Math.tanh((Math.hypot(x - cx - Math.round(x - cx), y - cy) - radius) / 0.025)) / 2;
  const frames = [0, 1, 2].map((t) =>
    frameOn(
      [side, side],
      { phase: (x, y) => disc(x, y, 0.8 + 0.15 * t, 0.7, 0.15) + disc(x, y, 0.5, 0.25, 0.1) },
      t,
    ),
  );
  const [run, out] = [writeFakeRun(scratchFolder(), frames), scratchFolder()];
  const { code, stdout, stderr } = await meniscus([
    'analyze',
    'shape',
    run,
    '--from',
    '1',
    '--out',
    out,
  ]);
  expect([code, stdout.trim().split('\n').length]).toEqual([0, 6]);
  expect(stderr).toContain('shape.csv, shape.png, deformation.png');
  const [header, ...rows] = rowsOf(join(out, 'shape.csv'));
  expect(rows.map((row) => Number(row[header.indexOf('centreX')]))).toEqual(
    [0.95, 0.5, 0.1, 0.5].map((x) => expect.closeTo(x, 3)),
  );

  expect((await meniscus(['analyze', 'shape', run, '--from', '9', '--out', out])).stderr).toMatch(
    /No frame lies.*from time 0 to 2/,
  );
  expect((await meniscus(['analyze', 'vortices', run, '--time', '0.5', '--out', out])).code).toBe(
    2,
  );
});
