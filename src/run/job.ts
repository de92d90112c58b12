import { bodyQuantities } from '../analysis/bodies.ts';
import { readsFields } from '../analysis/checks/measure.ts';
import { type Attempt, evaluateChecks, measureFields } from '../analysis/checks.ts';
import { dropSizes } from '../analysis/drops/sizes.ts';
import { exactErrors } from '../analysis/errors.ts';
import { wholePortion } from '../analysis/portion.ts';
import type { Check } from '../case/check.ts';
import type { LoadedCase } from '../case/load.ts';
import { InputError } from '../errors.ts';
import { cpuSeconds, wallSeconds } from '../io/clock.ts';
import type { Summary } from '../io/summary.ts';
import { FORMAT, VERSION } from '../io/version.ts';
import { SOLO } from '../parallel/team.ts';
import { createSimulation } from '../simulation/create.ts';
import type { Simulation, SimulationOptions } from '../simulation/simulation.ts';
import type { Crew } from './crew.ts';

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
  /** The same, if several workers share it. */
  readonly crew?: Crew;
  readonly loaded: LoadedCase;
  /** The pictures that lie in its folder. */
  pictures: string[] = [];
  private readonly name: string;
  private readonly notes: string[] = [];
  private readonly onNote: SimulationOptions['onNote'];
  private readonly started = wallSeconds();
  private readonly spent = { solverCpu: 0, solver: 0 };

  constructor(
    { name, loaded }: NamedCase,
    options: SimulationOptions,
    startCrew?: (onNote: (note: string) => void) => Crew,
  ) {
    this.name = name;
    this.loaded = loaded;
    this.onNote = options.onNote;
    const onNote = (note: string): void => this.note(note);
    this.crew = startCrew && this.timed(() => startCrew(onNote));
    this.simulation =
      this.crew ?? this.timed(() => createSimulation(loaded.problem, { ...options, onNote }));
    // A formula that is not finite on the grid is better refused now than after the solve.
    this.errorsAt(loaded.problem.time?.end ?? 0);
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
      workers: this.crew?.size ?? 1,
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
  conclude(readHistory: () => Record<string, number>[]): Summary {
    const { loaded, crew, simulation } = this;
    const quantities = simulation.quantities();
    if (!isSolved(this.summary())) return { ...this.summary(), quantities };

    const drops = loaded.problem.phase && (crew?.drops() ?? dropSizes(SOLO, simulation.frame()));
    if (drops) quantities.drops = drops.length;
    const errors = this.errorsAt(simulation.time);
    const history = loaded.checks.length > 0 || loaded.problem.bodies ? readHistory() : [];
    Object.assign(
      quantities,
      bodyQuantities(loaded.problem, quantities, history, (note) => this.note(note)),
    );
    const fields = this.measureFields(loaded.checks);
    const checks = evaluateChecks(loaded, { fields, quantities, errors, history });
    return { ...this.summary(), quantities, ...(drops && { drops }), errors, checks };
  }

  /** The present values of the checks with `track`, for a row of the history. */
  trackedColumns(): Record<string, number> {
    const found = this.measureFields(this.loaded.checks.filter(({ track }) => track));
    return Object.fromEntries([...found].map(([name, { value }]) => [name, value ?? Number.NaN]));
  }

  elapsed(): number {
    return wallSeconds() - this.started;
  }

  private measureFields(checks: Check[]): Map<string, Attempt> {
    const { loaded, crew, simulation } = this;
    if (!checks.some(readsFields)) return new Map();
    if (crew) return crew.measureFields(checks.map(({ name }) => name));
    return measureFields({ ...loaded, checks }, wholePortion(simulation.frame()));
  }

  private errorsAt(time: number): Summary['errors'] {
    const { loaded, crew, simulation } = this;
    if (Object.keys(loaded.exact).length === 0) return {};
    return this.located(
      () =>
        crew?.errors(time) ?? exactErrors(loaded, wholePortion({ ...simulation.frame(), time })),
    );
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
