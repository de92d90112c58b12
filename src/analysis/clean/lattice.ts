import type { Frame } from '../../grid/frame.ts';
import { nodeVolumes } from '../../grid/quadrature.ts';
import { strideOf } from '../edges.ts';

/** The distinct nodes of a frame that lie in the fluid, numbered from 0 as sites. */
export class Lattice {
  readonly size: number;
  readonly dimensions: number;
  /** Each site's volume over the mean. */
  readonly volumes: Float64Array;
  /** The frame's node at each site. */
  readonly nodes: Int32Array;
  /** The site of each node: a periodic axis's last shares its first's, and a solid one has -1. */
  private readonly sites: Int32Array;
  private readonly strides: number[];

  constructor(readonly frame: Frame) {
    const volumes = nodeVolumes(frame);
    this.dimensions = frame.coordinates.length;
    this.strides = frame.coordinates.map((_, axis) => strideOf(frame, axis));
    this.nodes = Int32Array.from(volumes.keys()).filter(
      (node) => volumes[node] > 0 && !(frame.fields.solid?.[node] > 0.5),
    );
    this.size = this.nodes.length;
    const mean = this.nodes.reduce((sum, node) => sum + volumes[node], 0) / this.size;
    this.volumes = this.gather(volumes).map((volume) => volume / mean);

    const own = new Int32Array(volumes.length).fill(-1);
    for (const [site, node] of this.nodes.entries()) own[node] = site;
    const first = (node: number): number =>
      this.strides.reduce((at, stride, axis) => {
        const cells = frame.coordinates[axis].length - 1;
        return frame.periodic[axis] && this.along(at, axis) === cells ? at - cells * stride : at;
      }, node);
    this.sites = own.map((_, node) => own[first(node)]);
  }

  /** The index of a site along an axis. */
  index(site: number, axis: number): number {
    return this.along(this.nodes[site], axis);
  }

  /** The site some steps along an axis, or -1 if there is none. From -1 it is -1. */
  step(site: number, axis: number, steps: number): number {
    if (site < 0) return -1;
    const cells = this.frame.coordinates[axis].length - 1;
    const from = this.index(site, axis);
    const to = this.frame.periodic[axis]
      ? (((from + steps) % cells) + cells) % cells
      : from + steps;
    if (to < 0 || to > cells) return -1;
    return this.sites[this.nodes[site] + (to - from) * this.strides[axis]];
  }

  gather(field: Float64Array): Float64Array {
    return Float64Array.from(this.nodes, (node) => field[node]);
  }

  /** A field of the frame with these values at the sites, and those of `rest` in the solids. */
  scatter(values: Float64Array, rest: Float64Array): Float64Array {
    return rest.map((value, node) => (this.sites[node] < 0 ? value : values[this.sites[node]]));
  }

  /** The root mean square of a vector field over the sites where it is finite, by volume. */
  rms(components: Float64Array[]): number {
    let [sum, total] = [0, 0];
    for (const [site, volume] of this.volumes.entries()) {
      const squares = components.reduce((part, values) => part + values[site] ** 2, 0);
      if (!Number.isFinite(squares)) continue;
      sum += volume * squares;
      total += volume;
    }
    return Math.sqrt(sum / total);
  }

  private along(node: number, axis: number): number {
    return Math.floor(node / this.strides[axis]) % this.frame.coordinates[axis].length;
  }
}
