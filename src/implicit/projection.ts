import { BandedSlopes } from './banded-slopes.ts';
import { BesideBodies } from './beside-bodies.ts';
import { type FirstOrderScaling, FirstOrderSystem, laneGroups } from './first-order.ts';
import { PressurePoisson } from './poisson.ts';
import type { Preconditioner } from './preconditioner.ts';

/**
 * Between two fluids the pressure takes this part of the least kinematic viscosity. Their stress is
 * of second order and resists short waves less, and in the more viscous fluid those are ruled by the
 * dissipation of mass. The local viscosity there would cost four times the iterations.
 */
const MIXTURE_VISCOSITY = 0.5;

/**
 * The preconditioner of a time step: a projection method for H u + G p = r, D u = d,
 *   v = H^-1 r,   -lap(phi) = d - D v,   u = v - G phi,   p = phi / dt - nu lap(phi),
 * with Cahouet and Chabard's (1988) pressure. H is first-order convection and diffusion.
 */
export class Projection implements Preconditioner {
  readonly poisson: PressurePoisson;
  private readonly transport: FirstOrderSystem[];

  private readonly slopes: BandedSlopes;
  private readonly bodies?: BesideBodies;
  /** The state that the flow carries, each scalar less its offset. */
  private readonly carried: Float32Array;
  /** D v - d */
  private readonly excess: Float32Array;
  private readonly potential: Float32Array;
  private readonly inverseWeights: Float32Array;
  private readonly densities?: Float32Array;

  constructor(private readonly scaling: FirstOrderScaling) {
    const { equations, norm } = scaling;
    const { arena, grid } = equations;
    this.transport = laneGroups(equations, 1).map(
      (unknowns) => new FirstOrderSystem(scaling, unknowns),
    );
    this.poisson = new PressurePoisson(scaling);
    this.slopes = new BandedSlopes(equations, scaling.scratch);
    if (equations.immersed)
      this.bodies = new BesideBodies(equations, equations.immersed, scaling.scratch);
    this.carried = equations.singleVector();
    this.excess = arena.singles(grid.stride);
    this.potential = arena.singles(grid.stride);
    this.inverseWeights = arena.singles(grid.stride);
    for (let node = 0; node < grid.size; node++)
      if (norm.weights[node] > 0) this.inverseWeights[node] = 1 / norm.weights[node];
    if (!equations.uniformFluid) this.densities = arena.singles(grid.stride);
  }

  update(state: Float64Array): void {
    const { grid, diffusivities, inertia, problem, viscosity } = this.scaling.equations;
    this.poisson.update(inertia[1]);
    this.slopes.update();
    this.bodies?.update();
    this.copyState(state);
    const viscosities = [problem.fluid, problem.phase].map((fluid) =>
      fluid ? fluid.viscosity / fluid.density : viscosity,
    );
    // Coarse levels are needed only as far as diffusion reaches in one step.
    const reach =
      Math.sqrt(Math.max(...diffusivities, ...viscosities) / inertia[1]) / grid.smallestCell;
    for (const system of this.transport)
      system.update(state, reach < 1.5 ? 1 : 1 + Math.ceil(Math.log2(reach)));
  }

  apply(residual: Float32Array, change: Float32Array): void {
    const { excess, potential } = this;
    this.solveTransport(residual, change);
    this.startExcess(residual);
    this.slopes.addDivergence(excess, change);
    this.bodies?.mendDivergence(excess, change);
    this.poisson.solve(potential, excess);
    this.slopes.subtractGradient(change, potential);
    this.bodies?.mendGradient(change, potential);
    this.setPressure(change);
    this.scaling.equations.given.clear(change);
  }

  /** Only the pressure, for a step of that length with no convection and no diffusion. */
  findPressure(residual: Float32Array, pressure: Float32Array, step: number): void {
    this.startExcess(residual, 1 / step);
    this.poisson.solve(pressure, this.excess);
  }

  private startExcess(residual: Float32Array, factor: number = 1): void {
    const { equations, norm } = this.scaling;
    equations.arena.kernels.multiplySingles(
      this.excess.byteOffset,
      -factor * norm.rowScales[0],
      residual.byteOffset,
      this.inverseWeights.byteOffset,
      equations.grid.stride,
    );
  }

  private copyState(state: Float64Array): void {
    const { carried, densities } = this;
    const { arena, grid, offsets, medium } = this.scaling.equations;
    const [to, from] = [grid.field(carried, 1), grid.field(state, 1)];
    arena.kernels.narrow(to.byteOffset, 1, from.byteOffset, state.length - grid.stride);
    for (const [unknown, offset] of offsets.entries()) {
      if (offset === 0) continue;
      const scalar = grid.field(carried, unknown);
      for (let node = 0; node < grid.size; node++) scalar[node] -= offset;
    }
    if (!medium || !densities) return;
    for (let node = 0; node < grid.size; node++) densities[node] = 1 / medium.mobility[node];
  }

  /** In conservative form the row of anything carried holds that thing times the row of continuity. */
  private solveTransport(residual: Float32Array, change: Float32Array): void {
    const { equations, norm } = this.scaling;
    const { arena, grid, names } = equations;
    for (let unknown = 1; unknown < names.length; unknown++) {
      const at = 4 * unknown * grid.stride;
      arena.kernels.addProducts(
        change.byteOffset + at,
        residual.byteOffset + at,
        -norm.rowScales[0] / norm.rowScales[unknown],
        this.carried.byteOffset + at,
        residual.byteOffset,
        grid.stride,
      );
    }
    for (const system of this.transport) system.solve(change, change);
  }

  private setPressure(change: Float32Array): void {
    const { arena, grid, inertia, viscosity } = this.scaling.equations;
    const excess = this.excess.byteOffset;
    const { densities } = this;
    if (densities)
      arena.kernels.multiplySingles(excess, 1, excess, densities.byteOffset, grid.stride);
    const factor = densities ? MIXTURE_VISCOSITY * viscosity : viscosity;
    arena.kernels.blendSingles(
      change.byteOffset,
      inertia[1],
      this.potential.byteOffset,
      -factor,
      excess,
      grid.stride,
    );
  }
}
