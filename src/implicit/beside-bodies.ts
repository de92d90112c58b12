import { type CutFace, faceWeights } from '../physics/bodies/cut-faces.ts';
import type { ImmersedBodies } from '../physics/bodies/immersed.ts';
import type { Equations } from '../physics/equations.ts';
import { fluxWeight } from '../schemes/band.ts';

/** A sparse operator on a field: result[rows[k]] += weights[k] field[columns[k]]. */
interface Entries {
  rows: number[];
  columns: number[];
  weights: number[];
}

/** The flux on the first and second faces behind a cut one, from the nodes counted from the body. */
const INNER_FACES = [
  [1 / 3, 5 / 6, -1 / 6],
  [-1 / 12, 7 / 12, 7 / 12, -1 / 12],
];

/** A band's flux reads this many nodes on either side of a face. */
const REACH = 3;

/**
 * What a projection must know of bodies. Its banded slopes read straight through them, so here the
 * faces near a surface get fluxes like the residual's own. And a node that almost touches a surface
 * is held by viscosity, and hardly yields to the pressure.
 */
export class BesideBodies {
  /** By axis: what to add to the banded divergence and gradient. */
  private readonly divergence: Entries[];
  private readonly gradient: Entries[] = [];
  /** The nodes beside a surface, and the part of a gradient that each follows. */
  private readonly nodes: Int32Array;
  private readonly yields: Float32Array;
  /** Their velocities before the gradient is subtracted. */
  private readonly before: Float32Array;

  constructor(
    private readonly equations: Equations,
    private readonly immersed: ImmersedBodies,
    private readonly scratch: Float32Array,
  ) {
    const { grid, uniformFluid } = equations;
    const faces = immersed.cuts.flatMap((cuts) => cuts.faces.filter(({ node }) => node >= 0));
    this.nodes = Int32Array.from(new Set(faces.map(({ node }) => node)));
    this.yields = new Float32Array(this.nodes.length);
    this.before = new Float32Array(grid.dimensions * this.nodes.length);
    this.divergence = grid.axes.map((_, axis) => this.correction(axis, velocityWeights));
    // Between two fluids the gradient is weighted face by face, and already ends at a body.
    if (uniformFluid)
      this.gradient = grid.axes.map((_, axis) => this.correction(axis, pressureWeights));
  }

  update(): void {
    const { equations, scratch, nodes, yields } = this;
    this.immersed.extraDrag(1, equations.volumes, scratch);
    for (let k = 0; k < nodes.length; k++)
      yields[k] = 1 / (1 + scratch[nodes[k]] / equations.inertia[1]);
  }

  /** Mends the banded divergence of a vector's velocity. */
  mendDivergence(result: Float32Array, vector: Float32Array): void {
    const { nodes, before } = this;
    const { grid } = this.equations;
    for (let axis = 0; axis < grid.dimensions; axis++) {
      const velocity = grid.field(vector, axis + 1);
      addProduct(result, 1, this.divergence[axis], velocity);
      for (let k = 0; k < nodes.length; k++) before[axis * nodes.length + k] = velocity[nodes[k]];
    }
  }

  /** Mends the vector last given to `mendDivergence`, once it has lost a potential's banded gradient. */
  mendGradient(vector: Float32Array, potential: Float32Array): void {
    const { nodes, yields, before, gradient } = this;
    const { grid } = this.equations;
    for (let axis = 0; axis < grid.dimensions; axis++) {
      const velocity = grid.field(vector, axis + 1);
      if (gradient[axis]) addProduct(velocity, -1, gradient[axis], potential);
      for (let k = 0; k < nodes.length; k++) {
        const old = before[axis * nodes.length + k];
        velocity[nodes[k]] = old + yields[k] * (velocity[nodes[k]] - old);
      }
    }
  }

  /** Replaces the band's flux on each face that reads a body, unless it also reads another worker. */
  private correction(index: number, onCut: (face: CutFace) => number[]): Entries {
    const axis = this.equations.grid.axes[index];
    const { first, owned, step, cells, lengths, periodic, team } = axis;
    const entries: Entries = { rows: [], columns: [], weights: [] };
    for (const face of this.immersed.cuts[index].faces) {
      const { line, row, towards } = face;
      const rowAt = (behind: number): number =>
        periodic && team.size === 1
          ? (row - towards * behind + owned) % owned
          : row - towards * behind;
      const isOwn = (behind: number): boolean => rowAt(behind) >= 0 && rowAt(behind) < owned;
      const nodeAt = (behind: number): number => line + rowAt(behind) * step;
      const isFluid = (behind: number): boolean =>
        isOwn(behind) && this.immersed.surfaces.owners[nodeAt(behind)] === 0;
      const add = (to: number, from: number, weight: number): void => {
        entries.rows.push(nodeAt(to));
        entries.columns.push(nodeAt(from));
        entries.weights.push((towards * weight) / lengths[first + rowAt(to)]);
      };

      for (const [depth, weights] of [onCut(face), ...INNER_FACES].entries()) {
        // In a narrow gap, a face is left to the nearer surface, or to the band.
        if (!isFluid(2 * depth) || !isFluid(Math.max(0, 2 * depth - 1))) break;
        const along = first + row - towards * depth + Math.min(0, towards);
        if (depth > 0 && !periodic && (along < REACH || along >= cells - REACH)) break;
        const reads = Array.from({ length: 2 * REACH }, (_, k) => depth - REACH + k);
        if (team.size > 1 && !reads.every(isOwn)) break;
        for (const behind of reads.filter(isOwn)) {
          const banded = fluxWeight(axis, along, first + row - towards * behind);
          const change = (weights[behind] ?? 0) - banded;
          add(depth, behind, change);
          if (depth > 0) add(depth - 1, behind, -change);
        }
      }
    }
    return entries;
  }
}

/** The velocity through a cut face, from the nodes counted from the body. */
function velocityWeights(face: CutFace): number[] {
  return faceWeights(face).slice(1);
}

function pressureWeights({ backing }: CutFace): number[] {
  return backing > 0 ? [3 / 2, -1 / 2] : [1];
}

function addProduct(
  result: Float32Array,
  factor: number,
  { rows, columns, weights }: Entries,
  field: Float32Array,
): void {
  for (let k = 0; k < rows.length; k++) result[rows[k]] += factor * weights[k] * field[columns[k]];
}
