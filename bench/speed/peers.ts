// OpenFOAM's runs, each made once however many rows compare with it.
import type { Attempt } from './accuracy.ts';
import { interFoamBubble } from './openfoam/bubble.ts';
import { type CavityGrid, simpleFoamCavity } from './openfoam/cavity.ts';

export const ACCURACY = { cavity: 1e-3, cube: 1e-2 } as const;

const SQUARES: CavityGrid[] = [
  { cells: [64, 64], relaxation: 0.97, iterations: 1000 },
  { cells: [128, 128], relaxation: 0.98, iterations: 1200 },
  { cells: [256, 256], relaxation: 0.99, iterations: 1100 },
];

const CUBES: CavityGrid[] = [
  { cells: [32, 32, 32], relaxation: 0.95, iterations: 400 },
  { cells: [64, 64, 64], relaxation: 0.97, iterations: 400 },
  { cells: [96, 96, 96], relaxation: 0.98, iterations: 400 },
];

/** The processor seconds after which a peer is stopped. */
const PATIENCE = 1200;

function cubes(): Attempt[] {
  const attempts: Attempt[] = [];
  for (const grid of CUBES) {
    if (attempts.some(({ error }) => error <= ACCURACY.cube)) break;
    attempts.push(simpleFoamCavity(grid, ACCURACY.cube, PATIENCE));
  }
  return attempts;
}

const RUNS = {
  cavity: (): Attempt[] => SQUARES.map((grid) => simpleFoamCavity(grid, ACCURACY.cavity)),
  bubble: (): Attempt[] => [40, 80].map(interFoamBubble),
  cube: cubes,
};

export type PeerResults = Partial<Record<keyof typeof RUNS, Attempt[]>>;

export class Peers {
  constructor(
    private readonly mayRun: boolean,
    readonly results: PeerResults = {},
  ) {}

  /** From the coarsest grid to the one to compare with. Empty without OpenFOAM. */
  attempts(name: keyof typeof RUNS): Attempt[] {
    if (this.mayRun) this.results[name] ??= RUNS[name]();
    return this.results[name] ?? [];
  }
}
