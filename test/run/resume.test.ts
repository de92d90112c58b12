import { appendFileSync, copyFileSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { beforeEach, describe, expect, it } from 'vitest';
import { type Case, openRun, type Progress, type RunOptions, run } from '../../src/index.ts';
import { workInScratch } from '../support/scratch.ts';
import { contentsOf, saveCase, UNSTEADY } from '../support/small-cases.ts';

beforeEach(() => {
  saveCase(workInScratch(), UNSTEADY, 'flow.yaml');
});

const march = (out: string, options: RunOptions = {}) =>
  run('flow.yaml', { out, pictures: false, ...options });

/** The history and the frames of a run. */
function resultsOf(folder: string) {
  const isResult = ([name]) => /^(history|fields)/.test(name);
  return Object.fromEntries(Object.entries(contentsOf(folder)).filter(isResult));
}

/** Breaks a run off with no chance to make a checkpoint. */
async function killAt(time: number, out: string) {
  const onProgress = (progress: Progress) => {
    if (progress.time >= time) throw new Error('killed');
  };
  await expect(march(out, { onProgress })).rejects.toThrow('killed');
}

describe('a resumed run', () => {
  it('equals an unbroken one bit for bit, on a stretched grid with an automatic step', async () => {
    const whole = await march('whole', { set: ['time.end=4'] });
    expect(whole.summary.steps).toBeGreaterThanOrEqual(40);

    const stopper = new AbortController();
    const onProgress = ({ steps }: Progress) => steps === 20 && stopper.abort();
    const half = await march('parts', { set: ['time.end=4'], signal: stopper.signal, onProgress });
    expect(half.summary).toMatchObject({ status: 'interrupted', steps: 20 });

    const parts = await run('parts', { resume: true, pictures: false });
    expect(resultsOf('parts')).toEqual(resultsOf('whole'));
    expect(parts.summary.quantities).toEqual(whole.summary.quantities);
  });

  it('has 21 frames and no row twice after a checkpoint at 1 and a kill at 1.7', async () => {
    await killAt(1.7 - 1e-9, 'out');
    appendFileSync('out/history.csv', '1.72,0.');
    const killed = openRun('out');
    expect(killed.summary).toMatchObject({ status: 'interrupted', time: 1 });
    expect(killed.frame().time).toBeCloseTo(1.7, 12);
    expect(killed.history().time.at(-1)).toBeCloseTo(1.7, 12);

    const resumed = await march('out', { resume: true });
    expect(resumed.times.map((time) => time.toFixed(12))).toEqual(
      Array.from({ length: 21 }, (_, index) => (index / 10).toFixed(12)),
    );
    expect(new Set(resumed.history().time).size).toBe(resumed.summary.steps + 1);
    await march('whole');
    expect(resultsOf('out')).toEqual(resultsOf('whole'));
  });

  it('starts again if it was killed before any checkpoint', async () => {
    await killAt(0.35, 'out');
    await march('out', { resume: true });
    await march('whole');
    expect(resultsOf('out')).toEqual(resultsOf('whole'));
  });

  it('goes past its end, and is unchanged if there is nothing to add', async () => {
    await march('out', { set: ['time.end=0.3'] });
    const before = resultsOf('out');
    const same = await march('out', { set: ['time.end=0.3'], resume: true });
    expect(same.summary.status).toBe('completed');
    expect(resultsOf('out')).toEqual(before);

    const longer = await march('out', { set: ['time.end=0.5'], resume: true });
    expect(longer.summary).toMatchObject({ status: 'completed', time: 0.5 });
    expect(longer.times).toHaveLength(6);
    expect(resultsOf('out')['history.csv'].startsWith(before['history.csv'])).toBe(true);
  });

  it('equals an unbroken one when it was first run to an earlier output time', async () => {
    await march('parts', { set: ['time.end=0.5'] });
    await march('parts', { set: ['time.end=1'], resume: true });
    await march('whole', { set: ['time.end=1'] });
    expect(resultsOf('parts')).toEqual(resultsOf('whole'));
  });

  it('keeps the pictures that it does not draw anew, and knows them as its own', async () => {
    const first = await march('out', { set: ['time.end=0.1'], pictures: true });
    const resumed = await march('out', { set: ['time.end=0.2'], resume: true });
    expect(resumed.summary.pictures).toEqual(first.summary.pictures);
    expect(contentsOf('out')).toHaveProperty(['report.html']);
  });

  it('works for a case with functions', async () => {
    const axis = { range: [0, 2 * Math.PI], cells: 8, periodic: true };
    const flow = (end: number): Case => ({
      grid: { x: axis, y: axis },
      fluid: { viscosity: 0.1 },
      initial: { u: (_x, y) => Math.sin(y) },
      exact: { u: (_x, y, _z, t) => Math.sin(y) * Math.exp(-0.1 * t) },
      time: { end, step: 0.1 },
    });
    await run(flow(0.5), { out: 'out', pictures: false });
    const { summary } = await run(flow(1), { out: 'out', pictures: false, resume: true });
    expect(summary.steps).toBe(10);
    expect(summary.errors.u.max).toBeLessThan(1e-3);
  });
});

describe('resuming is refused, and changes nothing,', () => {
  const CHECKPOINT = 'out/checkpoint.bin';
  const rewrite = (change: (bytes: Buffer) => Uint8Array) => () =>
    writeFileSync(CHECKPOINT, change(readFileSync(CHECKPOINT)));
  const replaceWith = (override: string) => async () => {
    await march('other', { set: ['time.end=0.2', override] });
    copyFileSync('other/checkpoint.bin', CHECKPOINT);
  };
  const expectRefusal = async (set: string[], reason: RegExp) => {
    const before = contentsOf('out');
    await expect(march('out', { resume: true, set })).rejects.toMatchObject({
      name: 'InputError',
      message: expect.stringMatching(reason),
    });
    expect(contentsOf('out')).toEqual(before);
  };
  beforeEach(async () => {
    await march('out', { set: ['time.end=0.2'] });
  });

  it.each([
    ['a flipped bit', rewrite((bytes) => bytes.map((b, i) => b ^ Number(i === 2000))), /checksum/],
    ['half a checkpoint', rewrite((bytes) => bytes.subarray(0, bytes.length / 2)), /damaged/],
    ['an empty checkpoint', rewrite(() => Buffer.alloc(0)), /damaged/],
    ['a newer format', rewrite((bytes) => bytes.fill('7', 20, 21)), /format 7/],
    ['a lost checkpoint', () => rmSync(CHECKPOINT), /checkpoint of this run is missing/],
    ["another grid's checkpoint", replaceWith('grid.x.cells=9'), /9 x 12 cells.* 10 x 12/],
    ["another flow's checkpoint", replaceWith('parameters.nu=1'), /differs in fluid\.viscosity/],
  ])('for %s', async (_, damage, reason) => {
    await damage();
    await expectRefusal([], reason);
  });

  it.each([
    ['grid.y.cells=13', /different grid/],
    ['grid.y.cluster.ratio=3', /nodes lie elsewhere along y/],
    ['boundaries.top.type=wall', /differs in boundaries/],
    ['force=[x > 5, 0]', /differs in force/],
    ['probes.other=[2, 2]', /differs in probes\.other/],
    ['time.end=0.1', /checkpoint is at time 0\.2/],
  ])('with %s', (override, reason) => expectRefusal([override], reason));

  it('where there is no run', async () => {
    await expect(march('elsewhere', { resume: true })).rejects.toThrow(/no run here/);
  });
});
