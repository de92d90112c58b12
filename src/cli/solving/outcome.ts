import type { CheckResult } from '../../case/check.ts';
import type { SweepRow } from '../../run/sweep-table.ts';
import { EXIT } from '../exit.ts';

interface Outcome {
  status: SweepRow['status'];
  checks?: CheckResult[];
}

const EXIT_OF_STATUS: Record<Outcome['status'], number> = {
  converged: EXIT.success,
  completed: EXIT.success,
  invalid: EXIT.badInput,
  diverged: EXIT.notSolved,
  'not-converged': EXIT.notSolved,
  crashed: EXIT.fault,
  interrupted: EXIT.interrupted,
};

/** The exit code for some runs: that of the one that went worst. */
export function exitCodeOf(outcomes: Outcome[]): number {
  const codes = outcomes.map(({ status, checks = [] }) =>
    checks.some((check) => check.status === 'failed') ? EXIT.checkFailed : EXIT_OF_STATUS[status],
  );
  return Math.max(EXIT.success, ...codes);
}
