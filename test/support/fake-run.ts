import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Frame } from '../../src/grid/frame.ts';
import { formatCsv } from '../../src/io/csv-writer.ts';
import { writeAtomically } from '../../src/io/files.ts';
import { frameFile, RUN_FILES } from '../../src/io/layout.ts';
import { formatSummary, type Summary } from '../../src/io/summary.ts';
import { FORMAT, VERSION } from '../../src/io/version.ts';
import { formatCollection } from '../../src/io/vtk-collection.ts';
import { encodeFrame } from '../../src/io/vtk-writer.ts';

interface Extras {
  caseText?: string;
  history?: Record<string, ArrayLike<number>>;
  summary?: Partial<Summary>;
}

/** Writes given frames as a run's folder, for tests of whatever reads one. */
export function writeFakeRun(folder: string, frames: Frame[], extras: Extras = {}) {
  const write = (name, content) => writeAtomically(join(folder, name), content);
  mkdirSync(join(folder, RUN_FILES.frames), { recursive: true });
  for (const [index, frame] of frames.entries()) write(frameFile(index), encodeFrame(frame));
  const entries = frames.map(({ time }, index) => ({ time, file: frameFile(index) }));
  write(RUN_FILES.collection, formatCollection(entries));

  const history = extras.history ?? { time: frames.map((frame) => frame.time) };
  const columns = Object.values(history);
  const rows = Array.from(columns[0], (_, row) => columns.map((column) => column[row]));
  write(RUN_FILES.history, formatCsv(Object.keys(history), rows));

  const last = frames[frames.length - 1];
  const cells = last.coordinates.map((nodes) => nodes.length - 1);
  const axes = last.coordinates.map((nodes, axis) => [
    'xyz'[axis],
    { range: [nodes[0], nodes.at(-1)], cells: cells[axis], periodic: last.periodic[axis] },
  ]);
  const plainCase = { grid: Object.fromEntries(axes), fluid: { viscosity: 1 } };
  write(RUN_FILES.case, extras.caseText ?? JSON.stringify(plainCase));
  write(
    RUN_FILES.summary,
    formatSummary({
      format: FORMAT,
      version: VERSION,
      name: 'fake',
      status: frames.length > 1 ? 'completed' : 'converged',
      steady: frames.length === 1,
      cells,
      time: last.time,
      steps: rows.length - 1,
      quantities: {},
      errors: {},
      checks: [],
      notes: [],
      pictures: [],
      work: { residuals: 0, linearIterations: 0, rejectedSteps: 0, bytes: 0 },
      timings: { solverCpu: 0, solver: 0, total: 0 },
      ...extras.summary,
    }),
  );
  return folder;
}
