import type { FlexibleGmres, LinearSystem } from '../implicit/krylov.ts';
import type { Equations } from '../physics/equations.ts';
import { maxSpeed } from './monitors.ts';
import { STEP_KRYLOV, type StepSolver } from './step-solver.ts';

/** A projection that would change the velocity by less than this is left to the first step. */
const UNNOTICEABLE = 1e-4;

/** By how much a solve reduces its residual, and each of its rounds, which are in single precision. */
const TOLERANCE = { solve: 1e-6, round: 5e-4 };

/** Bodies are of second order, so their start needs fewer digits, and each digit costs more. */
const WITH_BODIES = 1e-4;

/** A residual this small, against the flow's scales, has no direction worth following. */
const ROUND_OFF = 1e-12;

/**
 * Makes a starting state consistent. Both the projection of the velocity and the pressure that
 * goes with it solve a time step's equations without convection or diffusion,
 *   u / dt + G p = r,   D u + dissipation of p = d,
 * from which u is eliminated.
 */
export class ConsistentStart implements LinearSystem {
  /** The part of its residual that a stalled solve left, or 0 if none stalled. */
  shortfall = 0;
  private readonly equations: Equations;
  private readonly gmres: FlexibleGmres;
  private readonly pressure: Float64Array;
  private readonly atRest: Float64Array;
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  private readonly right: Float64Array;
  private readonly slowed?: Float64Array;
  private readonly slowedResidual?: Float64Array;
  private readonly step: number;

  /**
   * It works in four `spare` vectors of zeros. It takes more from the arena, two whole vectors if
   * there are bodies, which the caller may release afterwards.
   */
  constructor(
    private readonly solver: StepSolver,
    spare: Float64Array[],
  ) {
    const { equations, newton, projection } = solver;
    this.equations = equations;
    this.gmres = newton.gmres.forOneField();
    this.pressure = equations.arena.doubles(equations.grid.stride);
    [this.atRest, this.input, this.output, this.right] = spare;
    if (equations.immersed)
      [this.slowed, this.slowedResidual] = [equations.vector(), equations.vector()];
    this.step = (2 * equations.grid.meanCell) / Math.sqrt(equations.beta);
    projection.poisson.update(1 / this.step);
    equations.inertia.fill(0);
    equations.residual(this.input, this.atRest);
  }

  /** Removes the divergence of the state's velocity. Returns the change, relative to the flow's speed. */
  projectVelocity(): number {
    const { right, input } = this;
    const { state } = this.solver;
    right.fill(0);
    this.addDivergence(right, state);
    this.solve(() => this.velocityChange() < UNNOTICEABLE / 2);
    const size = this.velocityChange();
    if (size < UNNOTICEABLE) return 0;
    const to = state.byteOffset;
    this.equations.arena.kernels.blend(to, 1, to, -1, input.byteOffset, state.length);
    return size;
  }

  /** Gives the state the pressure that keeps its acceleration free of divergence. */
  findPressure(): void {
    const { equations, right, input, pressure } = this;
    const { grid, arena } = equations;
    const { state } = this.solver;
    state.fill(0, 0, grid.stride);
    equations.residual(state, right);
    this.setConstraint();
    this.setVelocity(right, 0);
    this.addDivergence(right, input);
    this.solve(() => false);
    arena.kernels.blend(
      state.byteOffset,
      1,
      state.byteOffset,
      -1,
      pressure.byteOffset,
      grid.stride,
    );
  }

  precondition(residual: Float32Array, pressure: Float32Array): void {
    this.solver.projection.findPressure(residual, pressure, this.step);
    for (const node of this.equations.immersed?.solidNodes ?? []) pressure[node] = 0;
  }

  multiply(pressure: Float32Array, residual: Float32Array): void {
    const { input, output, atRest } = this;
    this.equations.arena.kernels.widen(input.byteOffset, 1, pressure.byteOffset, pressure.length);
    this.respond();
    this.solver.norm.weigh(residual, 1, output, -1, atRest);
  }

  private velocityChange(): number {
    const { input } = this;
    const { norm, newton } = this.solver;
    this.equations.arena.kernels.narrow(
      newton.change.byteOffset,
      1,
      input.byteOffset,
      input.length,
    );
    return norm.ofChange(newton.change);
  }

  /**
   * Replaces the pressure in `input` by its velocity, -dt G p, and puts the continuity rows of both
   * in `output`. At rest, the residual is linear in the pressure.
   */
  private respond(): void {
    const { equations, input, output } = this;
    input.fill(0, equations.grid.stride);
    equations.residual(input, output);
    this.setVelocity(output, 1);
    this.addDivergence(output, input);
  }

  /** Makes `input` a velocity alone: -dt times a residual less a multiple of that at rest. */
  private setVelocity(residual: Float64Array, multiple: number): void {
    const { input, atRest, step } = this;
    const { grid, arena, given } = this.equations;
    const at = 8 * grid.stride;
    input.fill(0, 0, grid.stride).fill(0, (grid.dimensions + 1) * grid.stride);
    arena.kernels.blend(
      input.byteOffset + at,
      -step,
      residual.byteOffset + at,
      multiple * step,
      atRest.byteOffset + at,
      grid.dimensions * grid.stride,
    );
    given.clear(input);
  }

  /** Only the residual knows the divergence beside a body. It is linear in a slow enough flow. */
  private addDivergence(result: Float64Array, vector: Float64Array): void {
    const { equations, slowed, slowedResidual, atRest } = this;
    const { grid, arena } = equations;
    if (!slowed || !slowedResidual) {
      this.solver.incompressibility.addDivergence(result, vector);
      return;
    }
    const factor = (1e-6 * equations.speed) / (maxSpeed(equations, vector) || 1);
    arena.kernels.blend(
      slowed.byteOffset,
      factor,
      vector.byteOffset,
      0,
      vector.byteOffset,
      vector.length,
    );
    slowed.fill(0, 0, grid.stride);
    equations.residual(slowed, slowedResidual);
    for (let node = 0; node < grid.size; node++)
      result[node] += (slowedResidual[node] - atRest[node]) / factor;
  }

  /** Puts in the continuity rows of `right` the divergence of the boundary's acceleration. */
  private setConstraint(): void {
    const { equations, input, output, right, step } = this;
    const { grid, given, arena } = equations;
    right.fill(0, 0, grid.stride);
    // The dissipation of mass acts only on the pressure that a second fluid does not balance.
    if (equations.medium) right.set(grid.field(this.atRest, 0));
    if (!given.usesTime) return;
    const instant = 1e-4 * step;
    input.fill(0);
    output.fill(0);
    for (const [k, weight] of [-1.5, 2, -0.5].entries()) {
      given.impose(output, k * instant);
      arena.kernels.blend(
        input.byteOffset,
        1,
        input.byteOffset,
        (weight * step) / instant,
        output.byteOffset,
        input.length,
      );
    }
    this.solver.incompressibility.addDivergence(right, input);
  }

  /** Finds the pressure for the continuity rows of `right`, and leaves its velocity in `input`. */
  private solve(isEnough: () => boolean): void {
    const { right, input, output, atRest, pressure, gmres } = this;
    const { newton, norm } = this.solver;
    const { kernels } = this.equations.arena;
    const { length } = pressure;
    const [weighed, change] = [newton.weighed, newton.change].map((all) => all.subarray(0, length));
    // No pressure changes the net outflow of a closed domain.
    this.equations.removeClosedMeans(right);
    norm.weigh(weighed, 1, right, 0, right);
    kernels.blend(right.byteOffset, 1, right.byteOffset, 1, atRest.byteOffset, length);
    pressure.fill(0);
    input.fill(0);

    const first = norm.of(weighed);
    const { immersed, uniformFluid } = this.equations;
    const tolerance = immersed && uniformFluid ? WITH_BODIES : TOLERANCE.solve;
    const goal = Math.max(tolerance * first, ROUND_OFF);
    for (let residual = first, before = Infinity; residual > goal; residual = norm.of(weighed)) {
      if (residual > before / 10) {
        this.shortfall = Math.max(this.shortfall, residual / first);
        return;
      }
      before = residual;
      gmres.solve(
        this,
        weighed,
        change,
        Math.max(TOLERANCE.round, (0.9 * goal) / residual),
        STEP_KRYLOV.limit,
      );
      kernels.displace(pressure.byteOffset, pressure.byteOffset, 1, change.byteOffset, length);
      input.set(pressure);
      this.respond();
      if (isEnough()) return;
      norm.weigh(weighed, 1, right, -1, output);
    }
  }
}
