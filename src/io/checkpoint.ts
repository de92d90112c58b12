// A checkpoint is a line that names its format, a line of JSON, the little-endian float64 values
// that the JSON lists, and the SHA-256 digest of all that.
import { createHash } from 'node:crypto';
import { existsSync, readFileSync } from 'node:fs';
import { InputError } from '../errors.ts';
import type { Snapshot } from '../simulation/simulation.ts';
import { writeAtomically } from './files.ts';
import { FORMAT, requireKnownFormat } from './version.ts';

export interface Checkpoint {
  time: number;
  /** The rows that history.csv had. */
  rows: number;
  /** The node coordinates along each axis. */
  nodes: number[][];
  /** The case as it was run. Absent when it held functions. */
  caseText?: string;
  /** The files that hold the fields, if several workers wrote them, in order of rank. */
  pieces?: string[];
  snapshot: Snapshot;
}

/** The snapshot's numbers go with the binary values, since JSON has no infinity and no -0. */
interface Header extends Omit<Checkpoint, 'snapshot'> {
  numbers: string[];
  fields: [name: string, length: number][];
}

const DIGEST_BYTES = 32;
const LINE_BREAK = 10;

function* encode({ snapshot, ...about }: Checkpoint): Generator<Uint8Array> {
  const header: Header = {
    ...about,
    numbers: Object.keys(snapshot.numbers),
    fields: Object.entries(snapshot.fields).map(([name, values]) => [name, values.length]),
  };
  const arrays = [
    Float64Array.from(Object.values(snapshot.numbers)),
    ...Object.values(snapshot.fields),
  ];
  const chunks = [
    Buffer.from(`meniscus checkpoint ${FORMAT}\n${JSON.stringify(header)}\n`),
    ...arrays.map((values) => new Uint8Array(values.buffer, values.byteOffset, values.byteLength)),
  ];
  yield* chunks;
  yield chunks.reduce((hash, chunk) => hash.update(chunk), createHash('sha256')).digest();
}

export function writeCheckpoint(file: string, checkpoint: Checkpoint): void {
  writeAtomically(file, encode(checkpoint), { durable: true });
}

/** What follows the first line, once the format and the checksum are found good. */
function verifiedContent(bytes: Buffer, file: string): Buffer {
  const refuse = (fault: string): InputError =>
    new InputError(
      fault,
      'Restore it from a copy, or start a new run from the last frame with initial.from.',
      { file },
    );
  const opening = /^meniscus checkpoint (\d+)\n/.exec(bytes.toString('latin1', 0, 40));
  if (!opening) throw refuse('This checkpoint is damaged, or is not one that Meniscus wrote.');
  requireKnownFormat(Number(opening[1]), file);

  const content = bytes.subarray(0, -DIGEST_BYTES);
  if (!createHash('sha256').update(content).digest().equals(bytes.subarray(-DIGEST_BYTES))) {
    throw refuse('This checkpoint is damaged: its checksum does not match its content.');
  }
  return content.subarray(opening[0].length);
}

/** The checkpoint in a file, or undefined if there is no such file. */
export function readCheckpoint(file: string): Checkpoint | undefined {
  if (!existsSync(file)) return undefined;
  const content = verifiedContent(readFileSync(file), file);
  let position = content.indexOf(LINE_BREAK) + 1;
  const { numbers, fields, ...about }: Header = JSON.parse(content.toString('utf8', 0, position));

  const take = (length: number): Float64Array => {
    const copy = new Uint8Array(content.subarray(position, position + 8 * length));
    position += 8 * length;
    return new Float64Array(copy.buffer);
  };
  const snapshot = {
    numbers: Object.fromEntries(numbers.map((name) => [name, take(1)[0]])),
    fields: Object.fromEntries(fields.map(([name, length]) => [name, take(length)])),
  };
  return { ...about, snapshot };
}
