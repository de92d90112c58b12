import type { Axis } from '../grid/grid.ts';
import { gatherNearby } from '../parallel/collectives.ts';
import { slabStart } from '../parallel/team.ts';
import { type FaceOperator, type FaceRow, solveAugmented } from './face-rows.ts';
import { type Bundle, type Lines, SPARE_ROWS } from './lines.ts';

/** A coupling below this is lost in round-off. */
const NEGLIGIBLE = 1e-18;

/** A step of a kernel: row numbers, then coefficients. */
type Step = [rows: number[], coefficients: number[]];

/** What joins a worker's solve to those of its neighbours. */
interface Seam {
  /** This worker's first and last rows, then those of all workers. */
  ends: Float64Array;
  allEnds: Float64Array;
  /** In a large team `allEnds` has only the workers this near: the rest are lost in round-off. */
  reach?: number;
  /** The weights on `allEnds` that give the true rows just before and after this worker's. */
  before: Float64Array;
  after: Float64Array;
  corrections: Float64Array;
}

/**
 * A compact operator, factored for one worker's part of an axis. A line that goes on beyond that
 * part is solved as if it did not, and then corrected from a small system that couples the ends of
 * all the parts. A periodic axis on one worker is the same thing, with itself as neighbour.
 */
export class LineOperator {
  private readonly faces: number;
  private readonly elimination: Float64Array;
  private readonly substitution: Float64Array;
  private readonly seam?: Seam;

  /** `columns` is the number of a bundle's columns that it works on. */
  constructor(
    private readonly lines: Lines,
    operator: FaceOperator,
    private readonly columns: number,
  ) {
    const rows = slabRows(lines.axis, operator, lines.axis.team.rank);
    const pivots = pivotsOf(rows);
    const backwards = rows.every((row) => row.lower === 0);
    this.faces = rows.length;
    this.elimination = this.encode(eliminationSteps(rows, pivots, backwards));
    this.substitution = this.encode(backwards ? [] : substitutionSteps(rows, pivots));
    if (lines.openStart || lines.openEnd) this.seam = this.buildSeam(operator);
  }

  /** Applies it to the last `columns` columns. At an open end it also gives the next face beyond. */
  apply(input: Bundle, output: Bundle): void {
    const { kernels } = this.lines.arena;
    const { elimination, substitution, seam } = this;
    const { pitch } = output;
    const bytes = this.columns * this.lines.width;
    const to = output.address + pitch - bytes;
    const [steps, count] = [elimination.byteOffset, elimination.length / 7];
    kernels.eliminate(to, input.address + pitch - bytes, pitch, bytes, steps, count);
    kernels.substitute(to, pitch, bytes, substitution.byteOffset, substitution.length / 3);
    if (seam) this.closeSeam(seam, to, pitch, bytes);
  }

  private closeSeam(seam: Seam, rows: number, pitch: number, bytes: number): void {
    const { arena, axis, openStart, openEnd } = this.lines;
    const { kernels } = arena;
    const { ends, allEnds, before, after, corrections } = seam;
    kernels.gatherLines(ends.byteOffset, bytes, rows, (this.faces - 1) * pitch, 8, 2, bytes / 8);
    if (seam.reach) gatherNearby(axis.team, ends, allEnds, seam.reach);
    else if (axis.team.size > 1) axis.team.gather(ends, allEnds);
    if (openStart)
      kernels.mixRows(rows - pitch, allEnds.byteOffset, bytes, before.byteOffset, before.length);
    if (openEnd)
      kernels.mixRows(
        rows + this.faces * pitch,
        allEnds.byteOffset,
        bytes,
        after.byteOffset,
        after.length,
      );
    kernels.substitute(rows, pitch, bytes, corrections.byteOffset, corrections.length / 3);
  }

  private buildSeam(operator: FaceOperator): Seam {
    const { arena, axis, width } = this.lines;
    const { rank, size } = axis.team;
    const spikes = Array.from({ length: size }, (_, other) =>
      spikesOf(slabRows(axis, operator, other)),
    );
    const lastBefore = (other: number): number => 2 * ((other + size - 1) % size) + 1;
    const firstAfter = (other: number): number => 2 * ((other + 1) % size);

    // Each end row is its local value plus the spikes times the neighbours' end rows.
    const system = Array.from({ length: 2 * size }, (_, end) => {
      const other = end >> 1;
      const [fromStart, fromEnd] = spikes[other].map(
        (spike) => spike[(end % 2) * (spike.length - 1)],
      );
      const row = new Array<number>(4 * size).fill(0);
      row[end] = row[2 * size + end] = 1;
      row[lastBefore(other)] -= fromStart;
      row[firstAfter(other)] -= fromEnd;
      return row;
    });
    const inverse = solveAugmented(system);

    const corrections = spikes[rank].flatMap((spike, end) =>
      spike.map((weight, row): Step => [[row, end === 0 ? -1 : this.faces], [weight]]),
    );
    const ends = arena.doubles((this.columns * width) / 4);
    const reach = reachOf(inverse);
    const sources = Array.from({ length: reach ? 2 * reach + 1 : size }, (_, slot) =>
      reach ? (rank + size + slot - reach) % size : slot,
    );
    const weightsOf = (end: number): Float64Array =>
      arena.copyOf(sources.flatMap((source) => inverse[end].slice(2 * source, 2 * source + 2)));
    return {
      ends,
      allEnds: size > 1 ? arena.doubles(sources.length * ends.length) : ends,
      reach,
      before: weightsOf(lastBefore(rank)),
      after: weightsOf(firstAfter(rank)),
      corrections: this.encode(corrections.filter(([, [weight]]) => Math.abs(weight) > NEGLIGIBLE)),
    };
  }

  private encode(steps: Step[]): Float64Array {
    const length =
      steps.length === 0 ? 0 : steps.length * (steps[0][0].length + steps[0][1].length);
    const doubles = this.lines.arena.doubles(length);
    const integers = new Int32Array(doubles.buffer, doubles.byteOffset, 2 * length);
    let at = 0;
    for (const [rows, coefficients] of steps) {
      for (const row of rows) integers[2 * at++] = row;
      for (const coefficient of coefficients) doubles[at++] = coefficient;
    }
    return doubles;
  }
}

/**
 * How many ranks away a worker's neighbours' end rows are felt from, unless that takes in the whole
 * team. A rank's last row serves the rank after it, and its first row the rank before.
 */
function reachOf(inverse: number[][]): number | undefined {
  const size = inverse.length / 2;
  let reach = 1;
  for (const [end, weights] of inverse.entries()) {
    const served = (end >> 1) + (end % 2 ? 1 : -1);
    for (const [other, weight] of weights.entries()) {
      const apart = Math.abs((other >> 1) - served) % size;
      if (Math.abs(weight) > NEGLIGIBLE) reach = Math.max(reach, Math.min(apart, size - apart));
    }
  }
  return 2 * reach + 1 < size ? reach : undefined;
}

/** The rows of the faces that follow a rank's nodes. */
function slabRows(axis: Axis, operator: FaceOperator, rank: number): FaceRow[] {
  const start = slabStart(axis.count, rank, axis.team.size);
  const end = Math.min(axis.cells, slabStart(axis.count, rank + 1, axis.team.size));
  return Array.from({ length: end - start }, (_, row) => operator(start + row));
}

function pivotsOf(rows: FaceRow[]): number[] {
  const pivots = [1];
  for (let row = 1; row < rows.length; row++) {
    pivots.push(1 - (rows[row].lower * rows[row - 1].upper) / pivots[row - 1]);
  }
  return pivots;
}

/** A long stencil takes several steps of three weights, each adding to the one before. */
function eliminationSteps(rows: FaceRow[], pivots: number[], backwards: boolean): Step[] {
  const steps: Step[] = [];
  for (let done = 0; done < rows.length; done++) {
    const row = backwards ? rows.length - 1 - done : done;
    const { lower, upper, offset, weights } = rows[row];
    const previous = done === 0 ? -SPARE_ROWS : row + (backwards ? 1 : -1);
    const coupling = -(backwards ? upper : lower) / pivots[row];
    for (let k = 0; k < weights.length; k += 3) {
      const three = [k, k + 1, k + 2].map((index) => (weights[index] ?? 0) / pivots[row]);
      steps.push([
        [row, row + offset + k, k === 0 ? previous : row],
        [...three, k === 0 ? coupling : 1],
      ]);
    }
  }
  return steps;
}

function substitutionSteps(rows: FaceRow[], pivots: number[]): Step[] {
  const steps: Step[] = [];
  for (let row = rows.length - 2; row >= 0; row--) {
    if (rows[row].upper !== 0) steps.push([[row, row + 1], [-rows[row].upper / pivots[row]]]);
  }
  return steps;
}

/** How the rows respond to a unit value just before the first, and just after the last. */
function spikesOf(rows: FaceRow[]): number[][] {
  const pivots = pivotsOf(rows);
  const last = rows.length - 1;
  const respond = (forced: number, force: number): number[] => {
    const values: number[] = [];
    for (const [row, { lower }] of rows.entries()) {
      values.push(
        ((row === forced ? force : 0) - lower * (row > 0 ? values[row - 1] : 0)) / pivots[row],
      );
    }
    for (let row = last - 1; row >= 0; row--)
      values[row] -= (rows[row].upper / pivots[row]) * values[row + 1];
    return values;
  };
  return [respond(0, -rows[0].lower), respond(last, -rows[last].upper)];
}
