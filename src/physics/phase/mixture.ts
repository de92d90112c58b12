import type { Equations } from '../equations.ts';
import type { Phase } from '../problem.ts';
import type { Medium } from './medium.ts';
import type { Profile } from './profile.ts';
import { ViscousStress } from './stress.ts';

/** Beyond this many widths from the interface, a sharpened step is 0 or 1 to round-off's purposes. */
const REACH = 12;

/** Sets the flow's medium from the interface: its densities, viscosities and balanced forces. */
export class Mixture {
  /** The address of the kernels' description. */
  private readonly address: number;
  private readonly curvature: Float64Array;
  /** Room for results on their way to the medium's plain fields. */
  private readonly results: [Float64Array, Float64Array];
  private readonly stress?: ViscousStress;

  constructor(
    private readonly equations: Equations,
    private readonly medium: Medium,
    private readonly phase: Phase,
    private readonly profile: Profile,
  ) {
    const { padded, distance, rootOdds, slopes, width } = profile;
    const { fluid } = equations.problem;
    const [density, inside] = [padded.field(), padded.field()];
    this.curvature = padded.field();
    this.results = [padded.field(), padded.field()];
    if (!equations.uniformFluid) this.stress = new ViscousStress(padded);
    medium.stress = this.stress;

    // The preconditioner's gradient runs on through a body, which it takes for the heavier fluid.
    const closedMobility = equations.immersed ? Math.min(1, fluid.density / phase.density) : 1;
    const perDensity = [fluid.viscosity, phase.viscosity, phase.surfaceTension].map(
      (value) => value / fluid.density,
    );
    this.address = padded.arena.describe(
      [phase.density / fluid.density - 1, ...perDensity, REACH * width, closedMobility],
      [padded.layout, distance, rootOdds, slopes[0], density, inside, this.curvature],
    );
  }

  /** Follows the fraction that the profile last read. */
  update(): void {
    const { equations, medium, stress } = this;
    this.mix();
    if (this.phase.surfaceTension > 0) this.findCurvature();
    for (let axis = 0; axis < equations.grid.dimensions; axis++) this.balance(axis);
    if (stress) this.setFaceViscosity(stress);
    for (const side of equations.openSides)
      side.followWeight((node) => 1 / medium.mobility[node] - 1);
  }

  private mix(): void {
    const { medium, stress } = this;
    const { padded } = this.profile;
    const [viscosity, spare] = this.results;
    const mobility = stress?.mobility ?? spare;
    padded.arena.kernels.mixFluids(this.address, mobility.byteOffset, viscosity.byteOffset);
    if (!stress) return;
    padded.store(medium.mobility, mobility);
    padded.store(medium.viscosity, viscosity);
  }

  private findCurvature(): void {
    const { curvature } = this;
    const { distance, slopes, width, padded } = this.profile;
    padded.arena.kernels.findCurvature(
      padded.layout,
      curvature.byteOffset,
      distance.byteOffset,
      slopes[0].byteOffset,
      (REACH + 2) * width,
    );
    padded.fillHalo(curvature);
  }

  private balance(axis: number): void {
    const { grid, problem, arena } = this.equations;
    const { padded } = this.profile;
    const [balanced, mobility] = this.results;
    const pull = grid.axes[axis].periodic ? 0 : problem.gravity[axis];
    arena.kernels.balanceForces(this.address, axis, pull, balanced.byteOffset, mobility.byteOffset);
    padded.store(this.medium.balanced[axis], balanced);
    padded.store(this.medium.faceMobility[axis], mobility);
  }

  private setFaceViscosity({ normalViscosity, shearViscosity, mobility }: ViscousStress): void {
    const { padded } = this.profile;
    const { kernels } = padded.arena;
    const [stiffness] = this.results;
    for (const [axis, { byteOffset }] of normalViscosity.entries())
      kernels.findFaceViscosity(this.address, axis, byteOffset, shearViscosity[axis].byteOffset);
    kernels.findStiffness(
      padded.layout,
      stiffness.byteOffset,
      normalViscosity[0].byteOffset,
      shearViscosity[0].byteOffset,
      mobility.byteOffset,
    );
    padded.store(this.medium.stiffness, stiffness);
  }
}
