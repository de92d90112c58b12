import { readdirSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decode } from 'fast-png';
import { GifReader } from 'omggif';
import { describe, expect, it } from 'vitest';
import { frameFile } from '../../src/io/layout.ts';
import { openRun } from '../../src/io/open-run.ts';
import { pixelAt, readOff } from '../render/pixels.ts';
import { meniscus } from '../support/cli.ts';
import { writeFakeRun } from '../support/fake-run.ts';
import { frameOn } from '../support/frames.ts';
import { scratchFolder } from '../support/scratch.ts';

/** A rigid rotation whose vorticity is twice the time. */
function spinningRun() {
  const axes = [0, 1].map(() => ({ range: [-1, 1], cells: 10 }));
  const frames = [0, 0.1, 0.2, 0.3].map((t) =>
    frameOn(axes, { u: (_, y) => -t * y, v: (x) => t * x, p: () => 0 }, t),
  );
  return writeFakeRun(scratchFolder(), frames, { summary: { title: '<b>Spin</b>' } });
}

const render = (folder, flags, ...more) =>
  meniscus(['render', folder, '--width', '240', ...flags.split(' ').filter(Boolean), ...more]);

describe('meniscus render', () => {
  it("draws a derived field at a time, and lists the picture as the run's", async () => {
    const folder = spinningRun();
    const result = await render(folder, '--field vorticity --time 0.2 --range -1,1 --json');
    const { file, plot, range } = result.json();
    const colour = pixelAt(decode(readFileSync(file)), plot.left + 20, plot.top + 20);
    expect(readOff(colour, { map: 'blue-red', range })).toBeCloseTo(0.4, 2);
    expect(openRun(folder).summary.pictures).toEqual(['vorticity-t0.2.png']);
  });

  it('writes an SVG whose title stays text, and a GIF of some frames', async () => {
    const folder = spinningRun();
    const [svg, gif] = ['new/a.svg', 'a.GIF'].map((name) => join(folder, name));
    expect((await render(folder, '--out', svg)).stdout).toBe(`${svg}\n`);
    expect(readFileSync(svg, 'utf8')).toContain('&#60;b&#62;Spin');
    await render(folder, '--from 0.1 --to 0.2 --out', gif);
    expect(new GifReader(readFileSync(gif)).numFrames()).toBe(2);
  });

  it.each([
    ['--field colour', /no field "colour"/],
    ['--time 0.15', /no frame at time 0.15/],
    ['--out a.jpg', /--out: .* \.png, \.svg or \.gif/],
    ['--out a.gif --time 0', /--time: An animation/],
    ['--out a.gif --from 9', /run from 0 to 0.3/],
    ['--fps 3', /--fps: This is for animations/],
    ['--slice w=1', /such as z or y=0.5/],
  ])('refuses %s', async (flags, message) => {
    const { code, stderr } = await render(spinningRun(), flags);
    expect([code, stderr]).toEqual([2, expect.stringMatching(message)]);
  });

  it('names a missing or cut-off frame, and leaves no half of a picture', async () => {
    const folder = spinningRun();
    rmSync(join(folder, frameFile(3)));
    truncateSync(join(folder, frameFile(1)), 2000);
    const before = readdirSync(folder);
    expect((await render(folder, '')).stderr).toMatch(/frame-00003.vtr: This frame is missing/);
    expect((await render(folder, '--out', join(folder, 'a.gif'))).stderr).toMatch(
      /frame-00001.vtr: This is not a whole frame/,
    );
    expect(readdirSync(folder)).toEqual(before);
  });

  it("leaves a file of the user's alone unless it is named", async () => {
    const folder = spinningRun();
    writeFileSync(join(folder, 'speed.png'), 'mine');
    expect((await render(folder, '')).code).toBe(2);
    expect(readFileSync(join(folder, 'speed.png'), 'utf8')).toBe('mine');
  });
});
