import type { Grid } from '../../grid/grid.ts';
import type { ConvectionScheme } from '../../schemes/convection.ts';
import { type Batch, type Bundle, type Lines, SPARE_ROWS } from '../../schemes/lines.ts';
import { finiteValue } from '../fields.ts';
import type { Medium } from '../phase/medium.ts';
import type { Field } from '../problem.ts';
import { Restarts } from './restarts.ts';
import type { Cut, Surfaces } from './surface.ts';

/** The bundles of an axis's fluxes, as `splitFluxes` leaves them. */
export interface SplitBundles {
  nodes: Bundle;
  central: Bundle;
  parts: Bundle[];
  diffusive: Bundle;
}

/** What the fluxes along an axis are made of. */
export interface Transport {
  scheme: ConvectionScheme;
  /** The unknown in each of a bundle's columns. */
  order: number[];
  /** By unknown. */
  diffusivities: number[];
  /** The least kinematic viscosity. */
  viscosity: number;
  medium?: Medium;
}

/** A cut, with what a residual needs of it and leaves in it. Lists are by a bundle's column. */
export interface CutFace extends Cut {
  /** The fluid node's index in a field, or -1 if it is another worker's. */
  node: number;
  /** Its place among the cuts of this worker's nodes. */
  slot: number;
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

/** The cell Reynolds number beside a surface at which its boundary layer counts as half resolved. */
const UNRESOLVED = 20;

/** From 0 where diffusion holds the nodes beside a surface, to 1 where convection rules them. */
function roughness(speed: number, gap: number, diffusivity: number): number {
  if (speed === 0) return 0;
  const ratio = (UNRESOLVED * diffusivity) / (speed * gap);
  return 1 / (1 + ratio * ratio * ratio * ratio);
}

/**
 * The value on a cut face, from the nodes at `here` and `back` apart. A ghost value continues the
 * parabola through the surface and the two nodes behind. Leaving out the nearest node keeps it tame
 * when that node almost touches the surface.
 */
export function valueOnFace(
  { reach, backing }: Cut,
  surface: number,
  q: Float64Array,
  here: number,
  back: number,
): number {
  if (Number.isNaN(surface)) return q[here];
  if (backing === 0) return (q[here] + surface) / 2;
  const far = q[here + back];
  const slope = (surface - far) / (1 + reach);
  const bend = backing > 1 ? (2 * (slope - far + q[here + 2 * back])) / (2 + reach) : 0;
  return (q[here] + surface + (1 - reach) * (slope + bend)) / 2 - bend / 6;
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
  private readonly batches = new Map<Batch, CutFace[]>();
  private readonly dimensions: number;
  /** By column: the diffusivity that decides whether a boundary layer is resolved. */
  private readonly leastDiffusivities: Float64Array;

  constructor(
    private readonly lines: Lines,
    grid: Grid,
    axis: number,
    surfaces: Surfaces,
    private readonly transport: Transport,
  ) {
    const { scheme, order, diffusivities, viscosity } = transport;
    const { owned, step, first, lengths } = lines.axis;
    const places = lines.placesOfLines();
    const volumes = grid.nodeVolumes();
    this.order = order;
    this.dimensions = grid.dimensions;
    this.leastDiffusivities = Float64Array.from(order, (unknown) =>
      unknown > grid.dimensions ? diffusivities[unknown] : viscosity,
    );

    const own: Cut[] = [];
    for (const cut of surfaces.cutsAlong(axis)) {
      const [batch, lane] = places(cut.line);
      const isOwn = cut.row >= 0 && cut.row < owned;
      const face = {
        ...cut,
        node: isOwn ? cut.line + cut.row * step : -1,
        slot: isOwn ? own.push(cut) - 1 : -1,
        area: volumes[cut.line] / lengths[first],
        lane,
        values: new Float64Array(order.length),
        fluxes: new Float64Array(order.length),
      };
      if (!this.batches.has(batch)) this.batches.set(batch, []);
      this.batches.get(batch)?.push(face);
      this.faces.push(face);
    }
    const offsets = order.map((unknown) => unknown * grid.stride);
    this.restarts = new Restarts(lines, scheme, own, offsets);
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

  /** Replaces the jumps across a batch's cut faces, before the operators read them. */
  close(batch: Batch, bundles: SplitBundles): void {
    const faces = this.batches.get(batch);
    if (faces) for (const face of faces) this.closeFace(face, bundles);
  }

  /** The operators' recurrences run through the bodies. What they leave on a cut face is dropped. */
  clear(batch: Batch, [forwards, backwards]: Bundle[]): void {
    const faces = this.batches.get(batch);
    if (!faces) return;
    const { held } = this.restarts;
    const columns = this.order.length;
    const width = this.lines.width / 8;
    const pitch = forwards.pitch / 8;
    for (const { row, towards, lane, slot } of faces) {
      const leaving = towards < 0 ? forwards.values : backwards.values;
      let at = (row + Math.min(0, towards) + SPARE_ROWS) * pitch + lane;
      for (let column = 0; column < columns; column++, at += width) {
        if (slot >= 0) held[slot * columns + column] = leaving[at];
        forwards.values[at] = 0;
        backwards.values[at] = 0;
      }
    }
  }

  private closeFace(face: CutFace, { nodes, central, parts, diffusive }: SplitBundles): void {
    const { row, towards, lane, reach, gap, backing, values, fluxes } = face;
    const width = this.lines.width / 8;
    const pitch = nodes.pitch / 8;
    const q = nodes.values;
    const start = (row + SPARE_ROWS) * pitch + lane;
    const back = backing > 0 ? -towards * pitch : 0;
    const toCut = towards > 0 ? 0 : -pitch;

    const u = q[start + width];
    const uBehind = q[start + width + back];
    const through = valueOnFace(face, values[1], q, start + width, back);
    const pressureJump =
      backing > 0
        ? central.values[start + width + toCut + back] - towards * (u * u - uBehind * uBehind)
        : 0;
    const speed = this.speedBeside(q, start, back);

    for (let column = 0, here = start; column < values.length; column++, here += width) {
      const cut = here + toCut;
      const rough = roughness(speed, gap, this.leastDiffusivities[column]);
      for (let part = 0; part < 2; part++) {
        const jumps = parts[part].values;
        const trend = backing > 1 ? jumps[cut + back] - jumps[cut + 2 * back] : 0;
        const share = (1 - rough) * ((part === 0) === towards < 0 ? LEAVING : 1);
        jumps[cut] = backing > 0 ? jumps[cut + back] + share * trend : 0;
      }
      if (column === 0) {
        central.values[cut] = 2 * towards * (through - u);
        fluxes[0] = through;
        continue;
      }

      const surface = values[column];
      const near = q[here];
      let flux = through * valueOnFace(face, surface, q, here, back);
      let diffusion = 0;
      if (!Number.isNaN(surface)) {
        // Shortley and Weller's parabola through the surface and two nodes gives the viscous jump.
        const direct = (surface - near) / reach;
        const previous = near - q[here + back];
        const jump = backing > 0 ? previous + (2 * (direct - previous)) / (1 + reach) : direct;
        diffusion = towards * this.diffusivityAt(face, column) * jump;
        // Only diffusion ties the nearest node to the surface. Where that is too weak, a flux as of
        // upwinding draws the node to the straight line from the surface to the node behind.
        flux += (towards * rough * speed * reach * (previous - direct)) / (1 + reach);
      }
      if (column === 1) flux += (towards * pressureJump) / 2;
      central.values[cut] = 2 * towards * (flux - u * near);
      diffusive.values[cut] = diffusion;
      fluxes[column] = flux - diffusion / gap;
    }
  }

  /** The root mean square speed of a node and the one behind it. */
  private speedBeside(q: Float64Array, start: number, back: number): number {
    const width = this.lines.width / 8;
    let squares = 0;
    for (let at = start + width; at <= start + this.dimensions * width; at += width)
      squares += q[at] * q[at] + q[at + back] * q[at + back];
    return Math.sqrt(squares / 2);
  }

  diffusivityAt({ node }: CutFace, column: number): number {
    const { medium, order, diffusivities } = this.transport;
    if (!medium?.stress || order[column] > this.dimensions) return diffusivities[order[column]];
    return node < 0 ? 0 : medium.viscosity[node] * medium.mobility[node];
  }
}
