import { type FirstOrderScaling, FirstOrderSystem, laneGroups } from './first-order.ts';
import type { Preconditioner } from './preconditioner.ts';

/**
 * One multigrid cycle on the first-order Jacobian, with pressure and velocity coupled. In 2D the
 * first scalar joins them, buoyancy and all. It suits steady flow and very long time steps.
 */
export class CoupledMultigrid implements Preconditioner {
  private readonly systems: FirstOrderSystem[];

  constructor(private readonly scaling: FirstOrderScaling) {
    this.systems = laneGroups(scaling.equations, 0).map(
      (unknowns) => new FirstOrderSystem(scaling, unknowns),
    );
  }

  update(state: Float64Array): void {
    for (const system of this.systems) system.update(state);
  }

  apply(residual: Float32Array, change: Float32Array): void {
    for (const system of this.systems) system.solve(residual, change);
    const { immersed, given } = this.scaling.equations;
    if (immersed) given.clear(change);
  }
}
