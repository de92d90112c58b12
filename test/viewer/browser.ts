import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decode } from 'fast-png';
import type { Browser, Page } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../bench/chromium.ts';
import { buildViewer } from '../../scripts/build-viewer.js';
import { serve } from '../../src/cli/looking/server.ts';
import { openSite } from '../../src/cli/looking/site.ts';

/** Makes a browser without WebGL of one whose address ends in `?plain`. */
const HIDE_WEBGL = `if (location.search === '?plain') {
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
    return kind === '2d' ? getContext.call(this, kind, ...rest) : null;
  };
}`;

/** Builds the viewer and starts a browser, whose one tab the enclosing suite's tests share. */
export function useBrowser() {
  let browser: Browser;
  let page: Page;
  let dist: string;
  let assets: string;
  beforeAll(async () => {
    dist = mkdtempSync(join(tmpdir(), 'meniscus-'));
    [assets, browser] = await Promise.all([buildViewer(dist), launchChromium()]);
    page = await browser.newPage({ viewport: { width: 920, height: 420 } });
    page.setDefaultTimeout(90_000);
    await page.addInitScript(HIDE_WEBGL);
  }, 120_000);
  afterAll(async () => {
    await browser?.close();
    rmSync(dist, { recursive: true, force: true });
  }, 60_000);

  /** Opens a page that fails its test if it logs an error or asks for anything beyond `origin`. */
  async function open(address, origin, { webgl = true, allowed = /^$/ } = {}) {
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on('console', (entry) => {
      if (entry.type() === 'error' && !allowed.test(entry.text())) faults.push(entry.text());
    });
    page.on('request', (sent) => {
      if (!/^(blob|data):/.test(sent.url()) && !sent.url().startsWith(origin))
        faults.push(sent.url());
    });
    onTestFinished(async () => {
      await page.removeAllListeners().goto('about:blank');
      expect(faults).toEqual([]);
    }, 60_000);
    await page.goto(webgl ? address : address.replace(/#|$/, '?plain$&'));
    return page;
  }

  async function view(source, options) {
    const server = await serve(openSite(source, assets), 0);
    onTestFinished(server.close);
    return open(server.address, server.address, options);
  }

  return { open, view, siteOf: (source) => openSite(source, assets) };
}

export const shown = (page) => page.waitForSelector('#message', { state: 'hidden' });

export const untilText = (page, selector, text) =>
  page.locator(selector, { hasText: text }).waitFor();

/** The pixels of one of the page's canvases, once what is pending has been drawn. */
export async function pixelsOf(page, id = 'picture') {
  const address = await page.evaluate(async (name) => {
    for (const _ of [1, 2]) await new Promise(requestAnimationFrame);
    return document.getElementById(name).toDataURL();
  }, id);
  return decode(Buffer.from(address.split(',')[1], 'base64'));
}

/** How many pixels pass a test of their red, green, blue and alpha. */
export function countPixels({ data }, passes) {
  let count = 0;
  for (let at = 0; at < data.length; at += 4) {
    if (passes(data[at], data[at + 1], data[at + 2], data[at + 3], at)) count++;
  }
  return count;
}
