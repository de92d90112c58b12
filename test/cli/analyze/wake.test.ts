import { writeFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { meniscus } from '../../support/cli.ts';
import { workInScratch } from '../../support/scratch.ts';

// Four cells across the cylinder are enough to shed, and a puff across the wake starts it early.
const WAKE = `
grid:
  x: { range: [-15, 25], cells: 38, cluster: { at: [-0.7, 2], ratio: 14 } }
  y: { range: [-20, 20], cells: 22, cluster: { at: [-0.8, 0.8], ratio: 25 } }
fluid: { viscosity: 0.01 }
boundaries:
  left: { type: velocity, u: 1 }
  right: { type: outflow }
  bottom: { type: slip }
  top: { type: slip }
bodies:
  cylinder: { region: 'circle(0, 0, 0.5)' }
initial: { v: 0.5*exp(-(x - 1.5)^2 - y^2) }
time: { end: 80 }
output: { every: 1 }
`;

test("modes and spectrum find the frequency of a cylinder's lift", async () => {
  workInScratch();
  writeFileSync('wake.yaml', WAKE);
  const json = async (...words) => (await meniscus([...words, '--no-pictures', '--json'])).json();
  const lift = (await json('run', 'wake.yaml')).quantities['cylinder.frequency'];
  const { modes } = await json('analyze', 'modes', 'output/wake');
  const { peaks } = await json('analyze', 'spectrum', 'output/wake');

  expect(Math.abs(modes[0].frequency / lift - 1)).toBeLessThan(0.01);
  expect(Math.abs(peaks[0].frequency / lift - 1)).toBeLessThan(0.01);
});
