// Child processes, all held to one core where the system allows it.
import { type SpawnSyncOptions, type SpawnSyncReturns, spawnSync } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';

const PIN = ['taskset', '-c', String(availableParallelism() - 1)];

export const IS_PINNED: boolean = spawnSync(PIN[0], [...PIN.slice(1), 'true']).status === 0;

const REPORT_USAGE = fileURLToPath(new URL('usage.cjs', import.meta.url));

export interface Usage {
  /** Processor seconds of the whole process. */
  seconds: number;
  /** Its peak resident memory. */
  bytes: number;
}

export function execute(words: string[], options: SpawnSyncOptions = {}): SpawnSyncReturns<string> {
  const [program, ...rest] = IS_PINNED ? [...PIN, ...words] : words;
  return spawnSync(program, rest, { maxBuffer: 2 ** 28, ...options, encoding: 'utf8' });
}

/** Runs Node, and accepts only the given exit codes. */
export function executeNode(words: string[], codes: number[] = [0]): Usage {
  // Reading extra certificates would double Node's start, and flatter any ratio to it.
  const { NODE_EXTRA_CA_CERTS: _, ...env } = process.env;
  const { status, stdout, stderr } = execute(
    [process.execPath, '--require', REPORT_USAGE, ...words],
    { env },
  );
  if (status === null || !codes.includes(status)) {
    throw new Error(`node ${words.join(' ')} failed:\n${stdout}${stderr}`);
  }
  const usage: NodeJS.ResourceUsage = JSON.parse(stderr.trimEnd().split('\n').at(-1) ?? '');
  return { seconds: (usage.userCPUTime + usage.systemCPUTime) / 1e6, bytes: 1024 * usage.maxRSS };
}
