import type { Axis } from '../../grid/grid.ts';
import { maxOver } from '../../parallel/team.ts';
import type { ConvectionScheme } from '../../schemes/convection.ts';
import type { Cut } from './surface.ts';

/** A tail is followed until it has decayed to this. */
const NEGLIGIBLE = 1e-12;

/** Where a line leaves a body: the fluid node's index along the whole axis, and the body's side. */
interface Start {
  slot: number;
  line: number;
  index: number;
  towards: number;
}

/** The part of one tail that falls on this worker's nodes, for a unit value on its cut face. */
interface Tail {
  slot: number;
  nodes: Int32Array;
  /** Its value on the face after each node, and its derivative at the node. */
  onFaces: Float64Array;
  slopes: Float64Array;
}

/**
 * Starts the upwind recurrences afresh behind each body. They run along whole lines, so what they
 * hold on a cut face goes on into the fluid as a geometric tail. Subtracting those tails leaves the
 * two sides of a body uncoupled, however thin it is and however the workers share the line.
 */
export class Restarts {
  /** By own cut and column: what the recurrence that leaves the body there holds on its face. */
  readonly held: Float64Array;
  private readonly allHeld: Float64Array;
  private readonly tails: Tail[];

  /** `cuts` are those of this worker's nodes, and `offsets` say where each column lies in a vector. */
  constructor(
    private readonly axis: Axis,
    { first, second }: ConvectionScheme,
    cuts: Cut[],
    private readonly offsets: number[],
  ) {
    const most = maxOver(axis.team, cuts.length);
    this.held = new Float64Array(most * offsets.length);
    this.allHeld = new Float64Array(axis.team.size * this.held.length);

    const starts = gatherStarts(axis, cuts, most);
    const key = (line: number, index: number, towards: number): number =>
      2 * (line * axis.count + index) + Number(towards > 0);
    const blocked = new Set(starts.map(({ line, index, towards }) => key(line, index, towards)));
    const forwards = Array.from({ length: axis.cells }, (_, face) => -first(face).lower);
    const backwards = Array.from({ length: axis.cells }, (_, face) => -second(face).upper);
    const decayBeyond = ({ line, towards }: Start, index: number): number => {
      if (blocked.has(key(line, index, -towards))) return 0;
      if (towards < 0) return forwards[index] ?? 0;
      return (axis.periodic ? backwards.at(index - 1) : backwards[index - 1]) ?? 0;
    };
    this.tails = starts
      .map((start) => tailOf(axis, start, (index) => decayBeyond(start, index)))
      .filter(({ nodes }) => nodes.length > 0);
  }

  /** Takes the tails out of a residual, and out of the flux of mass on faces if that is kept. */
  subtractFrom(result: Float64Array, massFlux?: Float64Array): void {
    const { held, allHeld, offsets } = this;
    if (held.length === 0) return;
    this.axis.team.gather(held, allHeld);
    for (const { slot, nodes, onFaces, slopes } of this.tails) {
      const start = slot * offsets.length;
      for (let column = 0; column < offsets.length; column++) {
        const value = allHeld[start + column];
        const offset = offsets[column];
        for (let k = 0; k < nodes.length; k++) result[offset + nodes[k]] -= value * slopes[k];
      }
      if (!massFlux) continue;
      for (let k = 0; k < nodes.length; k++) massFlux[nodes[k]] -= allHeld[start] * onFaces[k];
    }
  }
}

/** The cuts of all the workers on an axis, each of which has `most` slots. */
function gatherStarts({ team, first }: Axis, cuts: Cut[], most: number): Start[] {
  if (most === 0) return [];
  const own = new Float64Array(3 * most);
  for (const [slot, { line, row, towards }] of cuts.entries())
    own.set([line, first + row, towards], 3 * slot);
  const all = new Float64Array(team.size * own.length);
  team.gather(own, all);
  return Array.from({ length: team.size * most }, (_, slot) => {
    const [line, index, towards] = all.subarray(3 * slot, 3 * slot + 3);
    return { slot, line, index, towards };
  }).filter(({ towards }) => towards !== 0);
}

/** `decayBeyond` gives the factor from the face on the body's side of a node to the other. */
function tailOf(axis: Axis, start: Start, decayBeyond: (index: number) => number): Tail {
  const { first, owned, step, count, lengths } = axis;
  const { slot, line, towards } = start;
  const [nodes, onFaces, slopes]: number[][] = [[], [], []];
  // The cut face itself has been cleared already.
  let [index, value, nearer] = [start.index, 1, 0];
  while (value !== 0) {
    value *= decayBeyond(index);
    if (Math.abs(value) < NEGLIGIBLE) value = 0;
    if (index >= first && index < first + owned) {
      nodes.push(line + (index - first) * step);
      onFaces.push(towards < 0 ? value : nearer);
      slopes.push((towards * (nearer - value)) / lengths[index]);
    }
    nearer = value;
    index = (index - towards + count) % count;
  }
  return {
    slot,
    nodes: Int32Array.from(nodes),
    onFaces: Float64Array.from(onFaces),
    slopes: Float64Array.from(slopes),
  };
}
