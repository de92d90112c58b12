import type { Grid } from '../../grid/grid.ts';
import type { ConvectionScheme } from '../../schemes/convection.ts';
import type { Batch, Bundle, Lines } from '../../schemes/lines.ts';
import { finiteValue } from '../fields.ts';
import type { Medium } from '../phase/medium.ts';
import type { Field } from '../problem.ts';
import { Restarts } from './restarts.ts';
import type { Cut, Surfaces } from './surface.ts';

/** What the fluxes along an axis are made of. */
export interface Transport {
  scheme: ConvectionScheme;
  /** The nodes, the jumps of flux, both parts, both corrections, and the diffusive jumps. */
  bundles: Bundle[];
  /** The unknown in each of a bundle's columns. */
  order: number[];
  /** By unknown. That of the velocity is 0 if the medium has it node by node. */
  diffusivities: number[];
  /** The least kinematic viscosity. */
  viscosity: number;
  medium?: Medium;
}

/** A cut, with what a residual needs of it and leaves in it. Lists are by a bundle's column. */
export interface CutFace extends Cut {
  /** The fluid node's index in a field, or -1 if it is another worker's. */
  node: number;
  area: number;
  /** The values on the surface. NaN stands for a scalar with no flux. */
  values: Float64Array;
  /** The last residual's flux along the axis, diffusion included. */
  fluxes: Float64Array;
}

/** Places in the kernels' record of a cut, counted in doubles: its integers, and its values. */
const RECORD = { integers: 7, values: 11 };
const GIVEN_BITS = 6;

/**
 * The value on a cut face, as weights on the surface's and on the three nodes counted from it. A
 * ghost value continues the parabola through the surface and the two nodes behind. Leaving out the
 * nearest node keeps it tame when that node almost touches the surface.
 */
export function faceWeights({ reach, backing }: Cut): number[] {
  if (backing === 0) return [1 / 2, 1 / 2, 0, 0];
  const value = (surface: number, near: number, far: number, third: number): number => {
    const slope = (surface - far) / (1 + reach);
    const bend = backing > 1 ? (2 * (slope - far + third)) / (2 + reach) : 0;
    return (near + surface + (1 - reach) * (slope + bend)) / 2 - bend / 6;
  };
  return [value(1, 0, 0, 0), value(0, 1, 0, 0), value(0, 0, 1, 0), value(0, 0, 0, 1)];
}

/**
 * The immersed boundary along one axis. Each line ends at the surface itself: the flux through a
 * cut face comes from the surface's value and the fluid behind it, never from inside the body, and
 * the compact operators start afresh on the far side. It is second order.
 */
export class CutFaces {
  readonly faces: CutFace[] = [];
  readonly order: number[];
  readonly restarts: Restarts;
  /** The records of each batch's cuts, and how many there are. */
  private readonly batches = new Map<Batch, { address: number; count: number }>();
  /** The address of the kernels' description of this axis. */
  private readonly closure: number;
  /** The medium, if the viscosity is its to give. */
  private readonly mixture?: Medium;
  private readonly own: Cut[] = [];

  constructor(
    private readonly lines: Lines,
    private readonly grid: Grid,
    axis: number,
    surfaces: Surfaces,
    private readonly transport: Transport,
  ) {
    const { scheme, bundles, order, diffusivities, viscosity, medium } = transport;
    const { arena } = lines;
    this.order = order;
    if (diffusivities[1] === 0) this.mixture = medium;

    const places = lines.placesOfLines();
    const volumes = grid.nodeVolumes();
    const byBatch = new Map<Batch, Cut[]>(lines.batches.map((batch) => [batch, []]));
    for (const cut of surfaces.cutsAlong(axis)) byBatch.get(places(cut.line)[0])?.push(cut);
    for (const [batch, cuts] of byBatch) {
      if (cuts.length === 0) continue;
      const size = RECORD.values + 2 * order.length;
      const records = arena.doubles(cuts.length * size);
      for (const [k, cut] of cuts.entries())
        this.addFace(cut, records.subarray(k * size, (k + 1) * size), places(cut.line)[1], volumes);
      this.batches.set(batch, { address: records.byteOffset, count: cuts.length });
    }

    const offsets = order.map((unknown) => unknown * grid.stride);
    this.restarts = new Restarts(lines, scheme, this.own, offsets);
    this.closure = arena.describe(
      [],
      [
        ...bundles.map(({ address }) => address),
        lines.width,
        order.length,
        grid.dimensions,
        arena.copyOf(order.map((unknown) => diffusivities[unknown])),
        arena.copyOf(
          order.map((unknown) => (unknown > grid.dimensions ? diffusivities[unknown] : viscosity)),
        ),
        this.mixture?.viscosity ?? 0,
        this.mixture?.mobility ?? 0,
        this.restarts.held,
      ],
    );
  }

  /** Notes which values a side gives at the nodes. `places` are those in a vector. */
  markGiven(places: Set<number>): void {
    const { order, grid } = this;
    for (const { node, values } of this.faces) {
      const start = values.byteOffset - 8 * (RECORD.values - RECORD.integers);
      const integers = new Int32Array(values.buffer, start, GIVEN_BITS + 1);
      for (const [column, unknown] of order.entries()) {
        if (node >= 0 && places.has(node + unknown * grid.stride))
          integers[GIVEN_BITS] |= 1 << Math.min(column, 31);
      }
    }
  }

  /** `formulas` are by body and unknown. */
  setTime(time: number, formulas: (Field | undefined)[][]): void {
    const { order } = this;
    const { dimensions } = this.grid;
    for (const { body, point, values } of this.faces) {
      for (let column = 1; column < order.length; column++) {
        const formula = formulas[body][order[column]];
        if (formula) values[column] = finiteValue(formula, ...point, time, dimensions);
        else values[column] = order[column] <= dimensions ? 0 : Number.NaN;
      }
    }
  }

  /** Replaces the jumps across a batch's cut faces, before the operators read them. */
  close(batch: Batch): void {
    const cuts = this.batches.get(batch);
    if (cuts) this.lines.arena.kernels.closeCuts(this.closure, cuts.address, cuts.count);
  }

  /** Moves what the operators have left on a batch's cut faces to the restarts. */
  clear(batch: Batch): void {
    const cuts = this.batches.get(batch);
    if (cuts) this.lines.arena.kernels.clearCuts(this.closure, cuts.address, cuts.count);
  }

  diffusivityAt({ node }: CutFace, column: number): number {
    const { mixture, order } = this;
    if (!mixture || order[column] > this.grid.dimensions)
      return this.transport.diffusivities[order[column]];
    return mixture.viscosity[node] * mixture.mobility[node];
  }

  private addFace(cut: Cut, record: Float64Array, lane: number, volumes: Float64Array): void {
    const { body, axis, line, row, towards, reach, gap, backing, point } = cut;
    const { owned, step, first, lengths } = this.lines.axis;
    const { pitch } = this.transport.bundles[0];
    const isOwn = row >= 0 && row < owned;
    const node = isOwn ? line + row * step : -1;
    const slot = isOwn ? this.own.push(cut) - 1 : -1;
    const back = backing > 0 ? -towards * pitch : 0;
    const integers = [row * pitch + 8 * lane, back, towards > 0 ? 0 : -pitch, backing, node, slot];
    record.set([towards, reach, gap, ...faceWeights(cut)]);
    new Int32Array(record.buffer, record.byteOffset + 8 * RECORD.integers, integers.length).set(
      integers,
    );

    const area = volumes[line] / lengths[first];
    const values = record.subarray(RECORD.values, RECORD.values + this.order.length);
    const fluxes = record.subarray(RECORD.values + this.order.length);
    // Spelled out, since the steps' loops over a spread object are several times slower.
    this.faces.push({
      body,
      axis,
      line,
      row,
      towards,
      reach,
      gap,
      backing,
      point,
      node,
      area,
      values,
      fluxes,
    });
  }
}
