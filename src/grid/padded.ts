import type { FlowArena } from '../kernels/flow.ts';
import { type Grid, gapAfter } from './grid.ts';

const inverse = (size: number): number => (size > 0 ? 1 / size : 0);

/** The geometry along one axis, for each place of a padded field. */
export interface PaddedAxis {
  /** The step in a place's index to the next node. */
  step: number;
  /** 1 over the distance to the next node, and 0 across a side or a closed face. */
  inverseGap: Float64Array;
  /** 1 over the distance between a node's two neighbours; at a side it is its own neighbour. */
  inverseSpan: Float64Array;
  /** 0 on the faces of a body's nodes, and 1 on the others. */
  wetted: Float64Array;
  /** The area of a node's faces, and 0 in the halo. */
  area: Float64Array;
}

/**
 * Fields with one layer of halo nodes all round, for stencils that reach along several axes at
 * once. A face belongs to the node before it. Beyond a side, the halo repeats the side's nodes.
 */
export class Padded {
  readonly length: number;
  /** The place of each of the grid's nodes. */
  readonly places: Int32Array;
  readonly axes: PaddedAxis[];
  /** The volume of each node, and 0 in the halo. */
  readonly volumes: Float64Array;
  /** The place of each row's first node. */
  readonly rowStarts: Int32Array;
  /** The address of the kernels' description. */
  readonly layout: number;
  private readonly steps: number[] = [];

  constructor(
    readonly grid: Grid,
    readonly arena: FlowArena,
  ) {
    let length = 1;
    for (const { owned } of grid.axes) {
      this.steps.push(length);
      length *= owned + 2;
    }
    this.length = length;
    const [{ owned: columns }, { owned: rows }] = grid.axes;
    const [, rowStep, planeStep = 0] = this.steps;
    this.rowStarts = arena.integers(grid.size / columns);
    this.places = new Int32Array(grid.size);
    for (let row = 0, node = 0; row < this.rowStarts.length; row++) {
      const start = 1 + ((row % rows) + 1) * rowStep + (Math.floor(row / rows) + 1) * planeStep;
      this.rowStarts[row] = start;
      for (let i = 0; i < columns; i++) this.places[node++] = start + i;
    }
    const volumes = grid.nodeVolumes();
    this.volumes = this.field();
    this.copyRows(this.volumes, volumes, true);
    const inverseVolumes = this.field();
    this.copyRows(inverseVolumes, volumes.map(inverse), true);
    this.axes = this.geometry();
    const [{ inverseGap, inverseSpan, area, wetted }, second] = this.axes;
    const pitch = second.area.byteOffset - area.byteOffset;
    this.layout = arena.describe(
      [],
      [
        8 * length,
        grid.dimensions,
        pitch,
        inverseVolumes,
        inverseGap,
        inverseSpan,
        area,
        wetted,
        ...this.steps.map((step) => 8 * step),
      ],
    );
  }

  /** A new field. It has room for a kernel to read a layer beyond either end. */
  field(): Float64Array {
    const margin = 2 * Math.ceil(this.steps[this.steps.length - 1] / 2) + 2;
    return this.arena.doubles(this.length + 2 * margin).subarray(margin, margin + this.length);
  }

  /** A new field for each axis. They are evenly spaced, so a kernel needs only the first. */
  byAxis(): Float64Array[] {
    return this.steps.map(() => this.field());
  }

  /** Closes every face of the nodes where a plain field is not 0, as those across a side are. */
  closeAround(plain: Float64Array): void {
    const marked = this.field();
    this.load(marked, plain);
    for (const { step, inverseGap, wetted } of this.axes) {
      for (let place = 0; place + step < this.length; place++)
        if (marked[place] !== 0 || marked[place + step] !== 0)
          inverseGap[place] = wetted[place] = 0;
    }
  }

  /** Copies a plain field in, and fills the halo. */
  load(padded: Float64Array, plain: Float64Array): void {
    this.copyRows(padded, plain, true);
    this.fillHalo(padded);
  }

  store(plain: Float64Array, padded: Float64Array): void {
    this.copyRows(padded, plain, false);
  }

  fillHalo(field: Float64Array): void {
    const { kernels } = this.arena;
    for (let axis = 0; axis < this.steps.length; axis++) {
      const { owned, periodic, team, first, count } = this.grid.axes[axis];
      const layer = this.steps[axis];
      const copy = (to: number, from: number): void =>
        kernels.copyLayer(field.byteOffset, 8 * this.length, 8 * layer, owned + 2, to, from);
      if (team.size > 1) {
        const bytes = (index: number): Uint8Array =>
          new Uint8Array(field.buffer, field.byteOffset + 8 * index * layer, 8 * layer);
        team.exchange(bytes(1), bytes(owned), bytes(0), bytes(owned + 1));
      } else if (periodic) {
        copy(0, owned);
        copy(owned + 1, 1);
      }
      if (!periodic && first === 0) copy(0, 1);
      if (!periodic && first + owned === count) copy(owned + 1, owned);
    }
  }

  /** Tabulates a function of a node's index along an axis. The halo's indices lie one beyond. */
  private along(axis: number, value: (index: number) => number, field: Float64Array): Float64Array {
    const { owned, first } = this.grid.axes[axis];
    const step = this.steps[axis];
    for (let local = 0; local < owned + 2; local++)
      field.fill(value(first + local - 1), local * step, (local + 1) * step);
    const run = (owned + 2) * step;
    for (let start = run; start < this.length; start += run) field.copyWithin(start, 0, run);
    return field;
  }

  /** The distance to the next node, or 0 where a side lies between. */
  private gap(axis: number, index: number): number {
    const along = this.grid.axes[axis];
    return along.periodic || (index >= 0 && index < along.cells) ? gapAfter(along, index) : 0;
  }

  private geometry(): PaddedAxis[] {
    const [gaps, spans, areas, wetted] = [
      this.byAxis(),
      this.byAxis(),
      this.byAxis(),
      this.byAxis(),
    ];
    return this.grid.axes.map(({ lengths }, axis) => {
      const area = this.along(axis, (index) => inverse(lengths[index] ?? 0), areas[axis]);
      this.arena.kernels.multiply(
        area.byteOffset,
        area.byteOffset,
        this.volumes.byteOffset,
        this.length,
      );
      return {
        step: this.steps[axis],
        inverseGap: this.along(axis, (index) => inverse(this.gap(axis, index)), gaps[axis]),
        inverseSpan: this.along(
          axis,
          (index) => inverse(this.gap(axis, index - 1) + this.gap(axis, index)),
          spans[axis],
        ),
        wetted: wetted[axis].fill(1),
        area,
      };
    });
  }

  private copyRows(padded: Float64Array, plain: Float64Array, inwards: boolean): void {
    const { rowStarts } = this;
    const columns = this.grid.axes[0].owned;
    if (plain.buffer === rowStarts.buffer && padded.buffer === rowStarts.buffer) {
      this.arena.kernels.copyRows(
        padded.byteOffset,
        plain.byteOffset,
        inwards,
        rowStarts.byteOffset,
        rowStarts.length,
        8 * columns,
      );
      return;
    }
    for (const [row, start] of rowStarts.entries()) {
      if (inwards) padded.set(plain.subarray(row * columns, (row + 1) * columns), start);
      else plain.set(padded.subarray(start, start + columns), row * columns);
    }
  }
}
