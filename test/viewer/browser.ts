import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { decode } from 'fast-png';
import type { Browser } from 'playwright-core';
import { afterAll, beforeAll, expect, onTestFinished } from 'vitest';
import { launchChromium } from '../../bench/chromium.ts';
import { buildViewer } from '../../scripts/build-viewer.js';
import { serve } from '../../src/cli/looking/server.ts';
import { openSite } from '../../src/cli/looking/site.ts';

/** Builds the viewer and starts a browser for the tests of the enclosing suite. */
export function useBrowser() {
  let browser: Browser;
  let dist: string;
  let assets: string;
  beforeAll(async () => {
    dist = mkdtempSync(join(tmpdir(), 'meniscus-'));
    [assets, browser] = await Promise.all([buildViewer(dist), launchChromium()]);
  }, 120_000);
  afterAll(async () => {
    await browser?.close();
    rmSync(dist, { recursive: true, force: true });
  }, 60_000);

  /** A page that fails its test if it logs an error or asks for anything beyond `origin`. */
  async function open(address, origin, { webgl = true, allowed = /^$/ } = {}) {
    const page = await browser.newPage({ viewport: { width: 920, height: 460 } });
    page.setDefaultTimeout(90_000);
    const faults = [];
    page.on('pageerror', (error) => faults.push(error.message));
    page.on(
      'console',
      (entry) =>
        entry.type() === 'error' && !allowed.test(entry.text()) && faults.push(entry.text()),
    );
    page.on(
      'request',
      (sent) =>
        !/^(blob|data):/.test(sent.url()) &&
        !sent.url().startsWith(origin) &&
        faults.push(sent.url()),
    );
    if (!webgl) {
      await page.addInitScript(`{
        const { getContext } = HTMLCanvasElement.prototype;
        HTMLCanvasElement.prototype.getContext = function (kind, ...rest) {
          return kind === '2d' ? getContext.call(this, kind, ...rest) : null;
        };
      }`);
    }
    onTestFinished(async () => {
      await page.close();
      expect(faults).toEqual([]);
    });
    await page.goto(address);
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
