import { basename, join } from 'node:path';
import type { Frame } from '../grid/frame.ts';
import { type Checkpoint, writeCheckpoint } from './checkpoint.ts';
import { namePieces, removePieces } from './checkpoint-pieces.ts';
import { removeFrames } from './claim.ts';
import { wallSeconds } from './clock.ts';
import { makeFolder, writeAtomically } from './files.ts';
import { HistoryWriter } from './history-writer.ts';
import { frameFile, frameIndex, RUN_FILES } from './layout.ts';
import { type FrameEntry, formatCollection } from './vtk-collection.ts';
import { isPieceList } from './vtk-pieces.ts';
import { encodeFrame } from './vtk-writer.ts';

/** What a run keeps of the output that is in its folder. */
export interface KeptOutput {
  rows: number;
  frames: FrameEntry[];
}

/** Replacing a file costs more than a small frame does, so frames that crowd are listed together. */
const SECONDS_BETWEEN_LISTS = 0.2;

/**
 * Writes the history, frames and checkpoints of a run. At every moment the folder is whole: a
 * frame is listed only once it is written, and a checkpoint follows all that came before it.
 */
export class RunWriter {
  private readonly history: HistoryWriter;
  private readonly frames: FrameEntry[];
  private listed = { frames: 0, seconds: 0 };

  constructor(
    readonly folder: string,
    kept: KeptOutput,
  ) {
    this.frames = [...kept.frames];
    makeFolder(join(folder, RUN_FILES.frames));
    this.listFrames();
    removeFrames(folder, this.nextIndex);
    this.history = new HistoryWriter(join(folder, RUN_FILES.history), kept.rows);
  }

  addRow(row: Record<string, number>): void {
    this.history.add(row);
    this.listFramesIfDue();
  }

  addFrame(frame: Frame): void {
    this.placeFrame(frame.time, false, (path) => writeAtomically(path, encodeFrame(frame)));
  }

  /** `write` has the workers write their pieces, and then the list of those at the path it gets. */
  addFrameInPieces(time: number, write: (path: string) => void): void {
    this.placeFrame(time, true, write);
  }

  addCheckpoint(checkpoint: Omit<Checkpoint, 'rows'>): void {
    if (this.hasUnlistedFrames) this.listFrames();
    this.history.flush();
    const file = join(this.folder, RUN_FILES.checkpoint);
    writeCheckpoint(file, { ...checkpoint, rows: this.history.rows });
    removePieces(this.folder, checkpoint.pieces);
  }

  /** `write` has each worker write the fields of its slab, at the path of its rank. */
  addCheckpointInPieces(
    checkpoint: Omit<Checkpoint, 'rows'>,
    workers: number,
    write: (paths: string[]) => void,
  ): void {
    makeFolder(join(this.folder, RUN_FILES.checkpointPieces));
    const pieces = namePieces(this.folder, workers);
    write(pieces.map((piece) => join(this.folder, piece)));
    this.addCheckpoint({ ...checkpoint, pieces });
  }

  close(): void {
    this.history.close();
    if (this.hasUnlistedFrames) this.listFrames();
  }

  /** It follows the last name and not the count, since a user may have thinned the list. */
  private get nextIndex(): number {
    const last = this.frames.at(-1);
    return last ? (frameIndex(basename(last.file)) ?? this.frames.length - 1) + 1 : 0;
  }

  private get hasUnlistedFrames(): boolean {
    return this.listed.frames < this.frames.length;
  }

  /**
   * A frame at the time of the last one takes its place, as when a steady solve goes on. Pieces
   * cannot all be replaced at one stroke, so there it takes a new name.
   */
  private placeFrame(time: number, inPieces: boolean, write: (path: string) => void): void {
    const { folder, frames, nextIndex } = this;
    const old = frames.at(-1)?.time === time ? frames.at(-1) : undefined;
    const keepsName = old && !inPieces && !isPieceList(old.file);
    const file = keepsName ? old.file : frameFile(nextIndex, inPieces);
    write(join(folder, file));
    if (old) {
      old.file = file;
      this.listFrames();
      if (!keepsName) removeFrames(folder, nextIndex - 1, nextIndex - 1);
    } else {
      frames.push({ time, file });
      this.listFramesIfDue();
    }
  }

  private listFramesIfDue(): void {
    if (!this.hasUnlistedFrames) return;
    const isFirst = this.listed.frames === 0;
    if (isFirst || wallSeconds() > this.listed.seconds + SECONDS_BETWEEN_LISTS) this.listFrames();
  }

  private listFrames(): void {
    writeAtomically(join(this.folder, RUN_FILES.collection), formatCollection(this.frames));
    this.listed = { frames: this.frames.length, seconds: wallSeconds() };
  }
}
