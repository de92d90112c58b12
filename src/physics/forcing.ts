import type { Grid } from '../grid/grid.ts';
import type { FlowArena } from '../kernels/flow.ts';
import { addField, finiteValue } from './fields.ts';
import type { Hydrostatics } from './hydrostatics.ts';
import type { Field, Problem } from './problem.ts';

/** Body forces, buoyancy and the sources of scalars. */
export class Forcing {
  /** The part that does not depend on the state, for each unknown, at the present time. */
  readonly known: Float64Array;
  /** By unknown. */
  private readonly fields: (Field | undefined)[];
  private time = Number.NaN;

  constructor(
    private readonly problem: Problem,
    private readonly grid: Grid,
    private readonly arena: FlowArena,
    private readonly hydrostatics: Hydrostatics,
  ) {
    const forces = problem.axes.map((_, axis) => problem.force[axis]);
    this.fields = [undefined, ...forces, ...problem.scalars.map(({ source }) => source)];
    this.known = arena.doubles(this.fields.length * grid.stride);
  }

  get usesVelocity(): boolean {
    return this.fields.some((field) => field?.usesVelocity);
  }

  setTime(time: number): void {
    const { grid, problem } = this;
    for (const [unknown, field] of this.fields.entries()) {
      if (unknown === 0 || !(Number.isNaN(this.time) || field?.usesTime)) continue;
      const axis = unknown - 1;
      const values = grid.field(this.known, unknown);
      values.fill(
        axis < grid.dimensions ? problem.gravity[axis] - this.hydrostatics.acceleration[axis] : 0,
      );
      if (field && !field.usesVelocity) addField(values, field, grid, time);
    }
    this.time = time;
  }

  /** Subtracts the part that depends on the state from a residual. */
  subtractFrom(result: Float64Array, state: Float64Array): void {
    const { stride, dimensions } = this.grid;
    const { scalars } = this.problem;
    for (let index = 0; index < scalars.length; index++) {
      const scalar = state.byteOffset + 8 * (1 + dimensions + index) * stride;
      for (let axis = 0; axis < dimensions; axis++) {
        const lift = scalars[index].buoyancy?.[axis];
        const momentum = result.byteOffset + 8 * (1 + axis) * stride;
        if (lift) this.arena.kernels.blend(momentum, 1, momentum, -lift, scalar, stride);
      }
    }
    for (let unknown = 1; unknown < this.fields.length; unknown++) {
      const field = this.fields[unknown];
      if (!field?.usesVelocity) continue;
      this.grid.forEachNode((node, x, y, z) => {
        const w = dimensions > 2 ? state[3 * stride + node] : 0;
        result[unknown * stride + node] -= field.at(
          x,
          y,
          z,
          this.time,
          state[stride + node],
          state[2 * stride + node],
          w,
        );
      });
    }
  }

  /** Refuses a force of the velocity that is not finite in the starting state. */
  requireFinite(state: Float64Array): void {
    const { stride, dimensions } = this.grid;
    for (const field of this.fields) {
      if (!field?.usesVelocity) continue;
      this.grid.forEachNode((node, x, y, z) => {
        const [u, v, w] = [1, 2, 3].map((unknown) =>
          unknown <= dimensions ? state[unknown * stride + node] : 0,
        );
        finiteValue(
          { ...field, at: () => field.at(x, y, z, this.time, u, v, w) },
          x,
          y,
          z,
          this.time,
          dimensions,
        );
      });
    }
  }
}
