import type { LoadedCase } from '../case/load.ts';
import { InputError } from '../errors.ts';
import type { Frame } from '../grid/frame.ts';
import type { OpenedCase } from '../io/case-file.ts';
import { machineBytes } from '../io/machine.ts';
import { openRun } from '../io/open-run.ts';
import { short } from '../physics/fields.ts';
import { requireSolvable } from '../simulation/create.ts';
import { estimateBytes } from '../simulation/memory.ts';

/** Refuses at once a case that is too large for this machine, or that the solver would refuse. */
export function requireFeasible(loaded: LoadedCase): void {
  try {
    requireSolvable(loaded.problem);
    const [bytes, limit] = [estimateBytes(loaded.problem), machineBytes()];
    if (bytes <= limit) return;
    throw new InputError(
      `This grid needs about ${short(bytes / 1e9, 3)} GB of memory, and the machine has ` +
        `${short(limit / 1e9, 3)} GB.`,
      'Use fewer cells, or a larger machine.',
      { key: 'grid' },
    );
  } catch (error) {
    throw error instanceof InputError ? loaded.locate(error) : error;
  }
}

/** The last frame of the run that `initial.from` names, if it names one. */
export function readStart({ loaded, startFolder }: OpenedCase): Frame | undefined {
  if (startFolder === undefined) return undefined;
  const refuse = (fault: string, remedy: string): InputError =>
    loaded.locate(new InputError(fault, remedy, { key: 'initial.from' }));

  let frame: Frame;
  try {
    frame = openRun(startFolder).frame();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw refuse(`${error.place.file}: ${error.fault}`, error.remedy);
  }
  const [had, wanted] = [frame.coordinates.length, loaded.problem.axes.length];
  if (had === wanted) return frame;
  throw refuse(`That run is ${had}D and this case is ${wanted}D.`, `Start from a ${wanted}D run.`);
}
