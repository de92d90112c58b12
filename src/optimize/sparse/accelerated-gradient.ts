// Xu and Yin (2017), Algorithm 2: FISTA as the prox-linear method with one block.
import {
  type BlockProblem,
  blockProxLinear,
  type Extrapolation,
  type ProxLinearResult,
} from '../block/prox-linear.ts';
import type { Smooth } from '../problem.ts';
import type { Options } from '../result.ts';
import type { Proximable } from './penalties.ts';

export interface AcceleratedGradientOptions extends Options {
  /** The gradient's Lipschitz constant. Without it the step is found by backtracking. */
  lipschitz?: number;
  extrapolation?: Extrapolation;
}

/** Minimises the sum of a convex smooth function and a convex penalty. */
export function acceleratedProximalGradient(
  objective: Smooth,
  penalty: Proximable,
  start: ArrayLike<number>,
  options: AcceleratedGradientOptions = {},
): ProxLinearResult<Float64Array> {
  const problem: BlockProblem = {
    value: ([x]) => objective.value(x),
    model: () => ({
      gradient: (x, result) => objective.gradient(x, result),
      lipschitz: options.lipschitz,
    }),
    penalties: [penalty],
    blockConvex: true,
  };
  const result = blockProxLinear(problem, [start], options);
  return { ...result, solution: result.solution[0] };
}
