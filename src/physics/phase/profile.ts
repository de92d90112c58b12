import type { Padded } from '../../grid/padded.ts';

/** A fraction this near 0 or 1 is bulk fluid, where round-off leaves no distance to read. */
export const BULK = 1e-9;

/** A distance field flatter than this has no direction. */
export const LEAST_SLOPE = 0.2;

export function logistic(x: number): number {
  return 1 / (1 + Math.exp(-x));
}

/** A step with the second moment of a sharp one, so its integral is the volume inside phi = 1/2. */
export function enclosedShare(fraction: number): number {
  return fraction - (Math.PI ** 2 / 6) * fraction * (1 - fraction) * (1 - 2 * fraction);
}

/**
 * The geometry in a fraction phi, read through psi = width ln(phi / (1 - phi)) (Jain 2022). Across
 * a settled interface psi is the distance into the second fluid, so it is smooth where phi is not.
 */
export class Profile {
  readonly distance: Float64Array;
  /** sqrt(phi / (1 - phi)) */
  readonly rootOdds: Float64Array;
  /** By axis: the slope of psi at each node. At a side the interface meets it squarely. */
  readonly slopes: Float64Array[];

  constructor(
    readonly padded: Padded,
    readonly width: number,
  ) {
    this.distance = padded.field();
    this.rootOdds = padded.field();
    this.slopes = padded.axes.map(() => padded.field());
  }

  /** Reads a fraction whose halo is filled. */
  read(fraction: Float64Array): void {
    const { padded, distance, rootOdds, width } = this;
    const { places, axes } = padded;
    const leastOdds = BULK / (1 - BULK);
    const [farthest, leastRoot] = [-width * Math.log(leastOdds), Math.sqrt(leastOdds)];
    for (let place = 0; place < fraction.length; place++) {
      const phi = fraction[place];
      if (phi <= BULK) {
        distance[place] = -farthest;
        rootOdds[place] = leastRoot;
      } else if (phi >= 1 - BULK) {
        distance[place] = farthest;
        rootOdds[place] = 1 / leastRoot;
      } else {
        const odds = phi / (1 - phi);
        distance[place] = width * Math.log(odds);
        rootOdds[place] = Math.sqrt(odds);
      }
    }
    for (let axis = 0; axis < axes.length; axis++) {
      const { step, inverseSpan, inverseGap } = axes[axis];
      const slopes = this.slopes[axis];
      for (let node = 0; node < places.length; node++) {
        const place = places[node];
        const inside = inverseGap[place] > 0 && inverseGap[place - step] > 0;
        slopes[place] = inside
          ? (distance[place + step] - distance[place - step]) * inverseSpan[place]
          : 0;
      }
      padded.fillHalo(slopes);
    }
  }

  /** |grad psi| at a node. */
  steepnessAt(place: number): number {
    const { slopes } = this;
    let squared = 0;
    for (let axis = 0; axis < slopes.length; axis++) squared += slopes[axis][place] ** 2;
    return Math.sqrt(squared);
  }

  /** |grad psi| on the face after a node, where the slope across the face is `across`. */
  steepnessOnFace(axis: number, place: number, next: number, across: number): number {
    const { slopes } = this;
    let squared = across * across;
    for (let other = 0; other < slopes.length; other++) {
      if (other !== axis) squared += 0.25 * (slopes[other][place] + slopes[other][next]) ** 2;
    }
    return Math.max(Math.sqrt(squared), LEAST_SLOPE);
  }

  /**
   * The curvature of the interface nearest a node, positive for a drop. That of the node's own
   * contour is carried to psi = 0, so a sphere has one value throughout and can be balanced exactly.
   */
  curvatureAt(place: number): number {
    const { distance, padded } = this;
    const { axes } = padded;
    let contour = 0;
    for (let axis = 0; axis < axes.length; axis++) {
      const { step, inverseGap, inverseSpan } = axes[axis];
      const after = (distance[place + step] - distance[place]) * inverseGap[place];
      const before = (distance[place] - distance[place - step]) * inverseGap[place - step];
      const turn =
        after / this.steepnessOnFace(axis, place, place + step, after) -
        before / this.steepnessOnFace(axis, place - step, place, before);
      contour -= 2 * turn * inverseSpan[place];
    }
    const depth = distance[place] / Math.max(this.steepnessAt(place), 0.5);
    return contour / Math.max(0.4, 1 + (depth * contour) / (axes.length - 1));
  }
}
