/** One claim of a paper beside what we compute. */
export interface Row {
  /** First author and year, such as `Axelsson 1972`. */
  paper: string;
  /** What is compared, and the rule for passing. */
  check: string;
  /** Null when the paper gives no number. */
  published: number | null;
  measured: number;
  pass: boolean;
}

/**
 * Opens the `check` of a row whose published figure we do not obtain. Its `pass` then rests on
 * something that must hold regardless, and says nothing of the figure.
 */
export const NOT_MATCHED = 'Not matched:';

/** What each file in `papers/` exports as `reproduce`. `full` adds the slow checks. */
export type Reproduce = (full: boolean) => Row[] | Promise<Row[]>;
