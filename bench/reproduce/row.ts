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

/** What each file in `papers/` exports as `reproduce`. `full` adds the slow checks. */
export type Reproduce = (full: boolean) => Row[] | Promise<Row[]>;
