// Baraldi, Leyffer and Wild (2024), Algorithm 1.
import { loop, type Outcome } from '../loop.ts';
import {
  type AdmmOptions,
  type AdmmResult,
  AugmentedLagrangian,
  type BlockProgram,
} from './augmented-lagrangian.ts';

/** The alternating direction method of multipliers. With three blocks or more it may diverge. */
export function multiblockAdmm(
  program: BlockProgram,
  start: ArrayLike<number>,
  options: AdmmOptions = {},
): AdmmResult {
  const { tolerance = 1e-6 } = options;
  const lagrangian = new AugmentedLagrangian(program, start, options);
  let firstError: number | undefined;

  const progress = loop(options, 1000, (): Outcome => {
    lagrangian.minimizeEachBlock();
    const residuals = { ...lagrangian.errors() };
    lagrangian.updateMultipliers();

    const outcome = { objective: program.objective.value(lagrangian.x), residuals };
    const error = Math.max(residuals.feasibility, residuals.optimality);
    firstError ??= error;
    if (error > 1e10 * firstError) return { ...outcome, status: 'diverged' };
    return { ...outcome, status: error <= tolerance ? 'converged' : undefined };
  });
  return { ...progress, ...lagrangian.result() };
}
