import { CoupledMultigrid } from '../implicit/coupled-multigrid.ts';
import { FirstOrderScaling } from '../implicit/first-order.ts';
import { NewtonKrylov } from '../implicit/newton.ts';
import { Projection } from '../implicit/projection.ts';
import { ResidualNorm } from '../implicit/residual-norm.ts';
import { MOST_DUAL_STEPS, march } from '../implicit/structured/marching.ts';
import { chosenPreconditioner } from '../implicit/structured/preconditioner.ts';
import type { Equations } from '../physics/equations.ts';
import { Incompressibility } from '../physics/incompressibility.ts';

/** Krylov vectors kept, and the most iterations in one time step.  */
export const STEP_KRYLOV = { capacity: 16, limit: 300 } as const;

/**
 * By how much a step reduces the residual of its prediction. The prediction's error is of the
 * order of the step's own, so what is left is a fixed small part of that, whatever the step.
 */
const DEFAULT_TOLERANCE = 1e-2;

/** A prediction amplifies what earlier steps leave up to sevenfold. At 0.1, that grows without bound. */
export const LOOSEST_TOLERANCE = 0.03;

/** A residual this small, against the flow's scales, needs no more work unless the case asks. */
const NEGLIGIBLE = 1e-9;

/** Beyond this Courant number a step is more like a steady problem than like a projection. */
const LONG_STEP = 15;

/** An allowance for a change that is concentrated in a small part of the domain. */
const PEAK_OVER_MEAN = 10;

/** Solves the implicit equations of one time step, from a prediction in `state`. */
export class StepSolver {
  readonly norm: ResidualNorm;
  readonly newton: NewtonKrylov;
  readonly projection: Projection;
  readonly incompressibility: Incompressibility;
  readonly scaling: FirstOrderScaling;
  private coupled?: CoupledMultigrid;

  constructor(
    readonly equations: Equations,
    readonly state: Float64Array,
  ) {
    this.norm = new ResidualNorm(equations);
    this.scaling = new FirstOrderScaling(equations, this.norm);
    this.incompressibility = new Incompressibility(equations);
    this.projection = new Projection(this.scaling);
    this.newton = new NewtonKrylov(
      equations,
      this.norm,
      chosenPreconditioner(equations, this.norm) ?? this.projection,
      state,
      STEP_KRYLOV.capacity,
    );
  }

  /**
   * Solves inertia (q - reference) + R(q) = 0 at a time, and says whether that worked. The error
   * of the prediction is proportional to the step to the power `order`.
   */
  solve(time: number, inertia: number, courant: number, order: number): boolean {
    const { equations, newton, norm, state } = this;
    const { tolerance: asked = DEFAULT_TOLERANCE, structured } = equations.problem.numerics;
    const tolerance = Math.min(asked, LOOSEST_TOLERANCE);
    const { maxIterations = structured ? MOST_DUAL_STEPS : STEP_KRYLOV.limit } =
      equations.problem.numerics;
    equations.setStep(inertia);
    norm.setStep(inertia);
    equations.setTime(time, state);

    let residual = newton.measure();
    const roundOff = 1e-15 * inertia * this.scaling.time;
    // A run's first predictions are poorer, so they have further to go.
    const goal = Math.max(
      tolerance * 0.05 ** (3 - order) * residual,
      Math.min(NEGLIGIBLE, tolerance),
      roundOff,
    );
    if (residual <= goal) return true;
    if (structured?.marching) return march(newton, state, goal, maxIterations) <= goal;

    const isLong = !structured && courant > LONG_STEP && equations.uniformFluid;
    if (isLong) this.coupled ??= new CoupledMultigrid(this.scaling);
    if (!structured) newton.preconditioner = (isLong && this.coupled) || this.projection;
    newton.preconditioner.update(state);
    for (let left = maxIterations; left > 0; ) {
      const before = residual;
      const { iterations, reduction } = newton.step(Math.max(1e-4, (0.9 * goal) / residual), left);
      left -= iterations;
      if (reduction * residual <= goal && this.isLinear(goal / residual, courant)) return true;
      residual = newton.measure();
      if (residual <= goal || norm.ofChange(newton.change) < 1e-14) return true;
      if (!(residual < 2 * before) || iterations === 0) return false;
      if (residual > 0.3 * before) newton.preconditioner.update(state);
    }
    return false;
  }

  /**
   * Whether the last change was so small that its square, the part of the residual that Newton's step
   * leaves out, needs no checking. A second fluid and bodies need the last residual for its fluxes.
   */
  private isLinear(reduction: number, courant: number): boolean {
    const { medium, immersed, forcing } = this.equations;
    if (medium || immersed || forcing.usesVelocity) return false;
    return (
      PEAK_OVER_MEAN * this.norm.ofChange(this.newton.change) * Math.max(1, courant) <
      0.1 * reduction
    );
  }
}
