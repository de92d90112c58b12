import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { nodeVolumes } from '../../../src/grid/quadrature.ts';
import { formatCsv } from '../../../src/io/csv-writer.ts';
import { readMeasurement } from '../../../src/io/data-file.ts';
import { openRun } from '../../../src/io/open-run.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { meniscus } from '../../support/cli.ts';
import { scratchFolder } from '../../support/scratch.ts';

const SLOW = { timeout: 120_000 };

function workshop() {
  const folder = scratchFolder();
  const path = (name) => join(folder, name);
  return {
    path,
    write(name, text) {
      writeFileSync(path(name), text);
      return path(name);
    },
    async run(source, ...settings) {
      const set = settings.flatMap((setting) => ['--set', setting]);
      await meniscus(['run', source, ...set, '--out', path('run'), '--no-pictures']);
      return path('run');
    },
    analyze: (...words) =>
      meniscus(['analyze', ...words, '--out', path('out'), '--no-pictures', '--json']),
  };
}

const VORTICES = `
parameters: { n: 32 }
grid:
  x: { range: [0, 2*pi], cells: n, periodic: true }
  y: { range: [0, 2*pi], cells: n, periodic: true }
fluid: { viscosity: 0.05 }
initial:
  u: sin(x)*cos(y) + 0.6*cos(2*y + 1)
  v: -cos(x)*sin(y) + 0.3*sin(3*x)
time: { end: 0.6 }
output: { every: 0.1 }
probes: { a: [1, 2], b: [4, 0.5] }
`;

test("equations finds the vorticity equation in the solver's frames", SLOW, async () => {
  const { run, write, analyze } = workshop();
  const folder = await run(write('case.yaml', VORTICES));
  const { equations, viscosity } = (await analyze('equations', folder)).json();
  expect(equations[0].terms.map(({ name }) => name)).toEqual([
    'u*omega_x',
    'v*omega_y',
    'laplacian(omega)',
  ]);
  expect(Math.abs(equations[0].terms[0].coefficient + 1)).toBeLessThan(0.02);
  expect(Math.abs(viscosity / 0.05 - 1)).toBeLessThan(0.02);
  expect(await analyze('equations', folder, '--to', '0.15')).toMatchObject({ code: 2 });
});

test("fit recovers a run's viscosity from its probes", SLOW, async () => {
  const { run, write, analyze } = workshop();
  const folder = await run(write('case.yaml', VORTICES), 'parameters.n=12', 'time.end=0.3');
  const { status, parameters } = (
    await analyze('fit', folder, '--vary', 'fluid.viscosity=0.1')
  ).json();
  expect(status).toBe('converged');
  expect(Math.abs(parameters[0].value / 0.05 - 1)).toBeLessThan(1e-3);
});

test('fit does not take the iterations of a steady run for a measurement', SLOW, async () => {
  const { run, analyze } = workshop();
  const folder = await run('cavity', 'parameters.n=12', 'parameters.Re=50');
  const { columns, parameters } = (await analyze('fit', folder, '--vary', 'Re=20')).json();
  expect(columns).not.toContain('iteration');
  expect(parameters[0].value).toBeCloseTo(50, 2);
});

test('fit sees only viscosity over density in the velocity of a channel', SLOW, async () => {
  const { write, analyze } = workshop();
  const channel = write(
    'channel.yaml',
    'grid: { x: { range: [0, 1], cells: 4, periodic: true }, y: { range: [0, 1], cells: 8 } }\nfluid: { viscosity: 1 }\nforce: [1, 0]',
  );
  const profile = write(
    'profile.csv',
    formatCsv(
      ['X', 'Y', 'U'],
      [0.2, 0.5, 0.7].map((y) => [0.5, y, (y * (1 - y)) / (2 * 0.25)]),
    ),
  );
  const { undetermined } = (
    await analyze('fit', profile, '--case', channel, '--vary', 'fluid.viscosity,fluid.density')
  ).json();
  expect(undetermined[0].fixed).toEqual([
    { formula: 'fluid.viscosity / fluid.density', value: expect.closeTo(0.25, 5) },
  ]);
  expect((await analyze('fit', profile, '--case', channel, '--vary', 'Re')).stderr).toMatch(
    /parameters.Re: The case has no number/,
  );
});

test('clean halves the error of the cavity with 5% noise and 10% gaps', SLOW, async () => {
  const { run, write, analyze, path } = workshop();
  const exact = openRun(await run('cavity')).frame();
  const {
    coordinates: [xs, ys],
    fields: { u, v },
  } = exact;
  const volumes = nodeVolumes(exact);
  const rms = (f) =>
    Math.sqrt(volumes.reduce((sum, volume, node) => sum + volume * f(node) ** 2, 0));
  const noise = 0.05 * rms((node) => Math.hypot(u[node], v[node]));
  const { normal, uniform } = seededRandom(1);
  const rows = [...u.keys()].map((node) => [
    xs[node % xs.length],
    ys[Math.floor(node / xs.length)],
    ...[u, v].map((values) => values[node] + (noise * normal()) / Math.SQRT2),
  ]);
  const file = write(
    'noisy.csv',
    formatCsv(
      ['x', 'y', 'u', 'v'],
      rows.filter(() => uniform() > 0.1),
    ),
  );

  expect(await analyze('clean', file, '--viscosity', '0.001')).toMatchObject({ code: 0 });
  const { fields } = readMeasurement(path('out/clean.csv')).frame;
  expect(
    rms((node) => Math.hypot(fields.u[node] - u[node], fields.v[node] - v[node])),
  ).toBeLessThan(noise / 2);
  const centre = (u.length - 1) / 2;
  const drop = ({ p }) => p[centre + 20] - p[centre];
  expect(drop(fields) / drop(exact.fields)).toBeCloseTo(1, 1);
});

test('clean notices a v that points against y', async () => {
  const { write, analyze } = workshop();
  const rows = Array.from({ length: 81 }, (_, k) => [
    k % 9,
    Math.floor(k / 9),
    k % 9,
    Math.floor(k / 9),
  ]);
  const file = write('flipped.csv', formatCsv(['x', 'y', 'u', 'v'], rows));
  expect((await analyze('clean', file)).json().warnings[0]).toMatch(/--flip-v/);
  expect((await analyze('clean', file, '--flip-v')).json().warnings).toEqual([]);
});

test('fit and equations read one table, print it and draw it', SLOW, async () => {
  const { write, path, analyze } = workshop();
  const rows = Array.from({ length: 40 }, (_, i) =>
    `${i / 10};${3 * Math.exp(-i / 20)}`.replaceAll('.', ','),
  );
  const file = write('decay.csv', `Tank 2\nTime (s);Level (m)\n${rows.join('\n')}`);
  const fit = await meniscus([
    'analyze',
    'fit',
    file,
    '--formula',
    'level = a*exp(-k*t)',
    '--out',
    path('out'),
  ]);
  expect(fit.stdout).toMatch(/\nk +0.5 /);
  const equations = await meniscus(['analyze', 'equations', file, '--out', path('out')]);
  expect(equations.stdout).toMatch(/^dLevel\/dt = -0.5 Level /);
  expect(
    ['fit.png', 'fit.csv', 'equations.png'].every((name) => existsSync(path(`out/${name}`))),
  ).toBe(true);

  const cut = ['--formula', 'level = a*exp(-k*t)', '--start', 'a=90,k=9', '--max-iterations', '1'];
  expect(await analyze('fit', file, ...cut)).toMatchObject({ code: 3 });
  expect((await analyze('fit', file, '--formula', 'depth = a*t')).stderr).toMatch(
    /no column "depth"/,
  );
});
