import { Derivative } from '../schemes/derivative.ts';
import type { Equations } from './equations.ts';

/** The divergence and the pressure gradient as the residual has them, without its dissipation. */
export class Incompressibility {
  readonly derivatives: Derivative[];

  constructor(private readonly equations: Equations) {
    const { lines, problem } = equations;
    this.derivatives = lines.map((along) => new Derivative(along, problem.numerics.convection));
  }

  /** result += scale times the divergence of a vector's velocity. */
  addDivergence(result: Float64Array, scale: number, vector: Float64Array): void {
    const { derivatives, equations } = this;
    for (let axis = 0; axis < derivatives.length; axis++) {
      derivatives[axis].addTo(result, scale, equations.grid.field(vector, axis + 1));
    }
  }

  /** Adds scale times the gradient of a change of pressure to a vector's velocity. */
  addGradient(vector: Float64Array, scale: number, pressure: Float64Array): void {
    const { derivatives } = this;
    const { grid, openSides, medium } = this.equations;
    for (let axis = 0; axis < derivatives.length; axis++) {
      derivatives[axis].addTo(
        grid.field(vector, axis + 1),
        scale,
        pressure,
        medium?.faceMobility[axis],
      );
    }
    for (const side of openSides)
      side.addPressureJump(grid.field(vector, side.side.axis + 1), scale, pressure, 0);
  }
}
