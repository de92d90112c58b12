import { BOOKKEEPING } from '../analysis/bookkeeping.ts';
import type { Summary } from '../io/summary.ts';

export function flowQuantities({ quantities }: Summary): Record<string, number> {
  return Object.fromEntries(
    Object.entries(quantities).filter(([name]) => !BOOKKEEPING.includes(name)),
  );
}

/** What a run found about its flow, by name: what its checks measured, then its quantities. */
export function measuresOf(summary: Summary): Record<string, number> {
  const measured = summary.checks.flatMap(({ name, value }) =>
    value === undefined ? [] : [[name, value] as const],
  );
  return {
    ...Object.fromEntries(measured),
    ...flowQuantities(summary),
  };
}

/** A run's errors against its exact fields, by their paths in the summary. */
export function errorsOf({ errors }: Summary): Record<string, number> {
  return Object.fromEntries(
    Object.entries(errors).flatMap(([field, norms]) =>
      Object.entries(norms).map(([norm, value]) => [`errors.${field}.${norm}`, value]),
    ),
  );
}

export function failsACheck({ checks }: Pick<Summary, 'checks'>): boolean {
  return checks.some((check) => check.status === 'failed');
}
