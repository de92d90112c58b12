import { readFileSync, rmSync, truncateSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { build } from 'esbuild';
import { decode } from 'fast-png';
import { describe, expect, it } from 'vitest';
import { CHROMIUM } from '../../bench/chromium.ts';
import { BROWSER_BUILD } from '../../scripts/build-viewer.js';
import { exportSite } from '../../src/cli/looking/view.ts';
import { frameFile } from '../../src/io/layout.ts';
import { lockFolder } from '../../src/io/lock.ts';
import { openRun } from '../../src/io/open-run.ts';
import { pixelAt, readOff, spotsOf } from '../render/pixels.ts';
import { meniscus as command } from '../support/cli.ts';
import { writeFakeRun } from '../support/fake-run.ts';
import { frameOn } from '../support/frames.ts';
import { scratchFolder } from '../support/scratch.ts';
import { STEADY, saveCase, UNSTEADY } from '../support/small-cases.ts';
import { countPixels, pixelsOf, shown, untilText, useBrowser } from './browser.ts';
import { convolveByHand, rotation } from './reference.ts';

const TITLE = '<script>document.title = "ran"</script><img src="x">';
const AXES = [
  { range: [-1, 2], cells: 37, cluster: { at: 'start' } },
  { range: [0, 2], cells: 22, cluster: { at: 'both' } },
];
const pressure = (t) => (x, y) => Math.sin(2 * x + t) + y * y - 1;
const frameAt = (t) => frameOn(AXES, { u: (_, y) => 1 - y, v: (x) => x * x, p: pressure(t) }, t);

function fakeRun(times = [0, 1, 2], folder = scratchFolder()) {
  const history = { time: times, kineticEnergy: times, maxSpeed: times.map((t) => -t) };
  return writeFakeRun(folder, times.map(frameAt), {
    history,
    summary: { title: TITLE, steady: false },
  });
}

const layoutOf = (page) =>
  page.evaluate(() => {
    const { plot, raster } = meniscus.flat.placement;
    const { left, top } = document.getElementById('picture').getBoundingClientRect();
    return { plot, window: raster.window, scale: meniscus.scene.scale, corner: [left, top] };
  });

async function expectPixels(page, exact) {
  const image = await pixelsOf(page);
  const { plot, window, scale } = await layoutOf(page);
  const [wide, high] = window.map(([from, to]) => to - from);
  expect(Math.abs((plot.width * high) / wide - plot.height)).toBeLessThan(1.5);
  for (const { pixel, point } of spotsOf(plot, window)) {
    const error = readOff(pixelAt(image, ...pixel), scale) - exact(...point);
    expect(Math.abs(error)).toBeLessThan(0.008 * (scale.range[1] - scale.range[0]));
  }
}

async function readoutAt(page, x, y) {
  await page.mouse.move(x, y);
  await pixelsOf(page);
  const lines = (await page.textContent('#readout')).replaceAll('−', '-').split('\n');
  return Object.fromEntries(
    lines.map((line) => line.split(' = ')).map(([name, value]) => [name, Number(value)]),
  );
}

const untilTime = (page, time) =>
  page.waitForFunction((t) => meniscus.scene?.frame.time === t, time);

describe.skipIf(!CHROMIUM)('the viewer, in Chromium', () => {
  const { open, view, siteOf } = useBrowser();

  it('shows the data as the controls ask, and fetches frames only on demand', async () => {
    const page = await view(fakeRun());
    await shown(page);
    const fetched = () =>
      page.evaluate(
        () =>
          performance.getEntriesByType('resource').filter(({ name }) => name.endsWith('.vtr'))
            .length,
      );
    expect([await page.textContent('h1'), await page.title(), await fetched()]).toEqual([
      TITLE,
      `${TITLE} · Meniscus`,
      1,
    ]);
    expect(await page.evaluate(() => meniscus.graphics.renderer.info.render.calls)).toBe(1);
    await expectPixels(page, (x, y) => Math.hypot(1 - y, x * x));

    await page.selectOption('#field', 'vorticity');
    await expectPixels(page, (x) => 2 * x + 1);
    await page.selectOption('#field', 'p');
    await page.selectOption('#colours', 'inferno');
    await page.fill('#high', '7');
    await page.fill('#time', '0');
    await untilTime(page, 0);
    expect((await layoutOf(page)).scale).toMatchObject({
      map: 'inferno',
      range: [expect.any(Number), 7],
    });
    await expectPixels(page, pressure(0));

    await page.click('#play');
    for (const time of [1, 2]) await untilTime(page, time);
    await page.click('#play');
    expect(await page.textContent('#play')).toBe('Play');

    const energy = await pixelsOf(page, 'chart');
    await page.selectOption('#quantity', 'max speed');
    expect(countPixels(energy, (red, _, blue) => blue > red + 100)).toBeGreaterThan(100);
    expect(Buffer.compare((await pixelsOf(page, 'chart')).data, energy.data)).not.toBe(0);
  });

  it('reads values under the pointer, zooms about it, pans, and saves what it shows', async () => {
    const page = await view(fakeRun());
    await shown(page);
    await page.selectOption('#field', 'p');
    const { plot, corner, window } = await layoutOf(page);
    const [x, y] = [
      corner[0] + plot.left + 0.6 * plot.width,
      corner[1] + plot.top + 0.45 * plot.height,
    ].map(Math.round);
    const before = await readoutAt(page, x, y);
    expect([before.x, before.y]).toEqual([expect.closeTo(0.8, 1.7), expect.closeTo(1.1, 1.7)]);
    expect(before.p).toBeCloseTo(pressure(2)(before.x, before.y), 3);

    await page.mouse.wheel(0, -800);
    await page.waitForFunction(() => meniscus.flat.placement.raster.window[1][0] > 0.5);
    expect((await readoutAt(page, x, y)).x).toBeCloseTo(before.x, 2);
    await page.mouse.down();
    await page.mouse.move(x - 40, y + 30);
    await page.mouse.up();
    expect(await readoutAt(page, x - 40, y + 30)).toMatchObject({
      x: expect.closeTo(before.x, 2),
      y: expect.closeTo(before.y, 2),
    });
    await expectPixels(page, pressure(2));

    const [download] = await Promise.all([page.waitForEvent('download'), page.click('#export')]);
    expect(download.suggestedFilename()).toBe('pressure.png');
    expect(
      Buffer.compare(decode(readFileSync(await download.path())).data, (await pixelsOf(page)).data),
    ).toBe(0);
    await page.click('#reset');
    await pixelsOf(page);
    expect((await layoutOf(page)).window).toEqual(window);
  });

  it('works without WebGL, with streamlines, texture and tracers', async () => {
    const page = await view(fakeRun(), { webgl: false });
    await shown(page);
    await expectPixels(page, (x, y) => Math.hypot(1 - y, x * x));
    const plain = await pixelsOf(page);
    const { plot } = await layoutOf(page);
    for (const [flow, least, most] of [
      ['streamlines', 0.04, 0.3],
      ['texture', 0.5, 1],
    ]) {
      await page.selectOption('#flow', flow);
      const changed = countPixels(
        await pixelsOf(page),
        (red, _g, _b, _a, at) => Math.abs(red - plain.data[at]) > 2,
      );
      expect(changed / (plot.width * plot.height)).toSatisfy(
        (share) => share > least && share <= most,
      );
    }
    await page.selectOption('#flow', 'tracers');
    expect(
      countPixels(await pixelsOf(page, 'tracers'), (_r, _g, _b, alpha) => alpha > 0),
    ).toBeGreaterThan(2000);
  });

  it('computes convolution and tracers with gpu.js as a plain calculation does', async () => {
    const { outputFiles } = await build({
      ...BROWSER_BUILD,
      entryPoints: ['src/viewer/gpu/flow-computer.ts'],
      globalName: 'kernels',
      write: false,
    });
    const page = await open('about:blank', 'about:blank');
    await page.addScriptTag({ content: outputFiles[0].text });
    // Two sizes in turn, since zooming changes the size between calls.
    const flows = [rotation(24, 17), rotation(31, 40)];
    for (const useGpu of [true, false]) {
      const { mode, results } = await page.evaluate(
        ([given, wanted]) => {
          const computer = new kernels.FlowComputer(wanted);
          const results = given.map(({ width, height, ...arrays }) => {
            const [across, down, noise] = [arrays.across, arrays.down, arrays.noise].map((values) =>
              Float32Array.from(values),
            );
            const flow = { width, height, across, down };
            let places = Float32Array.of(15.3, 8.2, 10.3, 11.2);
            for (let step = 0; step < 20; step++)
              places = computer.carry(flow, places, Math.PI / 2);
            return { streaks: [...computer.convolve(flow, noise)], places: [...places] };
          });
          return { mode: computer.mode, results };
        },
        [flows, useGpu],
      );
      expect(mode).toBe(useGpu ? 'webgl2' : 'cpu');
      for (const [k, { streaks, places }] of results.entries()) {
        expect(streaks).toEqual(convolveByHand(flows[k]).map((value) => expect.closeTo(value, 3)));
        // A quarter of a turn about (10.3, 8.2).
        expect(places).toEqual([10.3, 13.2, 7.3, 8.2].map((at) => expect.closeTo(at, 1.5)));
      }
    }
  });

  it('follows a run that is going, and tells of a missing or cut-off frame', async () => {
    const folder = fakeRun([0, 1]);
    const release = lockFolder(folder);
    const page = await view(folder, { webgl: false, allowed: /404/ });
    await untilText(page, '#status', 'running');
    fakeRun([0, 1, 2, 3], folder);
    await untilTime(page, 3);
    release();
    await untilText(page, '#status', 'completed');

    rmSync(join(folder, frameFile(0)));
    truncateSync(join(folder, frameFile(1)), 3000);
    await page.fill('#time', '0');
    await untilText(page, '#message', 'frame-00000.vtr: This file is missing');
    await page.fill('#time', '1');
    await untilText(page, '#message', 'frame-00001.vtr: This is not a whole frame');
    await page.fill('#time', '2');
    await shown(page);
    await expectPixels(page, (x, y) => Math.hypot(1 - y, x * x));
  });

  it('orbits a 3D flow, with its slices and the surfaces of the interface and of Q', async () => {
    const axes = [16, 18, 14].map((cells) => ({ range: [-1, 1], cells }));
    const swirl = (x, y) => Math.exp(-4 * (x * x + y * y));
    const frame = frameOn(axes, {
      u: (x, y) => -y * swirl(x, y),
      v: (x, y) => x * swirl(x, y),
      w: () => 0,
      p: (x, y, z) => x + 2 * y + 3 * z,
      phase: (x, y, z) => 1 - Math.hypot(x, y, z),
    });
    const page = await view(writeFakeRun(scratchFolder(), [frame]));
    await shown(page);
    const box = await page.locator('#picture').boundingBox();
    const middle = [box.x + (box.width - 104) / 2, box.y + box.height / 2];
    const onDrop = await readoutAt(page, ...middle);
    expect(Math.hypot(onDrop.x, onDrop.y, onDrop.z)).toBeCloseTo(0.5, 1.5);
    const [red, , blue] = pixelAt(await pixelsOf(page), middle[0] - box.x, middle[1] - box.y);
    expect(blue).toBeGreaterThan(red + 60);

    await page.mouse.down();
    await page.mouse.move(middle[0] + 50, middle[1]);
    await page.mouse.up();
    expect((await readoutAt(page, ...middle)).x).toBeLessThan(onDrop.x - 0.2);

    // This vortex has Q = (1 - 8 r^2) exp(-8 r^2), which is a fifth of its peak at r = 0.28.
    await page.uncheck('#show-interface');
    await page.check('#show-vortices');
    await page.selectOption('#field', 'p');
    await page.click('#reset');
    const onVortex = await readoutAt(page, ...middle);
    expect(Math.hypot(onVortex.x, onVortex.y)).toBeCloseTo(0.28, 1.5);

    await page.uncheck('#show-vortices');
    await page.check('#show-slice');
    await page.fill('#slice-at', '0.8');
    const onSlice = await readoutAt(page, ...middle);
    const colour = pixelAt(await pixelsOf(page), middle[0] - box.x, middle[1] - box.y);
    expect(onSlice.z).toBeCloseTo(0.6, 4);
    expect(readOff(colour, await page.evaluate(() => meniscus.scene.scale))).toBeCloseTo(
      onSlice.p,
      0.7,
    );

    await page.selectOption('#slice-axis', 'x');
    await page.uncheck('#orbit');
    await page.selectOption('#flow', 'none');
    await expectPixels(page, (z, y) => 0.6 + 2 * y + 3 * z);
  });

  it('solves the cavity from a file, with no server, as the command line does', async () => {
    const folder = scratchFolder();
    await command(['run', 'cavity', '--out', join(folder, 'run'), '--no-pictures']);
    const site = pathToFileURL(exportSite(siteOf(), join(folder, 'site'))).href;
    const page = await open(`${site}#case=couette`, pathToFileURL(folder).href, { webgl: false });
    expect(await page.inputValue('#text')).toBe(readFileSync('cases/couette.yaml', 'utf8'));
    await page.selectOption('#cases', 'cavity');
    await page.click('#run');
    await untilText(page, '#status', 'converged');
    await page.waitForFunction(() => meniscus.scene?.frame.coordinates[0].length === 65);
    await untilText(page, '#checks', 'passed');

    for (const [name, expected] of Object.entries(openRun(join(folder, 'run')).frame().fields)) {
      const live = await page.evaluate((field) => [...meniscus.scene.frame.fields[field]], name);
      expect(Math.max(...expected.map((value, n) => Math.abs(value - live[n])))).toBeLessThan(1e-8);
    }
  });

  it('shows a fault on its line, and lets an edited case evolve and be stopped', async () => {
    const page = await view(saveCase(scratchFolder(), STEADY.replace('viscosity', 'viscosty')), {
      webgl: false,
    });
    await untilText(page, '#fault', /Line 7: fluid.viscosty: .*"viscosity"/);
    expect(await page.textContent('.faulty')).toBe('  viscosty: 1/Re');
    await page.fill('#text', `${STEADY}initial: { u: sqrt(x) }`);
    await page.click('#run');
    await untilText(page, '#fault', /Line 10: initial.u/);

    await page.fill('#text', UNSTEADY.replace('end: 2', 'end: 9000'));
    await page.click('#run');
    await page.waitForFunction(() => meniscus.scene?.frame.time > 0.3);
    await page.click('#run');
    await untilText(page, '#status', 'interrupted');
    await page.fill('#time', '1');
    await untilTime(page, 0.1);
    expect(await page.isHidden('#fault')).toBe(true);
  });

  it("opens a run's report by itself, with a title that stays text", async () => {
    const folder = scratchFolder();
    const file = saveCase(folder, STEADY.replace('Small cavity', `'${TITLE}'`));
    await command(['run', file, '--out', join(folder, 'run')]);
    const report = pathToFileURL(join(folder, 'run', 'report.html')).href;
    const page = await open(report, report);
    expect([await page.title(), await page.textContent('h1')]).toEqual([TITLE, TITLE]);
    expect(await page.textContent('pre')).toBe(readFileSync(file, 'utf8'));
    expect(
      await page.evaluate(() => [...document.images].map((image) => image.naturalWidth > 500)),
    ).toEqual([true, true]);
    expect(await page.locator('figure > svg').first().textContent()).toContain('residual');
  });
});
