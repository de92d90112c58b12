import { AXIS_NAMES } from '../../grid/frame.ts';
import type { Axis } from '../../grid/grid.ts';
import { maxOver } from '../../parallel/team.ts';
import type { Equations } from '../equations.ts';
import { sidesOf } from '../scales.ts';
import { enclosedShare, type Profile } from './profile.ts';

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
  /** By axis: each place's index along it. */
  private readonly indices: Int32Array[];
  private readonly mirrors: Int32Array[];

  constructor(
    private readonly equations: Equations,
    private readonly profile: Profile,
  ) {
    const { grid, problem } = equations;
    const { padded } = profile;
    this.indices = grid.axes.map((_, axis) =>
      Int32Array.from(padded.along(axis, (index) => index)),
    );
    this.mirrors = sidesOf(problem)
      .filter(({ boundary }) => boundary.type === 'slip')
      .map(({ axis, end }) => grid.sideNodes(axis, end).map((node) => padded.places[node]));
  }

  /** The profile must have read this fraction. Means are over phi > 1/2, cut within cells. */
  measure(fraction: Float64Array, state: Float64Array): Record<string, number> {
    const { profile, indices } = this;
    const { grid } = this.equations;
    const { places, volumes } = profile.padded;
    const { dimensions, stride } = grid;
    const sums = new Float64Array(4 + dimensions);
    const layers = grid.axes.map(({ count }) => new Float64Array(count));
    for (let node = 0; node < places.length; node++) {
      const place = places[node];
      const phi = fraction[place];
      const volume = volumes[place];
      sums[0] += volume * phi;
      if (phi < 1e-8) continue;
      sums[1] += volume * enclosedShare(phi);
      sums[2] += (volume * phi * (1 - phi) * profile.steepnessAt(place)) / profile.width;
      const inside = volume * this.shareInside(place);
      sums[3] += inside;
      for (let axis = 0; axis < dimensions; axis++) {
        layers[axis][indices[axis][place]] += inside;
        sums[4 + axis] += inside * state[(axis + 1) * stride + node];
      }
    }
    for (const values of [sums, ...layers]) grid.team.sum(values);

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

  /** The part of a node's cell that lies inside a plane interface. */
  private shareInside(place: number): number {
    const { distance, slopes, padded } = this.profile;
    let squared = 0;
    for (let axis = 0; axis < slopes.length; axis++)
      squared += (slopes[axis][place] / padded.axes[axis].inverseSpan[place]) ** 2;
    if (squared === 0) return Number(distance[place] > 0);
    return Math.min(1, Math.max(0, 0.5 + (2 * distance[place]) / Math.sqrt(squared)));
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
