import { enteringFraction, type Passage } from './passages.ts';
import type { Profile } from './profile.ts';

/**
 * The conservative Allen-Cahn equation,
 *   phi_t + div(u phi) = div(speed (width grad phi - phi (1 - phi) n)),
 * in finite volumes. On a face, phi (1 - phi) is taken as width dphi / dpsi, with which the right
 * side vanishes exactly on a settled plane of any direction. Every change is a flux, so volume holds
 * to round-off. What the fluxes add to upwinding is limited to keep phi within [0, 1] (Zalesak 1979).
 */
export class PhaseTransport {
  /** The address of the kernels' description. */
  private readonly address: number;
  private readonly upwind: Float64Array[];
  private readonly normals: Float64Array[];
  /** The parts of its extra inflow and outflow that each node can afford. */
  private readonly limits: Float64Array[];

  constructor(
    private readonly profile: Profile,
    private readonly passages: Passage[],
    private readonly initial: Float64Array,
  ) {
    const { padded, distance, rootOdds } = profile;
    const extra = padded.byAxis();
    this.upwind = padded.byAxis();
    this.normals = padded.byAxis();
    this.limits = [padded.field(), padded.field()];
    this.address = padded.arena.describe(
      [],
      [
        padded.layout,
        distance,
        rootOdds,
        this.normals[0],
        this.upwind[0],
        extra[0],
        ...this.limits,
      ],
    );
  }

  /** The longest Euler step that keeps the fraction bounded, and the limiter mostly idle. */
  longestStep(velocity: Float64Array[], speed: number): number {
    const { padded, width } = this.profile;
    const { arena, axes, layout, grid } = padded;
    const fastest = arena.kernels.largestThroughput(layout, velocity[0].byteOffset);
    const diffusion = (2 * axes.length * speed * width) / grid.smallestCell ** 2;
    return 1 / Math.max(1.01 * fastest, 1.25 * diffusion);
  }

  /** result = the fraction one Euler step later. `velocity` is by axis and face, without divergence. */
  step(
    result: Float64Array,
    fraction: Float64Array,
    velocity: Float64Array[],
    speed: number,
    time: number,
    step: number,
  ): void {
    const { address, profile, normals } = this;
    const { padded, slopes, width } = profile;
    const { kernels } = padded.arena;
    profile.read(fraction);
    kernels.findNormals(padded.layout, normals[0].byteOffset, slopes[0].byteOffset);
    kernels.findFractionFluxes(address, fraction.byteOffset, velocity[0].byteOffset, width, speed);
    this.sideFluxes(fraction, velocity, time);
    kernels.stepUpwind(address, result.byteOffset, fraction.byteOffset, step);
    for (const limit of this.limits) padded.fillHalo(limit);
    kernels.stepExtra(address, result.byteOffset, step);
    padded.fillHalo(result);
  }

  private sideFluxes(fraction: Float64Array, velocity: Float64Array[], time: number): void {
    const { grid } = this.profile.padded;
    for (const { side, nodes, places, faces } of this.passages) {
      for (let k = 0; k < faces.length; k++) {
        const u = velocity[side.axis][faces[k]];
        const enters = u * (2 * side.end - 1) < 0;
        const phi = enters
          ? enteringFraction(side, grid, nodes[k], time, this.initial[places[k]])
          : fraction[places[k]];
        this.upwind[side.axis][faces[k]] = u * phi;
      }
    }
  }
}
