import { bundledNames, type CaseSource, type OpenedCase, openCase } from '../io/case-file.ts';
import { estimateBytes } from '../simulation/memory.ts';
import { Job } from './job.ts';
import type { Controls } from './march.ts';
import { readStart, requireFeasible } from './prepare.ts';
import type { CaseOptions } from './solve.ts';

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
  parameters: Record<string, number>;
  /** How many checks the case has. */
  checks: number;
}

export function describeCase({ name, loaded }: OpenedCase): CaseDescription {
  const { axes, time } = loaded.problem;
  return {
    name,
    title: loaded.title,
    cells: axes.map((axis) => axis.cells),
    steady: time === undefined,
    end: time?.end,
    bytes: estimateBytes(loaded.problem),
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
  // Some faults show only on the grid, such as a formula that is NaN at a node.
  new Job(opened, { start: readStart(opened), onNote: options.onNote });
  return describeCase(opened);
}
