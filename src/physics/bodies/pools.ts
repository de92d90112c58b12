import type { Grid } from '../../grid/grid.ts';
import type { Problem } from '../problem.ts';
import { isOpen, sidesOf } from '../scales.ts';
import type { Slivers } from './slivers.ts';

/**
 * The separate parts into which bodies cut the fluid. One that reaches no open side is a closed
 * domain of its own: it must balance its own flux, and nothing holds the level of its pressure.
 */
export class Pools {
  /** By pool: 1 over its volume, or 0 if it is open. */
  private readonly weights: Float64Array;
  private readonly means: Float64Array;

  /** `parts` gives the pool of each of this worker's nodes, out of `count`. */
  constructor(
    private readonly problem: Problem,
    private readonly grid: Grid,
    private readonly volumes: Float64Array,
    private readonly parts: Int32Array,
    count: number,
  ) {
    const sizes = new Float64Array(count);
    const openings = new Float64Array(count);
    for (let node = 0; node < grid.size; node++) sizes[parts[node]] += volumes[node];
    for (const { axis, end } of sidesOf(problem).filter(({ boundary }) => isOpen(boundary))) {
      for (const node of grid.sideNodes(axis, end)) openings[parts[node]] += volumes[node];
    }
    grid.team.sum(sizes);
    grid.team.sum(openings);
    this.weights = sizes.map((size, pool) => (openings[pool] > 0 ? 0 : 1 / size));
    this.means = new Float64Array(count);
  }

  /** Takes from a field its mean over each closed pool. */
  subtractMeans(field: Float64Array): void {
    const { grid, parts, means } = this;
    this.findMeans(field);
    for (let node = 0; node < grid.size; node++) field[node] -= means[parts[node]];
  }

  /** Sets a field to the net outflow through the sides of each closed pool, over its volume. */
  spreadOutflow(field: Float64Array, state: Float64Array, slivers?: Slivers): void {
    const { grid, parts, means } = this;
    field.fill(0);
    slivers?.addDivergence(field, state);
    for (const { axis, end, boundary } of sidesOf(this.problem)) {
      if (boundary.type !== 'velocity') continue;
      const { lengths, cells } = grid.axes[axis];
      for (const node of grid.sideNodes(axis, end))
        field[node] +=
          ((2 * end - 1) * state[(axis + 1) * grid.stride + node]) / lengths[end * cells];
    }
    this.findMeans(field);
    for (let node = 0; node < grid.size; node++) field[node] = means[parts[node]];
  }

  private findMeans(field: Float64Array): void {
    const { grid, parts, volumes, weights, means } = this;
    means.fill(0);
    for (let node = 0; node < grid.size; node++)
      means[parts[node]] += weights[parts[node]] * volumes[node] * field[node];
    grid.team.sum(means);
  }
}
