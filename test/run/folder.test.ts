import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeEach, describe, expect, it } from 'vitest';
import { openRun, run, solve } from '../../src/index.ts';
import { workInScratch } from '../support/scratch.ts';
import { contentsOf, STEADY, saveCase } from '../support/small-cases.ts';

const quick = { pictures: false };

beforeEach(() => {
  saveCase(workInScratch(), STEADY, 'flow.yaml');
});

describe('a steady run', () => {
  it('writes one frame, a row for each iteration, and what solving in memory gives', async () => {
    const result = await run('flow.yaml', quick);
    const { summary, frame, history } = await solve('flow.yaml');

    expect(Object.keys(contentsOf('output/flow'))).toEqual([
      'case.yaml',
      'fields.pvd',
      'fields/frame-00000.vtr',
      'history.csv',
      'summary.json',
    ]);
    expect(result.summary).toMatchObject({ format: 1, status: 'converged', cells: [10, 10] });
    expect(result.summary.quantities).toEqual(summary.quantities);
    expect(result.frame()).toEqual(frame);
    expect(result.history().residual).toEqual(history.residual);
    expect(history.residual).toHaveLength(summary.steps + 1);
    expect(result.summary.timings.total).toBeGreaterThan(result.summary.timings.solver);
  });

  it('saves a case that runs again to the same bits', async () => {
    const first = await run('flow.yaml', { ...quick, set: ['parameters.Re=30'] });
    const second = await run(first.caseFile, { ...quick, out: 'again' });
    expect(second.frame()).toEqual(first.frame());
    expect(second.frame()).not.toEqual((await solve('flow.yaml')).frame);
  });

  it('keeps what it had when it does not converge, and goes on from there', async () => {
    const options = { ...quick, out: 'out' };
    const short = await run('flow.yaml', { ...options, set: ['numerics.maxIterations=2'] });
    expect(short.summary.status).toBe('not-converged');
    expect(short.frame().fields.u.some((u) => u < 0)).toBe(true);
    const rows = short.history().residual;

    const resumed = await run('flow.yaml', { ...options, resume: true });
    expect(resumed.summary.status).toBe('converged');
    expect(resumed.times).toHaveLength(1);
    expect(resumed.history().residual.slice(0, rows.length)).toEqual(rows);
  });

  it("starts from another run's frame, on another grid, also from its saved case", async () => {
    await run('flow.yaml', { ...quick, out: 'coarse run' });
    const set = ['parameters.n=13', 'initial.from=coarse run'];
    const warm = await run('flow.yaml', { ...quick, set, out: 'deep/fine' });
    const cold = await solve('flow.yaml', { set: set.slice(0, 1) });

    expect(warm.history().kineticEnergy[0]).toBeGreaterThan(cold.history.kineticEnergy[0]);
    expect(warm.summary.quantities.kineticEnergy).toBeCloseTo(
      cold.summary.quantities.kineticEnergy,
      6,
    );
    process.chdir('deep');
    expect((await solve('fine/case.yaml')).frame).toEqual(openRun('fine').frame());
  });
});

describe('an earlier run', () => {
  it('is moved aside from the default folder, with all that lay beside it', async () => {
    await run('flow.yaml', quick);
    writeFileSync('output/flow/notes.txt', 'mine');
    const first = contentsOf('output/flow');
    const notes = [];
    await run('flow.yaml', { ...quick, set: ['parameters.Re=2'], onNote: (n) => notes.push(n) });
    const second = contentsOf('output/flow');
    await run('flow.yaml', quick);

    expect(contentsOf('output/flow.1')).toEqual(first);
    expect(contentsOf('output/flow.2')).toEqual(second);
    expect(notes).toContain('The earlier run is kept in output/flow.1.');
  });

  it('is refused in a named folder', async () => {
    await run('flow.yaml', { ...quick, out: 'out' });
    const before = contentsOf('out');
    await expect(run('flow.yaml', { out: 'out' })).rejects.toThrow(/earlier run.*--force/);
    expect(contentsOf('out')).toEqual(before);
  });

  it('is replaced by force, which removes only what a run wrote', async () => {
    const { summary } = await run('flow.yaml', { out: 'out' });
    expect(summary.pictures).toEqual(expect.arrayContaining(['speed.png', 'report.html']));
    const mine = ['notes.txt', 'my plot.png', 'fields/mine.vtr'];
    for (const name of mine) writeFileSync(`out/${name}`, 'mine');

    await run('flow.yaml', { ...quick, out: 'out', force: true, set: ['parameters.n=9'] });
    const after = contentsOf('out');
    expect(openRun('out').summary.cells).toEqual([9, 9]);
    expect(mine.map((name) => after[name])).toEqual(['mine', 'mine', 'mine']);
    expect(summary.pictures.filter((name) => name in after)).toEqual([]);
  });

  it('outlives force when the new case is bad', async () => {
    await run('flow.yaml', { ...quick, out: 'out' });
    const before = contentsOf('out');
    const set = ['initial.u=sqrt(x)'];
    await expect(run('flow.yaml', { out: 'out', force: true, set })).rejects.toThrow(/initial\.u/);
    expect(contentsOf('out')).toEqual(before);
  });

  it('of a newer format is refused by name', async () => {
    const { summary } = await run('flow.yaml', { ...quick, out: 'out' });
    writeFileSync('out/summary.json', JSON.stringify({ ...summary, format: 2 }));
    expect(() => openRun('out')).toThrow(/format 2.*up to format 1/);
    await expect(run('flow.yaml', { out: 'out', force: true })).rejects.toThrow(/format 2/);
  });

  it('cannot make force reach outside its folder', async () => {
    const { summary } = await run('flow.yaml', { ...quick, out: 'out' });
    writeFileSync('outside.png', 'mine');
    writeFileSync('out/summary.json', JSON.stringify({ ...summary, pictures: ['../outside.png'] }));
    await run('flow.yaml', { ...quick, out: 'out', force: true });
    expect(existsSync('outside.png')).toBe(true);
  });

  it('that is still going keeps its folder', async () => {
    const later = [];
    const onProgress = () => {
      if (later.length > 0) return;
      later.push(run('flow.yaml', quick));
      later.push(run('flow.yaml', { out: 'output/flow', force: true }).catch((error) => error));
    };
    const first = await run('flow.yaml', { ...quick, onProgress });
    const [second, refusal] = await Promise.all(later);

    expect([first.folder, second.folder]).toEqual(['output/flow', 'output/flow.1']);
    expect(second.frame()).toEqual(first.frame());
    expect(refusal.message).toMatch(/Another run is writing here/);
  });
});

describe("a user's own file", () => {
  it.each(['case.yaml', 'history.csv', 'summary.json'])(
    'named %s is never overwritten',
    async (name) => {
      mkdirSync('out');
      writeFileSync(`out/${name}`, '{}');
      await expect(run('flow.yaml', { out: 'out', force: true })).rejects.toThrow(name);
      expect(contentsOf('out')).toEqual({ [name]: '{}' });
    },
  );

  it('with the name of a picture is left as it is', async () => {
    mkdirSync('out');
    writeFileSync('out/speed.png', 'mine');
    const { summary } = await run('flow.yaml', { out: 'out' });
    expect(readFileSync('out/speed.png', 'utf8')).toBe('mine');
    expect(summary.pictures).not.toContain('speed.png');
    expect(summary.notes.join()).toMatch(/speed\.png is left/);
  });
});
