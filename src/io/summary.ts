import type { CheckResult } from '../case/check.ts';
import { InputError } from '../errors.ts';
import type { SimulationStatus, Work } from '../simulation/simulation.ts';
import { requireKnownFormat } from './version.ts';

/** A run that is under way, or was killed, is `interrupted`. */
export type RunStatus = Exclude<SimulationStatus, 'running'> | 'interrupted';

/** Seconds. A resumed run counts its last part only. */
export interface Timings {
  /** Processor time spent in setting up and advancing the solver. */
  solverCpu: number;
  /** Time on the clock for the same. */
  solver: number;
  /** Time on the clock for the whole run, with its files and pictures. */
  total: number;
}

/** A connected body of the second fluid. */
export interface DropSize {
  volume: number;
  /** The radius of a circle or sphere of that volume. */
  equivalentRadius: number;
}

/** The content of summary.json. */
export interface Summary {
  format: number;
  /** The release of Meniscus that made the run. */
  version: string;
  name: string;
  title?: string;
  status: RunStatus;
  /** Why the run diverged or did not converge, and what to try. */
  failure?: string;
  steady: boolean;
  /** Cells along each axis. */
  cells: number[];
  /** The threads or MPI ranks that shared the grid. */
  workers?: number;
  time: number;
  /** Time steps, or the iterations of a steady solve. */
  steps: number;
  quantities: Record<string, number>;
  /** The separate drops at the end of a solved case with two fluids, largest first. */
  drops?: DropSize[];
  /** The difference from the case's `exact` fields. */
  errors: Record<string, { max: number; l2: number }>;
  checks: CheckResult[];
  notes: string[];
  /** The pictures and the report that were written beside the summary. */
  pictures: string[];
  work: Work;
  timings: Timings;
}

export function formatSummary(summary: Summary): string {
  return `${JSON.stringify(summary, null, 2)}\n`;
}

/** Reads the text of summary.json. A number that was not finite comes back as NaN. */
export function parseSummary(text: string, file = 'summary.json'): Summary {
  const damaged = (): InputError =>
    new InputError(
      'This is not the summary of a run.',
      'Name another folder, or move this file away.',
      {
        file,
      },
    );
  let summary: Partial<Summary>;
  try {
    summary = JSON.parse(text, (_key, value) => value ?? Number.NaN);
  } catch {
    throw damaged();
  }
  if (summary.format === undefined) throw damaged();
  requireKnownFormat(summary.format, file);
  const tables = [summary.quantities, summary.errors, summary.timings];
  const lists = [summary.cells, summary.checks, summary.notes, summary.pictures];
  if (
    typeof summary.status !== 'string' ||
    !tables.every((table) => typeof table === 'object') ||
    !lists.every(Array.isArray)
  ) {
    throw damaged();
  }
  return summary as Summary;
}
