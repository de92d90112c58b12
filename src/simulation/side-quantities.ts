import { AXIS_NAMES } from '../grid/frame.ts';
import { stencil } from '../grid/interpolation.ts';
import { sumOver } from '../parallel/team.ts';
import type { Equations } from '../physics/equations.ts';
import { SIDE_NAMES } from '../physics/problem.ts';
import { type Side, sidesOf } from '../physics/scales.ts';

/** The mean over a side of a field, or of its slope into the domain. */
function sideMean(
  equations: Equations,
  { axis, end }: Side,
  field: Float64Array,
  slope: boolean,
): number {
  const { grid, volumes } = equations;
  const { nodes, lengths, cells, step } = grid.axes[axis];
  const wall = end * cells;
  const { indices, weights } = stencil(nodes, false, nodes[wall], { derivative: slope });
  let sum = 0;
  for (const node of grid.sideNodes(axis, end)) {
    for (const [k, index] of indices.entries())
      sum += volumes[node] * weights[k] * field[node + (index - wall) * step];
  }
  const inward = slope ? 1 - 2 * end : 1;
  return (
    (inward * sumOver(grid.team, sum) * (nodes[cells] - nodes[0])) / (lengths[wall] * grid.volume)
  );
}

/** What passes through each side: volume, the shear stress on a wall, and each fixed scalar's flux. */
export function sideQuantities(equations: Equations, state: Float64Array): Record<string, number> {
  const { grid, problem, scales } = equations;
  const quantities: Record<string, number> = {};
  for (const side of sidesOf(problem)) {
    const { axis, end, boundary } = side;
    const name = SIDE_NAMES[axis][end];
    const width = problem.axes[axis].range[1] - problem.axes[axis].range[0];
    const mean = (unknown: number, slope: boolean): number =>
      sideMean(equations, side, grid.field(state, unknown), slope);

    if (boundary.type === 'wall') {
      for (let along = 0; along < grid.dimensions; along++) {
        if (along === axis) continue;
        quantities[`${name}.shear${AXIS_NAMES[along].toUpperCase()}`] =
          problem.fluid.viscosity * mean(along + 1, true);
      }
    } else if (boundary.type !== 'slip') {
      quantities[`${name}.flowRate`] =
        ((2 * end - 1) * mean(axis + 1, false) * grid.volume) / width;
    }

    for (const [index, scalar] of problem.scalars.entries()) {
      if (!Object.hasOwn(boundary.scalars, scalar.name)) continue;
      const slope = mean(1 + grid.dimensions + index, true);
      const { low, high } = scales.scalarSpans[index];
      quantities[`${name}.${scalar.name}.flux`] = -scalar.diffusivity * slope;
      if (high > low)
        quantities[`${name}.${scalar.name}.nusselt`] = (Math.abs(slope) * width) / (high - low);
    }
  }
  return quantities;
}
