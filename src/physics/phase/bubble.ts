import { AXIS_NAMES } from '../../grid/frame.ts';
import { maxOver } from '../../parallel/team.ts';
import type { Equations } from '../equations.ts';
import { sidesOf } from '../scales.ts';
import { enclosedShare, type Profile } from './profile.ts';

/** The size, place, velocity and roundness of the second fluid as a whole. */
export class Bubble {
  private readonly coordinates: Float64Array[];
  private readonly mirrors: Int32Array[];

  constructor(
    private readonly equations: Equations,
    private readonly profile: Profile,
  ) {
    const { grid, problem } = equations;
    const { padded } = profile;
    this.coordinates = grid.axes.map(({ nodes }, axis) =>
      padded.along(axis, (index) => nodes[index] ?? 0),
    );
    this.mirrors = sidesOf(problem)
      .filter(({ boundary }) => boundary.type === 'slip')
      .map(({ axis, end }) => grid.sideNodes(axis, end).map((node) => padded.places[node]));
  }

  /** The profile must have read this fraction. Means are over phi > 1/2, cut within cells. */
  measure(fraction: Float64Array, state: Float64Array): Record<string, number> {
    const { profile, coordinates } = this;
    const { grid } = this.equations;
    const { places, volumes } = profile.padded;
    const { dimensions, stride } = grid;
    const sums = new Float64Array(4 + 2 * dimensions);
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
        sums[4 + axis] += inside * coordinates[axis][place];
        sums[4 + dimensions + axis] += inside * state[(axis + 1) * stride + node];
      }
    }
    grid.team.sum(sums);

    const [volume, enclosed, surface, inside] = sums;
    const row: Record<string, number> = { volume };
    for (const [index, name] of ['centroid', 'velocity'].entries()) {
      for (let axis = 0; axis < dimensions; axis++) {
        row[name + AXIS_NAMES[axis].toUpperCase()] =
          inside > 0 ? sums[4 + index * dimensions + axis] / inside : 0;
      }
    }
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
