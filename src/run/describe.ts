import { bundledNames, type CaseSource, type OpenedCase, openCase } from '../io/case-file.ts';
import { estimateBytes, fewestWorkers } from '../simulation/memory.ts';
import { Job } from './job.ts';
import type { Controls } from './march.ts';
import { readOrigin } from './origin.ts';
import { findStart, requireFeasible } from './prepare.ts';
import type { CaseOptions } from './solve.ts';
import { chooseWorkers } from './workers.ts';

export interface CaseDescription {
  name: string;
  title?: string;
  /** Cells along each axis. */
  cells: number[];
  steady: boolean;
  /** The time at which an unsteady case ends. */
  end?: number;
  /** An estimate of the solver's memory. */
  bytes: number;
  /** The workers that a run would take on this machine. */
  workers: number;
  parameters: Record<string, number>;
  /** How many checks the case has. */
  checks: number;
}

function describeCase({ name, loaded }: OpenedCase): CaseDescription {
  const { axes, time } = loaded.problem;
  const workers = chooseWorkers(loaded).count;
  return {
    name,
    title: loaded.title,
    cells: axes.map((axis) => axis.cells),
    steady: time === undefined,
    end: time?.end,
    bytes: workers * estimateBytes(loaded.problem, workers),
    workers,
    parameters: loaded.parameters,
    checks: loaded.checks.length,
  };
}

/** The cases that come with Meniscus. */
export function listCases(): CaseDescription[] {
  return bundledNames().map((name) => describeCase(openCase(name)));
}

/** Throws whatever `run` would throw before its first step, and otherwise describes the case. */
export function checkCase(
  source: CaseSource,
  options: CaseOptions & Pick<Controls, 'onNote'> = {},
): CaseDescription {
  const opened = openCase(source, options.set);
  requireFeasible(opened.loaded);
  const { problem } = opened.loaded;
  const origin = { frame: findStart(opened) };
  // Some faults show only on the grid, such as a formula that is NaN at a node.
  if (fewestWorkers(problem) === 1)
    new Job(opened, { ...readOrigin(origin, problem), onNote: options.onNote });
  else
    options.onNote?.(
      'The grid is too large for one worker, so its formulas are tried on its nodes only by a run.',
    );
  return describeCase(opened);
}
