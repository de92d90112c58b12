import { type Batch, type Bundle, type Lines, SPARE_ROWS } from '../../schemes/lines.ts';
import { finiteValue } from '../fields.ts';
import type { Medium } from '../phase/medium.ts';
import type { Field } from '../problem.ts';
import type { Cut, Surfaces } from './surface.ts';

/** The bundles of an axis's fluxes, as `splitFluxes` leaves them. */
export interface SplitBundles {
  nodes: Bundle;
  central: Bundle;
  parts: Bundle[];
  diffusive: Bundle;
}

/** A cut, with what a residual needs of it and leaves in it. Lists are by a bundle's column. */
export interface CutFace extends Cut {
  /** The fluid node's index in a field, or -1 if it is another worker's. */
  node: number;
  area: number;
  /** The line's place in its batch. */
  lane: number;
  /** The values on the surface. NaN stands for a scalar with no flux. */
  values: Float64Array;
  /** The last residual's flux along the axis, diffusion included. */
  fluxes: Float64Array;
}

/**
 * The jumps continue linearly across a cut face. A recurrence that starts there lacks its own value
 * on that face, and makes up for it by reading only this part of the trend.
 */
const LEAVING = 5 / 9;

interface CutBatch {
  faces: CutFace[];
  /** 1 on faces between fluid nodes, and 0 on the others. */
  mask: Bundle;
}

/**
 * The immersed boundary along one axis. Each line ends at the surface itself: the flux through a
 * cut face comes from the surface's value and the fluid behind it, never from inside the body, and
 * the compact operators start afresh on the far side. It is second order and has no parameter.
 */
export class CutFaces {
  readonly faces: CutFace[] = [];
  private readonly batches = new Map<Batch, CutBatch>();

  /** `order` gives the unknown in each column, and `diffusivities` is by unknown. */
  constructor(
    private readonly lines: Lines,
    surfaces: Surfaces,
    axis: number,
    volumes: Float64Array,
    readonly order: number[],
    private readonly diffusivities: number[],
    private readonly dimensions: number,
    private readonly medium?: Medium,
  ) {
    const { owned, step, first, lengths } = lines.axis;
    const places = lines.placesOfLines();
    const batchOf = (line: number): [CutBatch, number] => {
      const [batch, lane] = places(line);
      const entry = this.batches.get(batch) ?? { faces: [], mask: lines.bundle(1) };
      if (!this.batches.has(batch)) entry.mask.values.fill(1);
      this.batches.set(batch, entry);
      return [entry, lane];
    };
    surfaces.forEachLine(axis, (line, owner) => {
      const [{ mask }, lane] = batchOf(line);
      for (let row = 0; row < owned; row++) {
        if (owner(row) > 0 || owner(row + 1) > 0)
          mask.values[((row + SPARE_ROWS) * mask.pitch) / 8 + lane] = 0;
      }
    });
    for (const cut of surfaces.cutsAlong(axis)) {
      const [{ faces }, lane] = batchOf(cut.line);
      const node = cut.row >= 0 && cut.row < owned ? cut.line + cut.row * step : -1;
      const area = volumes[cut.line] / lengths[first];
      const face = {
        ...cut,
        node,
        area,
        lane,
        values: new Float64Array(order.length),
        fluxes: new Float64Array(order.length),
      };
      faces.push(face);
      this.faces.push(face);
    }
  }

  /** `formulas` are by body and unknown. */
  setTime(time: number, formulas: (Field | undefined)[][]): void {
    const { order, dimensions } = this;
    for (const { body, point, values } of this.faces) {
      for (let column = 1; column < order.length; column++) {
        const formula = formulas[body][order[column]];
        if (formula) values[column] = finiteValue(formula, ...point, time, dimensions);
        else values[column] = order[column] <= dimensions ? 0 : Number.NaN;
      }
    }
  }

  maskOf(batch: Batch): Bundle | undefined {
    return this.batches.get(batch)?.mask;
  }

  /** Replaces the jumps across a batch's cut faces, before the operators read them. */
  close(batch: Batch, bundles: SplitBundles): void {
    for (const face of this.batches.get(batch)?.faces ?? []) this.closeFace(face, bundles);
  }

  /** The operators' recurrences run on into the body. What they leave on a cut face is dropped. */
  clear(batch: Batch, corrections: Bundle[]): void {
    const width = this.lines.width / 8;
    const pitch = corrections[0].pitch / 8;
    for (const { row, towards, lane } of this.batches.get(batch)?.faces ?? []) {
      const start = (row + Math.min(0, towards) + SPARE_ROWS) * pitch + lane;
      for (const { values } of corrections) {
        for (let at = start; at < start + pitch; at += width) values[at] = 0;
      }
    }
  }

  private closeFace(face: CutFace, { nodes, central, parts, diffusive }: SplitBundles): void {
    const { row, towards, lane, reach, backing, values, fluxes } = face;
    const backed = backing > 0;
    const width = this.lines.width / 8;
    const pitch = nodes.pitch / 8;
    const here = (row + SPARE_ROWS) * pitch + lane;
    const behind = backed ? here - towards * pitch : here;
    const cut = towards > 0 ? here : here - pitch;
    const inner = cut - towards * pitch;
    const q = nodes.values;

    // A ghost value continues the parabola through the surface and the two nodes behind. Leaving
    // out the nearest node keeps it tame when that node almost touches the surface.
    const onFace = (column: number): number => {
      const [near, far, surface] = [
        q[here + column * width],
        q[behind + column * width],
        values[column],
      ];
      if (Number.isNaN(surface)) return near;
      if (!backed) return (near + surface) / 2;
      const slope = (surface - far) / (1 + reach);
      const bend =
        backing > 1
          ? (2 * (slope - far + q[behind - towards * pitch + column * width])) / (2 + reach)
          : 0;
      return (near + surface + (1 - reach) * (slope + bend)) / 2 - bend / 6;
    };
    const u = q[here + width];
    const through = onFace(1);
    const pressureJump = backed
      ? central.values[inner + width] - towards * (u * u - q[behind + width] ** 2)
      : 0;

    for (let column = 0; column < values.length; column++) {
      const at = column * width;
      const own = column === 0 ? u : u * q[here + at];
      const carried = column === 0 ? through : through * onFace(column);
      central.values[cut + at] = 2 * towards * (carried - own) + (column === 1 ? pressureJump : 0);
      for (let part = 0; part < 2; part++) {
        const jumps = parts[part].values;
        const trend = backing > 1 ? jumps[inner + at] - jumps[inner - towards * pitch + at] : 0;
        const leaves = (part === 0) === towards < 0;
        jumps[cut + at] = backed ? jumps[inner + at] + (leaves ? LEAVING : 1) * trend : 0;
      }
      fluxes[column] = carried + (column === 1 ? (towards * pressureJump) / 2 : 0);
      if (column === 0) continue;

      // Shortley and Weller's parabola through the same three values gives the jump for diffusion.
      const direct = (values[column] - q[here + at]) / reach;
      const previous = q[here + at] - q[behind + at];
      const jump = backed ? previous + (2 * (direct - previous)) / (1 + reach) : direct;
      diffusive.values[cut + at] = Number.isNaN(jump)
        ? 0
        : towards * this.diffusivityAt(face, column) * jump;
      fluxes[column] -= diffusive.values[cut + at] / face.gap;
    }
  }

  diffusivityAt({ node }: CutFace, column: number): number {
    const { medium, order } = this;
    if (!medium?.stress || order[column] > this.dimensions)
      return this.diffusivities[order[column]];
    return node < 0 ? 0 : medium.viscosity[node] * medium.mobility[node];
  }
}
