import type { CheckResult, OrderStudy } from '../case/check.ts';
import { suggest } from '../case/suggest.ts';
import { namedNumbers, type Outcome } from './checks.ts';

type Run = Pick<Outcome, 'quantities' | 'errors'> & { checks: readonly CheckResult[] };

/** The order of each error of a study: log(coarse error / fine error) / log(refinement). */
export function judgeOrder(study: OrderStudy, runs: readonly Run[]): CheckResult[] {
  const [coarse, fine] = runs.map(errorsByName);
  return study.errors.map(({ name: error, atLeast }) => {
    const stated = { name: `order of ${error}`, atLeast, relative: false };
    const [before, after] = [coarse.get(error), fine.get(error)];
    if (before === undefined || after === undefined) {
      const note = `The run has no ${error}. ${suggest(error, fine.keys())}`;
      return { ...stated, status: 'failed', note };
    }

    const value = Math.log(Math.abs(before / after)) / Math.log(study.refinement);
    const note = `${before.toExponential(2)} to ${after.toExponential(2)} for ${study.label}`;
    if (!Number.isFinite(value)) return { ...stated, status: 'failed', note };
    if (atLeast === undefined) return { ...stated, status: 'measured', value, note };
    return { ...stated, status: value >= atLeast ? 'passed' : 'failed', value, note };
  });
}

/** Any quantity, or the value of any check, can be an error that should fall to zero. */
function errorsByName(run: Run): Map<string, number> {
  const numbers = namedNumbers(run);
  for (const { name, value } of run.checks) numbers.set(name, value ?? Number.NaN);
  return numbers;
}
