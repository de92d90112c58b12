// How many workers a run takes, and their start and end.
import type { LoadedCase } from '../case/load.ts';
import { InputError } from '../errors.ts';
import { AXIS_NAMES } from '../grid/frame.ts';
import { planeCount } from '../grid/pieces.ts';
import { machineCores } from '../io/machine.ts';
import { broadcast } from '../parallel/collectives.ts';
import type { World } from '../parallel/mpi-world.ts';
import { FEWEST_PLANES } from '../parallel/team.ts';
import { startThreads, threadModule } from '../parallel/threads.ts';
import type { LinkedTeam } from '../parallel/transport.ts';
import { fewestWorkers, mostWorkers } from '../simulation/memory.ts';
import { Crew } from './crew.ts';
import { Job, type NamedCase } from './job.ts';
import type { Controls } from './march.ts';
import { type Origin, readOrigin } from './origin.ts';
import type { Order } from './slab.ts';

export interface WorkerOptions {
  /** The threads that share the grid. By default, as many as pay for its size. */
  workers?: number;
}

/** A number of workers, where they are, and why it is not the number asked for. */
export interface Staffing {
  count: number;
  /** The ranks of an MPI job. Without them, workers are threads. */
  world?: World;
  notes: string[];
}

/** With less than this each, workers spend what they gain on starting and on waiting. */
const WORTHWHILE = { cells: 30_000, planes: 16 };

function automaticCount({ problem }: LoadedCase, cores: number): number {
  const cells = problem.axes.reduce((product, axis) => product * axis.cells, 1);
  const paying = Math.min(cells / WORTHWHILE.cells, planeCount(problem.axes) / WORTHWHILE.planes);
  return Math.max(
    Math.min(cores, Math.floor(paying)),
    fewestWorkers(problem) ?? mostWorkers(problem),
  );
}

function limitOf({ problem, portable }: LoadedCase): { most: number; reason: string } {
  if (!portable) return { most: 1, reason: 'a case with functions cannot be sent to others' };
  const axis = AXIS_NAMES[problem.axes.length - 1];
  const reason = problem.numerics.structured
    ? `the method ${problem.numerics.structured.method} is serial`
    : `each needs ${FEWEST_PLANES} of the ${planeCount(problem.axes)} planes along ${axis}`;
  return { most: mostWorkers(problem), reason };
}

export function chooseWorkers(
  loaded: LoadedCase,
  { workers, world }: WorkerOptions & { world?: World } = {},
  cores = machineCores(),
): Staffing {
  if (workers !== undefined && !(Number.isInteger(workers) && workers >= 1)) {
    const remedy = 'Give a whole number from 1, or leave it out.';
    throw new InputError(`${workers} is not a number of workers.`, remedy, { key: 'workers' });
  }
  const asked = world?.size ?? workers;
  const { most, reason } = limitOf(loaded);
  const count = Math.min(most, asked ?? automaticCount(loaded, cores));
  const notes: string[] = [];
  if (world && workers !== undefined && workers !== world.size) {
    notes.push(`--workers is not used: under MPI, the ${world.size} ranks are the workers.`);
  }
  if (asked !== undefined && count < asked) {
    notes.push(`Using ${count} of the ${asked} workers: ${reason}.`);
  }
  return { count, world, notes };
}

async function formTeam({
  count,
  world,
}: Staffing): Promise<{ team?: LinkedTeam; stop?(): Promise<void> }> {
  if (count === 1) return {};
  if (world) return { team: world.team(count) };
  return startThreads(count, threadModule('worker', import.meta.url));
}

/** Sets up a case's job on its workers, and lets them go once `work` is over, however it ends. */
export async function withJob<Result>(
  named: NamedCase,
  origin: Origin,
  staffing: Staffing,
  { onNote }: Pick<Controls, 'onNote'>,
  work: (job: Job) => Promise<Result>,
): Promise<Result> {
  const { loaded } = named;
  const { team, stop } = await formTeam(staffing);
  try {
    const job = team
      ? new Job(named, { onNote }, (note) => new Crew(loaded, origin, team, note))
      : new Job(named, { ...readOrigin(origin, loaded.problem), onNote });
    for (const note of staffing.notes) job.note(note);
    const result = await work(job);
    if (team) broadcast<Order>(team, null);
    return result;
  } catch (error) {
    team?.transport.fail(error);
    throw error;
  } finally {
    await stop?.();
  }
}
