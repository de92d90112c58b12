import { sumOver } from '../parallel/team.ts';
import type { Equations } from '../physics/equations.ts';

/**
 * Measures residuals against the flow's own scales. A weighed residual is a vector of singles,
 * zero on given values, whose Euclidean norm is the root mean square over the domain of each
 * equation's residual divided by its `rowScale`.
 */
export class ResidualNorm {
  /** The square root of each node's share of the volume, and 0 for a given value. */
  readonly weights: Float32Array;
  /** What a residual of each equation is compared with. */
  readonly rowScales: Float64Array;

  constructor(private readonly equations: Equations) {
    const { grid, names, volumes, given } = equations;
    this.weights = equations.singleVector();
    for (let node = 0; node < grid.size; node++)
      this.weights[node] = Math.sqrt(volumes[node] / grid.volume);
    for (let unknown = 1; unknown < names.length; unknown++)
      this.weights.copyWithin(unknown * grid.stride, 0, grid.stride);
    given.clear(this.weights);
    this.rowScales = new Float64Array(names.length);
    this.rescale();
  }

  /** Follows the equations' speed. A term's size is that of convection plus that of diffusion. */
  rescale(): void {
    const { equations, rowScales } = this;
    const { speed, diffusivities, scales } = equations;
    const { length } = scales;
    rowScales[0] = speed / length;
    for (let unknown = 1; unknown < rowScales.length; unknown++) {
      rowScales[unknown] =
        equations.unitOf(unknown) * (speed / length + (10 * diffusivities[unknown]) / length ** 2);
    }
  }

  /**
   * Divergence that one step leaves must be removed by the next one's pressure, so it counts for
   * more the shorter the step. Otherwise the prediction amplifies what the iterations leave.
   */
  setStep(inertia: number): void {
    const { speed, scales, grid } = this.equations;
    const shortness = (inertia * grid.meanCell) / (2 * speed);
    this.rowScales[0] = speed / scales.length / Math.max(1, shortness);
  }

  /** result = the weighed form of a x + b y, for as many unknowns as it has room for. */
  weigh(result: Float32Array, a: number, x: Float64Array, b: number, y: Float64Array): void {
    const { stride } = this.equations.grid;
    const { rowScales, weights } = this;
    for (let unknown = 0; unknown * stride < result.length; unknown++) {
      const at = 4 * unknown * stride;
      const scale = rowScales[unknown];
      this.equations.arena.kernels.weigh(
        result.byteOffset + at,
        weights.byteOffset + at,
        a / scale,
        x.byteOffset + 2 * at,
        b / scale,
        y.byteOffset + 2 * at,
        stride,
      );
    }
  }

  /** The norm of a weighed residual. */
  of(weighed: Float32Array): number {
    const { arena, grid } = this.equations;
    return Math.sqrt(
      sumOver(
        grid.team,
        arena.kernels.dotSingles(weighed.byteOffset, weighed.byteOffset, weighed.length),
      ),
    );
  }

  /** The root mean square over the nodes of a change of state, each unknown in its own unit. */
  ofChange(change: Float32Array): number {
    const { equations } = this;
    const { arena, grid, speed, diffusivities, scales } = equations;
    const pressure = speed * (speed + (10 * diffusivities[1]) / scales.length);
    let sum = 0;
    for (let unknown = 0; unknown < diffusivities.length; unknown++) {
      const field = change.byteOffset + 4 * unknown * grid.stride;
      sum +=
        arena.kernels.dotSingles(field, field, grid.stride) /
        (unknown === 0 ? pressure : equations.unitOf(unknown)) ** 2;
    }
    const nodes = grid.axes.reduce((product, { count }) => product * count, 1);
    return Math.sqrt(sumOver(grid.team, sum) / nodes);
  }
}
