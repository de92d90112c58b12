import { gatherNearby } from '../parallel/collectives.ts';
import type { FaceOperator } from './face-rows.ts';
import { factor, type Step, slabRows } from './factors.ts';
import type { Bundle, Lines } from './lines.ts';
import { type Seam, type Seams, seamsOf } from './seams.ts';

/** An operator from one bundle to another. At an open end it also gives the next face beyond. */
export interface Application {
  operator: FaceOperator;
  input: Bundle;
  output: Bundle;
  /** The first columns, which it leaves alone. */
  skipped?: number;
}

/**
 * Compact operators that are applied together, factored for one worker's part of an axis. A line
 * that goes on beyond that part is solved as if it did not, and then corrected from the ends of all
 * the parts, which one message brings. A periodic axis on one worker is its own neighbour.
 */
export class LineOperators {
  /** Addresses: of the kernels' description, and of the columns that are read and written. */
  private readonly calls: { address: number; from: number; to: number }[];
  /** This worker's first and last rows under each operator, then those of all workers. */
  private readonly ends: Float64Array;
  private readonly allEnds: Float64Array;
  /** In a large team `allEnds` has only the workers this near: the rest are lost in round-off. */
  private readonly reach?: number;
  private readonly sources: number[];

  constructor(
    private readonly lines: Lines,
    applications: Application[],
  ) {
    const { arena, axis, width, openStart, openEnd } = lines;
    const { rank, size } = axis.team;
    const seams =
      openStart || openEnd ? applications.map(({ operator }) => seamsOf(axis, operator)) : [];
    const reach = Math.max(1, ...seams.map((each) => each.reach));
    if (2 * reach + 1 < size) this.reach = reach;
    this.sources = Array.from({ length: this.reach ? 2 * reach + 1 : size }, (_, slot) =>
      this.reach ? (rank + size + slot - reach) % size : slot,
    );

    const bytes = applications.map(({ output, skipped = 0 }) => output.pitch - skipped * width);
    const endBytes = (count: number): number =>
      bytes.slice(0, count).reduce((sum, each) => sum + 2 * each, 0);
    this.ends = arena.doubles(endBytes(seams.length) / 8);
    this.allEnds = size > 1 ? arena.doubles(this.sources.length * this.ends.length) : this.ends;
    this.calls = applications.map(({ operator, input, output, skipped = 0 }, index) => ({
      address: this.describe(operator, output.pitch, bytes[index], seams[index], endBytes(index)),
      from: input.address + skipped * width,
      to: output.address + skipped * width,
    }));
  }

  apply(): void {
    const { calls, ends, allEnds, reach } = this;
    const { arena, axis } = this.lines;
    for (const { address, from, to } of calls) arena.kernels.solveLines(address, to, from);
    if (axis.team.size === 1) return;
    if (reach) gatherNearby(axis.team, ends, allEnds, reach);
    else axis.team.gather(ends, allEnds);
    for (const { address, to } of calls) arena.kernels.closeSeams(address, to);
  }

  private describe(
    operator: FaceOperator,
    pitch: number,
    bytes: number,
    seams: Seams | undefined,
    endOffset: number,
  ): number {
    const { ends, allEnds, sources } = this;
    const { arena, axis, openStart, openEnd } = this.lines;
    const rows = slabRows(axis, operator, axis.team.rank);
    const [steps, factors] = factor(rows);
    const describeSeam = ({ mixture, start, spike }: Seam, beyond: number): number => {
      const felt = sources.flatMap((source) => mixture.slice(2 * source, 2 * source + 2));
      return arena.describe(
        [],
        [beyond * pitch, arena.copyOf(felt), start * pitch, spike.length, arena.copyOf(spike)],
      );
    };
    const joints = seams && [
      ...[ends, allEnds].map(({ byteOffset }) => byteOffset + endOffset),
      2 * sources.length,
      ends.byteLength,
      openStart ? describeSeam(seams.before, -1) : 0,
      openEnd ? describeSeam(seams.after, rows.length) : 0,
    ];
    return arena.describe(
      [],
      [
        ...[pitch, bytes, (rows.length - 1) * pitch],
        ...[this.encode(steps, pitch), steps.length, arena.copyOf(factors), factors.length],
        ...(joints ?? [0]),
      ],
    );
  }

  private encode(steps: Step[], pitch: number): Float64Array {
    const doubles = this.lines.arena.doubles(5 * steps.length);
    const integers = new Int32Array(doubles.buffer, doubles.byteOffset, 2 * doubles.length);
    for (const [index, { row, from, weights }] of steps.entries()) {
      integers[10 * index] = row * pitch;
      integers[10 * index + 1] = from * pitch;
      doubles.set(weights, 5 * index + 1);
    }
    return doubles;
  }
}
