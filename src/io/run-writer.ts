import { basename, join } from 'node:path';
import type { Frame } from '../grid/frame.ts';
import { type Checkpoint, writeCheckpoint } from './checkpoint.ts';
import { removeFrames } from './claim.ts';
import { wallSeconds } from './clock.ts';
import { makeFolder, writeAtomically } from './files.ts';
import { HistoryWriter } from './history-writer.ts';
import { frameFile, frameIndex, RUN_FILES } from './layout.ts';
import { type FrameEntry, formatCollection } from './vtk-collection.ts';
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

  /** A frame at the time of the last one takes its place, as when a steady solve goes on. */
  addFrame(frame: Frame): void {
    const last = this.frames.at(-1);
    const file = last?.time === frame.time ? last.file : frameFile(this.nextIndex);
    writeAtomically(join(this.folder, file), encodeFrame(frame));
    if (file !== last?.file) this.frames.push({ time: frame.time, file });
    this.listFramesIfDue();
  }

  addCheckpoint(checkpoint: Omit<Checkpoint, 'rows'>): void {
    if (this.hasUnlistedFrames) this.listFrames();
    this.history.flush();
    const file = join(this.folder, RUN_FILES.checkpoint);
    writeCheckpoint(file, { ...checkpoint, rows: this.history.rows });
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
