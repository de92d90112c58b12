// Two fluids in whole runs, through the bundled library and command.
import { writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { beforeAll, beforeEach, expect, it } from 'vitest';
import { bundledCommand, startProcess } from '../support/bundled.ts';
import { workInScratch } from '../support/scratch.ts';
import { largest, MODELS } from '../support/two-fluids.ts';

const DROPS = `parameters: { n: 20 }
grid:
  x: { range: [0, 1], cells: n }
  y: { range: [0, 2], cells: 2*n, periodic: true }
fluid: { viscosity: 0.02 }
phase:
  density: 1.5
  surfaceTension: 0.05
  region: min(hypot(x - 0.5, y - 0.6) - 0.3, hypot(x - 0.5, y - 1.5) - 0.2)
initial: { v: 2*x*(1 - x) }
time: { end: 0.05, step: 0.01 }
`;

const command = bundledCommand();
let meniscus: typeof import('../../src/index.ts');

beforeAll(async () => {
  meniscus = await import(new URL('index.js', pathToFileURL(command)).href);
});
beforeEach(() => {
  workInScratch();
  writeFileSync('drops.yaml', DROPS);
});

const run = (out: string, set: string[], workers = 1) =>
  meniscus.run('drops.yaml', { out, set, workers, pictures: false });

it('prints the separate drops, and keeps them in the summary', async () => {
  const words = ['run', 'drops.yaml', '--no-pictures', '--out=out'];
  const { stdout } = await startProcess([process.execPath, command, ...words]).ended;
  expect(stdout).toMatch(/drops +2\n/);
  expect(stdout).toMatch(/equivalent radius\n.*\n +1 .*\n +2 .*\n\n/);
  expect(meniscus.openRun('out').summary.drops).toEqual(
    [0.3, 0.2].map((radius) => ({
      volume: expect.closeTo(Math.PI * radius ** 2, 2.7),
      equivalentRadius: expect.closeTo(radius, 2.7),
    })),
  );
});

it.each(MODELS)('starts the %s model from a coarser run', async (model) => {
  const coarse = await run('coarse', [`phase.model=${model}`]);
  const set = [`phase.model=${model}`, 'parameters.n=30', 'initial={from: coarse}'];
  const fine = await run('fine', set);
  const [before, after] = [coarse.summary.quantities, fine.history()];
  expect(after.volume[0] / before.volume).toBeCloseTo(1, 3);
  expect(Math.abs(after.centroidY[0] - before.centroidY)).toBeLessThan(0.1 / 20);
  expect(after.velocityY[0]).toBeCloseTo(before.velocityY, 2);
  expect(largest(after.maxSpeed)).toBeLessThan(1.05 * before.maxSpeed);
  expect(fine.summary.quantities.drops).toBe(2);
});

it.each(MODELS)('gives the same answer in the %s model on three workers', async (model) => {
  const set = [`phase.model=${model}`, 'numerics.tolerance=1e-7', 'time.end=0.03'];
  const [alone, shared] = [await run('alone', set), await run('shared', set, 3)];
  expect(shared.summary.workers).toBe(3);
  for (const [name, values] of Object.entries(alone.frame().fields)) {
    const others = shared.frame().fields[name];
    expect(largest(values.map((value, node) => value - others[node])), name).toBeLessThan(1e-6);
  }
  expect(shared.summary.quantities.centroidY).toBeCloseTo(alone.summary.quantities.centroidY, 7);
});
