import type { Grid } from '../../grid/grid.ts';
import type { CutFace } from './cut-faces.ts';

/**
 * The cut faces lie a little off the true surface, so fluid passes through them, in and out. This
 * removes the second-order amount by which those fluxes fail to cancel over each closed surface.
 */
export class Seal {
  /** By face: its node, its closed surface, and its fluxes. */
  private readonly nodes: Int32Array;
  private readonly surfaces: Int32Array;
  private readonly fluxes: Float64Array[];
  /** By face: its area towards the body, and its node's divergence for a unit leak. */
  private readonly areas: Float64Array;
  private readonly shares: Float64Array;
  /** By surface: the flux into the body. */
  private readonly leaks: Float64Array;

  /** `faces` are those of this worker's nodes, and each lies on one of `count` surfaces. */
  constructor(
    private readonly grid: Grid,
    volumes: Float64Array,
    faces: CutFace[],
    surfaceOf: (face: CutFace) => number,
    count: number,
  ) {
    this.nodes = Int32Array.from(faces, ({ node }) => node);
    this.surfaces = Int32Array.from(faces, surfaceOf);
    this.fluxes = faces.map(({ fluxes }) => fluxes);
    this.areas = Float64Array.from(faces, ({ towards, area }) => towards * area);
    this.leaks = new Float64Array(count);
    const totals = new Float64Array(count);
    for (const [k, { area }] of faces.entries()) totals[this.surfaces[k]] += area;
    grid.team.sum(totals);
    this.shares = Float64Array.from(
      faces,
      ({ node, area }, k) => area / (totals[this.surfaces[k]] * volumes[node]),
    );
  }

  addTo(result: Float64Array, state: Float64Array): void {
    const { nodes, surfaces, fluxes, areas, shares, leaks } = this;
    const { stride, team } = this.grid;
    leaks.fill(0);
    for (let k = 0; k < nodes.length; k++) leaks[surfaces[k]] += areas[k] * fluxes[k][0];
    team.sum(leaks);
    for (let k = 0; k < nodes.length; k++) {
      const rate = shares[k] * leaks[surfaces[k]];
      result[nodes[k]] -= rate;
      for (let place = nodes[k] + stride; place < state.length; place += stride)
        result[place] -= rate * state[place];
    }
  }
}
