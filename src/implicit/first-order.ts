import { VISCOUS_REACH } from '../physics/axis-fluxes.ts';
import type { Equations } from '../physics/equations.ts';
import type { Kind } from './multigrid/level.ts';
import { type Coefficients, Multigrid } from './multigrid/multigrid.ts';
import type { ResidualNorm } from './residual-norm.ts';

/** What the first-order systems of one grid share: the way into and out of the flow's own scales. */
export class FirstOrderScaling {
  /** Times a weighed residual, it gives the integral over a node's cell. */
  readonly toCell: Float32Array;
  /** Room for one field. */
  readonly scratch: Float32Array;
  readonly openings: number[] = [];

  constructor(
    readonly equations: Equations,
    readonly norm: ResidualNorm,
  ) {
    const { arena, grid, volumes, scales, openSides } = equations;
    this.toCell = arena.singles(grid.stride);
    this.toCell.set(
      volumes.map((volume) => Math.sqrt(volume * grid.volume) / scales.length ** grid.dimensions),
    );
    this.scratch = arena.singles(grid.stride);
    for (let side = 0; side < 6; side++) {
      const open = openSides.find(({ side: { axis, end } }) => 2 * axis + end === side);
      const slips = equations.problem.boundaries[side >> 1]?.[side % 2].type === 'slip';
      this.openings.push(open ? open.inverseLength * scales.length : slips ? 0 : -1);
    }
  }

  /** The flow's unit of time. */
  get time(): number {
    return this.equations.scales.length / this.equations.speed;
  }
}

/**
 * The first-order upwind system for up to four unknowns, solved by multigrid. If the first is the
 * pressure they are coupled; otherwise each is convected and diffused on its own.
 */
export class FirstOrderSystem {
  private readonly multigrid: Multigrid;
  private readonly coupled: boolean;

  constructor(
    private readonly scaling: FirstOrderScaling,
    private readonly unknowns: number[],
  ) {
    const { equations, norm, scratch } = scaling;
    const { arena, grid, scales } = equations;
    this.coupled = unknowns[0] === 0;
    const kind: Kind = this.coupled ? (unknowns.length === 3 ? 'block3' : 'block4') : 'lanes';
    this.multigrid = new Multigrid(arena, grid, kind, scales.length);
    for (const [lane, unknown] of unknowns.entries()) {
      scratch.set(grid.field(norm.weights, unknown).map(Math.sign));
      // A body's nodes stand for its walls, where the pressure is an unknown.
      if (unknown === 0) scratch.fill(1);
      this.multigrid.load('free', lane, 1, scratch);
    }
  }

  update(state: Float64Array, mostLevels?: number): void {
    const { equations, scratch } = this.scaling;
    const { grid, arena } = equations;
    const lanes = this.coupled ? this.unknowns.length : grid.dimensions + 1;
    for (let lane = 1; lane < lanes; lane++) {
      arena.kernels.narrow(
        scratch.byteOffset,
        1 / equations.unitOf(lane),
        state.byteOffset + 8 * lane * grid.stride,
        grid.stride,
      );
      const offset = equations.offsets[lane] / equations.unitOf(lane);
      if (offset !== 0) for (let node = 0; node < grid.size; node++) scratch[node] -= offset;
      this.multigrid.load('state', lane, 1, scratch);
    }
    if (equations.medium?.stress) {
      const reynolds = equations.speed * equations.scales.length;
      arena.kernels.narrow(
        scratch.byteOffset,
        1 / reynolds,
        equations.medium.stiffness.byteOffset,
        grid.stride,
      );
      this.multigrid.load('state', 0, 1, scratch);
    }
    if (equations.immersed) {
      for (const [lane, unknown] of this.unknowns.entries()) {
        equations.immersed.extraDrag(unknown, equations.volumes, scratch);
        this.multigrid.load('right', lane, this.scaling.time, scratch);
      }
    }
    this.multigrid.assemble(
      this.coupled ? 'assembleFlow' : 'assembleTransport',
      this.coefficients(),
      mostLevels,
    );
  }

  /** Sets its unknowns' part of `change`, from their part of a weighed residual. */
  solve(residual: Float32Array, change: Float32Array): void {
    const { multigrid, unknowns } = this;
    const { equations, norm, toCell, time } = this.scaling;
    for (let lane = 0; lane < unknowns.length; lane++) {
      const unknown = unknowns[lane];
      const factor =
        (norm.rowScales[unknown] * time) / (unknown === 0 ? 1 : equations.unitOf(unknown));
      multigrid.load('right', lane, factor, equations.grid.field(residual, unknown), toCell);
    }
    multigrid.cycle();
    for (let lane = 0; lane < unknowns.length; lane++) {
      multigrid.unload(
        lane,
        equations.unitOf(unknowns[lane]),
        equations.grid.field(change, unknowns[lane]),
      );
    }
  }

  private coefficients(): Coefficients {
    const { unknowns } = this;
    const { equations, time, openings } = this.scaling;
    const { speed, grid, inertia, diffusivities, problem } = equations;
    const reynolds = speed * equations.scales.length;
    const carriesScalar = this.coupled && unknowns.length > grid.dimensions + 1;
    const buoyancy = carriesScalar ? (problem.scalars[0].buoyancy ?? []) : [];
    return {
      inertia: unknowns.map(
        (unknown) => inertia[unknown] * time * (unknown === 0 ? speed ** 2 : 1),
      ),
      diffusivity: unknowns.map((unknown) => diffusivities[unknown] / reynolds),
      buoyancy: [0, ...buoyancy.map((lift) => (lift * equations.unitOf(3) * time) / speed)],
      direction: unknowns.map((unknown) => (unknown <= grid.dimensions ? unknown - 1 : -1)),
      beta: equations.beta / speed ** 2,
      viscousReach: (VISCOUS_REACH * equations.viscosity) / reynolds,
      openings,
      damping: equations.immersed ? 1 : 0,
    };
  }
}

/** The unknowns from `first` on, four at a time. */
export function laneGroups(equations: Equations, first: number): number[][] {
  const unknowns = [...equations.names.keys()].slice(first);
  return Array.from({ length: Math.ceil(unknowns.length / 4) }, (_, group) =>
    unknowns.slice(4 * group, 4 * group + 4),
  );
}
