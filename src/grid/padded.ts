import type { FlowArena } from '../kernels/flow.ts';
import { type Grid, gapAfter } from './grid.ts';

/** The geometry along one axis, for each place of a padded field. */
export interface PaddedAxis {
  /** The step in a place's index to the next node. */
  step: number;
  /** 1 over the distance to the next node, and 0 across a side or a closed face. */
  inverseGap: Float64Array;
  /** 1 over the distance between a node's two neighbours; at a side it is its own neighbour. */
  inverseSpan: Float64Array;
  /** The length that a node stands for. */
  length: Float64Array;
  /** The area of the face towards the next node. */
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
    this.places = new Int32Array(grid.size).map((_, node) =>
      grid.axes.reduce(
        (place, { first }, axis) =>
          place + (grid.indexAlong(axis, node) - first + 1) * this.steps[axis],
        0,
      ),
    );
    this.volumes = this.field();
    this.load(this.volumes, grid.nodeVolumes());
    this.axes = grid.axes.map((_, axis) => this.geometry(axis));
    this.clearHalo(this.volumes);
  }

  /** A new field. It has room for a kernel to read a layer beyond either end. */
  field(): Float64Array {
    const margin = 2 * Math.ceil(this.steps[this.steps.length - 1] / 2) + 2;
    return this.arena.doubles(this.length + 2 * margin).subarray(margin, margin + this.length);
  }

  /** Closes every face of the nodes where a plain field is not 0, as those across a side are. */
  closeAround(plain: Float64Array): void {
    const marked = this.field();
    this.load(marked, plain);
    for (const { step, inverseGap } of this.axes) {
      for (let place = 0; place + step < this.length; place++)
        if (marked[place] !== 0 || marked[place + step] !== 0) inverseGap[place] = 0;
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
  along(axis: number, value: (index: number) => number): Float64Array {
    const { owned, first } = this.grid.axes[axis];
    const table = Array.from({ length: owned + 2 }, (_, local) => value(first + local - 1));
    const field = this.field();
    for (let place = 0; place < this.length; place++)
      field[place] = table[Math.floor(place / this.steps[axis]) % (owned + 2)];
    return field;
  }

  /** The distance to the next node, or 0 where a side lies between. */
  gap(axis: number, index: number): number {
    const along = this.grid.axes[axis];
    return along.periodic || (index >= 0 && index < along.cells) ? gapAfter(along, index) : 0;
  }

  private geometry(axis: number): PaddedAxis {
    const { lengths, count, periodic } = this.grid.axes[axis];
    const inverse = (distance: number): number => (distance > 0 ? 1 / distance : 0);
    const length = this.along(
      axis,
      (index) =>
        lengths[periodic ? (index + count) % count : Math.max(0, Math.min(index, count - 1))],
    );
    const area = this.field();
    for (let place = 0; place < this.length; place++)
      area[place] = this.volumes[place] / length[place];
    return {
      step: this.steps[axis],
      inverseGap: this.along(axis, (index) => inverse(this.gap(axis, index))),
      inverseSpan: this.along(axis, (index) =>
        inverse(this.gap(axis, index - 1) + this.gap(axis, index)),
      ),
      length,
      area,
    };
  }

  private clearHalo(field: Float64Array): void {
    const plain = new Float64Array(this.grid.size);
    this.store(plain, field);
    field.fill(0);
    this.copyRows(field, plain, true);
  }

  private copyRows(padded: Float64Array, plain: Float64Array, inwards: boolean): void {
    const { places } = this;
    if (inwards)
      for (let node = 0; node < places.length; node++) padded[places[node]] = plain[node];
    else for (let node = 0; node < places.length; node++) plain[node] = padded[places[node]];
  }
}
