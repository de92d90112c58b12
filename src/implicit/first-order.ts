import { VISCOUS_REACH } from '../physics/axis-fluxes.ts';
import type { Equations } from '../physics/equations.ts';
import type { Kind } from './multigrid/level.ts';
import { type Coefficients, Multigrid } from './multigrid/multigrid.ts';
import type { ResidualNorm } from './residual-norm.ts';

/** What the first-order systems of one grid share: the way into and out of the flow's own scales. */
export class FirstOrderScaling {
  /** Times a weighed residual, it gives the integral over a node's cell. */
  readonly toCell: Float32Array;
  /** Room for a field in each lane of a system, and the first of those. */
  readonly lanes: Float32Array;
  readonly scratch: Float32Array;
  readonly openings: number[] = [];

  constructor(
    readonly equations: Equations,
    readonly norm: ResidualNorm,
  ) {
    const { arena, grid, volumes, scales, openSides } = equations;
    this.toCell = arena.singles(grid.stride);
    const unit = scales.length ** grid.dimensions;
    for (let node = 0; node < grid.size; node++)
      this.toCell[node] = Math.sqrt(volumes[node] * grid.volume) / unit;
    this.lanes = arena.singles(4 * grid.stride);
    this.scratch = this.lanes.subarray(0, grid.stride);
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
    const { equations, norm, lanes } = scaling;
    const { arena, grid, scales } = equations;
    this.coupled = unknowns[0] === 0;
    const kind: Kind = this.coupled ? (unknowns.length === 3 ? 'block3' : 'block4') : 'lanes';
    this.multigrid = new Multigrid(arena, grid, kind, scales.length);
    for (const [lane, unknown] of unknowns.entries()) {
      const [free, weights] = [grid.field(lanes, lane), grid.field(norm.weights, unknown)];
      // A body's nodes stand for its walls, where the pressure is an unknown.
      for (let node = 0; node < grid.size; node++)
        free[node] = unknown === 0 || weights[node] > 0 ? 1 : 0;
    }
    this.multigrid.load(
      'free',
      lanes,
      unknowns.map(() => 1),
    );
  }

  update(state: Float64Array, mostLevels?: number): void {
    const { unknowns } = this;
    const { equations, lanes, time } = this.scaling;
    this.loadState(state);
    if (equations.immersed) {
      for (const [lane, unknown] of unknowns.entries())
        equations.immersed.extraDrag(unknown, equations.volumes, equations.grid.field(lanes, lane));
      this.multigrid.load(
        'right',
        lanes,
        unknowns.map(() => time),
      );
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
    const units = unknowns.map((unknown) => equations.unitOf(unknown));
    const factors = unknowns.map(
      (unknown, lane) => (norm.rowScales[unknown] * time) / (unknown === 0 ? 1 : units[lane]),
    );
    multigrid.load('right', equations.grid.field(residual, unknowns[0]), factors, toCell);
    multigrid.cycle();
    multigrid.unload(equations.grid.field(change, unknowns[0]), units);
  }

  /** Lane 0 gets the medium's stiffness, and the others the velocity and a coupled scalar. */
  private loadState(state: Float64Array): void {
    const { equations, lanes } = this.scaling;
    const { grid, arena, medium, speed, scales, offsets } = equations;
    const count = this.coupled ? this.unknowns.length : grid.dimensions + 1;
    const factors = Array.from({ length: count }, (_, lane) => 1 / equations.unitOf(lane));
    arena.kernels.narrow(lanes.byteOffset, 1, state.byteOffset, count * grid.stride);
    if (medium?.stress)
      arena.kernels.narrow(lanes.byteOffset, 1, medium.stiffness.byteOffset, grid.stride);
    factors[0] = medium?.stress ? 1 / (speed * scales.length) : 0;
    const last = grid.field(lanes, count - 1);
    if (offsets[count - 1] !== 0)
      for (let node = 0; node < grid.size; node++) last[node] -= offsets[count - 1];
    this.multigrid.load('state', lanes, factors);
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
