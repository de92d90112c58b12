import type { Frame } from '../grid/frame.ts';
import { type CaseSource, type OpenedCase, openCase } from '../io/case-file.ts';
import type { History } from '../io/history.ts';
import type { Summary } from '../io/summary.ts';
import type { Job } from './job.ts';
import { type Controls, march } from './march.ts';
import { findStart, requireFeasible } from './prepare.ts';
import { chooseWorkers, type WorkerOptions, withJob } from './workers.ts';

export interface CaseOptions {
  /** Changes to the case, each as `key.path=value`. */
  set?: string[];
}

export interface SolveOptions extends CaseOptions, Controls, WorkerOptions {
  /** Receives the frame of each output time. */
  onFrame?: (frame: Frame) => void;
}

export interface Solution {
  summary: Summary;
  /** The fields at the end, or the last good ones. */
  frame: Frame;
  history: History;
}

async function solveJob(job: Job, options: SolveOptions): Promise<Solution> {
  const rows: Record<string, number>[] = [];
  await march(
    job,
    { addRow: (row) => rows.push(row), addFrame: (frame) => options.onFrame?.(frame) },
    options,
  );

  const frame = job.simulation.frame();
  const columns = Object.keys(rows[0]).map((name) => [
    name,
    Float64Array.from(rows, (row) => row[name]),
  ]);
  return { summary: job.conclude(() => rows), frame, history: Object.fromEntries(columns) };
}

export async function solveOpened(opened: OpenedCase, options: SolveOptions): Promise<Solution> {
  const staffing = chooseWorkers(opened.loaded, options);
  requireFeasible(opened.loaded, staffing);
  return withJob(opened, { frame: findStart(opened) }, staffing, options, (job) =>
    solveJob(job, options),
  );
}

/** Solves a case in memory, and writes nothing. `summary.status` says how it ended. */
export async function solve(source: CaseSource, options: SolveOptions = {}): Promise<Solution> {
  return solveOpened(openCase(source, options.set), options);
}
