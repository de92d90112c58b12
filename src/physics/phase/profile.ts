import type { Padded } from '../../grid/padded.ts';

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
    this.slopes = padded.byAxis();
  }

  /** Reads a fraction whose halo is filled. */
  read(fraction: Float64Array): void {
    const { padded, distance, rootOdds, slopes, width } = this;
    const { kernels } = padded.arena;
    kernels.readFraction(
      8 * padded.length,
      distance.byteOffset,
      rootOdds.byteOffset,
      fraction.byteOffset,
      width,
    );
    kernels.findSlopes(padded.layout, slopes[0].byteOffset, distance.byteOffset);
    for (const slope of slopes) padded.fillHalo(slope);
  }
}
