import type { Equations } from '../equations.ts';
import type { Phase } from '../problem.ts';
import type { Medium } from './medium.ts';
import type { Profile } from './profile.ts';
import { ViscousStress } from './stress.ts';

/**
 * A step twice as sharp as phi, from its odds, for viscosity and surface tension. Density keeps phi
 * itself: sharper, it would change thirty-fold from node to node between air and water.
 */
function sharpened(odds: number): number {
  return (odds * odds) / (1 + odds * odds);
}

/** Beyond this many widths from the interface, a sharpened step is 0 or 1 to round-off's purposes. */
const REACH = 12;

/** Sets the flow's medium from the interface: its densities, viscosities and balanced forces. */
export class Mixture {
  private readonly density: Float64Array;
  private readonly inside: Float64Array;
  private readonly curvature: Float64Array;
  private readonly stress?: ViscousStress;

  constructor(
    private readonly equations: Equations,
    private readonly medium: Medium,
    private readonly phase: Phase,
    private readonly profile: Profile,
  ) {
    const { padded } = profile;
    this.density = padded.field();
    this.inside = padded.field();
    this.curvature = padded.field();
    if (!equations.uniformFluid) this.stress = new ViscousStress(padded);
    medium.stress = this.stress;
  }

  /** Follows the fraction that the profile last read. */
  update(): void {
    this.mix();
    if (this.phase.surfaceTension > 0) this.findCurvature();
    this.medium.stiffness.fill(0);
    for (let axis = 0; axis < this.equations.grid.dimensions; axis++) {
      this.balance(axis);
      if (this.stress) this.setFaceViscosity(axis, this.stress);
    }
    for (const side of this.equations.openSides)
      side.followWeight((node) => 1 / this.medium.mobility[node] - 1);
  }

  private mix(): void {
    const { density, inside, phase, medium, stress } = this;
    const { rootOdds, padded } = this.profile;
    const { places } = padded;
    const { fluid } = this.equations.problem;
    const excess = phase.density / fluid.density - 1;
    for (let place = 0; place < padded.length; place++) {
      const odds = rootOdds[place] ** 2;
      inside[place] = sharpened(odds);
      density[place] = 1 + (excess * odds) / (1 + odds);
    }
    if (!stress) return;
    const [outer, inner] = this.viscosities();
    for (let node = 0; node < places.length; node++) {
      const place = places[node];
      medium.mobility[node] = stress.mobility[place] = 1 / density[place];
      medium.viscosity[node] = (outer * inner) / (inner + (outer - inner) * inside[place]) || 0;
    }
  }

  private viscosities(): [outer: number, inner: number] {
    const { fluid } = this.equations.problem;
    return [fluid.viscosity / fluid.density, this.phase.viscosity / fluid.density];
  }

  private findCurvature(): void {
    const { curvature, profile } = this;
    const { distance, width, padded } = profile;
    const { places } = padded;
    for (let node = 0; node < places.length; node++) {
      const place = places[node];
      curvature[place] =
        Math.abs(distance[place]) < (REACH + 2) * width ? profile.curvatureAt(place) : 0;
    }
    padded.fillHalo(curvature);
  }

  /** sigma kappa dH + (rho - rho_1) g dx across each face. */
  private balance(axis: number): void {
    const { density, inside, curvature, equations } = this;
    const { places, axes } = this.profile.padded;
    const { step, inverseGap } = axes[axis];
    const { fluid, gravity } = equations.problem;
    const tension = this.phase.surfaceTension / fluid.density;
    const pull = equations.grid.axes[axis].periodic ? 0 : gravity[axis];
    const balanced = this.medium.balanced[axis];
    const faceMobility = this.medium.faceMobility[axis];
    for (let node = 0; node < places.length; node++) {
      const place = places[node];
      const next = place + step;
      if (inverseGap[place] === 0) {
        // The preconditioner's gradient runs on through a body, which it takes for the heavier fluid.
        if (equations.immersed)
          faceMobility[node] = Math.min(1, fluid.density / this.phase.density);
        continue;
      }
      const mean = (density[place] + density[next]) / 2;
      const capillary = ((curvature[place] + curvature[next]) / 2) * (inside[next] - inside[place]);
      balanced[node] = tension * capillary + ((mean - 1) * pull) / inverseGap[place];
      faceMobility[node] = 1 / mean;
    }
  }

  /**
   * Layers of two fluids resist stretching with their arithmetic mean viscosity, and shearing with
   * the harmonic one. At 45 degrees to the grid the two change places.
   */
  private setFaceViscosity(axis: number, stress: ViscousStress): void {
    const { density, profile } = this;
    const { distance, rootOdds, width, padded } = profile;
    const { places, axes, length, volumes } = padded;
    const hasBodies = this.equations.immersed !== undefined;
    const { stiffness } = this.medium;
    const { step, inverseGap } = axes[axis];
    const [normal, shear] = [stress.normalViscosity[axis], stress.shearViscosity[axis]];
    const [outer, inner] = this.viscosities();
    for (let place = 0, next = step; next < length; place++, next++) {
      // The stress on a body is the immersed boundary's to give.
      if (hasBodies && inverseGap[place] === 0 && volumes[place] * volumes[next] > 0) continue;
      const depth = (distance[place] + distance[next]) / (2 * width);
      if (Math.abs(depth) > REACH) {
        normal[place] = shear[place] = depth > 0 ? inner : outer;
        continue;
      }
      const share = sharpened(rootOdds[place] * rootOdds[next]);
      const arithmetic = outer + (inner - outer) * share;
      const harmonic = (outer * inner) / (inner + (outer - inner) * share) || 0;
      const across = (distance[next] - distance[place]) * inverseGap[place];
      const facing = (across / profile.steepnessOnFace(axis, place, next, across)) ** 2;
      const exchanged = 4 * facing * (1 - facing) * (arithmetic - harmonic);
      normal[place] = arithmetic - exchanged;
      shear[place] = harmonic + exchanged;
    }
    for (let node = 0; node < places.length; node++) {
      const place = places[node];
      const sum = 2 * (normal[place] + normal[place - step]) + shear[place] + shear[place - step];
      stiffness[node] = Math.max(stiffness[node], sum / (4 * density[place]));
    }
  }
}
