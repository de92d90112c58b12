/**
 * Why a method stopped. Only `converged` says that its stopping test was met. `infeasible` and
 * `unbounded` rest on a certificate, whereas `not-found` is a heuristic's and proves nothing.
 * `stationary-only`: no small move lowers the residual of some equations, yet it is not zero.
 */
export type Status =
  | 'converged'
  | 'iteration-limit'
  | 'stalled'
  | 'stationary-only'
  | 'diverged'
  | 'infeasible'
  | 'unbounded'
  | 'not-found'
  | 'not-finite'
  | 'stopped';

export interface Progress {
  iterations: number;
  objective: number;
  /** The measures of the method's stopping test, by name. */
  residuals: Record<string, number>;
}

/** What every method returns. A method may add fields, such as multipliers. */
export interface Result<Solution = Float64Array> extends Progress {
  status: Status;
  solution: Solution;
}

/** The result of solving equations by minimising their squares. */
export interface RootResult extends Result {
  /** Iterations of conjugate gradients, over all steps. */
  innerIterations: number;
}

/** The options that every method takes. */
export interface Options {
  tolerance?: number;
  maxIterations?: number;
  /** Called after each iteration. Return false to end with the status `stopped`. */
  onProgress?: (progress: Progress) => unknown;
}
