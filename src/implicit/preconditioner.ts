/** An approximate inverse of the Jacobian of `Equations`, inertia included. */
export interface Preconditioner {
  /** Follows a new state, and the equations' present inertia and speed. */
  update(state: Float64Array): void;
  /**
   * From a weighed residual (see `ResidualNorm`), the change of state that would cause it, in the
   * case's units and zero on given values. It need not be the same linear map on every call.
   */
  apply(residual: Float32Array, change: Float32Array): void;
}
