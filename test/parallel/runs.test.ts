// Whole runs on threads, through the bundled library.
import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, beforeEach, describe, expect, it } from 'vitest';
import { measureFields } from '../../src/analysis/checks.ts';
import { wholePortion } from '../../src/analysis/portion.ts';
import { openCase } from '../../src/io/case-file.ts';
import { chooseWorkers } from '../../src/run/workers.ts';
import { requireSolvable } from '../../src/simulation/create.ts';
import { bundledCommand } from '../support/bundled.ts';
import { python } from '../support/programs.ts';
import { workInScratch } from '../support/scratch.ts';
import { BODIES, BUBBLE, DUCT, HEATED, POST, SHELF, VORTICES } from './cases.ts';

const command = bundledCommand();
let meniscus: typeof import('../../src/index.ts');

beforeAll(async () => {
  meniscus = await import(new URL('index.js', pathToFileURL(command)).href);
}, 120_000);
beforeEach(() => {
  workInScratch();
  for (const [name, text] of Object.entries({
    BODIES,
    HEATED,
    DUCT,
    VORTICES,
    BUBBLE,
    POST,
    SHELF,
  })) {
    writeFileSync(name.toLowerCase(), text);
  }
});

const run = (source: string, out: string, workers: number, more = {}) =>
  meniscus.run(source, { out, workers, pictures: false, ...more });

/** Each field is compared with its own size, or with 1 if it is small. */
function expectSameFlow(found, expected, tolerance: number) {
  expect(found.coordinates).toEqual(expected.coordinates);
  expect(Object.keys(found.fields)).toEqual(Object.keys(expected.fields));
  for (const [name, values] of Object.entries<Float64Array>(expected.fields)) {
    const largest = (of: Float64Array) =>
      of.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
    const difference = largest(values.map((value, node) => value - found.fields[name][node]));
    expect(difference / Math.max(1, largest(values)), name).toBeLessThan(tolerance);
  }
}

describe('several workers', () => {
  it.each([
    ['heated', [2, 3]],
    ['duct', [3]],
    ['bodies', [2, 3]],
    ['vortices', [2]],
    ['bubble', [3]],
    ['post', [3]],
    ['shelf', [3]],
  ])('agree with one on the case %s', async (name, counts) => {
    const alone = await meniscus.solve(name, { workers: 1 });
    for (const workers of counts) {
      const { summary, frame } = await run(name, `on-${workers}`, workers);
      expect([summary.workers, summary.status]).toEqual([workers, alone.summary.status]);
      expectSameFlow(frame(), alone.frame, 1e-7);
      for (const [key, value] of Object.entries(alone.summary.quantities)) {
        expect(summary.quantities[key], key).toBeCloseTo(value, 6);
      }
      for (const [field, { max, l2 }] of Object.entries(alone.summary.errors)) {
        expect(summary.errors[field]).toEqual({
          max: expect.closeTo(max, 7),
          l2: expect.closeTo(l2, 7),
        });
      }
      const ratio = summary.work.linearIterations / alone.summary.work.linearIterations;
      expect(Math.abs(ratio - 1)).toBeLessThan(0.25);
    }
  });

  it.each([
    ['vortices', [0.3, 0], [5, 2 * Math.PI]],
    ['duct', [0.1, 0.9, 3], [0.8, 0, 0]],
    ['bodies', [0, 0], [2, 1]],
    ['heated', [0, 0.99], [0.03, 0]],
  ])('measure on the case %s what its whole frame holds', async (name, from, to) => {
    const field = `p + v + dud${'xyz'[from.length - 1]}`;
    const checks = {
      ends: { field, at: from, minus: to },
      absent: { field, from, to, take: 'crossing', level: 1e9 },
      ...Object.fromEntries(
        ['min', 'max', 'mean', 'rms'].flatMap((take) => [
          [`${take}OnLine`, { field, from, to, take }],
          [take, { field, take }],
        ]),
      ),
    };
    const set = [`checks=${JSON.stringify(checks)}`];
    const { summary, frame } = await run(name, 'out', 3, { set });
    const whole = measureFields(openCase(name, set).loaded, wholePortion(frame()));
    expect(summary.checks.map(({ value, note }) => value ?? note)).toEqual(
      [...whole.values()].map(({ value, trouble }) => trouble ?? expect.closeTo(value, 9)),
    );
  });

  it.each([true, false])('size the drops across their slabs, periodic: %s', async (periodic) => {
    // One lies across a periodic side, one has only its tail across a seam, and one spans all slabs.
    const drops = [
      'hypot(x - 0.3, min(y, 2 - y)) - 0.16',
      'hypot(x - 0.3, y - 0.82) - 0.14',
      'hypot(x - 1, (y - 1)/4) - 0.15',
    ];
    const source = {
      grid: {
        x: { range: [0, 1.5], cells: 45, periodic: true },
        y: { range: [0, 2], cells: 60, periodic },
      },
      fluid: { viscosity: 0.1 },
      phase: { density: 1, viscosity: 0.1, surfaceTension: 0.1, region: `min(${drops.join()})` },
      time: { end: 0.001, step: 0.001 },
    };
    const [one, three] = [
      await meniscus.solve(source, { workers: 1 }),
      await meniscus.solve(source, { workers: 3 }),
    ];
    expect([one.summary.drops.length, three.summary.workers]).toEqual([periodic ? 3 : 4, 3]);
    expect(three.summary.drops.map(({ volume }) => volume)).toEqual(
      one.summary.drops.map(({ volume }) => expect.closeTo(volume, 4)),
    );
  });

  it('track a check at every step, also one that finds nothing', async () => {
    const front = { field: 'u', from: [1, 4], to: [1, 6], take: 'crossing', track: true };
    const set = [`checks=${JSON.stringify({ front, gone: { ...front, level: 60 } })}`];
    const { history } = await meniscus.solve('vortices', { workers: 3, set });
    expect([...history.front]).toEqual(
      [...history.time].map((t) => expect.closeTo(1.5 * Math.PI + t, 2)),
    );
    expect([...history.gone]).toEqual([...history.time].map(() => NaN));
  });

  it('agree when there are too many for each to hear from all', async () => {
    const set = ['grid.x.cells=6', 'grid.y.cells=331', 'time.end=0.05'];
    const alone = await meniscus.solve('vortices', { workers: 1, set });
    expectSameFlow(
      (await meniscus.solve('vortices', { workers: 6, set })).frame,
      alone.frame,
      1e-7,
    );
  });

  it('are fewer than asked for on a thin grid, with a note', async () => {
    const { summary } = await meniscus.solve('vortices', { workers: 64, set: ['grid.y.cells=15'] });
    expect(summary).toMatchObject({ status: 'completed', workers: 1 });
    expect(summary.notes).toContain(
      'Using 1 of the 64 workers: each needs 8 of the 15 planes along y.',
    );
  });

  it('are chosen by the size of the grid', () => {
    const count = (cells: number[], cores: number) => {
      const set = cells.map((each, axis) => `grid.${'xyz'[axis]}.cells=${each}`);
      return chooseWorkers(openCase(cells.length === 2 ? 'heated' : 'duct', set).loaded, {}, cores)
        .count;
    };
    expect([count([128, 128], 16), count([256, 256], 16), count([64, 64, 64], 2)]).toEqual([
      1, 2, 2,
    ]);
    expect(count([4000, 20], 16)).toBe(1);
    expect(count([192, 192, 192], 1)).toBeGreaterThan(2);
  });

  it('are asked for when the grid needs them, and a bad number is refused', async () => {
    const set = ['x', 'y', 'z'].map((axis) => `grid.${axis}.cells=192`);
    const { problem } = openCase('duct', set).loaded;
    expect(() => requireSolvable(problem, 1)).toThrow(/Use at least \d+ workers/);
    expect(() => requireSolvable(problem, 16)).not.toThrow();
    await expect(meniscus.solve('duct', { workers: 1.5 })).rejects.toThrow(/workers: 1.5 is not/);
  });
});

describe('a folder in pieces', () => {
  it('resumes with the same bits, and on any other number of workers', async () => {
    const whole = await run('bubble', 'whole', 2, { set: ['time.end=0.08'] });
    const stopper = new AbortController();
    const onProgress = ({ steps }) => steps === 2 && stopper.abort();
    await run('bubble', 'parts', 2, { set: ['time.end=0.08'], onProgress, signal: stopper.signal });
    const resume = (workers: number, end: number) =>
      run('bubble', 'parts', workers, { resume: true, set: [`time.end=${end}`] });
    expectSameFlow((await resume(2, 0.04)).frame(), whole.frameAt(0.04), Number.MIN_VALUE);

    await resume(3, 0.06);
    expect(readdirSync('parts/checkpoint')).toHaveLength(3);
    const last = await resume(1, 0.08);
    expect(existsSync('parts/checkpoint')).toBe(false);
    expect(last.times).toEqual(whole.times);
    expectSameFlow(last.frame(), whole.frame(), 1e-7);
  });

  it('starts a run on another grid, and a steady solve replaces its frame', async () => {
    const first = await run('heated', 'first', 2, { set: ['numerics.maxIterations=2'] });
    expect(first.summary.status).toBe('not-converged');
    const again = await run('heated', 'first', 3, { resume: true });
    expect([again.summary.status, again.times]).toEqual(['converged', [0]]);
    expect(readdirSync('first/fields')).toHaveLength(4);

    const set = ['initial.from=first', 'grid.y.cells=21', 'time.end=1e-6', 'time.step=1e-6'];
    const [one, two] = [
      await run('heated', 'one', 1, { set }),
      await run('heated', 'two', 2, { set }),
    ];
    expectSameFlow(two.frame(0), one.frame(0), 1e-6);
    expect(one.history()['seam.T'][0]).toBeCloseTo(again.summary.quantities['seam.T'], 3);
  });

  it('keeps its checkpoint when one slab meets a NaN, and names a damaged piece', async () => {
    const set = ['time.end=1', 'force=["y > 5 && t > 0.17 ? sqrt(-1) : 0", 0]'];
    await expect(run('vortices', 'out', 2, { set })).rejects.toThrow(
      /force\.0: It is NaN at .* t = 0\.2/,
    );
    expect(meniscus.openRun('out').summary.status).toBe('diverged');
    const resume = () =>
      run('vortices', 'out', 1, { resume: true, set: [set[1], 'time.end=0.15'] });
    const piece = 'out/checkpoint/piece-1-1.bin';
    const bytes = readFileSync(piece);
    writeFileSync(piece, bytes.subarray(0, -8));
    await expect(resume()).rejects.toThrow(/piece-1-1\.bin: This checkpoint is damaged/);
    rmSync(piece);
    await expect(resume()).rejects.toThrow(/piece-1-1\.bin: This piece .* is missing/);
    writeFileSync(piece, bytes);
    expect((await resume()).summary).toMatchObject({ status: 'completed', steps: 3 });

    writeFileSync('out/fields/frame-00000-1.vtr', readFileSync('out/fields/frame-00001-1.vtr'));
    expect(() => meniscus.openRun('out').frame(0)).toThrow(
      /00000-1\.vtr: .*piece of another frame/,
    );
    await run('vortices', 'out', 1, { force: true, set: ['time.end=0.05'] });
    expect(readdirSync('out/fields')).toEqual(['frame-00000.vtr', 'frame-00001.vtr']);
  });
});

const VTK_READER = `
import json, sys
from vtkmodules.vtkIOXML import vtkXMLPRectilinearGridReader
reader = vtkXMLPRectilinearGridReader()
reader.SetFileName(sys.argv[1])
reader.Update()
grid = reader.GetOutput()
column = lambda array, k: [array.GetComponent(i, k) for i in range(array.GetNumberOfTuples())]
data = grid.GetPointData()
print(json.dumps({
    'y': column(grid.GetYCoordinates(), 0), 'z': column(grid.GetZCoordinates(), 0),
    'v': column(data.GetArray('velocity'), 1), 'p': column(data.GetArray('p'), 0)}))`;

it.skipIf(!python).each(['vortices', 'duct'])(
  "VTK's own reader joins the pieces of %s",
  async (name) => {
    const { frame } = await run(name, 'out', 2, { set: ['time.end=0.01', 'time.step=0.01'] });
    const words = ['-c', VTK_READER, 'out/fields/frame-00001.pvtr'];
    const { stdout, stderr } = spawnSync(python, words, { encoding: 'utf8' });
    expect(stderr).toBe('');
    const { coordinates, fields } = frame();
    const [, y, z = [0]] = coordinates;
    expect(JSON.parse(stdout)).toEqual({
      y: [...y],
      z: [...z],
      v: [...fields.v],
      p: [...fields.p],
    });
  },
);
