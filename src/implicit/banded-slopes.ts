import type { Equations } from '../physics/equations.ts';
import { Band, jumpRows, slopeFromJumpRows, slopeRows } from '../schemes/band.ts';

/** Where the density varies, a gradient is made from the jumps across faces, each times its mobility. */
interface Weighting {
  jumps: Band;
  slope: Band;
  mobility: Float32Array;
}

/** The residual's divergence and pressure gradient, near enough for a preconditioner, on singles. */
export class BandedSlopes {
  private readonly slopes: Band[];
  private readonly weightings: Weighting[] = [];
  private readonly gradient: Float32Array;

  constructor(
    private readonly equations: Equations,
    private readonly scratch: Float32Array,
  ) {
    const { arena, grid, uniformFluid } = equations;
    this.slopes = grid.axes.map((axis, index) => new Band(arena, grid, index, slopeRows(axis)));
    this.gradient = arena.singles(grid.stride);
    if (uniformFluid) return;
    this.weightings = grid.axes.map((axis, index) => ({
      jumps: new Band(arena, grid, index, jumpRows(axis)),
      slope: new Band(arena, grid, index, slopeFromJumpRows(axis)),
      mobility: arena.singles(grid.stride),
    }));
  }

  /** Follows the medium's density. */
  update(): void {
    const { arena, grid, medium } = this.equations;
    if (!medium) return;
    for (const [axis, { mobility }] of this.weightings.entries()) {
      const { byteOffset } = medium.faceMobility[axis];
      arena.kernels.narrow(mobility.byteOffset, 1, byteOffset, grid.stride);
    }
  }

  /** result += the divergence of a vector's velocity. */
  addDivergence(result: Float32Array, vector: Float32Array): void {
    const { slopes, equations } = this;
    for (let axis = 0; axis < slopes.length; axis++)
      slopes[axis].apply(result, equations.grid.field(vector, axis + 1), true);
  }

  /** Subtracts the gradient of a potential, over the density, from a vector's velocity. */
  subtractGradient(vector: Float32Array, potential: Float32Array): void {
    const { gradient } = this;
    const { arena, grid, openSides } = this.equations;
    for (let axis = 0; axis < grid.dimensions; axis++) {
      this.findGradient(axis, potential);
      for (const open of openSides)
        if (open.side.axis === axis) open.addPressureJump(gradient, potential, 0);
      const velocity = vector.byteOffset + 4 * (axis + 1) * grid.stride;
      arena.kernels.blendSingles(velocity, 1, velocity, -1, gradient.byteOffset, grid.stride);
    }
  }

  private findGradient(axis: number, potential: Float32Array): void {
    const { gradient, scratch } = this;
    const { arena, grid } = this.equations;
    const weighting = this.weightings[axis];
    if (!weighting) {
      this.slopes[axis].apply(gradient, potential);
      return;
    }
    const jumps = scratch.byteOffset;
    weighting.jumps.apply(scratch, potential);
    arena.kernels.multiplySingles(jumps, 1, jumps, weighting.mobility.byteOffset, grid.stride);
    weighting.slope.apply(gradient, scratch);
  }
}
