import { InputError } from '../errors.ts';
import type { Frame } from '../grid/frame.ts';
import { type CaseSource, caseTextFor, type OpenedCase, openCase } from '../io/case-file.ts';
import { checkFolder, claimFolder, type EarlierRun } from '../io/claim.ts';
import { requirePath, writeAtomically } from '../io/files.ts';
import { openLayers } from '../io/frame-files.ts';
import { historyRows } from '../io/history.ts';
import { RUN_FILES } from '../io/layout.ts';
import {
  framePath,
  isRun,
  openRun,
  type Run,
  readFrameEntries,
  readSummary,
} from '../io/open-run.ts';
import { addPictures, writeSummary } from '../io/pictures.ts';
import { RunWriter } from '../io/run-writer.ts';
import type { Summary } from '../io/summary.ts';
import type { World } from '../parallel/mpi-world.ts';
import type { Job } from './job.ts';
import { type Controls, march, type Recorder } from './march.ts';
import { requireFeasible } from './prepare.ts';
import { freshOutset, nodesOf, type Outset, resumedOutset } from './resume.ts';
import type { CaseOptions } from './solve.ts';
import { chooseWorkers, type WorkerOptions, withJob } from './workers.ts';

export interface RunOptions extends CaseOptions, Controls, WorkerOptions {
  /** The run's folder. The default is `output/<name>`, from which an earlier run is moved aside. */
  out?: string;
  /** Replace an earlier run in the folder. Only files that a run wrote are removed. */
  force?: boolean;
  /** Continue the run in the folder. */
  resume?: boolean;
  /** False leaves out the pictures and the report. */
  pictures?: boolean;
}

/** The command line adds the ranks of an MPI job. */
type LaunchOptions = RunOptions & { world?: World };

/** Beyond this many cells, several workers draw their pictures from an excerpt of the frame. */
const MOST_CELLS_DRAWN = 2 ** 22;

const DISK_FULL = ['ENOSPC', 'EDQUOT', 'EFBIG'];

function treatmentOfEarlierRun({ out, force, resume }: RunOptions): EarlierRun {
  if (out !== undefined) requirePath(out);
  if (resume && force) {
    throw new InputError(
      '--resume continues the earlier run and --force removes it.',
      'Give one of the two.',
    );
  }
  if (resume) return 'resume';
  if (force) return 'replace';
  return out === undefined ? 'move' : 'refuse';
}

function folderRecorder(job: Job, writer: RunWriter, outset: Outset): Recorder {
  const { simulation, loaded, crew } = job;
  return {
    holdsStart: outset.origin.checkpoint !== undefined,
    addRow: (row) => writer.addRow(row),
    addFrame: (frame) => writer.addFrame(frame),
    addPieces: crew && (() => writer.addFrameInPieces(crew.time, (path) => crew.writeFrame(path))),
    addCheckpoint: () => {
      const snapshot = simulation.snapshot();
      if (!snapshot) return;
      const caseText = loaded.portable ? loaded.text : undefined;
      const checkpoint = { time: simulation.time, nodes: nodesOf(loaded), caseText, snapshot };
      if (!crew) writer.addCheckpoint(checkpoint);
      else
        writer.addCheckpointInPieces(checkpoint, crew.size, (paths) => crew.writeCheckpoint(paths));
      writeSummary(writer.folder, unfinishedSummary(job));
    },
  };
}

/** What the folder says of itself until the run has concluded, and so if it is killed. */
function unfinishedSummary(job: Job): Summary {
  return { ...job.summary(), status: 'interrupted' };
}

/** A picture that cannot be drawn must not cost the user the result. */
async function addRunPictures(job: Job, folder: string, summary: Summary): Promise<void> {
  const cells = summary.cells.reduce((product, count) => product * count);
  try {
    const { drawRun } = await import('../render/draw-run.ts');
    const { excerptOf } = await import('../render/excerpt.ts');
    const run = openRun(folder);
    const excerpt = (): Frame =>
      excerptOf(openLayers(framePath(folder, readFrameEntries(folder))), summary.time);
    const isLarge = job.crew && cells > MOST_CELLS_DRAWN;
    const pictures = drawRun(isLarge ? { ...run, frame: excerpt } : run, job.loaded);
    for (const name of addPictures(folder, summary, pictures)) {
      job.note(`${name} is left as it was, since no run wrote it.`);
    }
  } catch (error) {
    job.note(`The pictures could not be made: ${(error as Error).message}`);
  }
}

async function writeRun(
  job: Job,
  { folder, caseText, outset }: { folder: string; caseText: string; outset: Outset },
  options: RunOptions,
): Promise<void> {
  if (isRun(folder)) job.pictures = readSummary(folder).pictures;
  writeSummary(folder, unfinishedSummary(job));
  writeAtomically(`${folder}/${RUN_FILES.case}`, caseText);
  const writer = new RunWriter(folder, outset.kept);
  try {
    await march(job, folderRecorder(job, writer, outset), options);
  } catch (error) {
    // A formula may stop being finite long after the start.
    if (error instanceof InputError) {
      writeSummary(folder, { ...job.summary(), status: 'diverged', failure: error.message });
    }
    throw error;
  } finally {
    writer.close();
  }

  // The outcome is on disk before anything is measured, in case a measurement fails.
  writeSummary(folder, job.summary());
  const readHistory = (): Record<string, number>[] => historyRows(openRun(folder).history());
  const summary = job.conclude(readHistory);
  writeSummary(folder, summary);
  if (options.pictures === false || summary.status === 'interrupted') return;

  await addRunPictures(job, folder, summary);
  const { notes, timings } = job.summary();
  writeSummary(folder, { ...summary, notes, timings });
}

function explainFullDisk(error: unknown, folder: string): unknown {
  const { code = '' } = error as { code?: string };
  if (!DISK_FULL.includes(code)) return error;
  return new Error(
    `${folder}: There is no room on the disk (${code}). What was written is whole: make room, ` +
      'then add --resume to go on.',
    { cause: error },
  );
}

export async function runOpened(
  opened: OpenedCase,
  wanted: string,
  earlier: EarlierRun,
  options: LaunchOptions,
): Promise<Run> {
  // All that can refuse the input comes before the first change to the folder.
  const staffing = chooseWorkers(opened.loaded, options);
  requireFeasible(opened.loaded, staffing);
  checkFolder(wanted, earlier);
  const outset = earlier === 'resume' ? resumedOutset(opened, wanted) : freshOutset(opened);

  return withJob(opened, outset.origin, staffing, options, async (job) => {
    const { folder, note, release } = claimFolder(wanted, earlier);
    try {
      if (note) options.onNote?.(note);
      if (outset.note) job.note(outset.note);
      await writeRun(job, { folder, caseText: caseTextFor(opened, folder), outset }, options);
    } catch (error) {
      throw explainFullDisk(error, folder);
    } finally {
      release();
    }
    return openRun(folder);
  });
}

export async function launchRun(source: CaseSource, options: LaunchOptions): Promise<Run> {
  const earlier = treatmentOfEarlierRun(options);
  const opened = openCase(source, options.set);
  const ownFolder = earlier === 'resume' ? opened.runFolder : undefined;
  return runOpened(opened, options.out ?? ownFolder ?? `output/${opened.name}`, earlier, options);
}

/** Solves a case and writes its folder. `summary.status` says how it ended. */
export function run(source: CaseSource, options: RunOptions = {}): Promise<Run> {
  return launchRun(source, options);
}
