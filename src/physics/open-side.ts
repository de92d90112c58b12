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
    /** 1 over the relative density, where that varies. */
    private readonly mobility?: Float64Array,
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

  /** Beyond an `outflow` side, the fluids lie as they do on it, at rest under their own weight. */
  followWeight(excessDensity: (node: number) => number): void {
    const { grid, nodes, pressures, side } = this;
    if (side.boundary.type !== 'outflow') return;
    const pulls = this.hydrostatics.acceleration.map((pull, axis) =>
      axis === side.axis ? 0 : Math.abs(pull),
    );
    const vertical = pulls.indexOf(Math.max(...pulls));
    if (pulls[vertical] === 0) return;

    // The columns cross workers, so the whole side is put together on each.
    const pull = this.hydrostatics.acceleration[vertical];
    const { count, nodes: heights } = grid.axes[vertical];
    const across = [...grid.axes.keys()].find((axis) => axis !== vertical && axis !== side.axis);
    const onSide = (node: number): number =>
      grid.indexAlong(vertical, node) +
      (across === undefined ? 0 : count * grid.indexAlong(across, node));
    const excess = new Float64Array(count * (across === undefined ? 1 : grid.axes[across].count));
    for (const node of nodes) excess[onSide(node)] = excessDensity(node);
    grid.team.sum(excess);

    const weight = new Float64Array(excess.length);
    const [top, down] = pull < 0 ? [count - 1, -1] : [0, 1];
    for (let column = 0; column < excess.length; column += count) {
      for (
        let above = top, below = top + down;
        below >= 0 && below < count;
        above += down, below += down
      ) {
        const mean = (excess[column + above] + excess[column + below]) / 2;
        weight[column + below] =
          weight[column + above] + mean * pull * (heights[below] - heights[above]);
      }
    }
    for (const [k, node] of nodes.entries()) pressures[k] = weight[onSide(node)];
  }

  /** Adds what the gradient of `pressure` gains if `outside` of the outside one holds. */
  addPressureJump<Values extends Float64Array | Float32Array>(
    gradient: Values,
    pressure: Values,
    outside: number,
  ): void {
    const { nodes, pressures, mobility } = this;
    const factor = this.outward * this.inverseLength;
    for (let k = 0; k < nodes.length; k++) {
      gradient[nodes[k]] +=
        factor *
        (mobility ? mobility[nodes[k]] : 1) *
        (outside * pressures[k] - pressure[nodes[k]]);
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
