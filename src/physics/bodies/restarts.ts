import type { Axis } from '../../grid/grid.ts';
import { maxOver } from '../../parallel/team.ts';
import type { ConvectionScheme } from '../../schemes/convection.ts';
import type { Lines } from '../../schemes/lines.ts';
import type { Cut } from './surface.ts';

/** A tail is followed until it has decayed to this. */
const NEGLIGIBLE = 1e-10;

/** Where a line leaves a body: the fluid node's index along the whole axis, and the body's side. */
interface Start {
  slot: number;
  line: number;
  index: number;
  towards: number;
}

/** A node of a tail. For a unit value on its cut face: its derivative, and its value on the next face. */
interface TailNode {
  node: number;
  slot: number;
  slope: number;
  onFace: number;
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
  /** In order of their nodes, as the kernel lays them out. */
  private readonly tails: Float64Array;

  /** `cuts` are those of this worker's nodes, and `offsets` say where each column lies in a vector. */
  constructor(
    private readonly lines: Lines,
    { first, second }: ConvectionScheme,
    cuts: Cut[],
    private readonly offsets: number[],
  ) {
    const { arena, axis } = lines;
    const most = maxOver(axis.team, cuts.length);
    this.held = arena.doubles(most * offsets.length);
    this.allHeld = arena.doubles(axis.team.size * this.held.length);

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
    const nodes = starts.flatMap((start) =>
      tailOf(axis, start, (index) => decayBeyond(start, index)),
    );
    this.tails = arena.doubles(3 * nodes.length);
    encode(
      this.tails,
      nodes.sort((a, b) => a.node - b.node),
    );
  }

  /** Takes the tails out of a residual, and out of the flux of mass on faces if that is kept. */
  subtractFrom(result: Float64Array, massFlux?: Float64Array): void {
    const { held, allHeld, offsets } = this;
    if (held.length === 0) return;
    this.lines.axis.team.gather(held, allHeld);
    for (let column = 0; column < offsets.length; column++)
      this.subtract(result.byteOffset + 8 * offsets[column], column, false);
    if (massFlux) this.subtract(massFlux.byteOffset, 0, true);
  }

  private subtract(field: number, column: number, onFaces: boolean): void {
    const { allHeld, offsets, tails } = this;
    this.lines.arena.kernels.subtractTails(
      field,
      allHeld.byteOffset + 8 * column,
      8 * offsets.length,
      tails.byteOffset,
      tails.length / 3,
      onFaces,
    );
  }
}

function encode(doubles: Float64Array, nodes: TailNode[]): void {
  const integers = new Int32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length);
  for (let k = 0; k < nodes.length; k++) {
    integers[6 * k] = nodes[k].node;
    integers[6 * k + 1] = nodes[k].slot;
    doubles[3 * k + 1] = nodes[k].slope;
    doubles[3 * k + 2] = nodes[k].onFace;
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

/** A tail on this worker's nodes. `decayBeyond` gives the factor from the face on the body's side of a node to the other. */
function tailOf(axis: Axis, start: Start, decayBeyond: (index: number) => number): TailNode[] {
  const { first, owned, step, count, lengths } = axis;
  const { slot, line, towards } = start;
  const nodes: TailNode[] = [];
  // The cut face itself has been cleared already.
  let [index, value, nearer] = [start.index, 1, 0];
  while (value !== 0) {
    value *= decayBeyond(index);
    if (Math.abs(value) < NEGLIGIBLE) value = 0;
    if (index >= first && index < first + owned) {
      nodes.push({
        node: line + (index - first) * step,
        slot,
        slope: (towards * (nearer - value)) / lengths[index],
        onFace: towards < 0 ? value : nearer,
      });
    }
    nearer = value;
    index = (index - towards + count) % count;
  }
  return nodes;
}
