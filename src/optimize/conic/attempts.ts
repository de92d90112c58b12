import {
  type ConeOptions,
  type ConeProgram,
  type ConeResult,
  solveConeProgram,
} from './program.ts';

/** The quick step rule has no guarantee, so others stand behind it. */
const ATTEMPTS: ConeOptions[] = [
  {},
  { stepRule: 'neighbourhood' },
  { rotation: 'cayley', keepOrder: false },
  { rotation: 'exponential', rescale: false },
];

const COARSEST = 1e-6;

/**
 * Tries each variant of the method, and then again with fewer digits: a degenerate optimum, such as
 * a constraint that is met exactly but does not bind, limits the accuracy that can be had.
 */
export function solveByAnyMeans(
  program: ConeProgram,
  options: ConeOptions & { tolerance: number },
): ConeResult {
  for (let { tolerance } = options; ; tolerance *= 30) {
    for (const attempt of ATTEMPTS) {
      const result = solveConeProgram(program, {
        maxIterations: 80,
        ...options,
        ...attempt,
        tolerance,
      });
      const isLast = 30 * tolerance > COARSEST && attempt === ATTEMPTS[ATTEMPTS.length - 1];
      if (result.status === 'converged' || result.status === 'stopped' || isLast) return result;
    }
  }
}
