// Our own runs: the built command, in a fresh process each time, as a user would start it.
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from 'd3-array';
import { openRun, type Run } from '../../src/io/open-run.ts';
import { packagePath } from '../../src/io/package.ts';
import type { Summary } from '../../src/io/summary.ts';
import { LOOSEST_TOLERANCE } from '../../src/simulation/step-solver.ts';
import type { Attempt } from './accuracy.ts';
import { executeNode, type Usage } from './process.ts';

export const COMMAND: string = packagePath('dist/cli.js');

/** A bundled case, and how far one of its runs is from the truth. */
export interface Task {
  name: string;
  errorOf?(run: Run): number;
}

/** `seconds` is the solver's time, compilation included. */
export interface OurAttempt extends Attempt {
  n: number;
  settings: string[];
  whole: Usage;
  summary: Summary;
}

/** Failed checks and failed solves are results too. */
const EXIT_CODES = [0, 1, 3];

const LOOSE_TOLERANCES = [3e-1, 1e-1, 3e-2, 1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 1e-5];

/** Runs that several rows share are made once. */
const made = new Map<string, OurAttempt>();

export function attempt(task: Task, n: number, settings: string[] = []): OurAttempt {
  const key = [task.name, n, ...settings].join(' ');
  const result = made.get(key) ?? runCommand(task, n, settings);
  made.set(key, result);
  return result;
}

function runCommand(task: Task, n: number, settings: string[]): OurAttempt {
  const folder = mkdtempSync(join(tmpdir(), 'meniscus-bench-'));
  try {
    const flags = [`parameters.n=${n}`, ...settings].flatMap((setting) => ['--set', setting]);
    const words = [COMMAND, 'run', task.name, '--no-pictures', '--out', folder, ...flags];
    const whole = executeNode(words, EXIT_CODES);
    const run = openRun(folder);
    const { summary } = run;
    const isSolved = summary.status === 'converged' || summary.status === 'completed';
    const error = isSolved ? (task.errorOf?.(run) ?? 0) : Number.NaN;
    const seconds = summary.timings.solverCpu;
    return { cells: summary.cells, error, seconds, n, settings, whole, summary };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

export const middle = (values: number[]): number => median(values) ?? Number.NaN;

/** Repeats a run, and gives it the median times: of five, or of three if it takes seconds. */
export function repeated(task: Task, first: OurAttempt): OurAttempt {
  const again = (): OurAttempt => runCommand({ name: task.name }, first.n, first.settings);
  const all = [first, ...Array.from({ length: first.seconds < 1 ? 4 : 2 }, again)];
  return {
    ...first,
    seconds: middle(all.map(({ seconds }) => seconds)),
    whole: { ...first.whole, seconds: middle(all.map(({ whole }) => whole.seconds)) },
  };
}

/**
 * Refines the grid until two in a row reach the target, so that an error which merely passes
 * through zero does not count. `best` is the first of those two, or else the finest grid.
 */
export function refine(
  task: Task,
  grids: number[],
  target: number,
): { attempts: OurAttempt[]; best: OurAttempt } {
  const attempts: OurAttempt[] = [];
  for (const n of grids) {
    attempts.push(attempt(task, n));
    const pair = attempts.slice(-2);
    if (pair.length === 2 && pair.every(({ error }) => error <= target)) {
      return { attempts, best: repeated(task, pair[0]) };
    }
  }
  return { attempts, best: repeated(task, attempts[attempts.length - 1]) };
}

/** The run on the same grid with the loosest tolerance from which all tighter ones reach the target. */
export function loosened(task: Task, best: OurAttempt, target: number): OurAttempt | undefined {
  // A time step's tolerance is relative to its prediction, and is 0.01 by default.
  const tolerances = best.summary.steady ? LOOSE_TOLERANCES : [LOOSEST_TOLERANCE];
  let loosest: OurAttempt | undefined;
  for (const tolerance of tolerances.toReversed()) {
    const tried = attempt(task, best.n, [`numerics.tolerance=${tolerance}`]);
    if (!(tried.error <= target)) break;
    loosest = tried;
  }
  return loosest && repeated(task, loosest);
}
