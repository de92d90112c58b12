import type { Axis, Grid } from '../grid/grid.ts';
import type { FlowArena } from '../kernels/flow.ts';

/** Rows kept beyond each end of a bundle. The outermost is never written, and so holds zeros. */
export const SPARE_ROWS = 8;

/** The kernels take this many lines at a time. */
const STRIP = 8;

/** What a batch costs, in lines, beyond its own. Where lines cross workers, each batch sends messages. */
const OVERHEAD = { local: 1, shared: 12 };

/** A batch this wide would cost twice as much a line, once its bundles outgrow the cache. */
const CROWDED = 400;

/** The number of lines in a batch that gets through `count` of them soonest. */
function batchLines(count: number, overhead: number): number {
  const cost = (lines: number): number =>
    Math.ceil(count / lines) * (lines + overhead) * (1 + lines / CROWDED);
  let best = STRIP;
  for (let lines = 2 * STRIP; lines <= CROWDED; lines += STRIP)
    if (cost(lines) < cost(best)) best = lines;
  return best;
}

/** Room for some fields on several lines: a row for each node or face, and a column for each field. */
export interface Bundle {
  /** The address of row 0. */
  address: number;
  /** Bytes from one row to the next. */
  pitch: number;
}

/** The lines that go through a bundle together. */
export interface Batch {
  /** Bytes from the start of a field to the first node of the first line. */
  offset: number;
  lines: number;
}

/** The grid lines along one axis. Moving them through bundles lets one kernel serve every axis. */
export class Lines {
  readonly axis: Axis;
  readonly batches: Batch[] = [];
  /** Bytes in a bundle's column. */
  readonly width: number;
  /** Whether the lines go on, in a neighbour or around a period, beyond this worker's nodes. */
  readonly openStart: boolean;
  readonly openEnd: boolean;
  private readonly along: number;
  private readonly across: number;
  private readonly inverseLengths: Float64Array;

  constructor(
    readonly arena: FlowArena,
    grid: Grid,
    index: number,
  ) {
    const axis = grid.axes[index];
    const { first, owned, step } = axis;
    this.axis = axis;
    this.openStart = axis.periodic || first > 0;
    this.openEnd = axis.periodic || first + owned < axis.count;
    this.along = 8 * step;
    this.across = index === 0 ? 8 * owned : 8;
    this.inverseLengths = arena.copyOf(
      axis.lengths.subarray(first, first + owned).map((length) => 1 / length),
    );

    const evenlySpaced = index === 0 ? grid.size / owned : step;
    const lines = batchLines(evenlySpaced, axis.team.size > 1 ? OVERHEAD.shared : OVERHEAD.local);
    this.width = 8 * lines;
    for (let start = 0; start < grid.size; start += evenlySpaced * owned) {
      for (let line = 0; line < evenlySpaced; line += lines) {
        this.batches.push({
          offset: 8 * start + line * this.across,
          lines: Math.min(lines, evenlySpaced - line),
        });
      }
    }
  }

  /** A function from a line's first node to its batch and its place there. */
  placesOfLines(): (line: number) => [batch: Batch, lane: number] {
    const places = new Map<number, [Batch, number]>();
    for (const batch of this.batches) {
      for (let lane = 0; lane < batch.lines; lane++)
        places.set((batch.offset + lane * this.across) / 8, [batch, lane]);
    }
    return (line) => places.get(line) as [Batch, number];
  }

  bundle(columns: number): Bundle {
    const pitch = columns * this.width;
    // The odd number of cache lines at the end keeps bundles from aliasing one another in the cache.
    const values = this.arena.doubles(((this.axis.owned + 2 * SPARE_ROWS) * pitch) / 8 + 56);
    return { address: values.byteOffset + SPARE_ROWS * pitch, pitch };
  }

  /** Copies a batch of the field at an address into a column, to `rows` rows from row `first`. */
  gather(
    { address, pitch }: Bundle,
    column: number,
    field: number,
    { offset, lines }: Batch,
    first: number,
    rows: number,
  ): void {
    const { kernels } = this.arena;
    const to = address + first * pitch + column * this.width;
    if (this.along === 8) kernels.gatherRows(to, pitch, field + offset, rows, lines);
    else kernels.gatherAcross(to, pitch, field + offset, this.along, rows, lines);
  }

  /** Adds a column to a batch of the field at an address. */
  scatter(
    { address, pitch }: Bundle,
    column: number,
    field: number,
    { offset, lines }: Batch,
  ): void {
    const { kernels } = this.arena;
    const { along, axis } = this;
    const [from, to] = [address + column * this.width, field + offset];
    if (along === 8) kernels.addRows(from, pitch, to, axis.owned, lines);
    else kernels.addAcross(from, pitch, to, along, axis.owned, lines);
  }

  /** The first face between two known nodes, once a bundle is extended by `depth`. */
  firstFace(depth: number): number {
    return this.openStart ? -depth : 0;
  }

  faceCount(depth: number): number {
    return this.axis.owned - 1 + (this.openEnd ? depth : 0) - this.firstFace(depth);
  }

  /** The jumps of an extended bundle across its faces. */
  difference(jumps: Bundle, nodes: Bundle, depth: number): void {
    const { pitch } = nodes;
    const start = this.firstFace(depth) * pitch;
    this.arena.kernels.differenceRows(
      jumps.address + start,
      nodes.address + start,
      pitch,
      this.faceCount(depth) * pitch,
    );
  }

  /** As `difference` for a bundle's first column, less `balanced` and times `mobility`, face by face. */
  weightedDifference(
    jumps: Bundle,
    nodes: Bundle,
    depth: number,
    mobility: Bundle,
    balanced: Bundle,
  ): void {
    const first = this.firstFace(depth);
    const start = first * this.width;
    this.arena.kernels.balanceJumps(
      jumps.address + start,
      nodes.address + first * nodes.pitch,
      nodes.pitch,
      balanced.address + start,
      mobility.address + start,
      this.width,
      this.faceCount(depth),
    );
  }

  /** nodes = scale times the derivative of the flux that has these jumps and the correction a + b - c. */
  balance(nodes: Bundle, scale: number, jumps: Bundle, a: Bundle, b: Bundle, c: Bundle): void {
    this.arena.kernels.balanceFaces(
      nodes.address,
      jumps.address,
      a.address,
      b.address,
      c.address,
      nodes.pitch,
      this.axis.owned,
      this.inverseLengths.byteOffset,
      scale,
    );
  }
}
