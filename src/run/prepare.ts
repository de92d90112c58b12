import type { LoadedCase } from '../case/load.ts';
import { InputError } from '../errors.ts';
import type { Frame } from '../grid/frame.ts';
import type { OpenedCase } from '../io/case-file.ts';
import { openLayers, readFrame } from '../io/frame-files.ts';
import { machineBytes } from '../io/machine.ts';
import { framePath, openRun, readFrameEntries } from '../io/open-run.ts';
import { short } from '../physics/fields.ts';
import type { Problem } from '../physics/problem.ts';
import { requireSolvable } from '../simulation/create.ts';
import { estimateBytes } from '../simulation/memory.ts';
import { chooseWorkers } from './workers.ts';

function requireRoom({ axes }: Problem, bytes: number): void {
  const limit = machineBytes();
  if (bytes <= limit) return;
  const shrink = 0.97 * (limit / bytes) ** (1 / axes.length);
  throw new InputError(
    `This grid needs about ${short(bytes / 1e9, 3)} GB of memory, and the machine has ` +
      `${short(limit / 1e9, 3)} GB.`,
    `Use at most about ${axes.map(({ cells }) => Math.floor(shrink * cells)).join(' x ')} cells, ` +
      'or more machines under mpiexec.',
    { key: 'grid' },
  );
}

/** Refuses at once a case that is too large for this machine, or that the solver would refuse. */
export function requireFeasible(
  loaded: LoadedCase,
  { count, world } = chooseWorkers(loaded),
): void {
  try {
    // Ranks may lie on as many machines.
    requireRoom(loaded.problem, (world ? 1 : count) * estimateBytes(loaded.problem, count));
    requireSolvable(loaded.problem, count);
  } catch (error) {
    throw error instanceof InputError ? loaded.locate(error) : error;
  }
}

/** The file of the last frame of the run that `initial.from` names, if it names one. */
export function findStart({ loaded, startFolder }: OpenedCase): string | undefined {
  if (startFolder === undefined) return undefined;
  const refuse = (fault: string, remedy: string): InputError =>
    loaded.locate(new InputError(fault, remedy, { key: 'initial.from' }));

  let file: string;
  let had: number;
  try {
    const { folder } = openRun(startFolder);
    file = framePath(folder, readFrameEntries(folder));
    had = openLayers(file).coordinates.length;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw refuse(`${error.place.file}: ${error.fault}`, error.remedy);
  }
  const wanted = loaded.problem.axes.length;
  if (had === wanted) return file;
  throw refuse(`That run is ${had}D and this case is ${wanted}D.`, `Start from a ${wanted}D run.`);
}

/** That frame itself, for a solve on one worker. */
export function readStart(opened: OpenedCase): Frame | undefined {
  const file = findStart(opened);
  return file === undefined ? undefined : readFrame(file);
}
