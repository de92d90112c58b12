// What every worker does. Rank 0 alone reads the clock, hears signals and keeps the folder, and
// tells the others each thing to do, so that they cannot disagree.
import { type Attempt, measureFields } from '../analysis/checks.ts';
import { dropSizes } from '../analysis/drops/sizes.ts';
import { exactErrors } from '../analysis/errors.ts';
import { type Portion, sharedPortion, wholePortion } from '../analysis/portion.ts';
import { type LoadedCase, readCase } from '../case/load.ts';
import type { Frame } from '../grid/frame.ts';
import { collectFrame } from '../grid/pieces.ts';
import { writeCheckpoint } from '../io/checkpoint.ts';
import { writePiece } from '../io/frame-files.ts';
import type { DropSize, Summary } from '../io/summary.ts';
import { broadcast, meet } from '../parallel/collectives.ts';
import { SOLO, type Team } from '../parallel/team.ts';
import type { LinkedTeam } from '../parallel/transport.ts';
import { createSimulation } from '../simulation/create.ts';
import type { Simulation, SimulationOptions } from '../simulation/simulation.ts';
import { type Origin, readOrigin } from './origin.ts';

/** The first that a worker hears. */
export interface Briefing {
  caseText: string;
  origin: Origin;
}

export type Task = Exclude<keyof Slab, 'simulation'>;

/** What it hears from then on, until null. */
export type Order = { task: Task; values: unknown[] } | null;

/** One worker's share of a run. All workers call each method together. */
export class Slab {
  readonly simulation: Simulation;

  constructor(
    private readonly loaded: LoadedCase,
    origin: Origin,
    private readonly team: Team,
    onNote?: SimulationOptions['onNote'],
  ) {
    const { problem } = loaded;
    this.simulation = createSimulation(problem, {
      ...readOrigin(origin, problem, team),
      team,
      onNote,
    });
    meet(team);
  }

  advance(): void {
    this.simulation.advance();
  }

  monitors(): Record<string, number> {
    return this.simulation.monitors();
  }

  quantities(): Record<string, number> {
    return this.simulation.quantities();
  }

  /** The whole frame, on rank 0. */
  frame(): Frame {
    const piece = this.simulation.frame();
    return this.isShared(piece) ? collectFrame(this.team, piece) : piece;
  }

  drops(): DropSize[] {
    return dropSizes(this.team, this.simulation.frame());
  }

  errors(time: number): Summary['errors'] {
    return exactErrors(this.loaded, this.portion({ ...this.simulation.frame(), time }));
  }

  measureFields(names: string[]): Map<string, Attempt> {
    const { parameters, checks } = this.loaded;
    const named = checks.filter(({ name }) => names.includes(name));
    return measureFields({ parameters, checks: named }, this.portion(this.simulation.frame()));
  }

  writeFrame(list: string): void {
    const piece = this.simulation.frame();
    if (this.isShared(piece)) writePiece(list, piece, this.team);
    else if (this.team.rank === 0) writePiece(list, piece, SOLO);
  }

  /** `files` has one for each rank. */
  writeCheckpoint(files: string[]): void {
    const { time } = this.simulation;
    const snapshot = this.simulation.snapshot();
    if (snapshot) writeCheckpoint(files[this.team.rank], { time, rows: 0, nodes: [], snapshot });
    meet(this.team);
  }

  /** A steady solve starts on coarse grids, which each worker may hold whole. */
  private isShared({ coordinates }: Frame): boolean {
    const { axes } = this.loaded.problem;
    const [nodes, { range }] = [coordinates[axes.length - 1], axes[axes.length - 1]];
    return nodes[0] > range[0] || nodes[nodes.length - 1] < range[1];
  }

  private portion(piece: Frame): Portion {
    return this.isShared(piece) ? sharedPortion(this.team, piece) : wholePortion(piece);
  }
}

export function carryOut(slab: Slab, { task, values }: NonNullable<Order>): unknown {
  return (slab[task] as (...given: unknown[]) => unknown)(...values);
}

/** The life of any rank but 0. It says nothing itself: a failure goes to rank 0. */
export function follow(team: LinkedTeam): void {
  try {
    const { caseText, origin } = broadcast<Briefing>(team);
    const slab = new Slab(readCase(caseText), origin, team);
    for (let order = broadcast<Order>(team); order; order = broadcast<Order>(team)) {
      carryOut(slab, order);
    }
  } catch (error) {
    team.transport.fail(error);
  }
}
