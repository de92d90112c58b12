// One measure of error for every solver: the references are those of the bundled cases.

import { evaluateChecks, measureFields } from '../../src/analysis/checks.ts';
import { wholePortion } from '../../src/analysis/portion.ts';
import type { Frame } from '../../src/grid/frame.ts';
import { openCase } from '../../src/io/case-file.ts';

/** What a solver reached on one grid. */
export interface Attempt {
  cells: number[];
  error: number;
  /** Processor seconds. */
  seconds: number;
}

/** The largest relative error of some values, by the names of a bundled case's checks. */
export function largestError(name: string, values: Record<string, number>): number {
  const { checks } = openCase(name).loaded;
  return Math.max(
    ...Object.entries(values).map(([key, value]) => {
      const expected = checks.find((check) => check.name === key)?.reference?.expected;
      return Math.abs(value / (expected ?? Number.NaN) - 1);
    }),
  );
}

/** The largest relative error of a cavity's three centreline extrema at Re 1000. */
export function cavityError(frame: Frame): number {
  const name = frame.coordinates.length === 2 ? 'cavity' : 'cavity-3d';
  const { loaded } = openCase(name);
  const fields = measureFields(loaded, wholePortion(frame));
  const outcome = { fields, quantities: {}, errors: {}, history: [] };
  const results = evaluateChecks(loaded, outcome);
  const extrema = ['uMin', 'vMax', 'vMin'].map((key) => [
    key,
    results.find((result) => result.name === key)?.value ?? Number.NaN,
  ]);
  return largestError(name, Object.fromEntries(extrema));
}
