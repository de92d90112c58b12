import type { Grid } from '../grid/grid.ts';
import { finiteValue } from './fields.ts';
import type { Hydrostatics } from './hydrostatics.ts';
import type { Side } from './scales.ts';

/**
 * An `outflow` or `pressure` side. Its nodes keep all their equations, and the flux of momentum
 * through it takes the outside pressure and no viscous stress: p - mu du/dn = p_outside.
 */
export class OpenSide {
  readonly nodes: Int32Array;
  /** The outside pressure at each node, in the solver's terms. */
  readonly pressures: Float64Array;
  readonly outward: number;
  readonly inverseLength: number;

  constructor(
    readonly side: Side,
    private readonly grid: Grid,
    private readonly hydrostatics: Hydrostatics,
  ) {
    const { lengths, cells } = grid.axes[side.axis];
    this.nodes = grid.sideNodes(side.axis, side.end);
    this.pressures = new Float64Array(this.nodes.length);
    this.outward = 2 * side.end - 1;
    this.inverseLength = 1 / lengths[side.end * cells];
  }

  setTime(time: number): void {
    const { pressure } = this.side.boundary;
    if (!pressure) return;
    for (const [k, node] of this.nodes.entries()) {
      const [x, y, z] = this.grid.pointOf(node);
      const physical = finiteValue(pressure, x, y, z, time, this.grid.dimensions);
      this.pressures[k] = this.hydrostatics.fromPhysical(physical, x, y, z);
    }
  }

  /** Adds scale times what the gradient of `pressure` gains if `outside` of the outside one holds. */
  addPressureJump(
    gradient: Float64Array,
    scale: number,
    pressure: Float64Array,
    outside: number,
  ): void {
    const { nodes, pressures } = this;
    const factor = scale * this.outward * this.inverseLength;
    for (let k = 0; k < nodes.length; k++) {
      gradient[nodes[k]] += factor * (outside * pressures[k] - pressure[nodes[k]]);
    }
  }

  /**
   * Governs what flows in. Through a `pressure` side it enters normally. Through an `outflow` side
   * it brings half its momentum, and so no energy (Braack and Mucha's directional condition).
   */
  addBackflow(result: Float64Array, state: Float64Array): void {
    const { nodes, grid, outward, inverseLength } = this;
    const normal = this.side.axis + 1;
    const isOutflow = this.side.boundary.type === 'outflow';
    for (let k = 0; k < nodes.length; k++) {
      const inflow = -outward * state[nodes[k] + normal * grid.stride];
      if (inflow <= 0) continue;
      for (let unknown = 1; unknown <= grid.dimensions; unknown++) {
        const withheld = isOutflow ? 0.5 : unknown === normal ? 0 : 1;
        const place = nodes[k] + unknown * grid.stride;
        result[place] += withheld * inflow * inverseLength * state[place];
      }
    }
  }
}
