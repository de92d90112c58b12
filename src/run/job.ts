import { evaluateChecks } from '../analysis/checks.ts';
import { exactErrors } from '../analysis/errors.ts';
import type { LoadedCase } from '../case/load.ts';
import { InputError } from '../errors.ts';
import type { Frame } from '../grid/frame.ts';
import { cpuSeconds, wallSeconds } from '../io/clock.ts';
import type { Summary } from '../io/summary.ts';
import { FORMAT, VERSION } from '../io/version.ts';
import { createSimulation } from '../simulation/create.ts';
import type { Simulation, SimulationOptions } from '../simulation/simulation.ts';

export interface NamedCase {
  name: string;
  loaded: LoadedCase;
}

export function isSolved({ status }: Pick<Summary, 'status'>): boolean {
  return status === 'converged' || status === 'completed';
}

/** A case's simulation, with the notes that it gave and the time that it took. */
export class Job {
  readonly simulation: Simulation;
  readonly loaded: LoadedCase;
  /** The pictures that lie in its folder. */
  pictures: string[] = [];
  private readonly name: string;
  private readonly notes: string[] = [];
  private readonly onNote: SimulationOptions['onNote'];
  private readonly started = wallSeconds();
  private readonly spent = { solverCpu: 0, solver: 0 };

  constructor({ name, loaded }: NamedCase, options: SimulationOptions) {
    this.name = name;
    this.loaded = loaded;
    this.onNote = options.onNote;
    const onNote = (note: string): void => this.note(note);
    this.simulation = this.timed(() => createSimulation(loaded.problem, { ...options, onNote }));
    if (Object.keys(loaded.exact).length > 0) {
      // A formula that is not finite on the grid is better refused now than after the solve.
      const time = loaded.problem.time?.end ?? 0;
      this.located(() => exactErrors(loaded, { ...this.simulation.frame(), time }));
    }
  }

  get steady(): boolean {
    return this.loaded.problem.time === undefined;
  }

  advance(): void {
    this.timed(() => this.simulation.advance());
  }

  note(note: string): void {
    this.notes.push(note);
    this.onNote?.(note);
  }

  /** The summary of a run that is under way, which costs next to nothing. */
  summary(): Summary {
    const { status, failure, time, steps, work } = this.simulation;
    return {
      format: FORMAT,
      version: VERSION,
      name: this.name,
      title: this.loaded.title,
      status: status === 'running' ? 'interrupted' : status,
      failure,
      steady: this.steady,
      cells: this.loaded.problem.axes.map((axis) => axis.cells),
      time,
      steps,
      quantities: {},
      errors: {},
      checks: [],
      notes: [...this.notes],
      pictures: this.pictures,
      work: { ...work },
      timings: { ...this.spent, total: this.elapsed() },
    };
  }

  /** The summary of a run that has stopped. Only a solved case is held against references. */
  conclude(frame: Frame, readHistory: () => Record<string, number>[]): Summary {
    const { loaded } = this;
    const quantities = this.simulation.quantities();
    if (!isSolved(this.summary())) return { ...this.summary(), quantities };

    const errors = this.located(() => exactErrors(loaded, frame));
    const history = loaded.checks.length > 0 ? readHistory() : [];
    const checks = evaluateChecks(loaded, { frame, quantities, errors, history });
    return { ...this.summary(), quantities, errors, checks };
  }

  elapsed(): number {
    return wallSeconds() - this.started;
  }

  /** The solver knows the key of a bad value; the case knows its file and line. */
  private located<Result>(work: () => Result): Result {
    try {
      return work();
    } catch (error) {
      throw error instanceof InputError ? this.loaded.locate(error) : error;
    }
  }

  private timed<Result>(work: () => Result): Result {
    const [cpu, wall] = [cpuSeconds(), wallSeconds()];
    const result = this.located(work);
    this.spent.solverCpu += cpuSeconds() - cpu;
    this.spent.solver += wallSeconds() - wall;
    return result;
  }
}
