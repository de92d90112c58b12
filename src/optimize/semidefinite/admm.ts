// The alternating direction method of Wen, Goldfarb and Yin (2010), as Algorithm 1 of Habibi,
// Kocvara and Stingl (2023) gives it.
import { projectNonnegative, projectSemidefinite } from '../cones.ts';
import { stepped } from '../interior.ts';
import { loop } from '../loop.ts';
import { requireBetween } from '../problem.ts';
import type { Options } from '../result.ts';
import { type BlockFactors, factorBlocks, findBlocks } from './blocks.ts';
import {
  assess,
  gather,
  linearPart,
  matrixPart,
  resultAt,
  type SemidefiniteProgram,
  type SemidefiniteResult,
  spread,
  stack,
} from './program.ts';

export interface SemidefiniteAdmmOptions extends Options {
  /** The first rho: the augmented Lagrangian weighs the constraints by 1 / (2 rho). Default 1. */
  penalty?: number;
  /** sigma, below the golden ratio. Default 1.6. */
  relaxation?: number;
}

/** Iterations between looks at the balance of the two residuals. */
const REVIEW = 20;

/** Each iteration costs one eigendecomposition. The default tolerance is 1e-6. */
export function semidefiniteAdmm(
  problem: SemidefiniteProgram,
  options: SemidefiniteAdmmOptions = {},
): SemidefiniteResult {
  const { tolerance = 1e-6, relaxation = 1.6 } = options;
  let { penalty = 1 } = options;
  requireBetween(penalty, 'penalty', 0);
  requireBetween(relaxation, 'relaxation', 0, (1 + Math.sqrt(5)) / 2);
  const program = stack(problem);
  const { order, constant, gain } = program;
  const gramian = factorBlocks(
    findBlocks(program.map, 0),
    () => 1,
    () => 0,
  ) as BlockFactors;

  let relaxed: Float64Array = new Float64Array(constant.length);
  let point = { x: relaxed, y: gain.map(() => 0) as Float64Array, s: relaxed };
  let imbalance = 0;

  const end = loop(options, 20_000, (iteration) => {
    const shifted = stepped(constant, -penalty, relaxed);
    const y = gramian.solve(stepped(gather(program, stepped(shifted, -1, point.s)), penalty, gain));

    const unprojected = stepped(shifted, -1, spread(program, y));
    const s = unprojected.slice();
    projectSemidefinite(matrixPart(order, s));
    projectNonnegative(linearPart(order, s));

    // This x is in the cone and complementary to s, so it is the one to report.
    const x = s.map((value, at) => (value - unprojected[at]) / penalty);
    relaxed = relaxed.map((value, at) => value + relaxation * (x[at] - value));
    point = { x, y, s };

    const state = assess(program, point, tolerance);
    imbalance += Math.log((state.residuals.primal + 1e-300) / (state.residuals.dual + 1e-300));
    if (iteration % REVIEW === 0) {
      // A smaller rho enforces the constraints on y harder, at the expense of those on X.
      if (Math.abs(imbalance) > REVIEW * Math.LN2) penalty *= imbalance > 0 ? 2 / 3 : 3 / 2;
      penalty = Math.min(1e8, Math.max(1e-8, penalty));
      imbalance = 0;
    }
    return state;
  });
  return resultAt(order, point, end);
}
