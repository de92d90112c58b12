import { enteringFraction, type Passage } from './passages.ts';
import { BULK, LEAST_SLOPE, type Profile } from './profile.ts';

/** Exact, and without the branches of Math.max. */
function positivePart(x: number): number {
  return (x + Math.abs(x)) / 2;
}

/**
 * The conservative Allen-Cahn equation,
 *   phi_t + div(u phi) = div(speed (width grad phi - phi (1 - phi) n)),
 * in finite volumes. On a face, phi (1 - phi) is taken as width dphi / dpsi, with which the right
 * side vanishes exactly on a settled plane of any direction. Every change is a flux, so volume holds
 * to round-off. What the fluxes add to upwinding is limited to keep phi within [0, 1] (Zalesak 1979).
 */
export class PhaseTransport {
  private readonly upwind: Float64Array;
  /** By axis: the flux beyond the upwind one. */
  private readonly extra: Float64Array[];
  private readonly normals: Float64Array[];
  /** The parts of its extra inflow and outflow that each node can afford. */
  private readonly gains: Float64Array;
  private readonly losses: Float64Array;

  constructor(
    private readonly profile: Profile,
    private readonly passages: Passage[],
    private readonly initial: Float64Array,
  ) {
    const { padded } = profile;
    this.upwind = padded.field();
    this.extra = padded.axes.map(() => padded.field());
    this.normals = padded.axes.map(() => padded.field());
    this.gains = padded.field();
    this.losses = padded.field();
  }

  /** The longest Euler step that keeps the fraction bounded, and the limiter mostly idle. */
  longestStep(velocity: Float64Array[], speed: number): number {
    const { padded, width } = this.profile;
    const { places, axes, volumes, grid } = padded;
    let fastest = 0;
    for (let node = 0; node < places.length; node++) {
      const place = places[node];
      let through = 0;
      for (let axis = 0; axis < axes.length; axis++) {
        const { step, area } = axes[axis];
        through +=
          area[place] * (Math.abs(velocity[axis][place]) + Math.abs(velocity[axis][place - step]));
      }
      if (through > fastest * volumes[place]) fastest = through / volumes[place];
    }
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
    const { upwind, profile } = this;
    const { padded } = profile;
    const { places, axes, volumes } = padded;
    profile.read(fraction);
    this.findNormals();
    result.set(fraction);
    for (let axis = 0; axis < axes.length; axis++) {
      this.innerFluxes(axis, fraction, velocity[axis], speed);
      this.sideFluxes(axis, fraction, velocity[axis], time);
      const { step: before, area } = axes[axis];
      for (let node = 0; node < places.length; node++) {
        const place = places[node];
        result[place] -=
          (step * area[place] * (upwind[place] - upwind[place - before])) / volumes[place];
      }
    }
    this.findAffordable(result, step);
    for (let axis = 0; axis < axes.length; axis++) this.addExtra(axis, result, step);
    padded.fillHalo(result);
  }

  /** Normals on nodes do not see a sawtooth along the interface, so diffusion is left to damp it. */
  private findNormals(): void {
    const { normals, profile } = this;
    for (let place = 0; place < profile.padded.length; place++) {
      const inverse = 1 / Math.max(profile.steepnessAt(place), LEAST_SLOPE);
      for (let axis = 0; axis < normals.length; axis++)
        normals[axis][place] = profile.slopes[axis][place] * inverse;
    }
  }

  private innerFluxes(
    axis: number,
    fraction: Float64Array,
    velocity: Float64Array,
    speed: number,
  ): void {
    const { upwind } = this;
    const { distance, rootOdds, width, padded } = this.profile;
    const { step: ahead, inverseGap } = padded.axes[axis];
    const [extra, normal] = [this.extra[axis], this.normals[axis]];
    for (let place = 0, next = ahead; next < fraction.length; place++, next++) {
      const u = velocity[place];
      const left = fraction[place];
      const right = fraction[next];
      upwind[place] = u * (u > 0 ? left : right);
      extra[place] = 0;
      if (inverseGap[place] === 0 || Math.abs(left + right - 1) > 1 - 2 * BULK) continue;

      // The mean of psi gives phi on the face; going a third further makes its difference fourth order.
      const odds = rootOdds[place] * rootOdds[next];
      const middle = odds / (1 + odds);
      const carried = (4 * middle) / 3 - (left + right) / 6;
      const rise = distance[next] - distance[place];
      const mixed =
        Math.abs(rise) > 1e-4 * width ? (width * (right - left)) / rise : middle * (1 - middle);
      const settling =
        (mixed * (normal[place] + normal[next])) / 2 - width * (right - left) * inverseGap[place];
      extra[place] = u * carried + speed * settling - upwind[place];
    }
  }

  private findAffordable(upwinded: Float64Array, step: number): void {
    const { gains, losses, extra } = this;
    const { padded } = this.profile;
    const { places, axes, volumes } = padded;
    for (let node = 0; node < places.length; node++) {
      const place = places[node];
      let gain = 0;
      let loss = 0;
      for (let axis = 0; axis < axes.length; axis++) {
        const { area, step: before } = axes[axis];
        const entering = area[place] * extra[axis][place - before];
        const leaving = area[place] * extra[axis][place];
        gain += positivePart(entering) + positivePart(-leaving);
        loss += positivePart(leaving) + positivePart(-entering);
      }
      const content = (upwinded[place] * volumes[place]) / step;
      const room = volumes[place] / step - content;
      gains[place] = gain <= room ? 1 : room > 0 ? room / gain : 0;
      losses[place] = loss <= content ? 1 : content > 0 ? content / loss : 0;
    }
    padded.fillHalo(gains);
    padded.fillHalo(losses);
  }

  private addExtra(axis: number, result: Float64Array, step: number): void {
    const { gains, losses } = this;
    const { places, axes, volumes } = this.profile.padded;
    const { area, step: ahead } = axes[axis];
    const extra = this.extra[axis];
    const limited = (face: number): number => {
      const flux = extra[face];
      if (flux === 0) return 0;
      return (
        flux *
        (flux > 0
          ? Math.min(losses[face], gains[face + ahead])
          : Math.min(gains[face], losses[face + ahead]))
      );
    };
    for (let node = 0; node < places.length; node++) {
      const place = places[node];
      result[place] -=
        (step * area[place] * (limited(place) - limited(place - ahead))) / volumes[place];
    }
  }

  private sideFluxes(
    axis: number,
    fraction: Float64Array,
    velocity: Float64Array,
    time: number,
  ): void {
    const { grid } = this.profile.padded;
    for (const { side, nodes, places, faces } of this.passages) {
      if (side.axis !== axis) continue;
      for (let k = 0; k < faces.length; k++) {
        const u = velocity[faces[k]];
        const enters = u * (2 * side.end - 1) < 0;
        const phi = enters
          ? enteringFraction(side, grid, nodes[k], time, this.initial[places[k]])
          : fraction[places[k]];
        this.upwind[faces[k]] = u * phi;
      }
    }
  }
}
