import { CoupledMultigrid } from '../implicit/coupled-multigrid.ts';
import { FirstOrderScaling } from '../implicit/first-order.ts';
import { NewtonKrylov } from '../implicit/newton.ts';
import { ResidualNorm } from '../implicit/residual-norm.ts';
import { chosenPreconditioner } from '../implicit/structured/preconditioner.ts';
import type { Equations } from '../physics/equations.ts';

/** Krylov vectors kept, and the most iterations in one Newton step. */
export const STEADY_KRYLOV = {
  capacity: 40,
  limit: 80,
} as const;

/** By how much a Newton step reduces the linear residual. */
const FORCING = 0.1;

/** Past this many of the flow's time units, a pseudo-time step makes no difference. */
const LONGEST_STEP = 1e7;

/**
 * Newton's method on one grid with pseudo-time continuation: each step is implicit in the
 * artificial-compressibility system, and the step grows as the residual falls.
 */
export class Continuation {
  readonly newton: NewtonKrylov;
  /** The norm of the steady residual. */
  residual: number;
  /** The size of the last accepted change, relative to the unknowns' units. */
  lastChange = Infinity;
  rejected = 0;
  private readonly norm: ResidualNorm;

  /** `step` is the first pseudo-time step, in the flow's time units. */
  constructor(
    readonly equations: Equations,
    readonly state: Float64Array,
    public step: number,
  ) {
    this.norm = new ResidualNorm(equations);
    const preconditioner =
      chosenPreconditioner(equations, this.norm) ??
      new CoupledMultigrid(new FirstOrderScaling(equations, this.norm));
    this.newton = new NewtonKrylov(
      equations,
      this.norm,
      preconditioner,
      state,
      STEADY_KRYLOV.capacity,
    );
    this.residual = this.measure();
  }

  setSpeed(speed: number): void {
    this.equations.speed = speed;
    this.norm.rescale();
    this.residual = this.measure();
  }

  /** Tries one step towards a residual of `goal`. If it makes things worse, the state stays. */
  iterate(goal: number): void {
    const { equations, state, newton } = this;
    this.setInertia();
    equations.reference.set(state);
    newton.preconditioner.update(state);
    const forcing = Math.min(0.5, Math.max(FORCING, (0.7 * goal) / this.residual));
    const { reduction } = newton.step(forcing, STEADY_KRYLOV.limit);

    const gain = this.residual / this.measure();
    if (!(gain > 1 / 1.5)) {
      state.set(equations.reference);
      this.measure();
      this.step = Math.min(this.step, 100) / 4;
      this.rejected++;
      return;
    }
    this.residual /= gain;
    this.lastChange = this.norm.ofChange(newton.change);
    // A linear solve that falls short asks for a shorter step, which is easier to precondition.
    if (reduction > 0.5) this.step = Math.min(this.step, 100) / 2;
    else this.step = Math.min(LONGEST_STEP, this.step * gain * (gain > 0.9 ? 1.2 : 1));
  }

  private measure(): number {
    this.equations.inertia.fill(0);
    return this.newton.measure();
  }

  /** Where viscosity rules, pressure needs a stiffer fluid than U^2 to keep up with velocity. */
  private setInertia(): void {
    const { inertia, speed, scales, diffusivities } = this.equations;
    inertia.fill(speed / (this.step * scales.length));
    inertia[0] /= speed * (speed + (50 * diffusivities[1]) / scales.length);
    // Between given pressures a soft fluid is sucked in ever faster, before the far side is felt.
    if (this.equations.openSides.length > 1 && scales.acceleration > 0) inertia[0] /= 100;
  }
}
