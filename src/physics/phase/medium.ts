import type { Grid } from '../../grid/grid.ts';
import type { FlowArena } from '../../kernels/flow.ts';

/**
 * How a second fluid enters the flow's equations. Wherever they use the jump of pressure across a
 * face, they take (dp - balanced) faceMobility, so forces that a pressure can balance move nothing.
 * Fields are plain; a face belongs to the node before it. Densities are over the first fluid's.
 */
export class Medium {
  /** By axis: the jump of pressure that surface tension and weight would balance. */
  readonly balanced: Float64Array[];
  /** By axis: 1 over the density on each face. */
  readonly faceMobility: Float64Array[];
  /** By axis: the velocity through each face in the continuity equation, as last measured. */
  readonly faceVelocity: Float64Array[];
  /** 1 over the density. */
  readonly mobility: Float64Array;
  /** The dynamic viscosity over the first fluid's density. */
  readonly viscosity: Float64Array;
  /** The kinematic viscosity that a node feels along its stiffest axis. */
  readonly stiffness: Float64Array;
  /** Subtracts the viscous term from a residual, unless the two fluids are alike. */
  stress?: { subtractFrom(result: Float64Array, state: Float64Array): void };
  /** By axis: a force on the nodes, for a model whose capillarity is not all on the faces. */
  acceleration: Float64Array[] = [];

  constructor(
    private readonly grid: Grid,
    private readonly arena: FlowArena,
    viscosity: number,
  ) {
    const field = (value: number): Float64Array => arena.doubles(grid.stride).fill(value);
    this.balanced = grid.axes.map(() => field(0));
    this.faceMobility = grid.axes.map(() => field(1));
    this.faceVelocity = grid.axes.map(() => field(0));
    this.mobility = field(1);
    this.viscosity = field(viscosity);
    this.stiffness = field(viscosity);
  }

  /** Subtracts from a residual the forces that act on nodes. */
  subtractFrom(result: Float64Array, state: Float64Array): void {
    this.stress?.subtractFrom(result, state);
    for (const [axis, { byteOffset, length }] of this.acceleration.entries()) {
      const momentum = this.grid.field(result, axis + 1).byteOffset;
      this.arena.kernels.blend(momentum, 1, momentum, -1, byteOffset, length);
    }
  }
}
