// Where fixed bodies lie on a grid: which nodes are solid, and where lines cut their surfaces.
import { type Grid, gapAfter, type Point } from '../../grid/grid.ts';
import type { Body } from '../problem.ts';
import { bisect, Region } from '../region.ts';

/** The nearest that a node counts as lying to a surface, in cells. It bounds the viscous drag. */
const NEAREST = 1e-4;

/** A face between a fluid node and a solid one. */
export interface Cut {
  /** The index of the body. */
  body: number;
  axis: number;
  /** The line, numbered as its first node is in a field, and the fluid node's row along it. */
  line: number;
  row: number;
  /** 1 if the solid node comes after the fluid one, and -1 if before. */
  towards: 1 | -1;
  /** The distance from the fluid node to the surface, as a part of the gap to the solid node. */
  reach: number;
  gap: number;
  /** How many fluid nodes lie behind the first, up to 2. */
  backing: number;
  /** The point on the surface. */
  point: Point;
}

/** Rows beyond a worker's own whose nodes it looks at. */
const MARGIN = 2;

export class Surfaces {
  /** For each node, 0 in the fluid, or 1 plus the index of its body. */
  readonly owners: Int32Array;
  private readonly regions: Region[];
  private readonly hair: number;

  constructor(
    bodies: Body[],
    private readonly grid: Grid,
  ) {
    this.regions = bodies.map(({ region }) => new Region(region, grid));
    this.hair = 1e-7 * grid.meanCell;
    this.owners = new Int32Array(grid.size);
    grid.forEachNode((node, x, y, z) => {
      this.owners[node] = this.ownerAt([x, y, z]);
    });
  }

  /** Calls `visit` for each line along an axis that meets a body, with the owner of each row. */
  private forEachLine(
    axis: number,
    visit: (line: number, owner: (row: number) => number) => void,
  ): void {
    const { grid, owners } = this;
    const { owned, step, first, count, periodic, team } = grid.axes[axis];
    const rows = new Int32Array(owned + 2 * MARGIN);
    for (let start = 0; start < grid.size; start += step * owned) {
      for (let line = start; line < start + step; line++) {
        for (let row = -MARGIN; row < owned + MARGIN; row++) {
          const index = first + row;
          if (row >= 0 && row < owned) rows[row + MARGIN] = owners[line + row * step];
          else if (!periodic && (index < 0 || index >= count)) rows[row + MARGIN] = -1;
          else if (team.size === 1)
            rows[row + MARGIN] = owners[line + ((row + owned) % owned) * step];
          else rows[row + MARGIN] = this.ownerAt(this.pointOn(axis, line, row));
        }
        if (rows.some((owner) => owner > 0)) visit(line, (row) => rows[row + MARGIN] ?? -1);
      }
    }
  }

  /** The cuts along an axis whose fluid node is this worker's, or the next beyond. */
  cutsAlong(axis: number): Cut[] {
    const along = this.grid.axes[axis];
    const cuts: Cut[] = [];
    this.forEachLine(axis, (line, owner) => {
      for (let row = -1; row <= along.owned; row++) {
        for (const towards of [1, -1] as const) {
          if (owner(row) !== 0 || owner(row + towards) <= 0) continue;
          const body = owner(row + towards) - 1;
          const fluid = this.pointOn(axis, line, row);
          const gap = gapAfter(along, along.first + row + Math.min(0, towards));
          const point = bisect(
            this.regions[body].level,
            fluid.with(axis, fluid[axis] + towards * gap) as Point,
            fluid,
          );
          const reach = Math.max(NEAREST, Math.abs(point[axis] - fluid[axis]) / gap);
          cuts.push({
            body,
            axis,
            line,
            row,
            towards,
            reach,
            gap,
            backing: owner(row - towards) !== 0 ? 0 : owner(row - 2 * towards) !== 0 ? 1 : 2,
            point,
          });
        }
      }
    });
    return cuts;
  }

  private pointOn(axis: number, line: number, row: number): Point {
    const { nodes, first, count } = this.grid.axes[axis];
    return this.grid.pointOf(line).with(axis, nodes[(first + row + count) % count]) as Point;
  }

  /** A gap of less than a cell between a body and a side is filled, as nothing could set its pressure. */
  private ownerAt(point: Point): number {
    let owner = this.regionAt(point);
    for (let axis = 0; owner === 0 && axis < this.grid.dimensions; axis++) {
      const { nodes, cells, periodic } = this.grid.axes[axis];
      if (periodic || (point[axis] !== nodes[0] && point[axis] !== nodes[cells])) continue;
      const inner = point[axis] === nodes[0] ? nodes[1] : nodes[cells - 1];
      owner = this.ownerAt(point.with(axis, inner) as Point);
    }
    return owner;
  }

  /** A node on a surface is solid, whichever way round-off falls. */
  private regionAt(point: Point): number {
    const { regions, grid, hair } = this;
    for (let body = 0; body < regions.length; body++) {
      const { level } = regions[body];
      const here = level(point);
      if (here <= 0) return body + 1;
      // One shifted point tells whether the formula is near enough to zero to look all round.
      if (
        here >
        1e3 *
          Math.abs(level([point[0] + hair, point[1] + 0.7 * hair, point[2] + 0.4 * hair]) - here)
      )
        continue;
      for (let axis = 0; axis < grid.dimensions; axis++) {
        if (
          [hair, -hair].some((shift) => level(point.with(axis, point[axis] + shift) as Point) < 0)
        )
          return body + 1;
      }
    }
    return 0;
  }
}
