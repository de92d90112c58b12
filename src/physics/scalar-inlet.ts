import type { Grid } from '../grid/grid.ts';
import type { Problem } from './problem.ts';
import { type Side, sidesOf } from './scales.ts';

/**
 * A side that fluid may enter and that gives a scalar no value. What enters takes the value of the
 * next node inside, which is a zero slope; left to the downwind difference alone, it would grow.
 */
export class ScalarInlet {
  private readonly nodes: Int32Array;

  constructor(
    private readonly side: Side,
    private readonly unknown: number,
    private readonly grid: Grid,
  ) {
    this.nodes = grid.sideNodes(side.axis, side.end);
  }

  addTo(result: Float64Array, state: Float64Array): void {
    const { nodes, grid, unknown } = this;
    const { axis, end } = this.side;
    const { step, lengths, cells } = grid.axes[axis];
    const inward = 1 - 2 * end;
    for (let k = 0; k < nodes.length; k++) {
      const inflow = inward * state[(axis + 1) * grid.stride + nodes[k]];
      const place = unknown * grid.stride + nodes[k];
      if (inflow > 0)
        result[place] +=
          (2 * inflow * (state[place] - state[place + inward * step])) / lengths[end * cells];
    }
  }
}

export function scalarInlets(problem: Problem, grid: Grid): ScalarInlet[] {
  const passable = sidesOf(problem).filter(
    ({ boundary }) => boundary.type !== 'wall' && boundary.type !== 'slip',
  );
  return problem.scalars.flatMap(({ name }, index) =>
    passable
      .filter(({ boundary }) => !Object.hasOwn(boundary.scalars, name))
      .map((side) => new ScalarInlet(side, 1 + grid.dimensions + index, grid)),
  );
}
