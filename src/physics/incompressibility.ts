import { Derivative } from '../schemes/derivative.ts';
import type { Equations } from './equations.ts';

/** The divergence as the residual has it, without its dissipation. */
export class Incompressibility {
  readonly derivatives: Derivative[];

  constructor(private readonly equations: Equations) {
    const { lines, problem } = equations;
    this.derivatives = lines.map((along) => new Derivative(along, problem.numerics.convection));
  }

  /** result += the divergence of a vector's velocity. */
  addDivergence(result: Float64Array, vector: Float64Array): void {
    const { derivatives, equations } = this;
    for (let axis = 0; axis < derivatives.length; axis++) {
      derivatives[axis].addTo(result, 1, equations.grid.field(vector, axis + 1));
    }
  }
}
