// What only a real process shows: signals, limits and children.
import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { root } from '../../scripts/bundle.js';
import { openRun, run } from '../../src/index.ts';
import { bundledCommand, startProcess } from '../support/bundled.ts';
import { workInScratch } from '../support/scratch.ts';
import { STEADY, UNSTEADY } from '../support/small-cases.ts';

const command = bundledCommand();
const isPosix = process.platform !== 'win32';

beforeEach(() => {
  workInScratch();
  writeFileSync('flow.yaml', UNSTEADY);
});

const start = (...words: string[]) => startProcess([process.execPath, command, ...words]);

const ENDLESS = ['flow.yaml', '--no-pictures', '--set', 'time.end=9000'];

const untilCheckpoint = (folder: string) =>
  vi.waitUntil(() => existsSync(`${folder}/checkpoint.bin`), { timeout: 60_000, interval: 5 });

/** Reads all that a run wrote, then resumes it for a little and compares it with an unbroken one. */
async function expectWholeAndResumable(folder: string) {
  const broken = openRun(folder);
  expect(broken.summary.status).toBe('interrupted');
  expect(broken.times.map((_, index) => broken.frame(index).time)).toEqual(broken.times);

  const set = [`time.end=${Math.floor(broken.history().time.at(-1)) + 1}`];
  const resumed = await run('flow.yaml', { out: folder, set, pictures: false, resume: true });
  const whole = await run('flow.yaml', { set, pictures: false });
  expect(resumed.times).toEqual(whole.times);
  expect(resumed.history()).toEqual(whole.history());
}

describe.runIf(isPosix)('a run', () => {
  it.each(['SIGINT', 'SIGTERM'] as const)(
    'checkpoints on %s, and exits with 130',
    async (signal) => {
      const { child, ended } = start('run', ...ENDLESS, '--out', 'out', '--json');
      await untilCheckpoint('out');
      child.kill(signal);
      const { code, stdout, stderr } = await ended;

      expect(code).toBe(130);
      expect(stderr).toContain('meniscus run out/case.yaml --resume');
      expect(JSON.parse(stdout).time).toBe(openRun('out').history().time.at(-1));
      await expectWholeAndResumable('out');
    },
  );

  it('outlives kill -9', async () => {
    const { child, ended } = start('run', ...ENDLESS, '--out', 'out');
    await untilCheckpoint('out');
    child.kill('SIGKILL');
    await ended;
    await expectWholeAndResumable('out');
  });

  // A limit on the size of files, in blocks of 512 bytes, fails a write as a full disk does.
  it.each([
    ['a checkpoint', 12, 0],
    ['the history', 80, 12],
  ])('outlives a disk that fills up in %s', async (_, blocks, moreProbes) => {
    const probes = Array.from({ length: moreProbes }, (_, index) => `p${index}: [2, 1], `);
    writeFileSync('flow.yaml', UNSTEADY.replace('probes: { ', `$&${probes.join('')}`));
    const limited = ['-c', `ulimit -f ${blocks} && exec "$@"`, 'sh', process.execPath, command];
    const { status, stderr } = spawnSync('sh', [...limited, 'run', ...ENDLESS, '--out', 'out']);
    expect(String(stderr)).toMatch(/^error: out: There is no room on the disk.*--resume.*\n$/m);
    expect([status, existsSync('out/checkpoint.bin')]).toEqual([4, moreProbes > 0]);
    expect(readFileSync('out/history.csv', 'utf8')).toMatch(/\n$/);
    await expectWholeAndResumable('out');
  });
});

describe('a sweep', () => {
  it('gives side by side what it gives in turn, and reports a refused run', async () => {
    writeFileSync('flow.yaml', `${STEADY}initial: { u: sqrt(Re - 2 - x*x) * 0 }`);
    const sweep = ['sweep', 'flow.yaml', '--vary', 'parameters.Re=1,4,8', '--no-pictures'];
    const together = await start(...sweep, '--jobs', '2', '--out', 'à deux').ended;
    await start(...sweep, '--jobs', '1', '--out', 'seul').ended;

    const table = readFileSync('à deux/sweep.csv', 'utf8');
    expect(table).toMatch(/\n1,invalid,.*\n4,converged,.*\n8,converged,/);
    expect(table).toBe(readFileSync('seul/sweep.csv', 'utf8'));
    expect(together.stderr).toMatch(/flow\.yaml:10: initial\.u/);
    expect(together.code).toBe(2);
  });

  async function startEndless() {
    const flags = ['--vary', 'title=a,b,c', '--jobs', '2', '--out', 'out', '--json'];
    const started = start('sweep', ...ENDLESS, ...flags);
    await Promise.all(['out/title=a', 'out/title=b'].map(untilCheckpoint));
    return started;
  }

  it.runIf(isPosix)('leaves no run going when it is killed', async () => {
    (await startEndless()).child.kill('SIGKILL');
    const locks = ['out/title=a/.lock', 'out/title=b/.lock'];
    await vi.waitUntil(() => !locks.some((lock) => existsSync(lock)), { timeout: 60_000 });
    const { summary, history } = openRun('out/title=a');
    expect([summary.status, summary.time]).toEqual(['interrupted', history().time.at(-1)]);
  });

  it.runIf(isPosix)('passes an interrupt on to its runs', async () => {
    const { child, ended } = await startEndless();
    child.kill('SIGINT');
    const { code, stdout } = await ended;
    expect(JSON.parse(stdout).rows.map((row) => row.status)).toEqual([
      'interrupted',
      'interrupted',
    ]);
    expect(code).toBe(130);
  });
});

it("tells the package's version", async () => {
  const { version } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
  expect(await start('--version').ended).toEqual({ code: 0, stdout: `${version}\n`, stderr: '' });
});
