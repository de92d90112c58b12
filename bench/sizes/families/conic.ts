import { fromFunction, multiplyVector } from '../../../src/linalg/dense/matrix.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { solveConeProgram } from '../../../src/optimize/conic/program.ts';
import { rotateToNonnegative } from '../../../src/optimize/copositive/exterior-point.ts';
import { minimizeLinearMisfit } from '../../../src/optimize/linear/norm-fit.ts';
import { solveLinearProgram } from '../../../src/optimize/linear/program.ts';
import {
  minimizeBinaryQuadratic,
  type RelaxationOptions,
} from '../../../src/optimize/semidefinite/binary-quadratic.ts';
import { indefiniteForm } from '../../reproduce/papers/binary-problems.ts';
import { plantedConeProgram } from '../../reproduce/papers/cone-programs.ts';
import { uniformFactor } from '../../reproduce/papers/positive-matrices.ts';
import type { Family } from '../search.ts';

function relaxation(method: RelaxationOptions['method'], order: number, start: number): Family {
  return {
    method: `minimizeBinaryQuadratic ${method} order ${order}`,
    size: 'signs',
    start,
    prepare(size: number): () => boolean {
      const form = indefiniteForm(size, 0);
      return () => minimizeBinaryQuadratic(form, { method, order }).status === 'converged';
    },
  };
}

export const families: Family[] = [
  {
    method: 'solveLinearProgram',
    size: 'dense equations in twice as many nonnegative variables',
    start: 150,
    prepare(size: number): () => boolean {
      const { normal, uniform } = seededRandom(1);
      const matrix = fromFunction(size, 2 * size, normal);
      const [cost, point] = [0, 1].map(() => Float64Array.from({ length: 2 * size }, uniform));
      const equalities = { matrix, values: multiplyVector(matrix, point) };
      return () => solveLinearProgram({ cost, equalities, lower: 0 }).status === 'converged';
    },
  },
  {
    method: 'minimizeLinearMisfit',
    size: 'rows of 5 columns, in the 1-norm',
    start: 5000,
    prepare(size: number): () => boolean {
      const { normal } = seededRandom(1);
      const [matrix, values] = [
        fromFunction(size, 5, normal),
        Array.from({ length: size }, normal),
      ];
      return () => minimizeLinearMisfit({ matrix, values, norm: 'l1' }).status === 'converged';
    },
  },
  {
    method: 'solveConeProgram',
    size: 'cones of size 10, with 3 dense equations for each',
    start: 30,
    prepare(size: number): () => boolean {
      const program = plantedConeProgram(
        1,
        new Array(size).fill(10),
        'boibbiobbo'.repeat(size),
        3 * size,
      );
      return () => solveConeProgram(program).status === 'converged';
    },
  },
  {
    method: 'rotateToNonnegative',
    size: 'rows of a uniform factor of rank 5',
    start: 5000,
    prepare(size: number): () => boolean {
      const root = uniformFactor(size, 5, 1);
      return () => rotateToNonnegative(root).status === 'converged';
    },
  },
  relaxation('direct', 2, 9),
  relaxation('iterative', 2, 9),
  relaxation('admm', 2, 8),
  relaxation('hybrid', 2, 8),
  relaxation('iterative', 1, 50),
];
