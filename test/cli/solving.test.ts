import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeEach, describe, expect, it } from 'vitest';
import { formatProgress } from '../../src/cli/solving/progress.ts';
import { openRun } from '../../src/index.ts';
import { meniscus } from '../support/cli.ts';
import { workInScratch } from '../support/scratch.ts';
import { contentsOf, STEADY, UNSTEADY } from '../support/small-cases.ts';

/** Couette flow, whose speed in the middle is 1/2. */
const couette = (expected: number) => `
grid: { x: { range: [0, 1], cells: 4, periodic: true }, y: { range: [0, 1], cells: 8 } }
fluid: { viscosity: 1 }
boundaries: { top: { u: 1 } }
checks:
  middle: { field: u, at: [0.5, 0.5], expected: ${expected}, tolerance: 1%, citation: Couette }
`;

const BLOW_UP = `
grid:
  x: { range: [0, 1], cells: 8, periodic: true }
  y: { range: [0, 1], cells: 8, periodic: true }
fluid: { viscosity: 0.01 }
initial: { u: 1 }
force: [u^2, 0]
time: { end: 2 }
`;

beforeEach(() => {
  workInScratch();
  writeFileSync('flow.yaml', STEADY);
});

describe('run', () => {
  it('prints results beside references, and nothing else when not on a terminal', async () => {
    writeFileSync('flow.yaml', couette(0.5));
    const { code, stdout, stderr } = await meniscus(['run', 'flow.yaml', '--no-pictures']);
    expect(stdout).toMatch(/middle +0\.5 +0\.5 .* 1% +ok\nReference: Couette/);
    expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  });

  it('prints the summary as JSON, and exits with 1 when a check fails', async () => {
    writeFileSync('flow.yaml', couette(0.4));
    const { code, json } = await meniscus(['run', 'flow.yaml', '--no-pictures', '--json']);
    const saved = JSON.parse(readFileSync('output/flow/summary.json', 'utf8'));
    expect(json()).toEqual({ ...saved, folder: 'output/flow' });
    expect([code, saved.status, saved.checks[0].status]).toEqual([1, 'converged', 'failed']);
  });

  it('exits with 3 when it does not converge, and says why', async () => {
    const { code, stderr } = await meniscus([
      'run',
      'flow.yaml',
      '--set',
      'numerics.maxIterations=1',
      '--no-pictures',
    ]);
    const { summary, times } = openRun('output/flow');
    expect([code, summary.status, times.length]).toEqual([3, 'not-converged', 1]);
    expect(stderr).toContain(summary.failure);
  });

  it('stops a blow-up near its time, and keeps the last good frame', async () => {
    writeFileSync('flow.yaml', BLOW_UP);
    const { code, stderr } = await meniscus(['run', 'flow.yaml', '--no-pictures']);
    const { summary, frame } = openRun('output/flow');

    expect([code, summary.status]).toEqual([3, 'diverged']);
    expect(stderr).toContain(summary.failure);
    // u = 1 / (1 - t)
    expect(Math.abs(summary.time - 1)).toBeLessThan(0.05);
    expect(frame().time).toBe(summary.time);
    expect(frame().fields.u.every((u) => u > 10 && Number.isFinite(u))).toBe(true);
  });

  it('records a formula that stops being finite on the way', async () => {
    writeFileSync(
      'flow.yaml',
      UNSTEADY.replace('top: { type: slip }', 'top: { u: sqrt(0.15 - t) }'),
    );
    const { code } = await meniscus(['run', 'flow.yaml']);
    const { summary, times } = openRun('output/flow');
    expect([code, summary.status, times]).toEqual([2, 'diverged', [0, 0.1]]);
    expect(summary.failure).toMatch(/^flow\.yaml:6: boundaries\.top\.u: .*NaN/);
  });

  it('estimates the time left from the work since it resumed', () => {
    const progress = { fraction: 0.75, time: 1.5, steps: 30, monitors: {} };
    expect(formatProgress(progress, { fraction: 0.5, seconds: 10 }, 100)).toBe(
      '[##################------]  75%  t = 1.5, step 30, 1 min 30 s left',
    );
  });
});

describe('list, init and check', () => {
  it('lead from a bundled case to a valid copy', async () => {
    const cavity = (await meniscus(['list', '--json']))
      .json()
      .find(({ name }) => name === 'cavity');
    expect(cavity).toMatchObject({ cells: [64, 64], steady: true });

    expect((await meniscus(['init', 'cavity', 'mes cas/cavité.yaml'])).code).toBe(0);
    const copy = readFileSync('mes cas/cavité.yaml', 'utf8');
    expect(copy).toMatch(/^# yaml-language-server: \$schema=\S+\/dist\/case\.schema\.json\n/);

    const { stdout } = await meniscus(['check', 'mes cas/cavité.yaml', '--set', 'parameters.n=20']);
    expect(stdout).toMatch(/20 x 20 = 400 cells[\s\S]*memory +about [\d.]+ [kM]B/);
    expect(existsSync('output')).toBe(false);
  });
});

describe('verify', () => {
  it('writes a gallery, and works twice', async () => {
    writeFileSync('flow.yaml', couette(0.5));
    await meniscus(['verify', 'flow.yaml']);
    const { code, stdout } = await meniscus(['verify', 'flow.yaml']);
    expect(stdout).toMatch(/1 passed, 0 failed/);
    expect(code).toBe(0);
    expect(readFileSync('output/verify/index.html', 'utf8')).toContain('flow/report.html');
    expect(existsSync('output/verify/flow/report.html')).toBe(true);

    const before = contentsOf('output');
    expect((await meniscus(['verify', 'flow.yaml', '--out', 'output/verify'])).code).toBe(2);
    expect(contentsOf('output')).toEqual(before);
  });

  it('says what failed and how to repeat it', async () => {
    writeFileSync('my flow.yaml', couette(0.4));
    const { code, stdout } = await meniscus(['verify', 'my flow.yaml', '--no-pictures']);
    expect(stdout).toMatch(/middle +0\.4 +0\.5 +25% +1% +FAILED/);
    expect(stdout).toContain('FAILED my flow: middle\n  meniscus run "my flow.yaml"');
    expect(code).toBe(1);
    expect(existsSync('output')).toBe(false);
  });
});

describe('converge', () => {
  it('finds the order, and brackets the exact value', async () => {
    // u = sin(pi y), whose kinetic energy is 1/4 and whose value at y = 0.3 is known.
    writeFileSync(
      'flow.yaml',
      `grid: { x: { range: [0, 1], cells: 4, periodic: true }, y: { range: [0, 1], cells: 16 } }
fluid: { viscosity: 1 }
force: [pi^2*sin(pi*y), 0]
exact: { u: sin(pi*y) }
checks: { middle: { field: u, at: [0.5, 0.5] } }
numerics: { tolerance: 1e-12 }`,
    );
    const { levels, quantities, errors } = (
      await meniscus(['converge', 'flow.yaml', '--json'])
    ).json();
    expect(levels.map(({ cells }) => cells[1])).toEqual([16, 32, 64]);
    expect(errors['errors.u.max'].orders[1]).toBeGreaterThan(3.7);

    const { values, extrapolated, uncertainty } = quantities.kineticEnergy;
    expect(Math.abs(extrapolated - 0.25)).toBeLessThan(Math.abs(values[2] - 0.25));
    expect(Math.abs(values[2] - 0.25)).toBeLessThan(uncertainty);
  });

  it('refines the time step instead if asked', async () => {
    writeFileSync('flow.yaml', UNSTEADY);
    const set = ['time.step=0.1', 'time.end=1', 'parameters.nu=0.5'].map((s) => `--set=${s}`);
    const { json } = await meniscus([
      'converge',
      'flow.yaml',
      '--refine',
      'step',
      '--json',
      ...set,
    ]);
    expect(json().levels.map(({ summary }) => summary.steps)).toEqual([10, 20, 40]);
    expect(Math.abs(json().quantities.kineticEnergy.order - 2)).toBeLessThan(0.3);
  });
});

describe('sweep', () => {
  const sweep = (...flags: string[]) =>
    meniscus(['sweep', 'flow.yaml', '--jobs', '1', '--no-pictures', ...flags]);
  const table = () =>
    readFileSync('output/flow-sweep/sweep.csv', 'utf8')
      .trim()
      .split('\n')
      .map((row) => row.split(','));

  it('makes a row for each combination, and a failed run does not stop the rest', async () => {
    const { code } = await sweep('--vary=parameters.Re=-1,5', '--vary=numerics.maxIterations=1,50');
    const [header, ...rows] = table();
    expect(header.slice(0, 3)).toEqual(['parameters.Re', 'numerics.maxIterations', 'status']);
    expect(rows.map((row) => row.slice(0, 3).join())).toEqual([
      '-1,1,invalid',
      '-1,50,invalid',
      '5,1,not-converged',
      '5,50,converged',
    ]);
    const { summary } = openRun('output/flow-sweep/Re=5,numerics.maxIterations=50');
    expect(Number(rows[3][header.indexOf('kineticEnergy')])).toBe(summary.quantities.kineticEnergy);
    expect(code).toBe(3);
  });

  it('keeps finished runs, and sets aside those of a case that has changed', async () => {
    await sweep('--vary', 'parameters.Re=1');
    const first = contentsOf('output/flow-sweep/Re=1');
    const { rows } = (await sweep('--vary', 'parameters.Re=1,2', '--json')).json();
    expect(rows.map((row) => row.kept)).toEqual([true, false]);
    expect(contentsOf('output/flow-sweep/Re=1')).toEqual(first);

    await sweep('--vary', 'parameters.Re=1', '--set', 'parameters.n=9');
    expect(openRun('output/flow-sweep/Re=1').summary.cells).toEqual([9, 9]);
    expect(contentsOf('output/flow-sweep/Re=1.1')).toEqual(first);
  });

  it('keeps any value inside its folder, and as text in its table', async () => {
    await sweep('--vary', 'title=../../a,../../b,=1+1', '--vary', 'grid.y.range=[0,2]');
    const folders = Object.keys(contentsOf('.')).filter((path) => path.endsWith('summary.json'));
    expect(folders.map((path) => /^output\/flow-sweep\/[^/]+\/summary/.test(path))).toEqual([
      true,
      true,
      true,
    ]);
    expect(table()[3][0]).toBe("'=1+1");
  });
});
