import { FILTER } from '../../../schemes/convection.ts';
import { Derivative } from '../../../schemes/derivative.ts';
import { Filter } from '../../../schemes/filter.ts';
import { SecondDerivative } from '../../../schemes/second-derivative.ts';
import type { Equations } from '../../equations.ts';
import { enteringFraction, type Passage } from '../passages.ts';

/** The multiplier's factor 1 - phi^2, which confines it to the interface. */
export function interfaceWeight(phi: number): number {
  return Math.max(0, 1 - phi * phi);
}

export interface AllenCahnConstants {
  /** eta: a settled profile is tanh(d / (sqrt(2) eta)). */
  width: number;
  /** gamma */
  mobility: number;
  conserveVolume: boolean;
}

/**
 * The phase equation of Rizwan, Shah and Yuan (2015), for phi from -1 to 1:
 *   phi_t + u . grad phi = gamma (xi (1 - phi^2) - potential),
 *   potential = phi (phi^2 - 1) / eta^2 - Lap phi.
 * Convection is not in flux form, since the velocity's small divergence would stir the bulk.
 */
export class AllenCahnEquation {
  /** The gradient, by axis, and the chemical potential of the field that was last read. */
  readonly slopes: Float64Array[];
  readonly potential: Float64Array;
  /** How fast the sides took from the integral of phi + 1 in the last residual. */
  outflow = 0;
  private readonly first: Derivative[];
  private readonly second: SecondDerivative[];
  private readonly filters: Filter[];
  private readonly removed: Float64Array;
  /** An integral of 1 - phi^2 below this is no interface, and the multiplier has nothing to act on. */
  private readonly leastInterface: number;

  /** `initial` is the fraction at the start, which enters through a side that names none. */
  constructor(
    private readonly equations: Equations,
    readonly constants: AllenCahnConstants,
    readonly passages: Passage[],
    private readonly initial: Float64Array,
  ) {
    const { arena, grid, lines } = equations;
    this.slopes = grid.axes.map(() => arena.doubles(grid.stride));
    this.potential = arena.doubles(grid.stride);
    this.removed = arena.doubles(grid.stride);
    this.first = lines.map((along) => new Derivative(along, 'central8'));
    this.second = lines.map((along) => new SecondDerivative(along));
    this.filters = lines.map((along) => new Filter(along, FILTER.alpha));
    this.leastInterface = constants.width ** grid.dimensions;
  }

  read(phi: Float64Array): void {
    const { potential, slopes } = this;
    const { size } = this.equations.grid;
    const stiffness = this.constants.width ** -2;
    potential.fill(0);
    for (let axis = 0; axis < slopes.length; axis++) {
      this.first[axis].addTo(slopes[axis].fill(0), 1, phi);
      this.second[axis].addTo(potential, phi);
    }
    for (let node = 0; node < size; node++) {
      const value = phi[node];
      potential[node] = stiffness * value * (value * value - 1) - potential[node];
    }
  }

  /** result = -phi_t, in the velocity of a state of the flow. */
  residual(result: Float64Array, phi: Float64Array, state: Float64Array, time: number): void {
    const { slopes, potential } = this;
    const { size, stride } = this.equations.grid;
    const { mobility, conserveVolume } = this.constants;
    this.read(phi);
    for (let node = 0; node < size; node++) result[node] = mobility * potential[node];
    for (let axis = 0; axis < slopes.length; axis++) {
      const [slope, velocity] = [slopes[axis], (axis + 1) * stride];
      for (let node = 0; node < size; node++) result[node] += state[velocity + node] * slope[node];
    }
    this.outflow = this.crossSides(result, phi, state, time);
    if (!conserveVolume) return;

    const multiplier = this.multiplierFor(result, phi, this.outflow);
    for (let node = 0; node < size; node++) result[node] -= multiplier * interfaceWeight(phi[node]);
  }

  /** The c with which the integral of field - c (1 - phi^2) is `target`, in the scheme's quadrature. */
  multiplierFor(field: Float64Array, phi: Float64Array, target: number): number {
    const { grid, volumes } = this.equations;
    let integral = 0;
    let weight = 0;
    for (let node = 0; node < grid.size; node++) {
      integral += volumes[node] * field[node];
      weight += volumes[node] * interfaceWeight(phi[node]);
    }
    const sums = Float64Array.of(integral, weight);
    grid.team.sum(sums);
    return sums[1] > this.leastInterface ? (sums[0] - target) / sums[1] : 0;
  }

  /**
   * Filters along each axis in turn, as fully as the distance that the fluid has travelled calls
   * for. A whole filter in every step would smear the more, the shorter the steps.
   */
  filter(phi: Float64Array, travelled: number): void {
    const { removed } = this;
    const { arena, grid } = this.equations;
    const share = Math.min(1, (FILTER.rate * travelled) / grid.meanCell);
    for (const filter of this.filters) {
      filter.addRemovedTo(removed.fill(0), phi);
      arena.kernels.blend(
        phi.byteOffset,
        1,
        phi.byteOffset,
        -share,
        removed.byteOffset,
        phi.length,
      );
    }
  }

  /** Draws the nodes of an inlet towards what enters, as an upwind flux would. Returns the outflow. */
  private crossSides(
    result: Float64Array,
    phi: Float64Array,
    state: Float64Array,
    time: number,
  ): number {
    const { grid, volumes } = this.equations;
    const outflow = new Float64Array(1);
    for (const { side, nodes } of this.passages) {
      const { lengths, cells } = grid.axes[side.axis];
      const factor = (2 * side.end - 1) / lengths[side.end * cells];
      for (const node of nodes) {
        const rate = factor * state[(side.axis + 1) * grid.stride + node];
        const carried =
          rate < 0
            ? 2 * enteringFraction(side, grid, node, time, this.initial[node]) - 1
            : phi[node];
        result[node] += rate * (carried - phi[node]);
        outflow[0] += volumes[node] * rate * (carried + 1);
      }
    }
    grid.team.sum(outflow);
    return outflow[0];
  }
}
