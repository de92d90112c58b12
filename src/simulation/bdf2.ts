import type { Equations } from '../physics/equations.ts';
import type { StepSolver } from './step-solver.ts';

/** The diagonal of the two-stage, L-stable Runge-Kutta method that takes the first step. */
const STAGE = 1 - Math.SQRT1_2;

/** Variable-step BDF2: the earlier states, and the prediction and equations that they give a step. */
export class Bdf2 {
  /** The accepted states, newest first. */
  readonly levels: Float64Array[];
  /** The steps between those states; fewer than two at the start of a run. */
  steps: number[] = [];
  /** The prediction of the last attempt. */
  readonly prediction: Float64Array;
  private readonly equations: Equations;

  /** `prepare` is told of each time at which the equations are about to be solved. */
  constructor(
    private readonly solver: StepSolver,
    private readonly prepare: (time: number) => void,
  ) {
    this.equations = solver.equations;
    this.levels = [0, 1, 2].map(() => this.equations.vector());
    this.prediction = this.equations.vector();
  }

  /** The power of the step to which the prediction's error is proportional. */
  get predictionOrder(): number {
    return this.steps.length < 2 ? 2 : 3;
  }

  /** Solves for the state at `end`, in the solver's `state`, and says whether that worked. */
  attempt(start: number, end: number, courant: number): boolean {
    const { levels, steps, solver } = this;
    const { reference } = this.equations;
    const step = end - start;
    if (steps.length === 0) return this.attemptFirst(start, end, courant);

    const ratio = step / steps[0];
    const newest = (1 + 2 * ratio) / (1 + ratio);
    this.blend(
      reference,
      (1 + ratio) / newest,
      levels[0],
      -(ratio ** 2) / (1 + ratio) / newest,
      levels[1],
    );
    this.predict(step);
    solver.state.set(this.prediction);
    this.prepare(end);
    return solver.solve(end, newest / step, courant, this.predictionOrder);
  }

  accept(step: number): void {
    const { levels } = this;
    levels.unshift(...levels.splice(2, 1));
    levels[0].set(this.solver.state);
    this.steps = [step, ...this.steps.slice(0, 1)];
  }

  private attemptFirst(start: number, end: number, courant: number): boolean {
    const { solver, prediction } = this;
    const { reference } = this.equations;
    const [initial] = this.levels;
    const stage = STAGE * (end - start);
    reference.set(initial);
    solver.state.set(initial);
    this.prepare(start + stage);
    if (!solver.solve(start + stage, 1 / stage, courant, 1)) return false;

    const onwards = (1 - STAGE) / STAGE;
    this.blend(reference, 1 - onwards, initial, onwards, solver.state);
    this.blend(prediction, -onwards, initial, 1 + onwards, solver.state);
    prediction.set(solver.state.subarray(0, this.equations.grid.stride));
    solver.state.set(prediction);
    this.prepare(end);
    return solver.solve(end, 1 / stage, courant, 2);
  }

  /** Extrapolates through the accepted states. */
  private predict(step: number): void {
    const { levels, prediction } = this;
    const [near, far] = this.steps;
    if (far === undefined) {
      this.blend(prediction, 1 + step / near, levels[0], -step / near, levels[1]);
      return;
    }
    const middle = (-step * (step + near + far)) / (near * far);
    const oldest = (step * (step + near)) / (far * (near + far));
    this.blend(prediction, 1 - middle - oldest, levels[0], middle, levels[1]);
    this.blend(prediction, 1, prediction, oldest, levels[2]);
  }

  private blend(
    result: Float64Array,
    a: number,
    x: Float64Array,
    b: number,
    y: Float64Array,
  ): void {
    this.equations.arena.kernels.blend(
      result.byteOffset,
      a,
      x.byteOffset,
      b,
      y.byteOffset,
      result.length,
    );
  }
}
