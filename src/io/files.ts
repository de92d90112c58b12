import {
  closeSync,
  existsSync,
  fsyncSync,
  mkdirSync,
  openSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { InputError } from '../errors.ts';

/** Ends the name of a file that is still being written. */
export const DRAFT_SUFFIX = '.part';

/** Writes all the bytes at a position of an open file: one system call may take only some. */
export function writeAll(descriptor: number, bytes: Uint8Array, position: number): void {
  for (let done = 0; done < bytes.length; ) {
    done += writeSync(descriptor, bytes, done, bytes.length - done, position + done);
  }
}

/**
 * Writes a file so that, whatever happens, the path holds either its old content or all the new.
 * A `durable` file is on the disk before it takes the old one's place, and outlives a power cut.
 */
export function writeAtomically(
  path: string,
  content: string | Uint8Array | Iterable<Uint8Array>,
  { durable = false }: { durable?: boolean } = {},
): void {
  const bytes = typeof content === 'string' ? new TextEncoder().encode(content) : content;
  const draft = path + DRAFT_SUFFIX;
  const descriptor = openSync(draft, 'w');
  try {
    try {
      let position = 0;
      for (const chunk of bytes instanceof Uint8Array ? [bytes] : bytes) {
        writeAll(descriptor, chunk, position);
        position += chunk.length;
      }
      if (durable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** The text of a file that Meniscus wrote, or undefined if there is no such file. */
export function readIfPresent(path: string): string | undefined {
  try {
    return readFileSync(path, 'utf8');
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'ENOENT' || code === 'ENOTDIR') return undefined;
    throw error;
  }
}

/** An unset shell variable gives an empty path, which would come to mean some other folder. */
export function requirePath(path: string): void {
  if (path === '') throw new InputError('The path is empty.', 'Name a folder.', { key: '--out' });
}

/**
 * Makes a folder and its parents, and says whether this call made it. Node's own `recursive`
 * never returns under a folder, such as /proc, that denies having the parent that it has.
 */
export function makeFolder(path: string): boolean {
  if (dirname(path) !== path && !existsSync(dirname(path))) makeFolder(dirname(path));
  if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return false;
  try {
    mkdirSync(path);
    return true;
  } catch (error) {
    // Another process may have made it just now.
    if (statSync(path, { throwIfNoEntry: false })?.isDirectory()) return false;
    throw error;
  }
}
