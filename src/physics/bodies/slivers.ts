import type { Grid } from '../../grid/grid.ts';
import type { Field, Problem } from '../problem.ts';
import { type Side, sampleTimes, sidesOf } from '../scales.ts';
import type { CutFace } from './cut-faces.ts';

/** The part of a side between a cut face and the surface. It is negative if the face lies beyond. */
interface Sliver {
  side: Side;
  node: number;
  area: number;
}

/**
 * A side's nodes stand for its area up to the cut faces, and not up to a body that meets it. That
 * is enough where the flow through the side falls to the surface's own. Where it does not, as in a
 * uniform inflow over a step, the slivers between carry up to half a cell of flux.
 */
export class Slivers {
  private readonly slivers: Sliver[];

  constructor(
    problem: Problem,
    private readonly grid: Grid,
    private readonly volumes: Float64Array,
    faces: CutFace[],
  ) {
    this.slivers = sidesOf(problem).flatMap((side) => sliversOn(problem, grid, side, faces));
  }

  /** The volume that leaves in unit time through this worker's slivers on a side. */
  outflow(axis: number, end: number, state: Float64Array): number {
    return this.slivers
      .filter(({ side }) => side.axis === axis && side.end === end)
      .reduce((sum, sliver) => sum + this.outflowThrough(sliver, state), 0);
  }

  /** Adds each sliver's outflow, over its node's volume, to a field. */
  addDivergence(field: Float64Array, state: Float64Array): void {
    for (const sliver of this.slivers)
      field[sliver.node] += this.outflowThrough(sliver, state) / this.volumes[sliver.node];
  }

  /** Passes what crosses each sliver through its node. */
  addTo(result: Float64Array, state: Float64Array): void {
    const { volumes } = this;
    const { stride } = this.grid;
    for (const sliver of this.slivers) {
      const { node } = sliver;
      const rate = this.outflowThrough(sliver, state) / volumes[node];
      result[node] += rate;
      for (let place = node + stride; place < state.length; place += stride)
        result[place] += rate * state[place];
    }
  }

  private outflowThrough({ side, node, area }: Sliver, state: Float64Array): number {
    return (2 * side.end - 1) * area * state[(side.axis + 1) * this.grid.stride + node];
  }
}

function sliversOn(problem: Problem, grid: Grid, side: Side, faces: CutFace[]): Sliver[] {
  const { axis, end, boundary } = side;
  const given = boundary.velocity[axis];
  if (boundary.type !== 'velocity' || !given) return [];
  const { cells, lengths } = grid.axes[axis];
  const onSide = faces.filter(
    (face) => face.axis !== axis && grid.indexAlong(axis, face.node) === end * cells,
  );
  return onSide.map((face) => {
    const { node, reach, gap, area, body } = face;
    const width = area / lengths[end * cells];
    // In 3D the cuts along either axis of the side measure a slanted edge on their own.
    const axes = new Set(onSide.filter((other) => other.node === node).map((other) => other.axis));
    const surface = problem.bodies?.[body].velocity[axis];
    const slip = slipAt(face, grid, given, surface, sampleTimes(problem));
    return { side, node, area: (slip * (reach - 1 / 2) * gap * width) / axes.size };
  });
}

/** The velocity through a side less the surface's, where they meet, as a part of that at the node. */
function slipAt(
  { node, point, axis, towards, gap }: CutFace,
  grid: Grid,
  given: Field,
  surface: Field | undefined,
  times: number[],
): number {
  // The formula may jump to 0 at the surface itself.
  const [x, y, z] = point.with(axis, point[axis] - 1e-6 * towards * gap);
  let [product, square] = [0, 0];
  for (const time of times) {
    const atNode = given.at(...grid.pointOf(node), time);
    product += atNode * (given.at(x, y, z, time) - (surface?.at(x, y, z, time) ?? 0));
    square += atNode * atNode;
  }
  return Math.min(1, Math.max(0, product / square)) || 0;
}
