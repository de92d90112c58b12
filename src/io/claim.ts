// Who may write in a folder, and what becomes of what is there. Nothing that a run did not write
// is ever removed or overwritten.
import { existsSync, readdirSync, renameSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../errors.ts';
import { findPieces, removePieces } from './checkpoint-pieces.ts';
import { DRAFT_SUFFIX, makeFolder } from './files.ts';
import { frameIndex, RUN_FILES } from './layout.ts';
import { findWriter, lockFolder } from './lock.ts';
import { readSummary } from './open-run.ts';
import { removePictures } from './pictures.ts';

/** What to do with an earlier run in the folder. */
export type EarlierRun = 'refuse' | 'replace' | 'move' | 'resume';

/** A folder that this process alone writes in, until it releases it. */
export interface Claim {
  folder: string;
  /** What became of an earlier run, if the user should know. */
  note?: string;
  release(): void;
}

/** The summary comes last: while it stands, what is left is still known for a run's. */
const SINGLE_FILES = [
  RUN_FILES.checkpoint,
  RUN_FILES.collection,
  RUN_FILES.history,
  RUN_FILES.case,
  RUN_FILES.summary,
];

/** The paths of the frames in a folder, from one index to another. */
function findFrames(folder: string, first = 0, last = Infinity): string[] {
  const frames = join(folder, RUN_FILES.frames);
  if (!statSync(frames, { throwIfNoEntry: false })?.isDirectory()) return [];
  return readdirSync(frames)
    .filter((name) => (frameIndex(name) ?? -1) >= first && (frameIndex(name) ?? -1) <= last)
    .map((name) => join(frames, name));
}

export function removeFrames(folder: string, first: number, last?: number): void {
  for (const file of findFrames(folder, first, last)) rmSync(file);
}

/** A file in the folder with a name that a run would use. */
function findObstacle(folder: string): string | undefined {
  const names = [...findPieces(folder).map(({ file }) => file), ...SINGLE_FILES];
  return names.map((name) => join(folder, name)).findLast(existsSync) ?? findFrames(folder)[0];
}

function inUse(folder: string): InputError {
  return new InputError(
    `Another run is writing here (process ${findWriter(folder) ?? 'unknown'}).`,
    `Wait for it, or choose another --out. If that process is no run, delete ${RUN_FILES.lock}.`,
    { file: folder },
  );
}

/** Throws if a run could not write in the folder. It changes nothing. */
export function checkFolder(folder: string, earlier: EarlierRun): void {
  if (!existsSync(folder)) return;
  if (!statSync(folder).isDirectory()) {
    throw new InputError('This is a file, not a folder.', 'Choose another --out.', {
      file: folder,
    });
  }
  if (earlier === 'move') return;
  if (findWriter(folder)) throw inUse(folder);

  const obstacle = findObstacle(folder);
  if (!obstacle) return;
  if (!existsSync(join(folder, RUN_FILES.summary))) {
    throw new InputError(
      'A run would overwrite this file, which no run is known to have written.',
      'Move it away, or choose another --out.',
      { file: obstacle },
    );
  }
  readSummary(folder);
  if (earlier === 'refuse') {
    throw new InputError(
      'This folder holds an earlier run.',
      'Add --force to replace it or --resume to continue it, or choose another --out.',
      { file: folder },
    );
  }
}

/** Makes the first of folder.1, folder.2, ... that does not exist. */
function makeNumberedFolder(folder: string): string {
  for (let number = 1; ; number++) {
    const numbered = `${folder}.${number}`;
    if (!existsSync(numbered) && makeFolder(numbered)) return numbered;
  }
}

function moveAside(folder: string): string {
  const aside = makeNumberedFolder(folder);
  for (const name of readdirSync(folder)) {
    if (name !== RUN_FILES.lock) renameSync(join(folder, name), join(aside, name));
  }
  return `The earlier run is kept in ${aside}.`;
}

/** Empties a folder into a numbered one beside it. */
export function setRunAside(folder: string): void {
  if (findWriter(folder)) throw inUse(folder);
  moveAside(folder);
}

function removeRun(folder: string): void {
  removePictures(folder, readSummary(folder));
  removeFrames(folder, 0);
  removePieces(folder);
  for (const name of SINGLE_FILES) {
    rmSync(join(folder, name + DRAFT_SUFFIX), { force: true });
    rmSync(join(folder, name), { force: true });
  }
}

/** Takes a folder for a run, making it if need be, and deals with an earlier run in it. */
export function claimFolder(folder: string, earlier: EarlierRun): Claim {
  checkFolder(folder, earlier);
  makeFolder(folder);
  const release = lockFolder(folder);
  if (!release) {
    if (earlier !== 'move') throw inUse(folder);
    const claim = claimFolder(makeNumberedFolder(folder), 'refuse');
    return {
      ...claim,
      note: `Another run is writing in ${folder}; this one uses ${claim.folder}.`,
    };
  }
  try {
    const isOccupied = findObstacle(folder) !== undefined;
    if (isOccupied && earlier === 'replace') removeRun(folder);
    return {
      folder,
      release,
      note: isOccupied && earlier === 'move' ? moveAside(folder) : undefined,
    };
  } catch (error) {
    release();
    throw error;
  }
}
