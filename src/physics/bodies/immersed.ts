import type { Grid } from '../../grid/grid.ts';
import type { Body, Field, Problem } from '../problem.ts';
import type { CutFace, CutFaces } from './cut-faces.ts';
import { Pools } from './pools.ts';
import { Seal } from './seal.ts';
import { Slivers } from './slivers.ts';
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
  /** Set by `finish`, and `pools` only if the bodies divide the fluid. */
  pools?: Pools;
  slivers?: Slivers;
  private seal?: Seal;

  constructor(
    readonly bodies: Body[],
    private readonly problem: Problem,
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
  }

  /** Completes the set-up, once every axis has its cuts. `given` are the sides' places in a vector. */
  finish(volumes: Float64Array, given: Int32Array[]): void {
    const { problem, grid, bodies, cuts } = this;
    const faces = cuts.flatMap((along) => along.faces.filter(({ node }) => node >= 0));
    const places = new Set(given.flatMap((some) => [...some]));
    for (const along of cuts) along.markGiven(places);

    const { pools } = surveyBodies(problem);
    const { first, step } = grid.axes[grid.dimensions - 1];
    const count = 1 + (pools?.reduce((most, pool) => Math.max(most, pool)) ?? 0);
    const parts = pools?.subarray(first * step, first * step + grid.size);
    const surfaceOf = ({ node, body }: CutFace): number =>
      body + bodies.length * (parts?.[node] ?? 0);
    if (parts) this.pools = new Pools(problem, grid, volumes, parts, count);
    this.seal = new Seal(grid, volumes, faces, surfaceOf, count * bodies.length);
    this.slivers = new Slivers(problem, grid, volumes, faces);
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

  /** Adds to a residual what the axes' fluxes leave out. */
  addTo(result: Float64Array, state: Float64Array): void {
    this.seal?.addTo(result, state);
    this.slivers?.addTo(result, state);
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
