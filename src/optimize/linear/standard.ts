import { InputError } from '../../errors.ts';
import { requireFinite } from '../../linalg/dense/matrix.ts';
import { toSparse } from '../../linalg/operator.ts';
import type { LinearMap } from '../../linalg/types.ts';
import { finiteCopy, requireShape } from '../problem.ts';
import type { Result } from '../result.ts';
import { centralPath, type PrimalDual, type StandardForm } from './path.ts';
import { followPath, type PathOptions } from './path-following.ts';

export interface CentralPathResult extends Result {
  multipliers: Float64Array;
  reducedCosts: Float64Array;
}

/**
 * Minimises cost . x subject to matrix x = values and x >= 0, from a start with x > 0 and s > 0.
 * The start need not be feasible, but the proofs of convergence assume it. This cannot tell that a
 * program has no solution: `solveLinearProgram` can, and needs no start.
 */
export function followCentralPath(
  program: StandardForm<LinearMap>,
  start: PrimalDual,
  options: PathOptions = {},
): CentralPathResult {
  const cost = finiteCopy(program.cost, 'cost');
  const values = finiteCopy(program.values, 'values');
  requireShape(program.matrix, 'matrix', values.length, cost.length);
  const matrix = toSparse(program.matrix);
  requireFinite(matrix.values, 'The matrix');

  const x = finiteCopy(start.x, 'start.x', cost.length);
  const y = finiteCopy(start.y, 'start.y', values.length);
  const s = finiteCopy(start.s, 'start.s', cost.length);
  if (x.some((value, i) => value <= 0 || s[i] <= 0)) {
    throw new InputError('It is not interior.', 'Make all of x and s positive.', { key: 'start' });
  }

  const { point, ...end } = followPath(centralPath({ cost, matrix, values }), { x, y, s }, options);
  return { ...end, solution: point.x, multipliers: point.y, reducedCosts: point.s };
}
