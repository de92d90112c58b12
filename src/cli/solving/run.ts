import { RUN_FILES } from '../../io/layout.ts';
import type { Run } from '../../io/open-run.ts';
import type { Summary } from '../../io/summary.ts';
import { findLaunch } from '../../parallel/launcher.ts';
import type { World } from '../../parallel/mpi-world.ts';
import { isSolved } from '../../run/job.ts';
import { flowQuantities } from '../../run/measures.ts';
import { launchRun, type RunOptions } from '../../run/run.ts';
import { note, print, printJson, shellWord } from '../print.ts';
import { counted, formatCells, formatNumber, formatSeconds, formatTable } from '../table.ts';
import { formatChecks } from './checks.ts';
import { exitCodeOf } from './outcome.ts';
import { withProgress } from './progress.ts';
import { asRank } from './ranks.ts';

function formatOutcome({
  status,
  steady,
  steps,
  time,
  cells,
  workers = 1,
  timings,
}: Summary): string {
  const verb = {
    converged: 'Converged',
    completed: 'Completed',
    diverged: 'Diverged',
    'not-converged': 'Did not converge',
    interrupted: 'Interrupted',
  }[status];
  const reach = steady
    ? `after ${counted(steps, 'iteration')}`
    : `at t = ${formatNumber(time)} after ${counted(steps, 'step')}`;
  const cost = `${formatSeconds(timings.total)} (solver ${formatSeconds(timings.solver)})`;
  const shared = workers > 1 ? ` and ${workers} workers` : '';
  return `${verb} ${reach} on ${formatCells(cells)} cells${shared}, in ${cost}.`;
}

/** The summary has them all. */
const DROPS_SHOWN = 10;

function formatDrops({ drops = [] }: Summary): string {
  if (drops.length === 0) return '';
  const rows = drops
    .slice(0, DROPS_SHOWN)
    .map(({ volume, equivalentRadius }, index) => [String(index + 1), volume, equivalentRadius]);
  const rest = drops.length - rows.length;
  const table = formatTable(['drop', 'volume', 'equivalent radius'], rows);
  return rest > 0
    ? `${table}\nand ${counted(rest, 'smaller drop')} in ${RUN_FILES.summary}`
    : table;
}

function formatResults(summary: Summary): string[] {
  const quantities = Object.entries(flowQuantities(summary));
  const errors = Object.entries(summary.errors).map(([field, { max, l2 }]) => [
    field,
    formatNumber(max, 3),
    formatNumber(l2, 3),
  ]);
  return [
    quantities.length > 0 ? formatTable(['quantity', 'value'], quantities) : '',
    formatDrops(summary),
    errors.length > 0 ? formatTable(['error in', 'max', 'l2'], errors) : '',
    summary.checks.length > 0 ? formatChecks(summary.checks) : '',
  ];
}

function formatFiles({ folder, summary, times }: Run): string {
  const frames = `${RUN_FILES.collection} (${counted(times.length, 'frame')} for ParaView)`;
  const files = [...summary.pictures, frames, RUN_FILES.history, RUN_FILES.summary];
  return `In ${folder}: ${files.join(', ')}`;
}

function printRun(result: Run): void {
  const { summary } = result;
  const heading = `${summary.title ?? summary.name}\n${formatOutcome(summary)}`;
  const results = isSolved(summary) ? formatResults(summary) : [];
  print([heading, ...results, formatFiles(result)].filter(Boolean).join('\n\n'));
}

type Flags = RunOptions & { json?: boolean };

async function runAndReport(source: string, flags: Flags, world?: World): Promise<void> {
  const result = await withProgress((controls) =>
    launchRun(source, { ...flags, ...controls, world }),
  );
  const { folder, summary } = result;
  if (flags.json) printJson({ ...summary, folder });
  else printRun(result);

  if (summary.failure) note(`error: ${summary.failure}`);
  if (summary.status === 'interrupted') {
    note(`To go on: meniscus run ${shellWord(`${folder}/${RUN_FILES.case}`)} --resume`);
  }
  process.exitCode = exitCodeOf([summary]);
}

export function runAction(source: string, flags: Flags): Promise<void> {
  const launch = findLaunch();
  if (!launch) return runAndReport(source, flags);
  return asRank(launch, (world) => runAndReport(source, flags, world));
}
