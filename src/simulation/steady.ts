import { FEWEST_CELLS } from '../grid/axis.ts';
import type { Frame } from '../grid/frame.ts';
import { type Layers, nearbyLayers, planeCount } from '../grid/pieces.ts';
import type { FlowArena } from '../kernels/flow.ts';
import { FEWEST_PLANES, SOLO, type Team } from '../parallel/team.ts';
import { keepsBodies } from '../physics/bodies/survey.ts';
import { Equations } from '../physics/equations.ts';
import { short } from '../physics/fields.ts';
import type { Problem } from '../physics/problem.ts';
import { estimateScales, type Scales } from '../physics/scales.ts';
import { Continuation } from './continuation.ts';
import { loadState, toFrame } from './frames.ts';
import { Monitors, maxSpeed } from './monitors.ts';
import { sideQuantities } from './side-quantities.ts';
import type { Simulation, SimulationOptions, SimulationStatus, Work } from './simulation.ts';
import { SteadyMarching } from './steady-marching.ts';

const DEFAULTS = { tolerance: 1e-10, maxIterations: 200 };

/** A coarse grid only has to give a start. */
const COARSE = {
  tolerance: 1e-2,
  maxIterations: 80,
  cellReynolds: 30,
};

/** A coarse grid of this size fits in any worker. */
const FEW_CELLS = 4096;

/** Iterations without a new lowest residual, after which a solve has stalled. */
const PATIENCE = 60;

function cellCount({ axes }: Pick<Problem, 'axes'>): number {
  return axes.reduce((product, axis) => product * axis.cells, 1);
}

/**
 * The grids to solve on in turn, each about twice as fine as the one before. A grid with too few
 * planes for the workers is solved by each alone, unless it has more cells than `room`; then it
 * keeps enough planes to be shared.
 */
function gridSequence(problem: Problem, workers: number, room: number): Problem[] {
  const cells = cellCount(problem);
  const fewest = 1.5 * FEWEST_CELLS.bounded;
  const axes = problem.axes.map((axis) => ({
    ...axis,
    cells: Math.min(axis.cells, Math.max(fewest, Math.ceil(axis.cells / 2))),
  }));
  if (cellCount({ axes }) > room) {
    const last = axes.length - 1;
    const planes = Math.min(FEWEST_PLANES * workers, problem.axes[last].cells);
    axes[last].cells = Math.max(axes[last].cells, planes);
  }
  const shrinks = cellCount({ axes }) < 0.6 * cells;
  if (!shrinks || cells <= 24 ** axes.length * (axes.length === 2 ? 1 : 0.3)) return [problem];
  const coarser = { ...problem, axes };
  if (!keepsBodies(problem, coarser)) return [problem];
  return [...gridSequence(coarser, workers, room), problem];
}

/** Solves a steady flow by Newton-Krylov iterations, on coarse grids first. */
export class SteadySimulation implements Simulation {
  status: SimulationStatus = 'running';
  failure: string | undefined;
  readonly time = 0;
  steps = 0;
  private readonly scales: Scales;
  private readonly team: Team;
  private readonly remaining: Problem[];
  private readonly tolerance: number;
  private readonly emptyArena: number;
  private readonly earlier = { residuals: 0, linearIterations: 0, rejectedSteps: 0 };
  private solver: Continuation;
  private readings: Monitors;
  private onGrid = { iterations: 0, lowest: Infinity, lowestAt: 0 };

  constructor(
    private readonly problem: Problem,
    private readonly arena: FlowArena,
    options: SimulationOptions,
  ) {
    this.scales = estimateScales(problem);
    this.tolerance = problem.numerics.tolerance ?? DEFAULTS.tolerance;
    this.team = options.team ?? SOLO;
    const { size } = this.team;
    const room = Math.max(cellCount(problem) / size, FEW_CELLS);
    this.remaining = options.start ? [problem] : gridSequence(problem, size, room);
    this.emptyArena = arena.mark();
    // Building the finest grid first finds every fault of the input before any time is spent.
    if (this.remaining.length > 1) this.prepare(problem, this.scales.speed, undefined);
    this.solver = this.nextGrid(this.scales.speed, options.start);
    this.readings = new Monitors(this.solver.equations);
  }

  get frameDue(): boolean {
    return this.status !== 'running';
  }

  /** Each grid costs several times the one before, and within a grid digits come at an even pace. */
  get progress(): number {
    const share = 3 ** -this.remaining.length;
    const digits = Math.log(this.onGrid.lowest) / Math.log(this.goal);
    return this.frameDue ? 1 : (share * (1 + 2 * Math.min(1, Math.max(0, digits)))) / 3;
  }

  get work(): Work {
    const { earlier, solver } = this;
    return {
      residuals: earlier.residuals + solver.equations.evaluations,
      linearIterations: earlier.linearIterations + solver.newton.linearIterations,
      rejectedSteps: earlier.rejectedSteps + solver.rejected,
      bytes: this.arena.peakBytes,
    };
  }

  advance(): void {
    const { solver, onGrid } = this;
    if (solver.residual > this.goal) solver.iterate(this.goal);
    this.steps++;
    onGrid.iterations++;
    this.followSpeed();
    if (solver.residual < 0.99 * onGrid.lowest) {
      onGrid.lowest = solver.residual;
      onGrid.lowestAt = onGrid.iterations;
    }

    // On a very fine grid, round-off may keep the residual up when nothing changes any more.
    const settled = solver.lastChange < 1e-13 && solver.step > 100 && solver.residual < 1e-6;
    const converged = solver.residual <= this.goal || settled;
    const failure = converged ? undefined : this.findFailure();
    if (!converged && !failure) return;
    if (this.remaining.length > 0) {
      this.refine(converged);
    } else {
      this.failure = failure;
      this.status = converged ? 'converged' : solver.step < 1e-6 ? 'diverged' : 'not-converged';
    }
  }

  monitors(): Record<string, number> {
    const { state, residual } = this.solver;
    return { ...this.readings.read(state, 0), iteration: this.steps, residual };
  }

  quantities(): Record<string, number> {
    const { equations, state } = this.solver;
    const { time: _time, iteration: _iteration, ...monitors } = this.monitors();
    return { ...monitors, ...sideQuantities(equations, state) };
  }

  frame(): Frame {
    return toFrame(this.solver.equations, this.solver.state, 0);
  }

  snapshot(): undefined {
    return undefined;
  }

  private get goal(): number {
    return this.remaining.length > 0 ? Math.max(COARSE.tolerance, this.tolerance) : this.tolerance;
  }

  /** Where forces drive the flow, its speed is not known beforehand. */
  private followSpeed(): void {
    const { solver, scales, onGrid } = this;
    if (scales.acceleration === 0) return;
    const actual = maxSpeed(solver.equations, solver.state);
    const ratio = actual / solver.equations.speed;
    const nearlySolved = solver.residual < COARSE.tolerance;
    const speed = Math.max(actual, scales.givenSpeed, scales.speed / 4);
    if (!(ratio > 2 || (nearlySolved && speed < solver.equations.speed / 2))) return;
    solver.setSpeed(speed);
    onGrid.lowest = Infinity;
  }

  private findFailure(): string | undefined {
    const { solver, onGrid } = this;
    const { maxIterations, structured } = this.problem.numerics;
    // The papers' methods slow down as the grid grows, which multigrid does not.
    const limit = maxIterations ?? DEFAULTS.maxIterations * (structured ? 10 : 1);
    const reached = `The residual is ${short(solver.residual, 2)}, against a tolerance of ${short(this.tolerance, 2)}.`;
    const remedies =
      'The flow may have no steady state: add `time` to follow it. Otherwise use more cells or `cluster`, ' +
      'or start from a run at a higher viscosity with `initial.from`.';
    if (solver.step < 1e-6)
      return `Every step makes the residual grow, however short. ${reached} ${remedies}`;
    if (onGrid.iterations - onGrid.lowestAt >= PATIENCE) {
      return `The residual has not fallen in ${PATIENCE} iterations. ${reached} ${remedies}`;
    }
    if (
      onGrid.iterations <
      (this.remaining.length > 0 ? Math.min(limit, COARSE.maxIterations) : limit)
    )
      return undefined;
    return `Not converged in ${limit} iterations. ${reached} If it is still falling, raise numerics.maxIterations. ${remedies}`;
  }

  private refine(converged: boolean): void {
    const { residuals, linearIterations, rejectedSteps } = this.work;
    Object.assign(this.earlier, { residuals, linearIterations, rejectedSteps });
    const usable = converged || this.solver.residual < 0.1;
    const speed = usable ? this.solver.equations.speed : this.scales.speed;
    const { grid } = this.solver.equations;
    this.solver = this.nextGrid(speed, usable ? nearbyLayers(grid, this.frame()) : undefined);
    this.readings = new Monitors(this.solver.equations);
    this.onGrid = { iterations: 0, lowest: Infinity, lowestAt: 0 };
  }

  private nextGrid(speed: number, start: Frame | Layers | undefined): Continuation {
    const stage = this.remaining.shift() ?? this.problem;
    const [equations, state] = this.prepare(
      this.remaining.length > 0 ? this.thickened(stage, speed) : stage,
      speed,
      start,
    );
    const Solver = stage.numerics.structured?.marching ? SteadyMarching : Continuation;
    return new Solver(equations, state, start ? 5 : 0.2);
  }

  /** A coarse grid gets a viscosity that it can resolve, so refining is also a continuation in Re. */
  private thickened(stage: Problem, speed: number): Problem {
    const { fluid, axes } = stage;
    const cell = Math.min(...axes.map(({ range, cells }) => (range[1] - range[0]) / cells));
    const viscosity = Math.max(
      fluid.viscosity,
      (fluid.density * speed * cell) / COARSE.cellReynolds,
    );
    return this.scales.acceleration > 0 ? stage : { ...stage, fluid: { ...fluid, viscosity } };
  }

  private prepare(
    stage: Problem,
    speed: number,
    start: Frame | Layers | undefined,
  ): [Equations, Float64Array] {
    this.arena.release(this.emptyArena);
    const team = planeCount(stage.axes) < FEWEST_PLANES * this.team.size ? SOLO : this.team;
    const equations = new Equations(stage, this.scales, this.arena, team);
    const state = equations.vector();
    equations.speed = speed;
    // A wider stencil rings at singular corners, and Newton's first steps are then spent on that.
    loadState(equations, state, start, { points: 2 });
    equations.setTime(0, state);
    equations.forcing.requireFinite(state);
    return [equations, state];
  }
}
