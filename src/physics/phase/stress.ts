import type { Padded } from '../../grid/padded.ts';

/** div(mu (grad u + grad u')) / rho to second order, which is all that an interface allows. */
export class ViscousStress {
  /** By axis: the viscosity on each face, for normal and for shear stress. */
  readonly normalViscosity: Float64Array[];
  readonly shearViscosity: Float64Array[];
  readonly mobility: Float64Array;
  private readonly velocity: Float64Array[];
  private readonly stress: Float64Array;

  constructor(private readonly padded: Padded) {
    this.normalViscosity = padded.byAxis();
    this.shearViscosity = padded.byAxis();
    this.velocity = padded.byAxis();
    this.mobility = padded.field();
    this.stress = padded.field();
  }

  subtractFrom(result: Float64Array, state: Float64Array): void {
    const { padded, velocity } = this;
    const { grid, axes, length, rowStarts } = padded;
    const { kernels } = padded.arena;
    const stress = this.stress.byteOffset;
    for (let axis = 0; axis < axes.length; axis++)
      padded.load(velocity[axis], grid.field(state, axis + 1));

    for (let axis = 0; axis < axes.length; axis++) {
      const { step, inverseGap, inverseSpan } = axes[axis];
      const u = velocity[axis].byteOffset;
      for (let other = 0; other < axes.length; other++) {
        if (other === axis) {
          kernels.normalStress(
            stress,
            u,
            step,
            this.normalViscosity[axis].byteOffset,
            inverseGap.byteOffset,
            length,
          );
        } else {
          kernels.shearStress(
            stress,
            u,
            velocity[other].byteOffset,
            step,
            axes[other].step,
            this.shearViscosity[axis].byteOffset,
            inverseGap.byteOffset,
            axes[other].inverseSpan.byteOffset,
            length - step,
          );
        }
        kernels.subtractStress(
          grid.field(result, other + 1).byteOffset,
          stress,
          step,
          this.mobility.byteOffset,
          inverseSpan.byteOffset,
          rowStarts.byteOffset,
          rowStarts.length,
          grid.axes[0].owned,
        );
      }
    }
  }
}
