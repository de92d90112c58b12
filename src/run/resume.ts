import { type LoadedCase, readCase } from '../case/load.ts';
import { InputError } from '../errors.ts';
import { axisNodes } from '../grid/axis.ts';
import type { OpenedCase } from '../io/case-file.ts';
import { type Checkpoint, readCheckpoint } from '../io/checkpoint.ts';
import { readIfPresent } from '../io/files.ts';
import { RUN_FILES } from '../io/layout.ts';
import { framePath, isRun, openRun, readFrameEntries, readSummary } from '../io/open-run.ts';
import type { KeptOutput } from '../io/run-writer.ts';
import { flowDifference, gridDifference } from './difference.ts';
import type { Origin } from './origin.ts';
import { findStart } from './prepare.ts';

/** The state from which a run starts, and the output that it keeps. */
export interface Outset {
  origin: Origin;
  kept: KeptOutput;
  note?: string;
}

export function freshOutset(opened: OpenedCase): Outset {
  return { origin: { frame: findStart(opened) }, kept: { rows: 0, frames: [] } };
}

export function nodesOf({ problem }: LoadedCase): number[][] {
  return problem.axes.map((axis) => [...axisNodes(axis)]);
}

/** What a checkpoint, or for want of one the folder, tells of the earlier case. */
type EarlierCase = Partial<Pick<Checkpoint, 'nodes' | 'caseText'>>;

function requireSameCase({ nodes, caseText }: EarlierCase, loaded: LoadedCase, file: string): void {
  const refuse = (fault: string): InputError =>
    new InputError(
      fault,
      'Resume with the case and the --set of that run, or start a new run from it with initial.from.',
      { file },
    );
  const earlier = caseText && loaded.portable ? readCase(caseText, { file }) : undefined;
  const earlierNodes = nodes ?? (earlier && nodesOf(earlier));
  const grid = earlierNodes && gridDifference(earlierNodes, loaded.problem);
  if (grid) throw refuse(`This is from a different grid: ${grid}.`);
  const key = earlier && flowDifference(earlier.problem, loaded.problem);
  if (key) throw refuse(`This is from a different flow: the case differs in ${key}.`);
}

function fromCheckpoint(checkpoint: Checkpoint, loaded: LoadedCase, folder: string): Outset {
  const { time, rows } = checkpoint;
  const end = loaded.problem.time?.end;
  if (end === undefined || end < time) {
    throw loaded.locate(
      new InputError(
        `The checkpoint is at time ${time}, and the case ${end === undefined ? 'is steady' : `ends at ${end}`}.`,
        'Set a later end, or start a new run.',
        { key: 'time.end' },
      ),
    );
  }
  const frames = readFrameEntries(folder).filter((frame) => frame.time <= time);
  const note = `Resumed from the checkpoint at time ${Number(time.toPrecision(6))}.`;
  return {
    origin: { checkpoint: `${folder}/${RUN_FILES.checkpoint}` },
    kept: { rows, frames },
    note,
  };
}

function withoutCheckpoint(opened: OpenedCase, folder: string): Outset {
  const { summary, times } = openRun(folder);
  if (summary.steady && times.length > 0) {
    const kept = { rows: Number.POSITIVE_INFINITY, frames: readFrameEntries(folder) };
    return {
      origin: { frame: framePath(folder, kept.frames) },
      kept,
      note: 'Resumed from the last fields.',
    };
  }
  if (summary.status === 'completed' || (summary.status === 'interrupted' && summary.time > 0)) {
    throw new InputError(
      'The checkpoint of this run is missing.',
      'Restore it, or start a new run from the last frame with initial.from.',
      { file: `${folder}/${RUN_FILES.checkpoint}` },
    );
  }
  return { ...freshOutset(opened), note: 'The run had reached no checkpoint, so it starts again.' };
}

/** Finds where the run in a folder goes on from, or refuses to continue it. It changes nothing. */
export function resumedOutset(opened: OpenedCase, folder: string): Outset {
  if (!isRun(folder)) {
    throw new InputError(
      'There is no run here to resume.',
      "Name the run's folder with --out, or leave out --resume to start one.",
      { file: folder },
    );
  }
  readSummary(folder);
  const file = `${folder}/${RUN_FILES.checkpoint}`;
  const checkpoint = readCheckpoint(file);
  if (checkpoint) {
    requireSameCase(checkpoint, opened.loaded, file);
    return fromCheckpoint(checkpoint, opened.loaded, folder);
  }
  const caseText = readIfPresent(`${folder}/${RUN_FILES.case}`);
  requireSameCase({ caseText }, opened.loaded, folder);
  return withoutCheckpoint(opened, folder);
}
