import type { Grid, Point } from '../grid/grid.ts';
import { finiteValue } from './fields.ts';
import type { Field, Problem } from './problem.ts';
import { type Side, sidesOf } from './scales.ts';

const AT_REST: Field = {
  at: () => 0,
  key: 'boundaries',
  constant: 0,
  usesTime: false,
  usesVelocity: false,
};

interface Claim {
  field: Field;
  rank: number;
}

/** A node where an unknown is given, by the sides with the best claim to it. */
interface GivenNode {
  point: Point;
  claims: Claim[];
}

/**
 * What a side prescribes for a velocity component. Where sides meet, a normal component wins, so
 * that each passes the flux it should, and then a wall's, so that the fluid sticks.
 */
function velocityClaim({ boundary, axis }: Side, component: number): Claim | undefined {
  const { type, velocity } = boundary;
  if (type === 'slip') return axis === component ? { field: AT_REST, rank: 2 } : undefined;
  if (type !== 'wall' && type !== 'velocity') return undefined;
  return {
    field: velocity[component] ?? AT_REST,
    rank: axis === component ? 2 : type === 'wall' ? 1 : 0,
  };
}

/** The velocities and scalars that the boundaries prescribe. They are values, not unknowns. */
export class GivenValues {
  /** For each unknown, the places in a vector that are given. */
  readonly places: Int32Array[];
  readonly usesTime: boolean;
  private readonly nodes: GivenNode[][];

  constructor(
    problem: Problem,
    private readonly grid: Grid,
    private readonly solidNodes: Int32Array = new Int32Array(0),
  ) {
    const sides = sidesOf(problem);
    const claimants = [
      (): undefined => undefined,
      ...problem.axes.map((_, axis) => (side: Side) => velocityClaim(side, axis)),
      ...problem.scalars.map(
        ({ name }) =>
          ({ boundary }: Side) =>
            Object.hasOwn(boundary.scalars, name)
              ? { field: boundary.scalars[name], rank: 0 }
              : undefined,
      ),
    ];
    const given = claimants.map((claimOf) => this.collect(sides, claimOf));
    this.places = given.map((nodes, unknown) =>
      new Int32Array([...nodes.keys()]).map((node) => node + unknown * grid.stride),
    );
    this.nodes = given.map((nodes) => [...nodes.values()]);
    this.usesTime = claimants.some((claimOf) =>
      sides.some((side) => claimOf(side)?.field.usesTime),
    );
  }

  /** Writes the values at a time into a vector. */
  impose(vector: Float64Array, time: number): void {
    for (const [unknown, nodes] of this.nodes.entries()) {
      const places = this.places[unknown];
      for (let k = 0; k < nodes.length; k++)
        vector[places[k]] = this.valueAt(nodes[k], unknown, time);
    }
  }

  /** Zeroes the given places of a vector, and those in bodies. */
  clear(vector: Float64Array | Float32Array): void {
    const { solidNodes, grid } = this;
    for (let unknown = 0; unknown < this.places.length; unknown++) {
      const places = this.places[unknown];
      for (let k = 0; k < places.length; k++) vector[places[k]] = 0;
      for (let k = 0; k < solidNodes.length; k++) vector[unknown * grid.stride + solidNodes[k]] = 0;
    }
  }

  /** The nodes where two sides disagree on the velocity, which makes the pressure singular. */
  singularNodes(time: number, speed: number): Set<number> {
    const singular = new Set<number>();
    for (let unknown = 1; unknown <= this.grid.dimensions; unknown++) {
      for (let k = 0; k < this.nodes[unknown].length; k++) {
        const { point, claims } = this.nodes[unknown][k];
        if (claims.length < 2) continue;
        const values = claims.map(({ field }) => field.at(...point, time));
        if (Math.max(...values) - Math.min(...values) <= 1e-6 * speed) continue;
        singular.add(this.places[unknown][k] - unknown * this.grid.stride);
      }
    }
    return singular;
  }

  private collect(
    sides: Side[],
    claimOf: (side: Side) => Claim | undefined,
  ): Map<number, GivenNode> {
    const given = new Map<number, GivenNode>();
    for (const side of sides) {
      const claim = claimOf(side);
      if (!claim) continue;
      const alone = [claim];
      for (const node of this.grid.sideNodes(side.axis, side.end)) {
        const others = given.get(node)?.claims;
        const claims = others ? [...others, claim].sort((a, b) => b.rank - a.rank) : alone;
        given.set(node, { point: this.grid.pointOf(node), claims });
      }
    }
    return given;
  }

  /** Between equal claims, a velocity takes the slowest and a scalar the mean. */
  private valueAt({ point, claims }: GivenNode, unknown: number, time: number): number {
    const { dimensions } = this.grid;
    let result = 0;
    for (let k = 0; k < claims.length && claims[k].rank === claims[0].rank; k++) {
      const value = finiteValue(claims[k].field, point[0], point[1], point[2], time, dimensions);
      if (unknown > dimensions) result += value / claims.length;
      else if (k === 0 || Math.abs(value) < Math.abs(result)) result = value;
    }
    return result;
  }
}
