// What scripts/build-viewer.js adds to the page's bundle.

declare module '*.vert' {
  const source: string;
  export default source;
}

declare module '*.frag' {
  const source: string;
  export default source;
}

/** The text of each bundled case, by name. */
declare const BUNDLED_CASES: Record<string, string>;

/** The script of the solver's worker. As text it starts from a page opened as a file, too. */
declare const WORKER_SCRIPT: string;
