import { InputError } from '../../errors.ts';
import { copyMatrix } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, dot, maxNorm, norm } from '../../linalg/vector.ts';
import { finiteCopy, requireShape } from '../problem.ts';
import type { Result } from '../result.ts';
import { minimizeSemiInfinite, type SemiInfiniteOptions } from '../semi-infinite.ts';
import { quadraticForm, type SimplexOracle } from './simplex.ts';
import { faceOracle } from './simplex-faces.ts';
import { symmetricCopy } from './symmetric.ts';

/** Minimise cost'x such that constant + sum x_i coefficients_i is copositive. */
export interface CopositiveProgram {
  cost: ArrayLike<number>;
  constant: Matrix;
  coefficients: Matrix[];
  /** Moves x to the nearest point of a convex set to which it is confined. */
  project?(x: Float64Array): void;
}

export interface CopositiveOptions extends SemiInfiniteOptions {
  /** Default `faceOracle()`. */
  oracle?: SimplexOracle;
}

/** A bound on the length of every subgradient of the program. */
export function copositiveLipschitz({ cost, coefficients }: CopositiveProgram): number {
  const largestEntries = Float64Array.from(coefficients, ({ data }) => maxNorm(data));
  return Math.max(norm(Float64Array.from(cost)), norm(largestEntries));
}

/**
 * Nishijima, Poirion and Takeda (2025), section 4.1: one constraint d'Q(x)d >= 0 for each d of the
 * simplex. `violation` is the worst that the oracle found, and `violationBound` the worst possible.
 */
export function minimizeCopositive(
  program: CopositiveProgram,
  start: ArrayLike<number>,
  options: CopositiveOptions,
): Result {
  const { oracle = faceOracle() } = options;
  const cost = finiteCopy(program.cost, 'cost');
  const constant = symmetricCopy(program.constant, 'constant');
  if (program.coefficients.length !== cost.length) {
    throw new InputError(
      `There are ${program.coefficients.length} matrices for ${cost.length} costs.`,
      'Give one of each for every variable.',
      { key: 'coefficients' },
    );
  }
  const coefficients = program.coefficients.map((matrix, i) => {
    requireShape(matrix, `coefficients.${i}`, constant.rows, constant.rows);
    return symmetricCopy(matrix, `coefficients.${i}`);
  });

  const slack = (x: Float64Array): Matrix => {
    const sum = copyMatrix(constant);
    for (const [i, { data }] of coefficients.entries()) addScaled(sum.data, x[i], data);
    return sum;
  };
  const objective = (x: Float64Array, subgradient: Float64Array): number => {
    subgradient.set(cost);
    return dot(cost, x);
  };
  const worstConstraint = (x: Float64Array, subgradient: Float64Array): number => {
    const { point, value } = oracle(slack(x));
    subgradient.set(coefficients.map((matrix) => -quadraticForm(matrix, point)));
    return -value;
  };

  const problem = { objective, worstConstraint, project: program.project?.bind(program) };
  const result = minimizeSemiInfinite(problem, finiteCopy(start, 'start', cost.length), options);
  const violationBound = Math.max(0, -oracle(slack(result.solution)).lowerBound);
  return { ...result, residuals: { ...result.residuals, violationBound } };
}
