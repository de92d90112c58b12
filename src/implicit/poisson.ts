import { VISCOUS_REACH } from '../physics/axis-fluxes.ts';
import type { FirstOrderScaling } from './first-order.ts';
import { Multigrid } from './multigrid/multigrid.ts';

/** The part of cell / speed by which the dissipation of mass lengthens the step, for short waves. */
const DAMPING = 0.3;

/** To the Poisson system a body is a heavy fluid, which gives it a smooth pressure inside. */
export const SOLID_MOBILITY = 0.01;

/** As at a wall, the residual ties a node's pressure less to its neighbours for each cut face. */
const CUT_MOBILITY = 0.6;

/** The Poisson system of a time step's projection, with the dissipation of mass in it. */
export class PressurePoisson {
  private readonly multigrid: Multigrid;
  private readonly cellVolumes: Float32Array;
  private assembled = { damping: 0, viscousReach: 0 };

  constructor(private readonly scaling: FirstOrderScaling) {
    const { equations, scratch } = scaling;
    const { arena, grid, scales, volumes } = equations;
    this.cellVolumes = arena.singles(grid.stride);
    arena.kernels.narrow(
      this.cellVolumes.byteOffset,
      scales.length ** -grid.dimensions,
      volumes.byteOffset,
      grid.stride,
    );
    this.multigrid = new Multigrid(arena, grid, 'scalar', scales.length);
    scratch.fill(1);
    this.multigrid.load('free', scratch, [1]);
    this.loadMobility();
  }

  /** The damping is rounded, so that the system is rebuilt seldom and the same way after a restart. */
  update(inertia: number): void {
    const { equations, openings } = this.scaling;
    const { beta, scales, viscosity, medium } = equations;
    const sound = Math.sqrt(beta);
    const damping =
      1.3 ** Math.round(Math.log((DAMPING * inertia * scales.length) / sound) / Math.log(1.3));
    const viscousReach = (VISCOUS_REACH * viscosity) / (sound * scales.length);
    if (medium?.stress) {
      this.loadMobility();
    } else if (damping === this.assembled.damping && viscousReach === this.assembled.viscousReach) {
      return;
    }
    this.assembled = { damping, viscousReach };
    this.multigrid.assemble('assemblePoisson', { openings, damping, viscousReach });
  }

  /** One cycle towards the potential whose gradient has this divergence. */
  solve(potential: Float32Array, divergence: Float32Array): void {
    const { multigrid } = this;
    const { equations, time } = this.scaling;
    multigrid.load('right', divergence, [-time], this.cellVolumes);
    multigrid.cycle();
    multigrid.unload(potential, [equations.speed * equations.scales.length]);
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
    for (const { faces } of immersed?.cuts ?? [])
      for (const { node } of faces) if (node >= 0) scratch[node] *= CUT_MOBILITY;
    this.multigrid.load('state', scratch, [1]);
  }
}
