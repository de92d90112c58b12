import type { Grid } from '../../grid/grid.ts';
import { Padded } from '../../grid/padded.ts';
import type { FlowArena } from '../../kernels/flow.ts';
import type { ImmersedBodies } from './immersed.ts';

/** Interpolation reads this many layers of nodes inside a surface. */
const LAYERS = 4;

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

  private collect(direction: number, sloped: boolean): void {
    const { padded, known, offers, sums, counts } = this;
    const { places } = padded;
    const { solidNodes } = this.immersed;
    for (let node = 0; node < places.length; node++) {
      const place = places[node];
      const slope = known[place] - known[place - direction];
      offers[place] = sloped && !Number.isNaN(slope) ? known[place] + slope : known[place];
    }
    padded.fillHalo(offers);
    for (let k = 0; k < solidNodes.length; k++) {
      const offer = offers[places[solidNodes[k]] - direction];
      if (Number.isNaN(offer)) continue;
      sums[k] += offer;
      counts[k]++;
    }
  }
}
