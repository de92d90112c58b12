import type { LinearSystem } from '../implicit/krylov.ts';
import { sumOver } from '../parallel/team.ts';
import type { Equations } from '../physics/equations.ts';
import { maxSpeed } from './monitors.ts';
import { STEP_KRYLOV, type StepSolver } from './step-solver.ts';

/** A projection that would change the velocity by less than this is left to the first step. */
const UNNOTICEABLE = 1e-4;

/** By how much each solve reduces its residual. A rough one tells whether a projection is needed. */
const TOLERANCE = { velocity: 1e-7, pressure: 1e-6 };
const ROUGH = 1e-2;

/**
 * Makes a starting state consistent. Both the projection of the velocity and the pressure that
 * goes with it solve a time step's equations without convection or diffusion:
 *   u / dt + G p = r,   D u + dissipation of p = d.
 */
export class ConsistentStart implements LinearSystem {
  /** The part of its residual that a stalled solve left, or 0 if none stalled. */
  shortfall = 0;
  private readonly equations: Equations;
  private readonly atRest: Float64Array;
  private readonly input: Float64Array;
  private readonly output: Float64Array;
  private readonly right: Float64Array;
  private readonly slowed?: Float64Array;
  private readonly slowedResidual?: Float64Array;
  private readonly step: number;

  /**
   * It works in four `spare` vectors of zeros. With bodies it takes two more from the arena, which
   * the caller may release afterwards.
   */
  constructor(
    private readonly solver: StepSolver,
    spare: Float64Array[],
  ) {
    const { equations } = solver;
    this.equations = equations;
    [this.atRest, this.input, this.output, this.right] = spare;
    if (equations.immersed)
      [this.slowed, this.slowedResidual] = [equations.vector(), equations.vector()];
    this.step = (2 * equations.grid.meanCell) / Math.sqrt(equations.beta);
    equations.inertia.fill(0);
    equations.residual(this.input, this.atRest);
  }

  /** Removes the divergence of the state's velocity. Returns the change, relative to the flow's speed. */
  projectVelocity(): number {
    const { right, solver } = this;
    const { arena } = this.equations;
    const { state, newton } = solver;
    right.fill(0);
    this.addDivergence(right, state);
    this.solve(ROUGH);
    if (this.velocityChange() < UNNOTICEABLE / 2) return 0;
    this.solve(TOLERANCE.velocity);
    const size = this.velocityChange();
    if (size < UNNOTICEABLE) return 0;
    arena.kernels.displace(
      state.byteOffset,
      state.byteOffset,
      -1,
      newton.change.byteOffset,
      state.length,
    );
    return size;
  }

  /** Gives the state the pressure that keeps its acceleration free of divergence. */
  findPressure(): void {
    const { equations, right, solver } = this;
    const { grid, arena } = equations;
    const { state, newton } = solver;
    state.fill(0, 0, grid.stride);
    equations.residual(state, right);
    this.setConstraint();
    this.solve(TOLERANCE.pressure);
    arena.kernels.displace(
      state.byteOffset,
      state.byteOffset,
      -1,
      newton.change.byteOffset,
      grid.stride,
    );
  }

  precondition(residual: Float32Array, change: Float32Array): void {
    const { inertia } = this.equations;
    inertia.fill(1 / this.step);
    this.solver.projection.apply(residual, change);
    inertia.fill(0);
  }

  multiply(change: Float32Array, residual: Float32Array): void {
    const { equations, input, output, solver } = this;
    const { kernels } = equations.arena;
    const { stride } = equations.grid;
    // At rest, the residual is linear in the pressure.
    input.fill(0);
    kernels.widen(input.byteOffset, 1, change.byteOffset, stride);
    equations.residual(input, output);
    kernels.widen(input.byteOffset, 1, change.byteOffset, input.length);
    this.addDivergence(output, input);
    const [to, from] = [output.byteOffset + 8 * stride, input.byteOffset + 8 * stride];
    kernels.blend(to, 1, to, 1 / this.step, from, input.length - stride);
    solver.norm.weigh(residual, 1, output, -1, this.atRest);
  }

  private velocityChange(): number {
    const { newton, norm } = this.solver;
    newton.change.fill(0, 0, this.equations.grid.stride);
    return norm.ofChange(newton.change);
  }

  /** Only the residual knows the divergence beside a body. It is linear in a slow enough flow. */
  private addDivergence(result: Float64Array, vector: Float64Array): void {
    const { equations, slowed, slowedResidual, atRest } = this;
    const { grid, arena } = equations;
    if (!slowed || !slowedResidual) {
      this.solver.incompressibility.addDivergence(result, 1, vector);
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
    this.solver.incompressibility.addDivergence(right, 1, input);
  }

  /** Leaves in the solver's `change` the solution for the right side `right`. */
  private solve(tolerance: number): void {
    const { equations, right } = this;
    const { newton, norm, projection } = this.solver;
    const { grid, volumes } = equations;
    right.fill(0, (grid.dimensions + 1) * grid.stride);
    if (equations.openSides.length === 0) {
      const continuity = grid.field(right, 0);
      const mean =
        sumOver(
          grid.team,
          continuity.reduce((sum, value, node) => sum + value * volumes[node], 0),
        ) / equations.fluidVolume;
      for (let node = 0; node < grid.size; node++) continuity[node] -= mean;
    }
    norm.weigh(newton.weighed, 1, right, 0, right);
    // What is already at the level of round-off has no direction worth following.
    const reachable = Math.max(tolerance, 1e-12 / norm.of(newton.weighed));
    projection.frozen = true;
    equations.inertia.fill(1 / this.step);
    projection.update(this.solver.state);
    equations.inertia.fill(0);
    const { reduction } = newton.gmres.solve(
      this,
      newton.weighed,
      newton.change,
      Math.min(1, reachable),
      STEP_KRYLOV.limit,
    );
    projection.frozen = false;
    if (!(reduction <= reachable)) this.shortfall = Math.max(this.shortfall, reduction);
  }
}
