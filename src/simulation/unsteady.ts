import { InputError } from '../errors.ts';
import type { Frame } from '../grid/frame.ts';
import type { FlowArena } from '../kernels/flow.ts';
import { Equations } from '../physics/equations.ts';
import { short } from '../physics/fields.ts';
import type { Problem } from '../physics/problem.ts';
import { estimateScales, type Scales } from '../physics/scales.ts';
import { Bdf2 } from './bdf2.ts';
import { ConsistentStart } from './consistent-start.ts';
import { loadFraction, loadState, toFrame } from './frames.ts';
import { Monitors, maxSpeed } from './monitors.ts';
import { nextFrameTime, nextStepEnd } from './schedule.ts';
import { createSecondFluid, type SecondFluid } from './second-fluid.ts';
import { sideQuantities } from './side-quantities.ts';
import type {
  Simulation,
  SimulationOptions,
  SimulationStatus,
  Snapshot,
  Work,
} from './simulation.ts';
import { accuracyFactor, COURANT, crossingRates, fallingTime } from './step-limits.ts';
import { LOOSEST_TOLERANCE, StepSolver } from './step-solver.ts';

/** BDF2 is stable while each step is less than 1 + sqrt(2) times the one before. */
const GROWTH = { auto: 1.5, most: 2.2 };

/** A speed this many times what the case's data can explain is a blow-up. */
const RUNAWAY = 1e6;

/** A step that fails is tried again, half as long, down to this part of the usual one. */
const SHORTEST = 1e-7;

/** A start that stalls below this is still more accurate than a time step. */
const NOTABLE_SHORTFALL = 1e-3;

/** Marches a flow in time by BDF2, solving each step's equations with the steady solver's residual. */
export class UnsteadySimulation implements Simulation {
  status: SimulationStatus = 'running';
  failure: string | undefined;
  time = 0;
  steps = 0;
  frameDue = true;
  private readonly equations: Equations;
  private readonly solver: StepSolver;
  private readonly scheme: Bdf2;
  private readonly readings: Monitors;
  private readonly second?: SecondFluid;
  private readonly crossingRate: (state: Float64Array) => number;
  /** The least step that accuracy may ask for. It gets a run past a jump in its data. */
  private readonly leastStep: number;
  /** What the steps so far suggest for the next. */
  private proposal: number;
  private rejected = 0;

  constructor(
    problem: Problem,
    private readonly span: NonNullable<Problem['time']>,
    arena: FlowArena,
    private readonly options: SimulationOptions,
  ) {
    const { resume } = options;
    const scales = resume
      ? restoreScales(estimateScales(problem), resume)
      : estimateScales(problem);
    this.equations = new Equations(problem, scales, arena, options.team);
    this.solver = new StepSolver(this.equations, this.equations.vector());
    this.second = createSecondFluid(this.solver, (note) => options.onNote?.(note));
    this.scheme = new Bdf2(this.solver, (time) =>
      this.second?.attempt(this.time, time, this.scheme.steps[0]),
    );
    this.readings = new Monitors(this.equations);
    this.crossingRate = crossingRates(this.solver);

    const crossing = this.equations.grid.smallestCell / scales.speed;
    const horizon = Math.min(span.end, span.every ?? Infinity);
    this.leastStep = Math.min(1e-3 * crossing, 1e-5 * horizon);
    this.proposal = span.step ?? Math.min(crossing, fallingTime(this.equations), horizon / 20);
    if ((problem.numerics.tolerance ?? 0) > LOOSEST_TOLERANCE) {
      options.onNote?.(
        `numerics.tolerance is taken as ${LOOSEST_TOLERANCE}: what looser time steps leave grows from one to the next.`,
      );
    }
    if (resume) this.restore(resume);
    else this.start();
  }

  get progress(): number {
    return Math.min(1, this.time / this.span.end);
  }

  get work(): Work {
    return {
      residuals: this.equations.evaluations,
      linearIterations: this.solver.newton.linearIterations,
      rejectedSteps: this.rejected,
      bytes: this.equations.arena.peakBytes,
    };
  }

  advance(): void {
    const { span, scheme, solver, time } = this;
    const target = nextFrameTime(time, span.end, span.every);
    const rate = this.crossingRate(scheme.levels[0]);
    const usual =
      span.step ??
      Math.min(
        (this.second?.courant ?? COURANT) / rate,
        this.second?.longestStep ?? Infinity,
        span.every ?? span.end / 20,
      );
    let longest = Math.min(usual, this.proposal, GROWTH.most * (scheme.steps[0] ?? Infinity));

    for (;;) {
      const end = nextStepEnd(time, target, longest);
      const step = end - time;
      const solved = scheme.attempt(time, end, rate * step) && !this.second?.failed;
      const factor = solved && span.step === undefined ? accuracyFactor(solver, scheme) : Infinity;
      if (solved && (factor > 0.6 || longest <= this.leastStep)) {
        this.proposal =
          span.step ??
          Math.max(this.leastStep, Math.min(GROWTH.auto * longest, 0.95 * factor * step));
        this.accept(end, end === target);
        return;
      }
      this.rejected++;
      longest = solved ? Math.max(this.leastStep, step * Math.max(0.1, 0.9 * factor)) : step / 2;
      if (!solved && (longest < SHORTEST * usual || time + longest === time)) break;
    }
    this.fail(
      `No step from t = ${short(time, 6)} could be solved, down to one of ${short(2 * longest, 2)}.`,
    );
  }

  monitors(): Record<string, number> {
    return this.readings.read(this.scheme.levels[0], this.time, this.second);
  }

  quantities(): Record<string, number> {
    const { time: _time, ...monitors } = this.monitors();
    return { ...monitors, ...sideQuantities(this.equations, this.scheme.levels[0]) };
  }

  frame(): Frame {
    return toFrame(this.equations, this.scheme.levels[0], this.time, this.second?.fraction());
  }

  snapshot(): Snapshot {
    const { time, steps, proposal, equations, scheme } = this;
    const [lastStep = 0, stepBefore = 0] = scheme.steps;
    return {
      numbers: {
        time,
        steps,
        proposal,
        lastStep,
        stepBefore,
        speed: equations.speed,
        ...storeScales(equations.scales),
      },
      fields: Object.fromEntries(this.storedFields()),
    };
  }

  private storedFields(): [string, Float64Array][] {
    const { grid, names } = this.equations;
    const flow = this.scheme.levels.flatMap((level, age) =>
      names.map((name, unknown): [string, Float64Array] => [
        `${name}.${age}`,
        grid.field(level, unknown),
      ]),
    );
    return [...flow, ...(this.second?.storedFields() ?? [])];
  }

  private start(): void {
    const { equations, solver, options } = this;
    const { arena, problem } = equations;
    loadState(equations, solver.state, options.start);
    this.second?.start(loadFraction(equations, options.start));
    equations.setTime(0, solver.state);
    equations.forcing.requireFinite(solver.state);
    this.followSpeed(maxSpeed(equations, solver.state));

    const mark = arena.mark();
    const spare = [...this.scheme.levels, this.scheme.prediction];
    const consistent = new ConsistentStart(solver, spare);
    const change = consistent.projectVelocity();
    consistent.findPressure();
    arena.release(mark);
    for (const vector of spare) vector.fill(0);
    equations.removeClosedMeans(solver.state);
    this.scheme.levels[0].set(solver.state);
    this.measureAccepted();
    this.second?.accept(solver.state, this.proposal);

    if (!(consistent.shortfall < NOTABLE_SHORTFALL)) {
      options.onNote?.(
        `The solve for the initial pressure stalled at ${short(consistent.shortfall, 2)} of its first residual, ` +
          'so the first frame is less accurate than the later ones. Less stretching of the grid would help.',
      );
    }
    // From rest, the corners of a moving wall alone call for a small change, of no interest.
    if (change > (problem.initial.velocity.some(Boolean) ? 0 : 0.02)) {
      options.onNote?.(
        'The initial velocity is not divergence-free with these boundary values, so it was projected: ' +
          `a change of ${short(100 * change, 2)}% of the flow's speed (root mean square).`,
      );
    }
  }

  private restore({ numbers, fields }: Snapshot): void {
    for (const [name, field] of this.storedFields()) {
      if (fields[name]?.length !== field.length) {
        throw new InputError(
          `The checkpoint has no field ${name.slice(0, name.lastIndexOf('.'))} on this grid.`,
          'Resume with the grid and the fields of the first run, or start a new run from it with initial.from.',
        );
      }
      field.set(fields[name]);
    }
    this.second?.resume();
    this.time = numbers.time;
    this.steps = numbers.steps;
    this.proposal = this.span.step ?? numbers.proposal;
    this.scheme.steps = [numbers.lastStep, numbers.stepBefore].filter((step) => step > 0);
    this.equations.speed = numbers.speed;
    this.solver.norm.rescale();
    this.frameDue = false;
    this.measureAccepted();
    if (this.time >= this.span.end) this.status = 'completed';
  }

  /** A residual leaves behind the fluxes through faces, which a second fluid and the loads read. */
  private measureAccepted(): void {
    const { equations, solver } = this;
    if (!this.second && !equations.immersed) return;
    solver.state.set(this.scheme.levels[0]);
    equations.setTime(this.time, solver.state);
    solver.newton.measure();
  }

  private accept(end: number, onFrame: boolean): void {
    const { equations, solver } = this;
    const { scales } = equations;
    const fastest = maxSpeed(equations, solver.state);
    if (fastest > RUNAWAY * (scales.speed + scales.acceleration * end)) {
      this.fail(
        `The flow blows up near t = ${short(end, 6)}: its speed has reached ${short(fastest, 2)}.`,
      );
      return;
    }
    // Nothing holds the level of pressure in a closed domain, and predictions would run away with it.
    equations.removeClosedMeans(solver.state);
    this.scheme.accept(end - this.time);
    this.second?.accept(solver.state, end - this.time);
    this.followSpeed(fastest);
    this.time = end;
    this.steps++;
    this.frameDue = onFrame;
    if (end === this.span.end) this.status = 'completed';
  }

  /** The speed in the dissipation stays fixed unless the flow far outruns it. */
  private followSpeed(fastest: number): void {
    if (fastest <= 2 * this.equations.speed) return;
    this.equations.speed = fastest;
    this.solver.norm.rescale();
  }

  private fail(reason: string): void {
    this.second?.abandon();
    this.measureAccepted();
    this.status = 'diverged';
    this.frameDue = false;
    this.failure =
      `${reason} Check that the forces and boundary values stay bounded; ` +
      'if they do, use more cells or more viscosity.';
  }
}

/** Scales depend on the end time, which a resumed run may change, so a checkpoint carries them. */
function storeScales({ speed, scalars, scalarSpans }: Scales): Record<string, number> {
  const perScalar = scalars.flatMap((unit, index) => [
    [`scalar${index}.unit`, unit],
    [`scalar${index}.low`, scalarSpans[index].low],
    [`scalar${index}.high`, scalarSpans[index].high],
  ]);
  return { firstSpeed: speed, ...Object.fromEntries(perScalar) };
}

function restoreScales(scales: Scales, { numbers }: Snapshot): Scales {
  return {
    ...scales,
    speed: numbers.firstSpeed,
    scalars: scales.scalars.map((_, index) => numbers[`scalar${index}.unit`]),
    scalarSpans: scales.scalars.map((_, index) => ({
      low: numbers[`scalar${index}.low`],
      high: numbers[`scalar${index}.high`],
    })),
  };
}
