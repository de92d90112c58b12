import type { Grid } from '../../grid/grid.ts';
import type { Body, Field, Problem } from '../problem.ts';
import type { CutFaces } from './cut-faces.ts';
import { Surfaces } from './surface.ts';
import { surveyBodies } from './survey.ts';

/** The fixed bodies in a flow. Their nodes hold no unknowns, and the fluid never reads them. */
export class ImmersedBodies {
  readonly surfaces: Surfaces;
  readonly solidNodes: Int32Array;
  /** By axis. Each axis's fluxes add their own. */
  readonly cuts: CutFaces[] = [];
  /** By body and unknown: the value on the surface. */
  private readonly formulas: (Field | undefined)[][];
  private readonly usesTime: boolean;
  private time = Number.NaN;
  /** The part of the fluid that each node is in, if there are several. */
  private readonly pools?: Int32Array;
  /** By part and body: the flux into the body, then the area of its cut faces. */
  private readonly leaks: Float64Array;

  constructor(
    readonly bodies: Body[],
    problem: Problem,
    private readonly grid: Grid,
  ) {
    this.surfaces = new Surfaces(bodies, grid);
    const { owners } = this.surfaces;
    this.solidNodes = owners.map((_, node) => node).filter((node) => owners[node] > 0);
    this.formulas = bodies.map(({ velocity, scalars }) => [
      undefined,
      ...problem.axes.map((_, axis) => velocity[axis]),
      ...problem.scalars.map(({ name }) =>
        Object.hasOwn(scalars, name) ? scalars[name] : undefined,
      ),
    ]);
    this.usesTime = this.formulas.flat().some((formula) => formula?.usesTime);
    const { pools } = surveyBodies(problem);
    const { first, step } = grid.axes[grid.dimensions - 1];
    const parts = 1 + (pools?.reduce((most, pool) => Math.max(most, pool)) ?? 0);
    this.pools = pools?.subarray(first * step, first * step + grid.size);
    this.leaks = new Float64Array(2 * parts * bodies.length);
  }

  /** Moves the surfaces' values to a time. Solid nodes continue them, for pictures and interpolation. */
  setTime(time: number, state: Float64Array): void {
    const { grid, formulas } = this;
    if (this.usesTime || Number.isNaN(this.time))
      for (const cuts of this.cuts) cuts.setTime(time, formulas);
    this.time = time;
    for (const node of this.solidNodes) {
      const own = formulas[this.surfaces.owners[node] - 1];
      for (let unknown = 0; unknown < own.length; unknown++) {
        const formula = own[unknown];
        const value = formula ? (formula.constant ?? formula.at(...grid.pointOf(node), time)) : 0;
        state[unknown * grid.stride + node] = Number.isFinite(value) ? value : 0;
      }
    }
  }

  /**
   * The cut faces lie a little off the true surface, so fluid passes through them, in and out. This
   * removes the second-order amount by which those fluxes fail to cancel over each closed surface.
   */
  seal(result: Float64Array, state: Float64Array, volumes: Float64Array): void {
    const { leaks, cuts, grid } = this;
    const surfaceOf = (node: number, body: number): number =>
      2 * (body + this.bodies.length * (this.pools?.[node] ?? 0));
    leaks.fill(0);
    for (const { faces } of cuts) {
      for (const { node, body, towards, area, fluxes } of faces) {
        if (node < 0) continue;
        leaks[surfaceOf(node, body)] += towards * area * fluxes[0];
        leaks[surfaceOf(node, body) + 1] += area;
      }
    }
    grid.team.sum(leaks);
    for (const { faces } of cuts) {
      for (const { node, body, area } of faces) {
        if (node < 0) continue;
        const surface = surfaceOf(node, body);
        const rate = (area * leaks[surface]) / (leaks[surface + 1] * volumes[node]);
        result[node] -= rate;
        for (let place = node + grid.stride; place < state.length; place += grid.stride)
          result[place] -= rate * state[place];
      }
    }
  }

  /** For one unknown, how much harder each node is held than if the surface lay on the next node. */
  extraDrag(unknown: number, volumes: Float64Array, drag: Float32Array): void {
    drag.fill(0);
    for (const cuts of this.cuts) {
      const column = cuts.order.indexOf(unknown);
      for (const face of cuts.faces) {
        const { node, reach, gap, area, values } = face;
        if (node < 0 || column === 0) continue;
        const hold = Number.isNaN(values[column])
          ? 0
          : 2 / (reach * (1 + reach)) + (1 - reach) / (1 + reach);
        drag[node] +=
          ((hold - 1) * cuts.diffusivityAt(face, column) * area) / (gap * volumes[node]);
      }
    }
  }
}
