// What looking at a flow costs: a picture beside a solve, and the viewer's memory on a long run.
// Usage: npm run bench:pictures. It exits with 1 if a target is missed.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Browser } from 'playwright-core';
import { serve } from '../src/cli/looking/server.ts';
import { openSite } from '../src/cli/looking/site.ts';
import { print } from '../src/cli/print.ts';
import { printTable } from '../src/cli/table.ts';
import { axisNodes } from '../src/grid/axis.ts';
import type { Frame } from '../src/grid/frame.ts';
import { resample } from '../src/grid/interpolation.ts';
import { cpuSeconds } from '../src/io/clock.ts';
import { writeSummary } from '../src/io/pictures.ts';
import { RunWriter } from '../src/io/run-writer.ts';
import { picturePng } from '../src/render/picture.ts';
import { type Solution, solve } from '../src/run/solve.ts';
import { CHROMIUM, launchChromium } from './chromium.ts';

/** Memory counts as the same if it differs by less than this fraction. */
const SAME_MEMORY = 0.1;

function onCells(frame: Frame, cells: number): Frame {
  const nodes = axisNodes({ range: [0, 1], cells, periodic: false, cluster: { at: 'both' } });
  return resample(frame, [nodes, nodes]);
}

/** Both the solve and the first picture include the time that V8 takes to compile them. */
function timePictures({ frame, summary }: Solution): boolean {
  const fine = onCells(frame, 512);
  const solving = summary.timings.solverCpu;
  const rows = ['speed', 'vorticity', 'pressure'].map((field): [string, number] => {
    const started = cpuSeconds();
    picturePng(fine, { field });
    return [`render ${field}, 512 x 512 cells`, cpuSeconds() - started];
  });
  printTable(
    ['task', 'CPU seconds', 'over the solve'],
    [['solve the cavity, 128 x 128 cells', solving] as const, ...rows].map(([task, seconds]) => [
      task,
      seconds.toFixed(2),
      (seconds / solving).toFixed(2),
    ]),
  );
  return rows.every(([, seconds]) => seconds < solving);
}

function writeLongRun(folder: string, { frame, summary }: Solution, count: number): void {
  const writer = new RunWriter(folder, { rows: 0, frames: [] });
  for (let time = 0; time < count; time++) {
    writer.addRow({ time, maxSpeed: 1 });
    writer.addFrame({ ...frame, time });
  }
  writer.close();
  writeSummary(folder, { ...summary, steady: false, status: 'completed', checks: [] });
}

/** The page's heap and array buffers, and its textures, after it has stepped `views` times. */
async function viewerMemory(
  browser: Browser,
  folder: string,
  count: number,
  views: number,
): Promise<{ bytes: number; textures: number }> {
  const server = await serve(openSite(folder), 0);
  const page = await browser.newPage({ viewport: { width: 500, height: 300 } });
  try {
    await page.goto(server.address);
    await page.waitForSelector('#message', { state: 'hidden' });
    await page.evaluate(`(async () => {
      const slider = document.getElementById('time');
      for (let view = 0; view < ${views}; view++) {
        const index = view % ${count};
        slider.value = index;
        slider.dispatchEvent(new Event('input'));
        while (meniscus.scene.frame.time !== index) await new Promise((go) => setTimeout(go, 5));
      }
    })()`);
    const devtools = await page.context().newCDPSession(page);
    await devtools.send('HeapProfiler.collectGarbage');
    const { usedSize, backingStorageSize } = await devtools.send('Runtime.getHeapUsage');
    const textures = Number(await page.evaluate('meniscus.graphics.renderer.info.memory.textures'));
    return { bytes: usedSize + backingStorageSize, textures };
  } finally {
    await page.close();
    await server.close();
  }
}

async function weighViewer(solution: Solution): Promise<boolean> {
  const scratch = mkdtempSync(join(tmpdir(), 'meniscus-'));
  const browser = await launchChromium();
  const frameBytes = Object.values(solution.frame.fields).reduce(
    (sum, field) => sum + field.byteLength,
    0,
  );
  try {
    const rows = [];
    for (const count of [10, 1000]) writeLongRun(join(scratch, `${count}`), solution, count);
    // The browser compiles more code the longer it works, so the short run is also played as long.
    for (const [count, views] of [
      [10, 10],
      [10, 1000],
      [1000, 1000],
    ]) {
      rows.push({
        count,
        views,
        ...(await viewerMemory(browser, join(scratch, `${count}`), count, views)),
      });
    }
    printTable(
      ['frames in the run', 'frames shown', 'MB in the run', 'MB in the page', 'textures'],
      rows.map(({ count, views, bytes, textures }) => [
        count,
        views,
        ((count * frameBytes) / 1e6).toFixed(1),
        (bytes / 1e6).toFixed(1),
        textures,
      ]),
    );
    const [, few, many] = rows;
    return many.bytes < (1 + SAME_MEMORY) * few.bytes && many.textures === few.textures;
  } finally {
    await browser.close();
    rmSync(scratch, { recursive: true, force: true });
  }
}

function judge(target: string, isMet: boolean): void {
  print(`${isMet ? 'Met' : 'MISSED'}: ${target}.\n`);
  if (!isMet) process.exitCode = 1;
}

const solution = await solve('cavity', { set: ['parameters.n=128'] });
judge('a picture takes less time than the solve', timePictures(solution));
if (CHROMIUM) judge("the viewer's memory does not grow with the run", await weighViewer(solution));
else print("Skipped: the viewer's memory, since there is no Chromium on the PATH.");
