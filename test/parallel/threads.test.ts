import { expect, it, onTestFinished } from 'vitest';
import { InputError } from '../../src/errors.ts';
import { broadcast, meet } from '../../src/parallel/collectives.ts';
import { decodeFailure, encodeFailure } from '../../src/parallel/failure.ts';
import { findLaunch } from '../../src/parallel/launcher.ts';
import { startThreads, threadModule } from '../../src/parallel/threads.ts';
import { routine, valuesOf } from './routine.ts';

async function startThree(name = 'follower') {
  const { team, stop } = await startThreads(3, threadModule(name, import.meta.url));
  onTestFinished(stop);
  return team;
}

const bits = (...parts: Float64Array[]) =>
  Buffer.concat(parts.map((part) => Buffer.from(part.buffer))).toString('base64');

it('passes long messages between threads, and hears of one that ends', async () => {
  const team = await startThree();
  const found = routine(team);
  expect(bits(found.fromPrevious, found.fromNext)).toBe(bits(valuesOf(2), valuesOf(-2)));
  expect(bits(found.gathered)).toBe(bits(valuesOf(0), valuesOf(1), valuesOf(2)));
  expect(bits(found.collected)).toBe(bits(valuesOf(0, 1), valuesOf(1, 9001), valuesOf(2, 18001)));
  expect([...found.nearby]).toEqual([1, 2, 0, 1, 2]);
  expect([...found.heard]).toEqual([70_000, 70_000, 70_000]);
  expect([found.sum, found.max]).toEqual([1e16 + 1 - 1e16, Number.NaN]);

  broadcast(team, 'exit');
  expect(() => meet(team)).toThrow('Worker 2 failed: It ended with code 7.');
});

it('hears of a thread that throws', async () => {
  const team = await startThree();
  routine(team);
  broadcast(team, 'throw');
  expect(() => meet(team)).toThrow(/Worker 2 failed: force\.0: It is NaN/);
});

it('hears of threads that cannot start', async () => {
  const team = await startThree('absent');
  expect(() => meet(team)).toThrow(/Worker \d failed: .*absent/);
});

it('keeps the kind of an error that passes between workers', () => {
  const pass = (error: unknown) => decodeFailure(encodeFailure(error, 1));
  const input = new InputError('It is é.', 'Mend it.', { key: 'force.0' });
  expect(pass(input)).toBeInstanceOf(InputError);
  expect(pass(input)).toMatchObject({ message: input.message, place: input.place });
  expect(pass(Object.assign(new Error('full'), { code: 'ENOSPC' }))).toMatchObject({
    code: 'ENOSPC',
  });
  expect(pass(new InputError('é'.repeat(50_000), '')).message).toMatch(/^Worker 1 failed: é/);
});

it('knows a launcher by its environment', () => {
  const hydra = { PMI_RANK: '5', PMI_SIZE: '8', MPI_LOCALRANKID: '0' };
  expect(findLaunch(hydra)).toMatchObject({ rank: 5, size: 8, leadsMachine: true });
  const batch = { SLURM_PROCID: '0', SLURM_NTASKS: '4' };
  expect(findLaunch({ ...batch, SLURM_STEP_NUM_TASKS: '4' })).toMatchObject({ rank: 0, size: 4 });
  const openMpi = { ...batch, OMPI_COMM_WORLD_RANK: '1', OMPI_COMM_WORLD_SIZE: '2' };
  expect(findLaunch(openMpi)).toMatchObject({ rank: 1, size: 2, families: ['openmpi'] });

  for (const alone of [
    {},
    batch,
    { PMI_RANK: '0', PMI_SIZE: '1' },
    { ...hydra, MENISCUS_MPI: 'off' },
  ]) {
    expect(findLaunch(alone)).toBeUndefined();
  }
});
