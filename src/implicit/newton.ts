import type { Equations } from '../physics/equations.ts';
import { FlexibleGmres, type KrylovOutcome, type LinearSystem } from './krylov.ts';
import type { Preconditioner } from './preconditioner.ts';
import type { ResidualNorm } from './residual-norm.ts';

/** The size of the displacement that stands for a derivative, relative to the unknowns' units. */
const PROBE = 2e-7;

/** Jacobian-free Newton-Krylov steps: the Jacobian's action is a difference of two residuals. */
export class NewtonKrylov implements LinearSystem {
  /** The last step, to be subtracted from the state. */
  readonly change: Float32Array;
  /** The last residual measured, weighed. */
  readonly weighed: Float32Array;
  readonly gmres: FlexibleGmres;
  linearIterations = 0;
  private readonly residual: Float64Array;
  private readonly displaced: Float64Array;
  private readonly displacedResidual: Float64Array;

  constructor(
    private readonly equations: Equations,
    private readonly norm: ResidualNorm,
    public preconditioner: Preconditioner,
    private readonly state: Float64Array,
    capacity: number,
  ) {
    this.change = equations.singleVector();
    this.weighed = equations.singleVector();
    const { length } = this.change;
    this.gmres = new FlexibleGmres(
      equations,
      equations.arena.singles((2 * capacity + 1) * length),
      length,
    );
    this.residual = equations.vector();
    this.displaced = equations.vector();
    this.displacedResidual = equations.vector();
  }

  /** Evaluates the residual of the state, and returns its norm. */
  measure(): number {
    this.equations.residual(this.state, this.residual);
    this.norm.weigh(this.weighed, 1, this.residual, 0, this.residual);
    return this.norm.of(this.weighed);
  }

  /** Moves the state so that the linear part of the residual last measured falls by `tolerance`. */
  step(tolerance: number, limit: number): KrylovOutcome {
    const { state, change } = this;
    const outcome = this.gmres.solve(this, this.weighed, change, tolerance, limit);
    this.linearIterations += outcome.iterations;
    if (!Number.isFinite(outcome.reduction)) return { iterations: 0, reduction: 1 };
    this.equations.arena.kernels.displace(
      state.byteOffset,
      state.byteOffset,
      -1,
      change.byteOffset,
      state.length,
    );
    return outcome;
  }

  precondition(residual: Float32Array, change: Float32Array): void {
    this.preconditioner.apply(residual, change);
  }

  multiply(change: Float32Array, residual: Float32Array): void {
    const { equations, state, displaced, displacedResidual } = this;
    const size = this.norm.ofChange(change);
    // A NaN that reached the operators' spare rows would stay there, and spoil every later residual.
    if (!Number.isFinite(size)) {
      residual.fill(Number.NaN);
      return;
    }
    const step = PROBE / (size || 1);
    equations.arena.kernels.displace(
      displaced.byteOffset,
      state.byteOffset,
      step,
      change.byteOffset,
      state.length,
    );
    equations.residual(displaced, displacedResidual, true);
    this.norm.weigh(residual, 1 / step, displacedResidual, -1 / step, this.residual);
  }
}
