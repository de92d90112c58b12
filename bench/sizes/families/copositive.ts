import { seededRandom } from '../../../src/linalg/random.ts';
import type { Matrix } from '../../../src/linalg/types.ts';
import {
  FACTOR_LIMITS,
  linearizedFactor,
} from '../../../src/optimize/copositive/linearized-factor.ts';
import { minimizeCopositive } from '../../../src/optimize/copositive/program.ts';
import { FACE_LIMIT } from '../../../src/optimize/copositive/simplex-faces.ts';
import {
  MIXED_INTEGER_LIMIT,
  mixedIntegerOracle,
} from '../../../src/optimize/copositive/simplex-mixed-integer.ts';
import { hidePairs, randomSymmetric, uniformGram } from '../../reproduce/papers/moment-matrices.ts';
import { randomProgram } from '../../reproduce/papers/nishijima-2025.ts';
import type { Family } from '../search.ts';

const mixedInteger = await mixedIntegerOracle();

function factoring(matrix: Matrix): () => boolean {
  return () => linearizedFactor(matrix).status === 'converged';
}

export const families: Family[] = [
  {
    method: 'linearizedFactor',
    size: "rows of W W', with W uniform and twice as wide",
    start: 50,
    limit: FACTOR_LIMITS.cholesky,
    prepare: (rows) => factoring(uniformGram(rows, 2 * rows, 1)),
  },
  {
    method: 'linearizedFactor',
    size: 'rows of the same with a fifth of the pairs unknown',
    start: 20,
    limit: FACTOR_LIMITS.gaps,
    prepare: (rows) => factoring(hidePairs(uniformGram(rows, 2 * rows, 1), 0.2, 1)),
  },
  {
    method: 'minimizeCopositive',
    size: 'rows of a random program in 5 variables, to 0.02 with the search of faces',
    start: 10,
    limit: FACE_LIMIT,
    prepare(rows: number): () => boolean {
      const program = randomProgram(1, rows);
      const options = { tolerance: 0.02, distance: Math.sqrt(5) };
      return () => minimizeCopositive(program, [1, 1, 1, 1, 1], options).status === 'converged';
    },
  },
  {
    method: 'mixedIntegerOracle',
    size: 'rows of one matrix uniform on [-1, 1]',
    start: 20,
    limit: MIXED_INTEGER_LIMIT,
    prepare(rows: number): () => boolean {
      const { uniform } = seededRandom(1);
      const form = randomSymmetric(rows, () => 2 * uniform() - 1);
      return () => mixedInteger(form).value < 0;
    },
  },
];
