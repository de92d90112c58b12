import { VISCOUS_REACH } from '../physics/axis-fluxes.ts';
import type { Incompressibility } from '../physics/incompressibility.ts';
import { type FirstOrderScaling, FirstOrderSystem, laneGroups } from './first-order.ts';
import { Multigrid } from './multigrid/multigrid.ts';
import type { Preconditioner } from './preconditioner.ts';

/** The part of cell / speed by which the dissipation of mass lengthens the step, for short waves. */
const DAMPING = 0.3;

/** To the Poisson system a body is a heavy fluid, which gives it a smooth pressure inside. */
export const SOLID_MOBILITY = 0.01;

/**
 * The preconditioner of a time step, a block factorisation of H u + G p = r, D u = d:
 *   -lap(phi) = d - D H^-1 r,   p = phi / dt - nu lap(phi),   u = H^-1 (r - G p),
 * with Cahouet and Chabard's (1988) pressure. H is first-order convection and diffusion. D and G
 * are the compact operators themselves: with second-order ones, short waves converge slowly.
 */
export class Projection implements Preconditioner {
  /** Leaves out convection and diffusion, which makes H the inertia alone. */
  frozen = false;
  private readonly transport: FirstOrderSystem[];
  private readonly poisson: Multigrid;
  private readonly work: Float64Array;
  private readonly divergence: Float64Array;
  private readonly cellVolumes: Float32Array;
  private readonly inverseWeights: Float32Array;
  private assembled = { damping: 0, viscousReach: 0 };

  constructor(
    private readonly scaling: FirstOrderScaling,
    private readonly incompressibility: Incompressibility,
  ) {
    const { equations, scratch, norm } = scaling;
    const { arena, grid, scales, volumes } = equations;
    this.transport = laneGroups(equations, 1).map(
      (unknowns) => new FirstOrderSystem(scaling, unknowns),
    );
    this.work = arena.doubles((grid.dimensions + 1) * grid.stride);
    this.divergence = arena.doubles(grid.stride);
    this.cellVolumes = arena.singles(grid.stride);
    this.cellVolumes.set(volumes.map((volume) => volume / scales.length ** grid.dimensions));
    this.inverseWeights = arena.singles(grid.stride);
    this.inverseWeights.set(
      grid.field(norm.weights, 0).map((weight) => (weight > 0 ? 1 / weight : 0)),
    );

    this.poisson = new Multigrid(arena, grid, 'scalar', scales.length);
    scratch.fill(1);
    this.poisson.load('free', 0, 1, scratch);
    this.loadMobility();
  }

  update(state: Float64Array): void {
    this.updatePoisson();
    if (this.frozen) return;
    const { grid, diffusivities, inertia, problem, viscosity } = this.scaling.equations;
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
    const { work, divergence, incompressibility } = this;
    const { equations, norm, scratch } = this.scaling;
    const { grid, inertia, medium } = equations;
    const { kernels } = equations.arena;
    const { stride } = grid;
    const velocities = grid.dimensions * stride;
    const [doubles, singles] = [work.byteOffset + 8 * stride, change.byteOffset + 4 * stride];

    this.solveTransport(residual, change);
    kernels.widen(doubles, 1, singles, velocities);
    kernels.multiplySingles(
      scratch.byteOffset,
      1,
      residual.byteOffset,
      this.inverseWeights.byteOffset,
      stride,
    );
    kernels.widen(divergence.byteOffset, norm.rowScales[0], scratch.byteOffset, stride);
    incompressibility.addDivergence(divergence, -1, work);

    this.solvePoisson();
    let viscosity = this.frozen ? 0 : equations.viscosity;
    if (medium?.stress && !this.frozen) {
      kernels.multiply(
        divergence.byteOffset,
        divergence.byteOffset,
        medium.viscosity.byteOffset,
        stride,
      );
      viscosity = 1;
    }
    kernels.blend(
      work.byteOffset,
      inertia[1],
      work.byteOffset,
      viscosity,
      divergence.byteOffset,
      stride,
    );

    work.fill(0, stride);
    incompressibility.addGradient(work, -1, work);
    change.fill(0, stride + velocities);
    kernels.weigh(
      singles,
      norm.weights.byteOffset + 4 * stride,
      1 / norm.rowScales[1],
      doubles,
      0,
      doubles,
      velocities,
    );
    kernels.blendSingles(
      singles,
      1,
      singles,
      1,
      residual.byteOffset + 4 * stride,
      change.length - stride,
    );
    this.solveTransport(change, change);
    kernels.narrow(change.byteOffset, 1, work.byteOffset, stride);
    if (equations.immersed) equations.given.clear(change);
  }

  /** The damping is rounded, so that the system is rebuilt seldom and the same way after a restart. */
  private updatePoisson(): void {
    const { equations, openings } = this.scaling;
    const { inertia, beta, scales, viscosity, medium } = equations;
    const sound = Math.sqrt(beta);
    const damping =
      1.3 ** Math.round(Math.log((DAMPING * inertia[1] * scales.length) / sound) / Math.log(1.3));
    const viscousReach = (VISCOUS_REACH * viscosity) / (sound * scales.length);
    if (medium?.stress) {
      this.loadMobility();
    } else if (damping === this.assembled.damping && viscousReach === this.assembled.viscousReach) {
      return;
    }
    this.assembled = { damping, viscousReach };
    this.poisson.assemble('assemblePoisson', { openings, damping, viscousReach });
  }

  private loadMobility(): void {
    const { equations, scratch } = this.scaling;
    const { medium, immersed, arena, grid } = equations;
    if (medium)
      arena.kernels.narrow(scratch.byteOffset, 1, medium.mobility.byteOffset, grid.stride);
    else scratch.fill(1);
    const { fluid, phase = fluid } = equations.problem;
    const heaviest = Math.min(1, fluid.density / phase.density);
    for (const node of immersed?.solidNodes ?? []) scratch[node] = SOLID_MOBILITY * heaviest;
    this.poisson.load('state', 0, 1, scratch);
  }

  private solveTransport(residual: Float32Array, change: Float32Array): void {
    if (this.frozen) this.divideByInertia(residual, change);
    else for (const system of this.transport) system.solve(residual, change);
  }

  /** Puts phi in the pressure's place in `work`. */
  private solvePoisson(): void {
    const { poisson } = this;
    const { equations, scratch, time } = this.scaling;
    const { arena, grid, speed, scales } = equations;
    arena.kernels.narrow(scratch.byteOffset, time, this.divergence.byteOffset, grid.stride);
    poisson.load('right', 0, 1, scratch, this.cellVolumes);
    poisson.cycle();
    poisson.unload(0, 1, scratch);
    arena.kernels.widen(
      this.work.byteOffset,
      speed * scales.length,
      scratch.byteOffset,
      grid.stride,
    );
  }

  private divideByInertia(residual: Float32Array, change: Float32Array): void {
    const { equations, norm } = this.scaling;
    const { arena, grid, inertia } = equations;
    for (let unknown = 1; unknown < inertia.length; unknown++) {
      const at = 4 * unknown * grid.stride;
      const factor = norm.rowScales[unknown] / inertia[unknown];
      arena.kernels.multiplySingles(
        change.byteOffset + at,
        factor,
        residual.byteOffset + at,
        this.inverseWeights.byteOffset,
        grid.stride,
      );
    }
  }
}
