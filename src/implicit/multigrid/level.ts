import { gapAfter } from '../../grid/grid.ts';
import type { FlowArena } from '../../kernels/flow.ts';
import type { LevelAxis } from './coarsening.ts';

/** What a node holds: one unknown, four uncoupled ones, or three or four coupled ones. */
export const KINDS = { scalar: 1, lanes: 2, block3: 3, block4: 4 } as const;
export type Kind = keyof typeof KINDS;

const BLOCK_ENTRIES = { scalar: 1, lanes: 4, block3: 12, block4: 16 };

/** The arrays of one multigrid level, laid out as the kernels' `Level` describes. */
export class Level {
  /** The address of its description. */
  readonly address: number;
  /** Singles in a node's value. */
  readonly lanes: number;
  readonly counts: number[];
  readonly right: Float32Array;
  readonly solution: Float32Array;
  readonly defect: Float32Array;
  readonly free: Float32Array;
  readonly state: Float32Array;

  constructor(
    private readonly arena: FlowArena,
    readonly axes: LevelAxis[],
    kind: Kind,
  ) {
    const dimensions = axes.length;
    this.counts = axes.map(({ lengths }) => lengths.length);
    this.lanes = kind === 'scalar' ? 1 : 4;
    const [countX, countY, countZ = 1] = this.counts;
    const rowStep = countX + 2;
    const planeStep = dimensions === 3 ? rowStep * (countY + 2) : 0;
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
    const description = arena.integers(22);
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
      [...matrix, ...vectors, ...geometry].map((array) => array.byteOffset),
      8,
    );
    this.address = description.byteOffset;
  }

  /** Fills an array's halo from the nodes across each periodic side. */
  fillHalo(array: Float32Array): void {
    for (let axis = 0; axis < this.axes.length; axis++) {
      if (this.axes[axis].periodic)
        this.arena.kernels.wrapHalo(this.address, array.byteOffset, axis);
    }
  }

  /** Each node's length and its gaps to the nodes before and after. A gap of 0 marks a side. */
  private geometryOf(axis: LevelAxis | undefined): Float32Array {
    const table = this.arena.singles(4 * (axis?.lengths.length ?? 1));
    table[0] = 1;
    axis?.lengths.forEach((length, node) => {
      table[4 * node] = length;
      table[4 * node + 1] = axis.periodic || node > 0 ? gapAfter(axis, node - 1) : 0;
      table[4 * node + 2] = axis.periodic || node < axis.cells ? gapAfter(axis, node) : 0;
    });
    return table;
  }
}
