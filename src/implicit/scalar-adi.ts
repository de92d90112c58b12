import { type Grid, gapAfter } from '../grid/grid.ts';

/** One axis's couplings to the nodes before and after, by node along it, for unit diffusivity. */
interface Couplings {
  before: Float64Array;
  after: Float64Array;
  inverseLengths: Float64Array;
}

/**
 * The approximate factorisation (H + X) H^-1 (H + Y) ... of one convected and diffused field: its row
 * of the diagonalised AF-ADI, with upwind convection and three-point diffusion. Lines are cut where
 * they leave a worker or wrap around, which slows the iteration a little and leaves its answer alone.
 */
export class ScalarAdi {
  private readonly couplings: Couplings[];
  /** By axis: the tridiagonal factors. */
  private readonly factors: Record<'lower' | 'upper' | 'inversePivot', Float64Array>[];
  /** H, which the caller sets before it factors. */
  readonly diagonal: Float64Array;

  constructor(private readonly grid: Grid) {
    const field = (): Float64Array => new Float64Array(grid.size);
    this.diagonal = field();
    this.factors = grid.axes.map(() => ({ lower: field(), upper: field(), inversePivot: field() }));
    this.couplings = grid.axes.map((axis) => {
      const { first, owned, lengths, periodic, cells } = axis;
      const inverseLengths = lengths.slice(first, first + owned).map((length) => 1 / length);
      const across = (shift: number): Float64Array =>
        inverseLengths.map((inverse, local) => {
          const face = first + local + shift;
          return periodic || (face >= 0 && face < cells) ? inverse / gapAfter(axis, face) : 0;
        });
      return { before: across(-1), after: across(0), inverseLengths };
    });
  }

  /** `state` holds the velocity, after the pressure. */
  factor(state: Float64Array, diffusivity: number): void {
    const { grid, diagonal } = this;
    for (const [axis, { owned, step }] of grid.axes.entries()) {
      const { before, after, inverseLengths } = this.couplings[axis];
      const { lower, upper, inversePivot } = this.factors[axis];
      const velocity = grid.field(state, axis + 1);
      for (let node = 0; node < grid.size; ) {
        for (let i = 0; i < owned; i++) {
          for (const end = node + step; node < end; node++) {
            const rate = velocity[node] * inverseLengths[i];
            const behind = diffusivity * before[i] + (Math.abs(rate) + rate) / 2;
            const ahead = diffusivity * after[i] + (Math.abs(rate) - rate) / 2;
            const eliminated = i > 0 ? behind * upper[node - step] : 0;
            const inverse = 1 / (diagonal[node] + behind + ahead - eliminated);
            inversePivot[node] = inverse;
            lower[node] = i > 0 ? behind * inverse : 0;
            upper[node] = i < owned - 1 ? ahead * inverse : 0;
          }
        }
      }
    }
  }

  /** Overwrites a right side with the solution. */
  solve(values: Float64Array): void {
    const { grid, diagonal } = this;
    const { size } = grid;
    for (const [axis, { step }] of grid.axes.entries()) {
      const { lower, upper, inversePivot } = this.factors[axis];
      for (let node = 0; node < size; node++) {
        const right = axis > 0 ? values[node] * diagonal[node] : values[node];
        values[node] =
          right * inversePivot[node] + (node >= step ? lower[node] * values[node - step] : 0);
      }
      for (let node = size - step - 1; node >= 0; node--)
        values[node] += upper[node] * values[node + step];
    }
  }
}
