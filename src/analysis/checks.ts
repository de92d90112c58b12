import type { Check, CheckResult, Reference } from '../case/check.ts';
import type { ResolvedCase } from '../case/resolve.ts';
import { InputError } from '../errors.ts';
import { type Measurement, measureField, measureRecord, readsFields } from './checks/measure.ts';
import { Unmeasurable } from './checks/series.ts';
import type { ErrorNorms } from './errors.ts';
import type { Portion } from './portion.ts';

type CheckedCase = Pick<ResolvedCase, 'checks' | 'parameters'>;

/** A measurement, or why there is none. */
export type Attempt = Measurement & { trouble?: string };

/** What a finished run leaves for its checks. */
export interface Outcome {
  /** What `measureFields` found at the end. */
  fields: Map<string, Attempt>;
  quantities: Record<string, number>;
  errors: Record<string, ErrorNorms>;
  history: readonly Record<string, number>[];
}

/** A run's quantities, and its errors under names such as `errors.u.max`. */
export function namedNumbers(run: Pick<Outcome, 'quantities' | 'errors'>): Map<string, number> {
  const numbers = new Map(Object.entries(run.quantities));
  for (const [field, { max, l2 }] of Object.entries(run.errors)) {
    numbers.set(`errors.${field}.max`, max).set(`errors.${field}.l2`, l2);
  }
  return numbers;
}

/** Measures and judges each check in turn. One that cannot be measured fails, and says why. */
export function evaluateChecks({ checks, parameters }: CheckedCase, run: Outcome): CheckResult[] {
  const numbers = namedNumbers(run);
  return checks.map((check) => {
    const found =
      run.fields.get(check.name) ??
      attempt(() => measureRecord(check, { history: run.history, parameters, numbers }));
    numbers.set(check.name, found.value ?? Number.NaN);
    return judge(check, found);
  });
}

/** Measures those of the checks that read the fields, by name. All workers call it together. */
export function measureFields(
  { checks, parameters }: CheckedCase,
  portion: Portion,
): Map<string, Attempt> {
  return new Map(
    checks
      .filter(readsFields)
      .map((check) => [check.name, attempt(() => measureField(check, parameters, portion))]),
  );
}

function attempt(measure: () => Measurement): Attempt {
  try {
    const found = measure();
    const finite = found.value === undefined || Number.isFinite(found.value);
    return finite ? found : { curve: found.curve, trouble: `It is ${found.value}.` };
  } catch (error) {
    // The run is done by now, and a mistake in one check must not lose it.
    if (error instanceof Unmeasurable || error instanceof InputError) {
      return { trouble: error.message };
    }
    throw error;
  }
}

function judge(check: Check, { trouble, ...found }: Attempt): CheckResult {
  const { name, reference, skip, track } = check;
  const { curve: _published, ...stated }: Reference = reference ?? { relative: false };
  const { expected, tolerance, atLeast, atMost, relative } = stated;
  const { value } = found;

  let error = found.curve ? value : undefined;
  if (value !== undefined && expected !== undefined) {
    error = Math.abs((value - expected) / (relative ? expected : 1));
  }
  const result = { ...found, ...stated, error };
  if (skip !== undefined) return { name, status: 'skipped', ...result, note: skip };
  if (value === undefined) {
    // What is only tracked, such as a front, may be gone by the end.
    return { name, status: track && !reference ? 'measured' : 'failed', ...result, note: trouble };
  }

  const demands = [
    tolerance === undefined ? undefined : (error ?? Number.NaN) <= tolerance,
    atLeast === undefined ? undefined : value >= atLeast,
    atMost === undefined ? undefined : value <= atMost,
  ].filter((met) => met !== undefined);
  if (demands.length === 0) return { name, status: 'measured', ...result };
  return { name, status: demands.every(Boolean) ? 'passed' : 'failed', ...result };
}
