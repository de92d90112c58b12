import { readFileSync, rmSync, symlinkSync, writeFileSync } from 'node:fs';
import { request } from 'node:http';
import { join } from 'node:path';
import { describe, expect, it, onTestFinished } from 'vitest';
import { serve } from '../../src/cli/looking/server.ts';
import { openSite } from '../../src/cli/looking/site.ts';
import { exportSite } from '../../src/cli/looking/view.ts';
import { frameFile } from '../../src/io/layout.ts';
import { meniscus } from '../support/cli.ts';
import { writeFakeRun } from '../support/fake-run.ts';
import { frameOn } from '../support/frames.ts';
import { scratchFolder } from '../support/scratch.ts';
import { contentsOf } from '../support/small-cases.ts';

/** A run beside a file that must stay private, and a site of it with stand-ins for the bundle. */
function setUp() {
  const outer = scratchFolder();
  for (const name of ['private.txt', 'viewer.js', 'viewer.css', 'LICENSES.txt'])
    writeFileSync(join(outer, name), name);
  writeFileSync(join(outer, 'index.html'), readFileSync('src/viewer/index.html'));
  const axes = [0, 1].map(() => ({ range: [0, 1], cells: 8 }));
  const frames = [0, 1].map((time) => frameOn(axes, { u: () => 1, v: () => 0, p: () => 0 }, time));
  const folder = writeFakeRun(join(outer, 'run'), frames, { caseText: 'title: "><script>$&' });
  return { outer, folder, site: openSite(folder, outer) };
}

async function start(site, port = 0) {
  const server = await serve(site, port);
  onTestFinished(server.close);
  // Unlike fetch, this sends the path as it is given.
  const get = (path, options = {}) =>
    new Promise((resolve, reject) => {
      const sent = request(
        { host: '127.0.0.1', port: server.port, path, ...options },
        async (response) =>
          resolve({ status: response.statusCode, body: Buffer.concat(await response.toArray()) }),
      );
      sent.on('error', reject).end();
    });
  return { ...server, get };
}

describe("the viewer's server", () => {
  it('listens on loopback, and on another port when its own is busy', async () => {
    const { site } = setUp();
    const first = await start(site);
    const second = await start(site, first.port);
    expect(second.address).toMatch(/^http:\/\/127\.0\.0\.1:\d+\/$/);
    expect(second.port).not.toBe(first.port);
    expect((await second.get('/')).status).toBe(200);
  });

  it('hands out the frames, and the case as text', async () => {
    const { site, folder } = setUp();
    const { get } = await start(site);
    const state = JSON.parse((await get('/run/state.json')).body);
    expect(state).toMatchObject({ running: false, frames: [{ time: 0 }, { time: 1 }] });
    expect((await get(`/run/${state.frames[1].file}`)).body).toEqual(
      readFileSync(join(folder, frameFile(1))),
    );
    expect(String((await get('/')).body)).toContain('&#62;&#60;script&#62;$&#38;');
  });

  it('answers only to its own name, and only to reading', async () => {
    const { get, port } = await start(setUp().site);
    const statusAs = async (host) => (await get('/', { headers: { host } })).status;
    const hosts = [`localhost:${port}`, `other.invalid:${port}`, 'localhost.other.invalid'];
    expect(await Promise.all(hosts.map(statusAs))).toEqual([200, 403, 403]);
    expect((await get('/', { method: 'POST' })).status).toBe(405);
  });

  it("serves nothing from outside the run's folder and the viewer", async () => {
    const { site, folder, outer } = setUp();
    rmSync(join(folder, frameFile(0)));
    symlinkSync(join(outer, 'private.txt'), join(folder, frameFile(0)));
    const { get } = await start(site);
    const paths = [
      '/private.txt',
      '/run/../private.txt',
      '/run/fields/../../private.txt',
      '/run/%2e%2e/private.txt',
      '/run/fields/..%5c..%5cprivate.txt',
      '/run/%',
      `/run/${frameFile(0)}`,
    ];
    for (const path of paths) expect((await get(path)).status, path).toBe(404);
  });

  it('says what is wrong with a run that is damaged while it is shown', async () => {
    const { site, folder } = setUp();
    const { get } = await start(site);
    writeFileSync(join(folder, 'fields.pvd'), '<VTKFile');
    expect(String((await get('/run/state.json')).body)).toMatch(/not a whole list of frames/);
  });
});

describe('meniscus view', () => {
  it('exports a run, again if asked, but not over other files', () => {
    const { site, outer, folder } = setUp();
    exportSite(site, join(outer, 'site'));
    exportSite(site, join(outer, 'site'));
    expect(Object.keys(contentsOf(join(outer, 'site')))).toEqual(site.names().sort());
    expect(() => exportSite(site, folder)).toThrow(/Other files are in the way/);
  });

  it('suggests the case that was meant', async () => {
    const { code, stderr } = await meniscus(['view', 'cavty']);
    expect([code, stderr]).toEqual([2, expect.stringContaining('Did you mean "cavity"?')]);
  });
});
