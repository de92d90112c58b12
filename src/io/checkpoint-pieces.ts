// The checkpoint of several workers. Each writes its slab as a checkpoint of its own, under a name
// that no earlier one has. Only then does checkpoint.bin, which lists them, take the old one's place.
import { readdirSync, rmdirSync, rmSync, statSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../errors.ts';
import { slabStart, type Team } from '../parallel/team.ts';
import type { Snapshot } from '../simulation/simulation.ts';
import { type Checkpoint, readCheckpoint } from './checkpoint.ts';
import { RUN_FILES } from './layout.ts';

const PIECE_NAME = /^piece-(\d+)-\d+\.bin(\.part)?$/;

/** The paths, inside a run's folder, of the pieces that are there, with their generations. */
export function findPieces(folder: string): { file: string; generation: number }[] {
  const pieces = join(folder, RUN_FILES.checkpointPieces);
  if (!statSync(pieces, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(pieces).flatMap((name) => {
    const match = PIECE_NAME.exec(name);
    const file = `${RUN_FILES.checkpointPieces}/${name}`;
    return match ? [{ file, generation: Number(match[1]) }] : [];
  });
}

/** Paths for the pieces of a new checkpoint, in order of rank. */
export function namePieces(folder: string, workers: number): string[] {
  const next =
    findPieces(folder).reduce((last, { generation }) => Math.max(last, generation), 0) + 1;
  return Array.from(
    { length: workers },
    (_, rank) => `${RUN_FILES.checkpointPieces}/piece-${next}-${rank}.bin`,
  );
}

export function removePieces(folder: string, kept: string[] = []): void {
  const stale = findPieces(folder).filter(({ file }) => !kept.includes(file));
  for (const { file } of stale) rmSync(join(folder, file));
  const pieces = join(folder, RUN_FILES.checkpointPieces);
  if (stale.length > 0 && readdirSync(pieces).length === 0) rmdirSync(pieces);
}

function readPiece(file: string, time: number): Snapshot {
  const piece = readCheckpoint(file);
  if (piece?.time === time) return piece.snapshot;
  throw new InputError(
    `This piece of the checkpoint is ${piece ? 'from another time' : 'missing'}.`,
    'Restore it from a copy, or start a new run from the last frame with initial.from.',
    { file },
  );
}

/** A worker's slab of the checkpoint in `file`, however many workers wrote that. */
export function readSlab(
  file: string,
  { pieces, time, snapshot }: Checkpoint,
  planes: number,
  { rank, size }: Pick<Team, 'rank' | 'size'>,
): Snapshot {
  const [first, end] = [slabStart(planes, rank, size), slabStart(planes, rank + 1, size)];
  const writers = pieces?.length ?? 1;
  const fields: Snapshot['fields'] = {};
  for (let writer = 0; writer < writers; writer++) {
    const [from, to] = [slabStart(planes, writer, writers), slabStart(planes, writer + 1, writers)];
    if (to <= first || from >= end) continue;
    const piece = pieces ? readPiece(join(dirname(file), pieces[writer]), time) : snapshot;
    if (from === first && to === end) return piece;
    const [low, high] = [Math.max(from, first), Math.min(to, end)];
    for (const [name, values] of Object.entries(piece.fields)) {
      const plane = values.length / (to - from);
      const shared = values.subarray((low - from) * plane, (high - from) * plane);
      fields[name] ??= new Float64Array((end - first) * plane);
      fields[name].set(shared, (low - first) * plane);
    }
  }
  return { numbers: snapshot.numbers, fields };
}
