import { NOT_MATCHED, type Row } from '../row.ts';

/** A published figure that we do not obtain. */
export interface Difference {
  what: string;
  published: number | null;
  measured: number;
  cause: string;
  /** What must hold whatever the figure, in words, and whether it does. */
  required: string;
  holds: boolean;
}

export interface Claims {
  /** Passes within `tolerance` of the published figure. */
  near(check: string, published: number, measured: number, tolerance: number): Row;
  /** Passes within a fraction of the published figure. */
  within(check: string, published: number, measured: number, fraction: number): Row;
  atMost(check: string, measured: number, limit: number, published?: number): Row;
  differs(difference: Difference): Row;
}

/** Makers of one paper's rows, each of which states its rule for passing. */
export function claimsOf(paper: string): Claims {
  const near = (check: string, published: number, measured: number, tolerance: number): Row => {
    return { paper, check, published, measured, pass: Math.abs(measured - published) <= tolerance };
  };
  return {
    near: (check, published, measured, tolerance) =>
      near(
        `${check}, ${tolerance ? `within ${tolerance}` : 'exactly'}`,
        published,
        measured,
        tolerance,
      ),
    within: (check, published, measured, fraction) =>
      near(
        `${check}, within ${100 * fraction}%`,
        published,
        measured,
        fraction * Math.abs(published),
      ),
    atMost: (check, measured, limit, published) => ({
      paper,
      check: `${check}, at most ${limit}`,
      published: published ?? null,
      measured,
      pass: measured <= limit,
    }),
    differs: ({ what, published, measured, cause, required, holds }) => ({
      paper,
      check: `${NOT_MATCHED} ${what}. ${cause}. Required: ${required}`,
      published,
      measured,
      pass: holds,
    }),
  };
}

/** The figure, or NaN, which fails any row, if the method did not converge. */
export function ifConverged(result: { status: string }, figure: number): number {
  return result.status === 'converged' ? figure : Number.NaN;
}

export function largestDifference(a: ArrayLike<number>, b: ArrayLike<number>): number {
  return Array.from(a).reduce((most, entry, i) => Math.max(most, Math.abs(entry - b[i])), 0);
}
