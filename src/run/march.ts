import type { Frame } from '../grid/frame.ts';
import { breathe, wallSeconds } from '../io/clock.ts';
import type { Job } from './job.ts';

export interface Progress {
  /** The part of the work that is done, from 0 to 1. */
  fraction: number;
  time: number;
  steps: number;
  /** The latest row of the history. */
  monitors: Record<string, number>;
}

export interface Controls {
  /** Stops the run after the present step, with the status `interrupted`. */
  signal?: AbortSignal;
  /** Called after every step. */
  onProgress?: (progress: Progress) => void;
  /** Receives what the user should know, such as a projected initial velocity. */
  onNote?: (note: string) => void;
}

/** Where the results of a run go: a folder, or memory. */
export interface Recorder {
  /** Whether it holds the present state already, as when a run resumes. */
  readonly holdsStart?: boolean;
  addRow(row: Record<string, number>): void;
  addFrame(frame: Frame): void;
  /** Takes the place of `addFrame` where several workers each write their own piece. */
  addPieces?(): void;
  addCheckpoint?(): void;
}

const SECONDS_BETWEEN_BREATHS = 0.05;

/** The most work that a killed run loses. */
const SECONDS_BETWEEN_CHECKPOINTS = 120;

/** Says when the next checkpoint is due, by the case's time or by the clock. */
function checkpointSchedule({ loaded, simulation }: Job): () => boolean {
  const every = loaded.output.checkpointEvery ?? Number.POSITIVE_INFINITY;
  const period = (): number => Math.floor(simulation.time / every + 1e-9);
  let last = { period: period(), seconds: wallSeconds() };
  return () => {
    const now = { period: period(), seconds: wallSeconds() };
    const isDue =
      now.period > last.period || now.seconds > last.seconds + SECONDS_BETWEEN_CHECKPOINTS;
    if (isDue) last = now;
    return isDue;
  };
}

/** Advances a job until it ends or is stopped, and records it on the way. */
export async function march(job: Job, recorder: Recorder, controls: Controls): Promise<void> {
  const { simulation } = job;
  const isCheckpointDue = checkpointSchedule(job);
  let recorded = { row: -1, frame: -1 };
  let breathed = Number.NEGATIVE_INFINITY;

  const addFrame = (): void => {
    if (recorded.frame === simulation.steps) return;
    if (recorder.addPieces) recorder.addPieces();
    else recorder.addFrame(simulation.frame());
    recorded.frame = simulation.steps;
  };
  const record = (): void => {
    // A step that fails leaves the state as it was.
    if (recorded.row === simulation.steps) return;
    const monitors = { ...simulation.monitors(), ...job.trackedColumns() };
    recorder.addRow(monitors);
    recorded.row = simulation.steps;
    if (simulation.frameDue) addFrame();
    const { progress: fraction, time, steps } = simulation;
    controls.onProgress?.({ fraction, time, steps, monitors });
  };
  const isRunning = (): boolean => simulation.status === 'running';

  if (recorder.holdsStart) recorded = { row: simulation.steps, frame: simulation.steps };
  record();
  while (isRunning() && !controls.signal?.aborted) {
    job.advance();
    record();
    if (isRunning() && isCheckpointDue()) recorder.addCheckpoint?.();
    if (wallSeconds() > breathed + SECONDS_BETWEEN_BREATHS) {
      await breathe();
      breathed = wallSeconds();
    }
  }

  // A run that can go on keeps its frames on their times. One that failed shows its last good
  // state, and keeps the checkpoint from before the trouble.
  const canGoOn = !job.steady && (isRunning() || simulation.status === 'completed');
  if (canGoOn) recorder.addCheckpoint?.();
  else addFrame();
}
