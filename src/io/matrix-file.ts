import { closeSync, openSync, readFileSync, readSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { gunzipSync, gzipSync } from 'node:zlib';
import { InputError } from '../errors.ts';
import type { SparseMatrix } from '../linalg/types.ts';
import { makeFolder, writeAtomically } from './files.ts';
import { formatMatrixMarket, MATRIX_LIMITS, parseMatrixMarket } from './matrix-market.ts';
import { decodeText } from './text.ts';

const TOO_LARGE = [
  `A matrix file may hold ${MATRIX_LIMITS.bytes / 1e6} MB of text.`,
  'Give a smaller matrix.',
] as const;

/** Whether a path is meant as a matrix: by its ending, or else by its first bytes. */
export function isMatrixFile(path: string): boolean {
  if (/\.(mtx|mm|gz)$/i.test(path)) return true;
  if (!statSync(path, { throwIfNoEntry: false })?.isFile()) return false;
  const start = Buffer.alloc(64);
  const descriptor = openSync(path, 'r');
  try {
    readSync(descriptor, start);
  } finally {
    closeSync(descriptor);
  }
  return isGzip(start) || /%matrixmarket/i.test(start.toString('latin1'));
}

/** Reads a Matrix Market file, which may be compressed by gzip. */
export function readMatrixMarket(file: string): SparseMatrix {
  try {
    return parseMatrixMarket(decodeText(readUnpacked(file)));
  } catch (error) {
    throw error instanceof InputError ? error.at({ file }) : error;
  }
}

/** Writes a matrix or a vector as a Matrix Market file, compressed if its name ends in `.gz`. */
export function writeMatrixMarket(
  file: string,
  content: SparseMatrix | Float64Array,
  comment?: string,
): void {
  const pieces = Array.from(formatMatrixMarket(content, comment), (piece) => Buffer.from(piece));
  makeFolder(dirname(file));
  writeAtomically(file, /\.gz$/i.test(file) ? gzipSync(Buffer.concat(pieces)) : pieces);
}

function isGzip(bytes: Uint8Array): boolean {
  return bytes[0] === 0x1f && bytes[1] === 0x8b;
}

function readUnpacked(file: string): Buffer {
  const stats = statSync(file, { throwIfNoEntry: false });
  if (!stats?.isFile())
    throw new InputError(
      stats ? 'This is not a file.' : 'There is no such file.',
      'Check its path.',
    );
  if (stats.size > MATRIX_LIMITS.bytes) throw new InputError(...TOO_LARGE);
  const stored = readFileSync(file);
  const bytes = isGzip(stored) ? gunzip(stored) : stored;
  if (bytes.toString('latin1', 257, 263).match(/^ustar[\0 ]$/) && bytes.includes(0)) {
    throw new InputError('This is a tar archive.', 'Unpack it, and name the .mtx file inside.');
  }
  return bytes;
}

function gunzip(bytes: Buffer): Buffer {
  try {
    return gunzipSync(bytes, { maxOutputLength: MATRIX_LIMITS.bytes });
  } catch (error) {
    if (error instanceof RangeError) throw new InputError(...TOO_LARGE);
    throw new InputError('The compressed data is damaged or cut short.', 'Fetch the file again.');
  }
}
