// A file in a run's folder names the process that is writing there, so that no second one does.
import { realpathSync, rmSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { readIfPresent } from './files.ts';
import { RUN_FILES } from './layout.ts';

const heldHere = new Set<string>();

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // On Linux a killed process lingers, as a zombie, until its parent collects it.
    return !/\) Z /.test(readIfPresent(`/proc/${pid}/stat`) ?? '');
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * The process that is writing in a folder, if any. A lock from another machine counts for nothing:
 * a batch job that was killed must be able to resume on another node.
 */
export function findWriter(folder: string): number | undefined {
  const [id, host] = (readIfPresent(join(folder, RUN_FILES.lock)) ?? '').trim().split(' ');
  const pid = Number(id);
  if (host !== hostname() || !(pid > 0)) return undefined;
  const isWriting = pid === process.pid ? heldHere.has(realpathSync(folder)) : isAlive(pid);
  return isWriting ? pid : undefined;
}

/** Takes a folder for this process. Returns what frees it, or undefined if it is in use. */
export function lockFolder(folder: string): (() => void) | undefined {
  const file = join(folder, RUN_FILES.lock);
  if (readIfPresent(file) !== undefined) {
    if (findWriter(folder)) return undefined;
    rmSync(file, { force: true });
  }
  try {
    writeFileSync(file, `${process.pid} ${hostname()}\n`, { flag: 'wx' });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'EEXIST') return undefined;
    throw error;
  }
  const key = realpathSync(folder);
  heldHere.add(key);
  return () => {
    heldHere.delete(key);
    rmSync(file, { force: true });
  };
}
