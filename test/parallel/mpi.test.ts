// The command under MPICH's launcher, and under signals.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { beforeEach, describe, expect, it, vi } from 'vitest';
import { openRun, run } from '../../src/index.ts';
import { bundledCommand, startProcess } from '../support/bundled.ts';
import { launcher } from '../support/programs.ts';
import { workInScratch } from '../support/scratch.ts';
import { VORTICES } from './cases.ts';

const RUN = [process.execPath, bundledCommand(), 'run', 'flow.yaml', '--no-pictures'];
const ENDLESS = [...RUN, '--out=out', '--set=time.end=9000'];

const ranks = (count: number) => [launcher, '-n', String(count)];

beforeEach(() => {
  workInScratch();
  writeFileSync('flow.yaml', VORTICES);
});

const untilCheckpoint = () =>
  vi.waitUntil(() => existsSync('out/checkpoint.bin'), { timeout: 100_000, interval: 10 });

async function expectResumable() {
  const broken = openRun('out');
  expect(broken.summary.status).toBe('interrupted');
  expect(broken.times.map((_, index) => broken.frame(index).time)).toEqual(broken.times);
  const set = [`time.end=${broken.history().time.at(-1) + 0.1}`];
  const { summary } = await run('flow.yaml', { out: 'out', set, resume: true, pictures: false });
  expect(summary.notes[0]).toMatch(/^Resumed from the checkpoint/);
  expect(summary.errors.u.max).toBeLessThan(0.01);
}

it('stops threads at Ctrl-C, with a checkpoint', async () => {
  const { child, ended } = startProcess([...ENDLESS, '--workers=2']);
  await untilCheckpoint();
  child.kill('SIGINT');
  expect((await ended).code).toBe(130);
  await expectResumable();
});

it('says how to get MPI where a launcher finds none', async () => {
  const variables = { PMI_RANK: '0', PMI_SIZE: '2', MENISCUS_MPI: './absent.so' };
  const { code, stderr } = await startProcess(RUN, variables).ended;
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: .*MPI.* Install .*\n$/)]);
});

it('says how to get koffi where it is not installed, and needs it for nothing else', async () => {
  const hook = "(name, from, next) => next(name === 'koffi' ? 'absent' : name, from)";
  writeFileSync('hooks.mjs', `export const resolve = ${hook};`);
  writeFileSync(
    'no-koffi.mjs',
    "(await import('node:module')).register('./hooks.mjs', import.meta.url);",
  );
  const command = RUN.toSpliced(1, 0, '--import=./no-koffi.mjs');
  const { code, stderr } = await startProcess(command, { PMI_RANK: '0', PMI_SIZE: '2' }).ended;
  expect([code, stderr]).toEqual([2, expect.stringMatching(/^error: .*"npm install koffi".*\n$/)]);
  expect((await startProcess([...command, '--workers=2']).ended).code).toBe(0);
});

describe.skipIf(!launcher)('under mpiexec', () => {
  it('gives the bits that threads give, prints once, and leaves a spare rank idle', async () => {
    const { code, stdout } = await startProcess([...ranks(4), ...RUN, '--out=mpi', '--json']).ended;
    expect(code).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      workers: 3,
      notes: [expect.stringMatching(/3 of the 4/)],
    });

    await startProcess([...RUN, '--out=threads', '--workers=3']).ended;
    expect(openRun('mpi').frame()).toEqual(openRun('threads').frame());
    expect(openRun('mpi').history()).toEqual(openRun('threads').history());
  });

  it.each([
    ['one slab', 'force=["y > 5 && t > 0.07 ? sqrt(-1) : 0", 0]', /force\.0: It is NaN/],
    ['every slab', 'initial.u=sqrt(-x)', /initial\.u: It is NaN/],
    ['the case', 'fluid.viscosity=-1', /fluid\.viscosity/],
  ])('gives one message for a fault in %s', async (_, override, message) => {
    const { code, stdout, stderr } = await startProcess([...ranks(2), ...RUN, `--set=${override}`])
      .ended;
    expect([code, stdout, stderr.trim().split('\n')]).toEqual([
      2,
      '',
      [expect.stringMatching(message)],
    ]);
  });

  it('stops at a signal to the launcher, with a checkpoint', async () => {
    const { child, ended } = startProcess([...ranks(2), ...ENDLESS]);
    await untilCheckpoint();
    child.kill('SIGTERM');
    expect((await ended).stdout).toMatch(/Interrupted at t = .* 2 workers/);
    await expectResumable();
  });

  it('ends when a rank is killed, and the checkpoint is whole', async () => {
    const noteId = ['sh', '-c', 'echo $$ > "pid-$PMI_RANK"; exec "$@"', 'sh'];
    const { ended } = startProcess([...ranks(2), ...noteId, ...ENDLESS]);
    await untilCheckpoint();
    process.kill(Number(readFileSync('pid-1', 'utf8')), 'SIGKILL');
    expect((await ended).code).not.toBe(0);
    await expectResumable();
  });
});
