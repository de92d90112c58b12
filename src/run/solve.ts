import type { Frame } from '../grid/frame.ts';
import { type CaseSource, type OpenedCase, openCase } from '../io/case-file.ts';
import type { History } from '../io/history.ts';
import type { Summary } from '../io/summary.ts';
import { Job } from './job.ts';
import { type Controls, march } from './march.ts';
import { readStart, requireFeasible } from './prepare.ts';

export interface CaseOptions {
  /** Changes to the case, each as `key.path=value`. */
  set?: string[];
}

export interface SolveOptions extends CaseOptions, Controls {
  /** Receives the frame of each output time. */
  onFrame?: (frame: Frame) => void;
}

export interface Solution {
  summary: Summary;
  /** The fields at the end, or the last good ones. */
  frame: Frame;
  history: History;
}

export async function solveOpened(opened: OpenedCase, options: SolveOptions): Promise<Solution> {
  requireFeasible(opened.loaded);
  const job = new Job(opened, { start: readStart(opened), onNote: options.onNote });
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
  return { summary: job.conclude(frame, () => rows), frame, history: Object.fromEntries(columns) };
}

/** Solves a case in memory, and writes nothing. `summary.status` says how it ended. */
export async function solve(source: CaseSource, options: SolveOptions = {}): Promise<Solution> {
  return solveOpened(openCase(source, options.set), options);
}
