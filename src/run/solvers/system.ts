import { InputError } from '../../errors.ts';
import { ResidualNorm } from '../../implicit/residual-norm.ts';
import type { FlowSystem } from '../../implicit/structured/flow-system.ts';
import { Linearisation } from '../../implicit/structured/linearise.ts';
import { entriesOf } from '../../implicit/structured/system.ts';
import { openCase } from '../../io/case-file.ts';
import { readMatrixMarket } from '../../io/matrix-file.ts';
import { createFlowArena } from '../../kernels/flow.ts';
import { applyMap, toDense } from '../../linalg/operator.ts';
import { seededRandom } from '../../linalg/random.ts';
import type { SparseMatrix } from '../../linalg/types.ts';
import { maxNorm, norm } from '../../linalg/vector.ts';
import { Equations } from '../../physics/equations.ts';
import type { Problem } from '../../physics/problem.ts';
import { estimateScales } from '../../physics/scales.ts';
import { loadState } from '../../simulation/frames.ts';
import { estimateBytes } from '../../simulation/memory.ts';
import { readStart } from '../prepare.ts';

/** One linear system on which to compare solvers. */
export interface TestSystem {
  matrix: SparseMatrix;
  rhs: Float64Array;
  /** Where the right-hand side comes from, in words. */
  origin: string;
  /** The same matrix in blocks, and the case's omega, if it is a flow's. */
  flow?: { system: FlowSystem; relaxation?: number };
}

/** GMRES keeps a hundred vectors of this length. */
const MOST_UNKNOWNS = 2e6;

/** That of Bai, Ran and Yuan's cavity. */
const COURANT = 30;

function requireSize(unknowns: number, place: { file?: string; key?: string }): void {
  if (unknowns <= MOST_UNKNOWNS) return;
  throw new InputError(
    `The system has ${unknowns} unknowns.`,
    `Compare solvers on at most ${MOST_UNKNOWNS}.`,
    place,
  );
}

/** A x for a random x: a right-hand side that even a singular matrix can reach. */
function plantedRhs(matrix: SparseMatrix): Pick<TestSystem, 'rhs' | 'origin'> {
  const x = Float64Array.from({ length: matrix.columns }, seededRandom(1).uniform);
  return { rhs: applyMap(matrix, x), origin: 'A x for a random x' };
}

export function matrixSystem(file: string, rhsFile: string | undefined): TestSystem {
  const matrix = readMatrixMarket(file);
  const { rows, columns } = matrix;
  if (rows !== columns)
    throw new InputError(`The matrix is ${rows} x ${columns}.`, 'Give a square one.', { file });
  if (maxNorm(matrix.values) === 0)
    throw new InputError('The matrix is all zeros.', 'Check that this is the right file.', {
      file,
    });
  requireSize(rows, { file });
  if (rhsFile === undefined) return { matrix, ...plantedRhs(matrix) };

  const vector = readMatrixMarket(rhsFile);
  if (vector.rows * vector.columns !== rows || Math.min(vector.rows, vector.columns) > 1) {
    const fault = `The right-hand side is ${vector.rows} x ${vector.columns}.`;
    throw new InputError(fault, `Give one column of ${rows} values.`, { file: rhsFile });
  }
  return { matrix, rhs: toDense(vector).data, origin: rhsFile };
}

/** The first-order system of a pseudo-time step from a case's initial state, in the flow's scales. */
export function caseSystem(
  source: string,
  overrides: string[] | undefined,
  courant: number | undefined,
): TestSystem {
  const opened = openCase(source, overrides);
  const { problem, locate } = opened.loaded;
  try {
    const equations = createEquations(problem);
    const state = equations.vector();
    loadState(equations, state, readStart(opened));
    equations.setTime(0, state);
    return linearSystem(
      equations,
      state,
      courant ?? problem.numerics.structured?.courant ?? COURANT,
    );
  } catch (error) {
    throw error instanceof InputError ? locate(error) : error;
  }
}

function createEquations(problem: Problem): Equations {
  const { axes, scalars, phase } = problem;
  if (phase)
    throw new InputError(
      'The block system is that of one fluid.',
      'Give a case without a second.',
      { key: 'phase' },
    );
  requireSize(
    axes.reduce((count, { cells }) => count * (cells + 1), 1 + axes.length + scalars.length),
    { key: 'grid' },
  );
  return new Equations(
    problem,
    estimateScales(problem),
    createFlowArena(estimateBytes(problem) + 2 ** 24),
  );
}

function linearSystem(equations: Equations, state: Float64Array, courant: number): TestSystem {
  const { time, numerics } = equations.problem;
  const residualNorm = new ResidualNorm(equations);
  const [residual, weighed] = [equations.vector(), equations.singleVector()];
  equations.residual(state, residual);
  residualNorm.weigh(weighed, -1, residual, 0, residual);
  if (time?.step) equations.inertia.fill(1.5 / time.step, 1);

  const linearisation = new Linearisation(equations, residualNorm, state, courant);
  const matrix = entriesOf(linearisation.system);
  const flow = { system: linearisation.system, relaxation: numerics.structured?.relaxation };
  const rhs = new Float64Array(matrix.rows);
  linearisation.gather(weighed, rhs);
  if (!(norm(rhs) > 0)) return { matrix, flow, ...plantedRhs(matrix) };
  return {
    matrix,
    flow,
    rhs,
    origin: `the residual of the initial state, at Courant number ${courant}`,
  };
}
