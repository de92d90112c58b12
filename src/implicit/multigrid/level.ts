import { gapAfter } from '../../grid/grid.ts';
import type { FlowArena } from '../../kernels/flow.ts';
import type { LevelAxis } from './coarsening.ts';
import type { Split } from './slabs.ts';

/** What a node holds: one unknown, four uncoupled ones, or three or four coupled ones. */
export const KINDS = { scalar: 1, lanes: 2, block3: 3, block4: 4 } as const;
export type Kind = keyof typeof KINDS;

const BLOCK_ENTRIES = { scalar: 1, lanes: 4, block3: 12, block4: 16 };

/** Places in a level's description. */
const DESCRIPTION = { counts: 2, origin: 5 };

/** The arrays of one multigrid level, laid out as the kernels' `Level` describes. */
export class Level {
  /** The address of its description. */
  readonly address: number;
  /** That of a description of this worker's planes alone. It differs on a level held whole. */
  readonly ownAddress: number;
  /** Singles in a node's value. */
  readonly lanes: number;
  readonly counts: number[];
  readonly right: Float32Array;
  readonly solution: Float32Array;
  readonly defect: Float32Array;
  readonly free: Float32Array;
  readonly state: Float32Array;
  /** Singles in a plane of the last axis, halo included. */
  private readonly plane: number;
  /** Where messages land that are not wanted, or not yet in their places. */
  private inbox?: Float64Array;

  constructor(
    private readonly arena: FlowArena,
    readonly axes: LevelAxis[],
    kind: Kind,
    readonly split: Split,
  ) {
    const dimensions = axes.length;
    const last = dimensions - 1;
    const [first, end] = split.starts.slice(split.team.rank);
    this.counts = axes.map(({ lengths }) => lengths.length);
    if (!split.whole) this.counts[last] = end - first;
    this.lanes = kind === 'scalar' ? 1 : 4;
    const [countX, countY, countZ = 1] = this.counts;
    const rowStep = countX + 2;
    const planeStep = dimensions === 3 ? rowStep * (countY + 2) : 0;
    const lastStep = planeStep || rowStep;
    this.plane = lastStep * this.lanes;
    // The spare nodes let a SIMD loop read past the last row.
    const nodes = this.counts.reduce((size, count) => size * (count + 2), 1) + 4;
    const values = (): Float32Array => arena.singles(nodes * this.lanes);
    const blocks = (each: number): Float32Array =>
      arena.singles(nodes * each * BLOCK_ENTRIES[kind]);

    this.right = values();
    this.solution = values();
    this.defect = values();
    this.free = values();
    this.state = values();
    const matrix = [blocks(dimensions), blocks(dimensions), blocks(1), blocks(1), blocks(1)];
    const vectors = [this.right, this.solution, values(), this.defect, this.free, this.state];
    const geometry = [0, 1, 2].map((axis) => this.geometryOf(axes[axis]));
    if (!split.whole) geometry[last] = geometry[last].subarray(4 * first);
    const line = arena.singles(this.lanes * (rowStep + 4));
    const description = arena.integers(24);
    description.set([
      KINDS[kind],
      dimensions,
      countX,
      countY,
      countZ,
      1 + rowStep + planeStep,
      rowStep,
      planeStep,
    ]);
    description.set(
      [
        ...[...matrix, ...vectors, ...geometry].map((array) => array.byteOffset),
        4 * nodes,
        line.byteOffset,
      ],
      8,
    );
    this.address = description.byteOffset;

    const own = arena.integers(description.length);
    own.set(description);
    own[DESCRIPTION.counts + last] = end - first;
    if (split.whole) own[DESCRIPTION.origin] += first * lastStep;
    this.ownAddress = own.byteOffset;
  }

  /** Fills an array's halo from the nodes across each periodic side, and from the neighbours. */
  fillHalo(array: Float32Array): void {
    const { axes, split } = this;
    for (let axis = 0; axis < axes.length - (split.whole ? 0 : 1); axis++) {
      if (axes[axis].periodic) this.arena.kernels.wrapHalo(this.address, array.byteOffset, axis);
    }
    if (!split.whole) this.exchangeHalo(array);
  }

  /** Completes an array of a level held whole, of which each worker has filled its own planes. */
  share(array: Float32Array): void {
    const { plane } = this;
    const { team, starts } = this.split;
    const widest = Math.max(...starts.slice(1).map((end, rank) => end - starts[rank]));
    const doubles = Math.ceil((widest * plane) / 2);
    this.inbox ??= new Float64Array((team.size + 1) * doubles);
    const singles = new Float32Array(this.inbox.buffer);
    const startOf = (rank: number): number => (starts[rank] + 1) * plane;

    singles.set(array.subarray(startOf(team.rank), startOf(team.rank + 1)));
    team.gather(this.inbox.subarray(0, doubles), this.inbox.subarray(doubles));
    for (let rank = 0; rank < team.size; rank++) {
      const from = 2 * (rank + 1) * doubles;
      array.set(singles.subarray(from, from + startOf(rank + 1) - startOf(rank)), startOf(rank));
    }
  }

  private exchangeHalo(array: Float32Array): void {
    const { team } = this.split;
    const last = this.axes.length - 1;
    const { periodic } = this.axes[last];
    const owned = this.counts[last];
    const bytes = 4 * this.plane;
    const planeAt = (index: number): Uint8Array =>
      new Uint8Array(array.buffer, array.byteOffset + (index + 1) * bytes, bytes);
    this.inbox ??= new Float64Array(Math.ceil(bytes / 8));
    const unwanted = new Uint8Array(this.inbox.buffer, 0, bytes);
    team.exchange(
      planeAt(0),
      planeAt(owned - 1),
      periodic || team.rank > 0 ? planeAt(-1) : unwanted,
      periodic || team.rank < team.size - 1 ? planeAt(owned) : unwanted,
    );
  }

  /**
   * Each node's length, its gaps to the nodes before and after, and the faces between its upper one
   * and the nearer side. A gap of 0 marks a side. The first node's lower face comes before it.
   */
  private geometryOf(axis: LevelAxis | undefined): Float32Array {
    const table = this.arena
      .singles(4 + 4 * (axis?.lengths.length ?? 1))
      .fill(Infinity, 3, 4)
      .subarray(4);
    table[0] = 1;
    axis?.lengths.forEach((length, node) => {
      table[4 * node] = length;
      table[4 * node + 1] = axis.periodic || node > 0 ? gapAfter(axis, node - 1) : 0;
      table[4 * node + 2] = axis.periodic || node < axis.cells ? gapAfter(axis, node) : 0;
      table[4 * node + 3] = axis.periodic ? Infinity : Math.min(node, axis.cells - 1 - node);
    });
    return table;
  }
}
