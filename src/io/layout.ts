/** The names of the files in a run's folder. */
export const RUN_FILES = {
  summary: 'summary.json',
  case: 'case.yaml',
  history: 'history.csv',
  collection: 'fields.pvd',
  frames: 'fields',
  checkpoint: 'checkpoint.bin',
  checkpointPieces: 'checkpoint',
  report: 'report.html',
  lock: '.lock',
} as const;

/** The path of a frame inside a run's folder; for one in pieces, that of their list. */
export function frameFile(index: number, inPieces = false): string {
  return `${RUN_FILES.frames}/frame-${String(index).padStart(5, '0')}.${inPieces ? 'pvtr' : 'vtr'}`;
}

export function pieceFile(list: string, rank: number): string {
  return list.replace(/\.pvtr$/, `-${rank}.vtr`);
}

/** The index of the frame that a file in the frames' folder holds, or is a piece or a draft of. */
export function frameIndex(name: string): number | undefined {
  const match = /^frame-(\d{5,})(\.pvtr|(-\d+)?\.vtr)(\.part)?$/.exec(name);
  return match ? Number(match[1]) : undefined;
}
