import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { CHROMIUM } from '../../bench/chromium.ts';
import { exportSite } from '../../src/cli/looking/view.ts';
import { run } from '../../src/index.ts';
import { VORTICES } from '../parallel/cases.ts';
import { scratchFolder } from '../support/scratch.ts';
import { saveCase } from '../support/small-cases.ts';
import { shown, useBrowser } from './browser.ts';

describe.skipIf(!CHROMIUM)('a run of several workers', () => {
  const { view, siteOf } = useBrowser();

  it('is shown as one, and exported with its pieces', async () => {
    const folder = scratchFolder();
    const options = {
      out: join(folder, 'run'),
      workers: 2,
      pictures: false,
      set: ['time.end=0.05'],
    };
    const { frame, folder: out } = await run(saveCase(folder, VORTICES), options);
    const page = await view(out, { webgl: false });
    await shown(page);
    expect(await page.evaluate(() => [...meniscus.scene.frame.fields.p])).toEqual([
      ...frame().fields.p,
    ]);

    exportSite(siteOf(out), join(folder, 'site'));
    expect(existsSync(join(folder, 'site/run/fields/frame-00001-1.vtr'))).toBe(true);
  });
});
