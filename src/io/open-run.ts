import { existsSync, readFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { InputError } from '../errors.ts';
import type { Frame } from '../grid/frame.ts';
import { readFrame } from './frame-files.ts';
import { type History, parseHistory } from './history.ts';
import { RUN_FILES } from './layout.ts';
import { parseSummary, type Summary } from './summary.ts';
import { decodeText } from './text.ts';
import { type FrameEntry, parseCollection } from './vtk-collection.ts';

/** A run's folder, open for reading. Frames and the history are read when asked for. */
export interface Run {
  readonly folder: string;
  readonly summary: Summary;
  /** The path of the case as it was run. */
  readonly caseFile: string;
  /** The time of each frame. */
  readonly times: readonly number[];
  history(): History;
  /** A frame by its index. A negative index counts from the end; the default is the last. */
  frame(index?: number): Frame;
  /** The frame at a time, which must be one of `times`, to six digits. */
  frameAt(time: number): Frame;
}

/** Whether a path is a run's folder, or its summary or list of frames. */
export function isRun(path: string): boolean {
  return existsSync(join(runFolder(path), RUN_FILES.summary));
}

function runFolder(path: string): string {
  const name = basename(path);
  return name === RUN_FILES.summary || name === RUN_FILES.collection ? dirname(path) : path;
}

/** A file of the run, if it is there, which an editor or a spreadsheet may have saved again. */
function readSaved(file: string): string | undefined {
  try {
    return existsSync(file) ? decodeText(readFileSync(file)) : undefined;
  } catch (error) {
    throw error instanceof InputError ? error.at({ file }) : error;
  }
}

export function readSummary(folder: string): Summary {
  const file = join(folder, RUN_FILES.summary);
  const text = readSaved(file);
  if (text !== undefined) return parseSummary(text, file);
  throw new InputError(
    existsSync(folder)
      ? `This is not a run's folder: it has no ${RUN_FILES.summary}.`
      : 'There is no such folder.',
    'Name the folder that "meniscus run" wrote, such as output/cavity.',
    { file: folder },
  );
}

export function readFrameEntries(folder: string): FrameEntry[] {
  const file = join(folder, RUN_FILES.collection);
  const text = readSaved(file);
  return text === undefined ? [] : parseCollection(text, file);
}

function indexAtTime(times: number[], time: number, folder: string): number {
  const distance = (index: number): number => Math.abs(times[index] - time);
  const nearest = times.reduce((best, _, at) => (distance(at) < distance(best) ? at : best), 0);
  if (times.length === 0 || distance(nearest) <= 5e-6 * Math.abs(time)) return nearest;
  const near = times.slice(Math.max(0, nearest - 1), nearest + 2);
  throw new InputError(
    `There is no frame at time ${time}.`,
    `Take the time of a frame; the nearest: ${near.map((t) => Number(t.toPrecision(7))).join(', ')}.`,
    { file: folder },
  );
}

/** The path of a frame. A negative index counts from the end. */
export function framePath(folder: string, entries: FrameEntry[], index = -1): string {
  const entry = entries.at(index);
  if (entry) return join(folder, entry.file);
  const [fault, remedy] = entries.length
    ? [`There is no frame ${index}.`, `Take one from 0 to ${entries.length - 1}.`]
    : ['This run has written no frame.', 'Let it run further.'];
  throw new InputError(fault, remedy, { file: folder });
}

/** Opens the folder that a run wrote or is still writing. */
export function openRun(path: string): Run {
  const folder = runFolder(path);
  const summary = readSummary(folder);
  const entries = readFrameEntries(folder);
  const times = entries.map((entry) => entry.time);

  const frame = (index = -1): Frame => readFrame(framePath(folder, entries, index));
  const history = (): History => {
    const file = join(folder, RUN_FILES.history);
    return parseHistory(readSaved(file) ?? '', file);
  };

  return {
    folder,
    summary,
    caseFile: join(folder, RUN_FILES.case),
    times,
    history,
    frame,
    frameAt: (time) => frame(indexAtTime(times, time, folder)),
  };
}
