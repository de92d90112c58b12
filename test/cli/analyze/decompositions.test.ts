import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { expect, it } from 'vitest';
import { range } from '../../../bench/reproduce/papers/planted.ts';
import { framesOf, travellingWaves, WAVES } from '../../../bench/reproduce/papers/waves.ts';
import { decodeFrame } from '../../../src/io/vtk-reader.ts';
import { meniscus } from '../../support/cli.ts';
import { writeFakeRun } from '../../support/fake-run.ts';
import { scratchFolder } from '../../support/scratch.ts';

const analyze = (what, inputs, ...flags) =>
  meniscus(['analyze', what, ...inputs, '--out', scratchFolder(), ...flags]);
const report = async (what, inputs, ...flags) =>
  (await analyze(what, inputs, '--json', '--no-pictures', ...flags)).json();

/** One CSV file for each frame, named so that alphabetical order is wrong. */
function writeFrames(frames, withTime) {
  const folder = scratchFolder();
  frames.forEach(({ time, coordinates: [xs, ys], fields }, index) => {
    const rows = Array.from(fields.u, (u, node) => [
      xs[node % xs.length],
      ys[Math.floor(node / xs.length)],
      u,
      0,
      ...(withTime ? [time] : []),
    ]);
    writeFileSync(
      join(folder, `frame${index}.csv`),
      [`x,y,u,v${withTime ? ',time' : ''}`, ...rows].join('\n'),
    );
  });
  return folder;
}

it("finds the frequency and decay of a carried vortex in the solver's output", async () => {
  const run = join(scratchFolder(), 'run');
  const changes = [
    'parameters.n=16',
    'parameters.U=1',
    'time.end=8',
    'output.every=0.5',
    'probes.a=[1,1]',
  ];
  await meniscus([
    'run',
    'taylor-green',
    '--out',
    run,
    '--no-pictures',
    ...changes.flatMap((change) => ['--set', change]),
  ]);

  const { modes, files } = (await analyze('modes', [run], '--json')).json();
  const { peaks } = await report('spectrum', [run]);
  for (const { frequency, growthRate } of [modes[0], peaks[0]]) {
    expect(Math.abs(2 * Math.PI * frequency - 1)).toBeLessThan(0.01);
    expect(growthRate).toBeCloseTo(-0.02, 2);
  }
  expect(files.map((file) => basename(file))).toEqual(
    expect.arrayContaining(['dmd.csv', 'dmd.png']),
  );
  const shapes = decodeFrame(readFileSync(files.find((file) => file.endsWith('.vtr'))));
  expect(Math.max(...shapes.fields['mean.u'])).toBeGreaterThan(1);
  expect(Object.keys(shapes.fields)).toContain('dmd1.imaginary.v');
});

it('takes measured frames at stated times, at an interval, or counts them', async () => {
  const frames = travellingWaves([WAVES[0]], { frames: 12 });
  const untimed = writeFrames(frames, false);
  const counted = await report('modes', [untimed]);
  expect(counted.modes[0].frequency).toBeCloseTo(0.07, 8);
  expect(counted.warnings).toEqual([expect.stringContaining('--interval')]);
  expect((await report('modes', [untimed], '--interval', '0.1')).modes[0].frequency).toBeCloseTo(
    0.7,
    8,
  );
  expect(await report('modes', [writeFrames(frames, true)], '--from', '0.3')).toMatchObject({
    frames: 9,
    modes: [{ frequency: expect.closeTo(0.7, 8) }],
  });
});

it('prints the parts of a phase field', async () => {
  const frames = framesOf(
    { u: () => 0, v: () => 0, phase: (x, y, t) => t * y * (x < 0.5) },
    range(5),
  );
  const { code, stdout, stderr } = await analyze(
    'parts',
    [writeFakeRun(scratchFolder(), frames)],
    '--count',
    '1',
  );
  expect(code).toBe(0);
  expect(stdout).toMatch(/5 frames of phase[\s\S]*1 +100% +4 +4 /);
  expect(stderr).toContain('part1.png');
});

it('compares the lift across a sweep', async () => {
  const sweep = scratchFolder();
  const time = range(300).map((k) => k / 10);
  for (const [name, frequency] of [
    ['Re=80', 0.5],
    ['Re=100', 0.8],
  ]) {
    const history = { time, 'body.forceY': time.map((t) => Math.sin(2 * Math.PI * frequency * t)) };
    mkdirSync(join(sweep, name));
    writeFakeRun(join(sweep, name), travellingWaves([], { frames: 2 }), { history });
  }
  const { signal, inputs, shared } = await report('spectrum', [sweep]);
  expect(signal).toBe('body.forceY');
  expect(inputs.map(({ name, peaks }) => [name, peaks[0].frequency.toFixed(5)])).toEqual([
    ['Re=80', '0.50000'],
    ['Re=100', '0.80000'],
  ]);
  expect(shared.map(({ heights }) => heights.map(Math.round))).toEqual([
    [1, 0],
    [0, 1],
  ]);
});

it('refuses bad input with 2, and never overwrites it', async () => {
  const folder = scratchFolder();
  const file = join(folder, 'peaks.csv');
  const text = ['t,a', ...range(40).map((t) => [t, Math.sin(t)])].join('\n');
  writeFileSync(file, text);
  const steady = writeFakeRun(scratchFolder(), travellingWaves(WAVES, { frames: 1 }));
  const attempts = [
    [['spectrum', file, '--out', folder], /overwrite/],
    [['spectrum', file, '--signal', 'b'], /no column "b"/],
    [['spectrum', steady], /steady/],
    [['modes', steady], /Too few frames/],
    [['parts', scratchFolder()], /neither a run nor/],
  ];
  for (const [commandLine, message] of attempts) {
    const { code, stderr } = await meniscus(['analyze', ...commandLine]);
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  }
  expect(readFileSync(file, 'utf8')).toBe(text);
});
