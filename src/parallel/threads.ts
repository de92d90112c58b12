import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import { Worker, workerData } from 'node:worker_threads';
import { createSharedMemory, SharedMemoryTransport } from './shared-memory.ts';
import { LinkedTeam } from './transport.ts';

/** What a thread is told when it starts. */
export interface Seat {
  memory: SharedArrayBuffer;
  rank: number;
  size: number;
  /** The URL of the module that every rank but 0 runs. */
  entry: string;
}

export interface Threads {
  /** The calling thread is rank 0. */
  team: LinkedTeam;
  /** Ends the other threads, whatever they are doing. */
  stop(): Promise<void>;
}

/**
 * The URL of a module that runs as a thread: beside its caller among the sources, and in the folder
 * above the chunks once it is bundled.
 */
export function threadModule(name: string, caller: string): string {
  const path = caller.endsWith('.ts') ? `./${name}.ts` : `../${name}.js`;
  return new URL(path, caller).href;
}

/** A thread inherits no loader, so one that runs from the sources sets up its own. */
export function startThread(module: string, seat: Seat): Worker {
  const options = { workerData: seat, execArgv: [] };
  if (!module.endsWith('.ts')) return new Worker(new URL(module), options);
  const path = JSON.stringify(fileURLToPath(module));
  // Node 20 aborts if a thread is stopped while an error leaves its script, so the load comes later.
  const script = `
    const load = require('node:module').createRequire(${path});
    load('tsx/cjs/api').register();
    setImmediate(() => load(${path}));`;
  return new Worker(script, { ...options, eval: true });
}

/** Starts a team whose other ranks run the module `entry`, which calls `joinThreads`. */
export async function startThreads(size: number, entry: string): Promise<Threads> {
  const seat = { memory: createSharedMemory(size), rank: 0, size, entry };
  const keeper = startThread(threadModule('keeper', import.meta.url), seat);
  const team = new LinkedTeam(new SharedMemoryTransport(seat.memory, 0, size));
  await once(keeper, 'message');
  return { team, stop: async () => void (await keeper.terminate()) };
}

/** The team of a thread that `startThreads` started. */
export function joinThreads(): LinkedTeam {
  const { memory, rank, size }: Seat = workerData;
  return new LinkedTeam(new SharedMemoryTransport(memory, rank, size));
}
