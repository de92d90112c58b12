import { judgeOrder } from '../analysis/order.ts';
import type { CheckResult, OrderStudy } from '../case/check.ts';
import { InputError } from '../errors.ts';
import {
  bundledNames,
  type CaseSource,
  changeCase,
  type OpenedCase,
  openCase,
} from '../io/case-file.ts';
import { checkFolder, type EarlierRun } from '../io/claim.ts';
import { wallSeconds } from '../io/clock.ts';
import type { RunStatus, Summary } from '../io/summary.ts';
import { checkGallery, writeGallery } from './gallery.ts';
import { isSolved } from './job.ts';
import type { Controls } from './march.ts';
import { failsACheck } from './measures.ts';
import { runOpened } from './run.ts';
import { solveOpened } from './solve.ts';

/** The checks of one run of a case, or of one study of its order. */
export interface Verdict {
  name: string;
  title?: string;
  /** The case's file, unless it is bundled or an object. */
  file?: string;
  /** The overrides of each run that was made. A study of order has several. */
  runs: string[][];
  /** The run's folder, if it has one. */
  folder?: string;
  /** How the last of the runs ended. */
  status: RunStatus;
  failure?: string;
  checks: CheckResult[];
  passed: boolean;
  seconds: number;
}

export interface Verification {
  passed: boolean;
  verdicts: Verdict[];
  /** How many slow runs and studies were left out. */
  leftOut: number;
  /** The path of the page that shows it all, if one was written. */
  gallery?: string;
}

export interface VerifyOptions extends Omit<Controls, 'onNote'> {
  /** Include the slow cases, and the slow variants of any case. */
  full?: boolean;
  /** A folder for the runs and their gallery. Without one, nothing is written. */
  out?: string;
  /** Replace an earlier verification in that folder. */
  force?: boolean;
  /** Called as each run starts. */
  onRun?: (name: string, overrides: string[]) => void;
  onVerdict?: (verdict: Verdict) => void;
}

interface Trial {
  opened: OpenedCase;
  runs: string[][];
  slow: boolean;
  study?: OrderStudy;
  folder?: string;
}

/** A case that is asked for by name runs even if it is slow. */
function trialsOf(opened: OpenedCase, isNamed: boolean): Trial[] {
  const { checks, verify } = opened.loaded;
  const own = checks.length > 0 ? [{ overrides: [], slow: false }] : [];
  const trials = [
    ...[...own, ...verify.also].map(({ overrides, slow }) => ({ runs: [overrides], slow })),
    ...verify.orders.map((study) => ({ runs: study.runs, slow: study.slow, study })),
  ];
  if (isNamed && trials.length === 0) {
    throw new InputError('This case has no checks.', 'Add some under "checks", or use "run".', {
      file: opened.file ?? opened.name,
    });
  }
  const isSlow = verify.slow && !isNamed;
  return trials.map((trial) => ({ ...trial, opened, slow: trial.slow || isSlow }));
}

/** Gives each single run a folder: name, name-2, name-3, ... */
function assignFolders(trials: Trial[], out: string): void {
  const taken = new Set<string>();
  for (const trial of trials.filter(({ study }) => !study)) {
    const first = `${out}/${trial.opened.name}`;
    trial.folder = first;
    for (let number = 2; taken.has(trial.folder); number++) trial.folder = `${first}-${number}`;
    taken.add(trial.folder);
  }
}

async function hold(trial: Trial, earlier: EarlierRun, options: VerifyOptions): Promise<Verdict> {
  const { opened, runs, study, folder } = trial;
  const started = wallSeconds();
  const summaries: Summary[] = [];
  for (const overrides of runs) {
    options.onRun?.(opened.name, overrides);
    const variant = changeCase(opened, overrides);
    const { summary } = await (folder
      ? runOpened(variant, folder, earlier, options)
      : solveOpened(variant, options));
    summaries.push(summary);
    if (!isSolved(summary)) break;
  }

  const last = summaries[summaries.length - 1];
  const ownChecks = study ? [] : last.checks;
  const checks = study && isSolved(last) ? judgeOrder(study, summaries) : ownChecks;
  return {
    name: opened.name,
    title: last.title,
    file: opened.file,
    runs: runs.slice(0, summaries.length),
    folder,
    status: last.status,
    failure: last.failure,
    checks,
    passed: isSolved(last) && !failsACheck({ checks }),
    seconds: wallSeconds() - started,
  };
}

/** Solves cases and holds them against their checks. With none given, it takes all bundled ones. */
export async function verify(
  sources: CaseSource[] = [],
  options: VerifyOptions = {},
): Promise<Verification> {
  const { out, full, force = false } = options;
  const isNamed = sources.length > 0;
  const all = (isNamed ? sources : bundledNames()).flatMap((source) =>
    trialsOf(openCase(source), isNamed),
  );
  const trials = all.filter((trial) => full || !trial.slow);
  const earlier = force ? 'replace' : 'refuse';
  if (out) {
    assignFolders(all, out);
    checkGallery(out, force);
    for (const { folder } of trials) if (folder) checkFolder(folder, earlier);
  }

  const verdicts: Verdict[] = [];
  for (const trial of trials) {
    const verdict = await hold(trial, earlier, options);
    verdicts.push(verdict);
    options.onVerdict?.(verdict);
    if (verdict.status === 'interrupted') break;
  }
  return {
    passed: verdicts.every((verdict) => verdict.passed),
    verdicts,
    leftOut: all.length - trials.length,
    gallery: out ? await writeGallery(out, verdicts) : undefined,
  };
}
