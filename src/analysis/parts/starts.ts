import type { StartOptions } from '../../optimize/factor/factors.ts';
import type { Options, Result } from '../../optimize/result.ts';

/** The objective has levelled off once this many iterations lower it by under `LEVEL` of itself. */
const STRETCH = 20;
const LEVEL = 1e-5;

/**
 * Runs a factorisation briefly from several random starts, and the best of them to the end. Factors
 * may drift for ever without changing their product, so a level objective counts as converged.
 */
export function bestOfStarts<Solution>(
  starts: number,
  solve: (options: Options & StartOptions<Solution>) => Result<Solution>,
  [trial, most]: [number, number] = [60, 3000],
): Result<Solution> {
  const best = Array.from({ length: starts }, (_, index) =>
    solve({ seed: index + 1, maxIterations: trial }),
  ).reduce((a, b) => (b.objective < a.objective ? b : a));
  if (best.status === 'converged') return best;

  const history: number[] = [];
  const found = solve({
    start: best.solution,
    maxIterations: most,
    onProgress({ objective }: { objective: number }): boolean {
      history.push(objective);
      return !(Math.abs((history.at(-STRETCH) ?? Infinity) - objective) < LEVEL * objective);
    },
  });
  return found.status === 'stopped' ? { ...found, status: 'converged' } : found;
}
