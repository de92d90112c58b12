import { AXIS_NAMES } from '../grid/frame.ts';
import { stencil } from '../grid/interpolation.ts';
import { sumOver } from '../parallel/team.ts';
import type { Equations } from '../physics/equations.ts';
import { SIDE_NAMES } from '../physics/problem.ts';
import { type Side, sidesOf } from '../physics/scales.ts';

/** The nodes that a slope at a side reads, unless a body comes sooner. */
const POINTS = 6;

/** The integral over a side's wetted part of a field, or of its slope into the domain, and that area. */
function overSide(
  equations: Equations,
  { axis, end }: Side,
  field: Float64Array,
  slope: boolean,
): { integral: number; area: number } {
  const { grid, volumes } = equations;
  const { nodes, lengths, cells, step } = grid.axes[axis];
  const [wall, inward] = [end * cells, 1 - 2 * end];
  const stencils = Array.from({ length: POINTS }, (_, more) =>
    stencil(nodes, false, nodes[wall], { derivative: slope, points: Math.max(2, more + 1) }),
  );
  const sums = new Float64Array(2);
  for (const node of grid.sideNodes(axis, end)) {
    let more = 0;
    while (more < POINTS - 1 && volumes[node + (more + 1) * inward * step] !== 0) more++;
    if (volumes[node] === 0 || (slope && more === 0)) continue;
    const { indices, weights } = stencils[more];
    const area = volumes[node] / lengths[wall];
    for (const [k, index] of indices.entries())
      sums[0] += area * weights[k] * field[node + (index - wall) * step];
    sums[1] += area;
  }
  grid.team.sum(sums);
  return { integral: (slope ? inward : 1) * sums[0], area: sums[1] };
}

/** What passes through each side: volume, the shear stress on a wall, and each fixed scalar's flux. */
export function sideQuantities(equations: Equations, state: Float64Array): Record<string, number> {
  const { grid, problem, scales } = equations;
  const quantities: Record<string, number> = {};
  for (const side of sidesOf(problem)) {
    const { axis, end, boundary } = side;
    const name = SIDE_NAMES[axis][end];
    const width = problem.axes[axis].range[1] - problem.axes[axis].range[0];
    const meanSlope = (unknown: number): number => {
      const { integral, area } = overSide(equations, side, grid.field(state, unknown), true);
      return area > 0 ? integral / area : 0;
    };

    if (boundary.type === 'wall') {
      for (let along = 0; along < grid.dimensions; along++) {
        if (along === axis) continue;
        quantities[`${name}.shear${AXIS_NAMES[along].toUpperCase()}`] =
          problem.fluid.viscosity * meanSlope(along + 1);
      }
    } else if (boundary.type !== 'slip') {
      quantities[`${name}.flowRate`] =
        (2 * end - 1) * overSide(equations, side, grid.field(state, axis + 1), false).integral +
        sumOver(grid.team, equations.immersed?.slivers?.outflow(axis, end, state) ?? 0);
    }

    for (const [index, scalar] of problem.scalars.entries()) {
      if (!Object.hasOwn(boundary.scalars, scalar.name)) continue;
      const slope = meanSlope(1 + grid.dimensions + index);
      const { low, high } = scales.scalarSpans[index];
      quantities[`${name}.${scalar.name}.flux`] = -scalar.diffusivity * slope;
      if (high > low)
        quantities[`${name}.${scalar.name}.nusselt`] = (Math.abs(slope) * width) / (high - low);
    }
  }
  return quantities;
}
