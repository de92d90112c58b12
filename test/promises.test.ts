// What one release wrote, exported or accepted, every later one must. The fixtures may grow, but
// once released they never change.
import { cpSync, readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { describe, expect, it } from 'vitest';
import { openRun, run, sample, solve } from '../src/index.ts';
import { publicNames } from './support/public-names.ts';
import { scratchFolder } from './support/scratch.ts';

const fixture = (name: string) => fileURLToPath(new URL(`fixtures/${name}`, import.meta.url));

// The flow is u = sin(y) exp(-t/2) and T = cos(y) exp(-t/4), to t = 0.1 in steps of 0.02.
describe('a run of format 1', () => {
  it('opens', () => {
    const { summary, times, history, frame } = openRun(fixture('format-1'));
    expect(summary).toMatchObject({ format: 1, status: 'completed', steps: 5, cells: [4, 12] });
    expect(times).toEqual([0, 0.1]);
    expect(history()['middle.u'][5]).toBeCloseTo(Math.exp(-0.05), 3);

    const { u, T } = sample(frame(), { from: [0, 1], to: [1, 1], points: 2 });
    expect(u[0]).toBeCloseTo(Math.sin(1) * Math.exp(-0.05), 3);
    expect(T[1]).toBeCloseTo(Math.cos(1) * Math.exp(-0.025), 3);
  });

  it('has a case that runs', async () => {
    const { summary } = await solve(fixture('format-1/case.yaml'));
    expect(summary.checks).toMatchObject([{ name: 'peak', status: 'passed' }]);
  });

  it('resumes', async () => {
    const folder = scratchFolder();
    cpSync(fixture('format-1'), folder, { recursive: true });
    const options = { resume: true, pictures: false, set: ['time.end=0.2'] };
    const { summary, times, history } = await run(folder, options);

    expect([summary.status, summary.steps, times]).toEqual(['completed', 10, [0, 0.1, 0.2]]);
    expect(history()['middle.u'][10]).toBeCloseTo(Math.exp(-0.1), 3);
    expect(Math.max(summary.errors.u.max, summary.errors.T.max)).toBeLessThan(1e-3);
  });
});

it('keeps every export, command, flag and case key', () => {
  const promised = JSON.parse(readFileSync(fixture('public-names.json'), 'utf8'));
  const kept = Object.entries(promised).map(([owner, names]) => [
    owner,
    expect.arrayContaining(names as string[]),
  ]);
  expect(publicNames()).toMatchObject(Object.fromEntries(kept));
});
