import type { Grid } from '../../grid/grid.ts';
import { Padded } from '../../grid/padded.ts';
import type { FlowArena } from '../../kernels/flow.ts';
import type { ImmersedBodies } from './immersed.ts';

/** Interpolation reads this many layers of nodes inside a surface. */
const LAYERS = 4;

/**
 * The pressure at a node this near to a surface, in cells, is weakly held by its equations. It is
 * blended with the extrapolated one, up to this share. The two tend to err on opposite sides.
 */
const GRAZING = { reach: 0.7, share: 0.75 };

/** Continues a field of the fluid into the bodies, so that it can be interpolated up to their surface. */
export class Extension {
  private readonly padded: Padded;
  private readonly known: Float64Array;
  /** What each known node predicts for its neighbour in one direction. */
  private readonly offers: Float64Array;
  private readonly sums: Float64Array;
  private readonly counts: Float64Array;

  constructor(
    grid: Grid,
    arena: FlowArena,
    private readonly immersed: ImmersedBodies,
  ) {
    this.padded = new Padded(grid, arena);
    this.known = this.padded.field();
    this.offers = this.padded.field();
    this.sums = new Float64Array(immersed.solidNodes.length);
    this.counts = new Float64Array(immersed.solidNodes.length);
  }

  /** Smooths the pressure at the nodes that almost touch a surface. */
  mendPressure(pressure: Float64Array): void {
    const { padded, known, offers } = this;
    const blends = new Map<number, { change: number; shares: number; most: number }>();
    padded.load(known, pressure);
    for (const [axis, { faces }] of this.immersed.cuts.entries()) {
      for (const side of [1, -1]) {
        const direction = side * padded.axes[axis].step;
        this.offer(direction, true);
        for (const { node, towards, reach, backing } of faces) {
          if (node < 0 || towards !== side || backing < 2 || reach >= GRAZING.reach) continue;
          const share = GRAZING.share * (1 - reach / GRAZING.reach);
          const blend = blends.get(node) ?? { change: 0, shares: 0, most: 0 };
          blend.change += share * (offers[padded.places[node] - direction] - pressure[node]);
          blend.shares += share;
          blend.most = Math.max(blend.most, share);
          blends.set(node, blend);
        }
      }
    }
    for (const [node, { change, shares, most }] of blends)
      pressure[node] += (most * change) / shares;
  }

  /** Extrapolates linearly along the axes, layer by layer. Deeper nodes get the mean of the first layer. */
  extend(field: Float64Array): void {
    const { padded, known, sums, counts } = this;
    const { solidNodes } = this.immersed;
    const surface = new Float64Array(2);
    for (const node of solidNodes) field[node] = Number.NaN;
    for (let layer = 0; layer < LAYERS; layer++) {
      padded.load(known, field);
      sums.fill(0);
      counts.fill(0);
      for (const { step } of padded.axes) {
        for (const direction of [step, -step]) this.collect(direction, layer < LAYERS - 1);
      }
      for (const [k, node] of solidNodes.entries()) {
        if (!Number.isNaN(field[node]) || counts[k] === 0) continue;
        field[node] = sums[k] / counts[k];
        if (layer === 0) surface.set([surface[0] + field[node], surface[1] + 1]);
      }
    }
    padded.grid.team.sum(surface);
    for (const node of solidNodes)
      if (Number.isNaN(field[node])) field[node] = surface[0] / surface[1] || 0;
  }

  private offer(direction: number, sloped: boolean): void {
    const { padded, known, offers } = this;
    const { places } = padded;
    for (let node = 0; node < places.length; node++) {
      const place = places[node];
      const slope = known[place] - known[place - direction];
      offers[place] = sloped && !Number.isNaN(slope) ? known[place] + slope : known[place];
    }
    padded.fillHalo(offers);
  }

  private collect(direction: number, sloped: boolean): void {
    const { offers, sums, counts } = this;
    const { places } = this.padded;
    const { solidNodes } = this.immersed;
    this.offer(direction, sloped);
    for (let k = 0; k < solidNodes.length; k++) {
      const offer = offers[places[solidNodes[k]] - direction];
      if (Number.isNaN(offer)) continue;
      sums[k] += offer;
      counts[k]++;
    }
  }
}
