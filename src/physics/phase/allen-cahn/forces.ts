import type { Padded } from '../../../grid/padded.ts';
import type { Equations } from '../../equations.ts';
import type { Phase } from '../../problem.ts';
import type { Medium } from '../medium.ts';
import { type AllenCahnEquation, interfaceWeight } from './equation.ts';

/**
 * Capillarity and Boussinesq buoyancy. The force -lambda Lap(phi) grad(phi) is lambda potential
 * grad(phi) less the gradient of the double well, a spike that only the modified pressure of the
 * paper holds. Leaving it out gives the same velocity, and the physical pressure. Of the rest,
 * xi (1 - phi^2) grad(phi) is a gradient too, and is balanced on faces, so a settled drop is still.
 */
export class AllenCahnForces {
  private readonly acceleration: Float64Array[];
  private readonly phi: Float64Array;
  /** lambda, over the first fluid's density. */
  private readonly mixingEnergy: number;
  private readonly excessDensity: number;

  constructor(
    private readonly equations: Equations,
    private readonly medium: Medium,
    phase: Phase,
    private readonly equation: AllenCahnEquation,
    private readonly padded: Padded,
  ) {
    const { arena, grid, problem } = equations;
    const { density } = problem.fluid;
    this.mixingEnergy =
      (3 * phase.surfaceTension * equation.constants.width) / (2 * Math.SQRT2 * density);
    this.excessDensity = phase.density / density - 1;
    this.phi = padded.field();
    this.acceleration = grid.axes.map(() => arena.doubles(grid.stride));
    medium.acceleration = this.acceleration;
  }

  update(phi: Float64Array): void {
    const { equation, equations, mixingEnergy, excessDensity } = this;
    const { potential, slopes } = equation;
    const { size } = equations.grid;
    equation.read(phi);
    const multiplier = equation.multiplierFor(potential, phi, 0);
    this.padded.load(this.phi, phi);
    for (const [axis, acceleration] of this.acceleration.entries()) {
      const slope = slopes[axis];
      for (let node = 0; node < size; node++) {
        const unsettled = potential[node] - multiplier * interfaceWeight(phi[node]);
        acceleration[node] = mixingEnergy * unsettled * slope[node];
      }
      this.balance(axis, mixingEnergy * multiplier);
    }
    for (const side of equations.openSides)
      side.followWeight((node) => (excessDensity * (1 + phi[node])) / 2);
  }

  private balance(axis: number, capillarity: number): void {
    const { phi, equations } = this;
    const { places, axes } = this.padded;
    const { step, inverseGap } = axes[axis];
    const balanced = this.medium.balanced[axis];
    const { periodic } = equations.grid.axes[axis];
    const weight = periodic ? 0 : this.excessDensity * equations.problem.gravity[axis];
    for (let node = 0; node < places.length; node++) {
      const place = places[node];
      if (inverseGap[place] === 0) continue;
      const left = phi[place];
      const right = phi[place + step];
      const rise = (right - left) * (1 - (left * left + left * right + right * right) / 3);
      balanced[node] = capillarity * rise + (weight * (2 + left + right)) / (4 * inverseGap[place]);
    }
  }
}
