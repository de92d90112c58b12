import type { Attempt } from '../analysis/checks.ts';
import type { LoadedCase } from '../case/load.ts';
import type { Frame } from '../grid/frame.ts';
import type { DropSize, Summary } from '../io/summary.ts';
import { broadcast } from '../parallel/collectives.ts';
import type { Team } from '../parallel/team.ts';
import type {
  Simulation,
  SimulationOptions,
  SimulationStatus,
  Snapshot,
  Work,
} from '../simulation/simulation.ts';
import type { Origin } from './origin.ts';
import { type Briefing, carryOut, type Order, Slab, type Task } from './slab.ts';

/** Several workers as rank 0 sees them: one simulation, whose fields stay where they are. */
export class Crew implements Simulation {
  readonly size: number;
  private readonly slab: Slab;

  constructor(
    loaded: LoadedCase,
    origin: Origin,
    private readonly team: Team,
    onNote?: SimulationOptions['onNote'],
  ) {
    this.size = team.size;
    broadcast<Briefing>(team, { caseText: loaded.text, origin });
    this.slab = new Slab(loaded, origin, team, onNote);
  }

  get status(): SimulationStatus {
    return this.slab.simulation.status;
  }

  get failure(): string | undefined {
    return this.slab.simulation.failure;
  }

  get time(): number {
    return this.slab.simulation.time;
  }

  get steps(): number {
    return this.slab.simulation.steps;
  }

  get frameDue(): boolean {
    return this.slab.simulation.frameDue;
  }

  get progress(): number {
    return this.slab.simulation.progress;
  }

  /** The slabs differ by a plane at most, so this one's memory stands for each. */
  get work(): Work {
    const { work } = this.slab.simulation;
    return { ...work, bytes: this.size * work.bytes };
  }

  advance(): void {
    this.order('advance');
  }

  monitors(): Record<string, number> {
    return this.order('monitors');
  }

  quantities(): Record<string, number> {
    return this.order('quantities');
  }

  /** This alone brings whole fields to one worker. */
  frame(): Frame {
    return this.order('frame');
  }

  drops(): DropSize[] {
    return this.order('drops');
  }

  /** The numbers only. `writeCheckpoint` saves the fields. */
  snapshot(): Snapshot | undefined {
    const snapshot = this.slab.simulation.snapshot();
    return snapshot && { numbers: snapshot.numbers, fields: {} };
  }

  errors(time: number): Summary['errors'] {
    return this.order('errors', time);
  }

  measureFields(names: string[]): Map<string, Attempt> {
    return this.order('measureFields', names);
  }

  writeFrame(list: string): void {
    this.order('writeFrame', list);
  }

  writeCheckpoint(files: string[]): void {
    this.order('writeCheckpoint', files);
  }

  private order<Name extends Task>(
    task: Name,
    ...values: Parameters<Slab[Name]>
  ): ReturnType<Slab[Name]> {
    broadcast<Order>(this.team, { task, values });
    return carryOut(this.slab, { task, values }) as ReturnType<Slab[Name]>;
  }
}
