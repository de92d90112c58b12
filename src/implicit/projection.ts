import type { Incompressibility } from '../physics/incompressibility.ts';
import { type FirstOrderScaling, FirstOrderSystem, laneGroups } from './first-order.ts';
import { Multigrid } from './multigrid/multigrid.ts';
import type { Preconditioner } from './preconditioner.ts';

/** The weight of first-order dissipation that best stands for that of the compact schemes. */
const UPWINDING = Number(process.env.PU ?? 1);

/**
 * The preconditioner of a time step: convect and diffuse the velocity, then project it. With
 * H u + G p = r and D u = d, it takes u* = H^-1 r, solves -lap(phi) = d - D u* by multigrid, and
 * sets u = u* - G phi and p = phi / dt - nu lap(phi), as Cahouet and Chabard (1988) do. D and G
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

  constructor(
    private readonly scaling: FirstOrderScaling,
    private readonly incompressibility: Incompressibility,
  ) {
    const { equations, scratch, openings, norm } = scaling;
    const { arena, grid, scales, volumes } = equations;
    this.transport = laneGroups(equations, 1).map(
      (unknowns) => new FirstOrderSystem(scaling, unknowns),
    );
    this.work = arena.doubles((grid.dimensions + 1) * grid.stride);
    this.divergence = arena.doubles(grid.stride);
    this.cellVolumes = arena.singles(grid.stride);
    this.cellVolumes.set(volumes.map((volume) => volume / scales.length ** grid.dimensions));
    this.inverseWeights = arena.singles(grid.stride);
    this.inverseWeights.set(grid.field(norm.weights, 0).map((weight) => 1 / weight));

    this.poisson = new Multigrid(arena, grid, 'scalar', scales.length);
    scratch.fill(1);
    this.poisson.load('free', 0, 1, scratch);
    this.poisson.load('state', 0, 1, scratch);
    this.poisson.assemble('assemblePoisson', { openings });
  }

  update(state: Float64Array): void {
    const { grid, diffusivities, inertia } = this.scaling.equations;
    // Coarse levels are needed only as far as diffusion reaches in one step.
    const reach = Math.sqrt(Math.max(...diffusivities) / inertia[1]);
    const cell = Math.min(
      ...grid.axes.map(({ nodes, cells }) => (nodes[cells] - nodes[0]) / cells),
    );
    const levels = reach < 1.5 * cell ? 1 : 1 + Math.ceil(Math.log2(reach / cell));
    for (const system of this.transport) system.update(state, UPWINDING, levels);
  }

  apply(residual: Float32Array, change: Float32Array): void {
    const { work, divergence, incompressibility } = this;
    const { equations, norm, scratch } = this.scaling;
    const { grid, inertia, diffusivities, given } = equations;
    const { kernels } = equations.arena;
    const { stride, dimensions } = grid;
    const velocity = {
      doubles: work.byteOffset + 8 * stride,
      singles: change.byteOffset + 4 * stride,
    };

    if (this.frozen) this.divideByInertia(residual, change);
    else for (const system of this.transport) system.solve(residual, change);
    kernels.widen(velocity.doubles, 1, velocity.singles, dimensions * stride);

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

    incompressibility.addGradient(work, -1, work);
    const viscosity = this.frozen ? 0 : diffusivities[1];
    kernels.blend(
      work.byteOffset,
      inertia[1],
      work.byteOffset,
      viscosity,
      divergence.byteOffset,
      stride,
    );
    kernels.narrow(change.byteOffset, 1, work.byteOffset, (dimensions + 1) * stride);
    given.clear(change);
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
