import { InputError } from '../../errors.ts';
import { type Verdict, type Verification, type VerifyOptions, verify } from '../../run/verify.ts';
import { print, printJson, shellWord } from '../print.ts';
import { counted, formatSeconds } from '../table.ts';
import { formatChecks } from './checks.ts';
import { exitCodeOf } from './outcome.ts';
import { withProgress } from './progress.ts';

interface VerifyFlags extends Pick<VerifyOptions, 'full' | 'out' | 'force'> {
  pictures: boolean;
  json?: boolean;
}

/** The default folder is the command's own, and holds its latest results. */
function destination({ out, force, pictures }: VerifyFlags): VerifyOptions {
  if (pictures) return out ? { out, force } : { out: 'output/verify', force: true };
  if (out === undefined) return {};
  throw new InputError('With --no-pictures nothing is written.', 'Leave out --out.');
}

function printVerdict({ name, runs, status, failure, checks, seconds }: Verdict): void {
  const shared = runs[0].filter((override) => runs.every((run) => run.includes(override)));
  const variant = shared.length > 0 ? ` with ${shared.join(' ')}` : '';
  print(`${name}${variant}${runs.length > 1 ? ': order' : ''} (${formatSeconds(seconds)})`);
  print(checks.length > 0 ? formatChecks(checks) : [status, failure].filter(Boolean).join(': '));
  print();
}

/** A log is read from its end, so the failures stand there again, with how to repeat them. */
function printFailure({ name, file, runs, status, checks }: Verdict): void {
  const failed = checks.filter((check) => check.status === 'failed').map((check) => check.name);
  print(`FAILED ${name}: ${failed.join(', ') || status}`);
  for (const overrides of runs) {
    const settings = overrides.flatMap((override) => ['--set', shellWord(override)]);
    print(`  ${['meniscus run', shellWord(file ?? name), ...settings].join(' ')}`);
  }
}

function printTally({ verdicts, leftOut, gallery }: Verification): void {
  const ended = verdicts.filter((verdict) => verdict.status !== 'interrupted');
  for (const verdict of ended) if (!verdict.passed) printFailure(verdict);
  if (leftOut > 0) print(`${counted(leftOut, 'slow run')} left out: --full adds them.`);
  if (gallery) print(`Pictures and reports: ${gallery}`);

  const statuses = ended.flatMap(({ checks, passed }) =>
    checks.length > 0 || passed ? checks.map((check) => check.status) : ['failed'],
  );
  const tally = ['passed', 'failed', 'skipped'].map(
    (wanted) => `${statuses.filter((status) => status === wanted).length} ${wanted}`,
  );
  print(`checks: ${tally.join(', ')}`);
}

export async function verifyAction(sources: string[], flags: VerifyFlags): Promise<void> {
  const verification = await withProgress(({ signal, onProgress }, line) =>
    verify(sources, {
      full: flags.full,
      ...destination(flags),
      signal,
      onProgress,
      onRun: (name) => line.begin(name),
      onVerdict: (verdict) => {
        line.clear();
        if (!flags.json) printVerdict(verdict);
      },
    }),
  );
  if (flags.json) printJson(verification);
  else printTally(verification);
  process.exitCode = exitCodeOf(verification.verdicts);
}
