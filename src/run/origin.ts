import { planeCount } from '../grid/pieces.ts';
import { readCheckpoint } from '../io/checkpoint.ts';
import { readSlab } from '../io/checkpoint-pieces.ts';
import { openLayers } from '../io/frame-files.ts';
import { SOLO, type Team } from '../parallel/team.ts';
import type { Problem } from '../physics/problem.ts';
import type { SimulationOptions } from '../simulation/simulation.ts';

/** The file from which a run takes its first state, if any. Each worker reads its own part. */
export interface Origin {
  frame?: string;
  checkpoint?: string;
}

export function readOrigin(
  { frame, checkpoint }: Origin,
  problem: Problem,
  team: Team = SOLO,
): Pick<SimulationOptions, 'start' | 'resume'> {
  if (frame !== undefined) return { start: openLayers(frame) };
  if (checkpoint === undefined) return {};
  const stored = readCheckpoint(checkpoint);
  if (!stored) throw new Error(`Worker ${team.rank} cannot see ${checkpoint}.`);
  return { resume: readSlab(checkpoint, stored, planeCount(problem.axes), team) };
}
