import { gapAfter } from '../../grid/grid.ts';
import type { Equations } from '../../physics/equations.ts';
import type { ResidualNorm } from '../residual-norm.ts';
import { assembleFlow, type End, type FlowAxis, type FlowSystem } from './flow-system.ts';

/** The papers' value for the fifth-order scheme, whose shortest wave it just keeps stable. */
const KAPPA = 1.3;

/** The most that leaves the split Jacobians, with viscosity added, their signs. */
const VISCOUS_REACH = 2;

/**
 * The papers' first-order system for the solver's equations, and the way between the vectors of
 * the two. The system is in the flow's own scales, so that no choice of units changes a method.
 */
export class Linearisation {
  readonly system: FlowSystem;
  /** By row: what turns a weighed residual into the right-hand side. */
  private readonly rhsFactors: Float64Array;
  private readonly units: number[];

  constructor(
    private readonly equations: Equations,
    norm: ResidualNorm,
    state: Float64Array,
    courant: number,
  ) {
    const { names, speed, scales, diffusivities, inertia, grid } = equations;
    const size = names.length;
    const time = scales.length / speed;
    const beta = equations.beta / speed ** 2;
    this.units = names.map((_, unknown) => equations.unitOf(unknown));
    // The papers' continuity equation is the solver's times beta.
    const rowUnits = this.units.map((unit, unknown) => (unknown === 0 ? 1 / beta : unit) / time);
    const weights = this.byNode(
      norm.weights,
      names.map(() => 1),
    );
    this.system = assembleFlow({
      axes: grid.axes.map((_, axis) => flowAxis(equations, axis)),
      state: this.byNode(state, this.units),
      diffusivities: diffusivities.map((diffusivity) => diffusivity / (speed * scales.length)),
      inertia: this.units.map((unit, unknown) => (inertia[unknown] * unit) / rowUnits[unknown]),
      buoyancy: equations.problem.scalars.map(({ buoyancy = [] }, scalar) =>
        buoyancy.map((lift) => (lift * this.units[grid.dimensions + 1 + scalar] * time) / speed),
      ),
      given: Uint8Array.from(weights, (weight) => Number(weight === 0)),
      beta,
      kappa: KAPPA,
      viscousReach: VISCOUS_REACH,
      courant,
    });
    const { steps } = this.system;
    this.rhsFactors = weights.map((weight, row) => {
      const unknown = row % size;
      return (
        weight &&
        (steps[(row - unknown) / size] * norm.rowScales[unknown]) / (weight * rowUnits[unknown])
      );
    });
  }

  /** Sets the system's right-hand side from a weighed residual. */
  gather(residual: Float32Array, rhs: Float64Array): void {
    const { size: nodes, stride } = this.equations.grid;
    const { units, rhsFactors } = this;
    for (let node = 0, row = 0; node < nodes; node++) {
      for (let k = 0; k < units.length; k++, row++)
        rhs[row] = rhsFactors[row] * residual[k * stride + node];
    }
  }

  /** Sets a change of state, in the case's units, from the system's solution. */
  scatter(solution: Float64Array, change: Float32Array): void {
    const { size: nodes, stride } = this.equations.grid;
    const { units, rhsFactors } = this;
    for (let node = 0, row = 0; node < nodes; node++) {
      for (let k = 0; k < units.length; k++, row++) {
        change[k * stride + node] = rhsFactors[row] === 0 ? 0 : units[k] * solution[row];
      }
    }
  }

  private byNode(fields: Float64Array | Float32Array, units: number[]): Float64Array {
    const { size: nodes, stride } = this.equations.grid;
    const result = new Float64Array(nodes * units.length);
    for (let node = 0, row = 0; node < nodes; node++) {
      for (let k = 0; k < units.length; k++) result[row++] = fields[k * stride + node] / units[k];
    }
    return result;
  }
}

function flowAxis({ grid, scales, openSides }: Equations, index: number): FlowAxis {
  const axis = grid.axes[index];
  const { count, periodic, cells } = axis;
  const gaps = Float64Array.from({ length: count + 1 }, (_, i) => {
    const cell = periodic ? i - 1 : Math.min(Math.max(i - 1, 0), cells - 1);
    return gapAfter(axis, cell) / scales.length;
  });
  const endAt = (end: number): End =>
    openSides.some(({ side }) => side.axis === index && side.end === end) ? 'open' : 'closed';
  return {
    lengths: axis.lengths.slice(0, count).map((length) => length / scales.length),
    gaps,
    ends: periodic ? undefined : [endAt(0), endAt(1)],
  };
}
