import { AXIS_NAMES } from '../../grid/frame.ts';
import type { Axis } from '../../grid/grid.ts';
import { maxOver } from '../../parallel/team.ts';
import type { Equations } from '../equations.ts';
import { sidesOf } from '../scales.ts';
import type { Profile } from './profile.ts';

/** From the amount at each node. Fluid that lies across periodic sides is joined up first. */
function centroidAlong({ nodes, cells, periodic }: Axis, amounts: Float64Array): number {
  const period = nodes[cells] - nodes[0];
  const gap = periodic ? amounts.indexOf(0) : 0;
  let [moment, total] = [0, 0];
  for (const [node, amount] of amounts.entries()) {
    moment += amount * (node < gap ? nodes[node] + period : nodes[node]);
    total += amount;
  }
  // A layer has no gap, and its first node stands for both ends.
  if (gap < 0) moment += (amounts[0] * period) / 2;
  const centroid = moment / total;
  return periodic && centroid >= nodes[cells] ? centroid - period : centroid;
}

/** The size, place, velocity and roundness of the second fluid as a whole. */
export class Bubble {
  /** The address of the kernel's description. */
  private readonly address: number;
  private readonly sums: Float64Array;
  /** By axis: the volume inside the interface at each node along it. */
  private readonly layers: Float64Array[];
  private readonly mirrors: Int32Array[];

  constructor(
    private readonly equations: Equations,
    private readonly profile: Profile,
  ) {
    const { grid, problem, arena } = equations;
    const { padded, width, distance, slopes } = profile;
    this.sums = arena.doubles(4 + grid.dimensions);
    this.layers = grid.axes.map(({ count }) => arena.doubles(count));
    this.address = arena.describe(
      [width],
      [padded.layout, distance, slopes[0], padded.volumes, this.sums],
    );
    this.mirrors = sidesOf(problem)
      .filter(({ boundary }) => boundary.type === 'slip')
      .map(({ axis, end }) => grid.sideNodes(axis, end).map((node) => padded.places[node]));
  }

  /** The profile must have read this fraction. Means are over phi > 1/2, cut within cells. */
  measure(fraction: Float64Array, state: Float64Array): Record<string, number> {
    const { sums, layers } = this;
    const { grid } = this.equations;
    const { dimensions } = grid;
    this.integrate(fraction, state);
    const [volume, enclosed, surface, inside] = sums;
    const row: Record<string, number> = { volume };
    const names = grid.axes.map((_, axis) => AXIS_NAMES[axis].toUpperCase());
    for (const [axis, name] of names.entries())
      row[`centroid${name}`] = inside > 0 ? centroidAlong(grid.axes[axis], layers[axis]) : 0;
    for (const [axis, name] of names.entries())
      row[`velocity${name}`] = inside > 0 ? sums[4 + axis] / inside : 0;
    const copies = this.mirrorImages(fraction);
    const round =
      dimensions === 2
        ? Math.sqrt(4 * Math.PI * copies * enclosed)
        : Math.cbrt(36 * Math.PI * (copies * enclosed) ** 2);
    row.circularity = inside > 0 && enclosed > 0 && surface > 0 ? round / (copies * surface) : 0;
    return row;
  }

  private integrate(fraction: Float64Array, state: Float64Array): void {
    const { sums, layers, address } = this;
    const { grid, arena } = this.equations;
    const { rowStarts } = this.profile.padded;
    const { owned } = grid.axes[0];
    for (const values of [sums, ...layers]) values.fill(0);
    for (let row = 0; row < rowStarts.length; row++) {
      const velocity = state.byteOffset + 8 * (grid.stride + row * owned);
      const inside = arena.kernels.sumBubble(
        address,
        fraction.byteOffset,
        rowStarts[row],
        velocity,
        8 * grid.stride,
        layers[0].byteOffset,
        owned,
      );
      for (let axis = 1; inside > 0 && axis < layers.length; axis++)
        layers[axis][grid.indexAlong(axis, row * owned)] += inside;
    }
    for (const values of [sums, ...layers]) grid.team.sum(values);
  }

  /** A `slip` side that cuts the fluid is a plane of symmetry, and the whole is twice the part. */
  private mirrorImages(fraction: Float64Array): number {
    const { team } = this.equations.grid;
    return this.mirrors.reduce(
      (copies, places) =>
        copies * (1 + maxOver(team, Number(places.some((place) => fraction[place] > 0.5)))),
      1,
    );
  }
}
