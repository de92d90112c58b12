import type { Result, Status } from './result.ts';

/** The result of solving equations by minimising their squares, which can end short of a root. */
export interface RootResult extends Omit<Result, 'status'> {
  /** `stationary-only`: no small move lowers the residual, yet this is not a solution. */
  status: Status | 'stationary-only';
  /** Iterations of conjugate gradients, over all steps. */
  innerIterations: number;
}
