/** What a case may ask for. Each limit is far above real use, and is there to refuse quickly. */
export const CASE_LIMITS = {
  /** The size of a case file. */
  bytes: 500_000,
  aliases: 100,
  /** Keys and values, with aliases written out. */
  entries: 50_000,
  /** Levels of maps and lists. */
  nesting: 20,
  formulaLength: 20_000,
  /** Operations inside one another. Each term of a sum counts as a level. */
  formulaDepth: 400,
  cellsPerAxis: 1e6,
  cells: 1e9,
  clusterRatio: 1e4,
  /** The points of all outlines, and the size of a file of them. */
  outlinePoints: 10_000,
  outlineBytes: 2_000_000,
  frames: 100_000,
  steps: 1e9,
} as const;

/** The version of the case file's format that this release reads. */
export const CASE_FORMAT = 1;
