import { requireFinite } from '../../linalg/dense/matrix.ts';
import { applyMap, toSparse } from '../../linalg/operator.ts';
import { buildSparse, forEachEntry } from '../../linalg/sparse.ts';
import type { LinearMap } from '../../linalg/types.ts';
import { dot } from '../../linalg/vector.ts';
import { type Bounds, expandBounds, finiteCopy, requireShape } from '../problem.ts';
import { projectOntoBox } from '../proximal.ts';
import type { Options, Progress, Result, Status } from '../result.ts';
import { refuseLarge } from '../size.ts';
import { equilibrate } from './equilibrate.ts';
import { dualForm, type GeneralForm, primalForm, type Translation } from './forms.ts';
import { groupRows } from './normal-equations.ts';
import type { StandardForm } from './path.ts';
import type { PathOptions } from './path-following.ts';
import { solveSelfDual } from './self-dual.ts';

export interface LinearConstraints {
  matrix: LinearMap;
  values: ArrayLike<number>;
}

/** Minimise cost . x. A variable without bounds is free. */
export interface LinearProgram extends Bounds {
  cost: ArrayLike<number>;
  /** matrix x = values */
  equalities?: LinearConstraints;
  /** matrix x <= values */
  inequalities?: LinearConstraints;
}

export type LinearProgramOptions = Options & Pick<PathOptions, 'corrector'>;

export interface LinearProgramResult extends Result {
  /** The derivative of the optimum with respect to each value: equalities, then inequalities. */
  multipliers: Float64Array;
}

const MOST_COUPLED_ROWS = 4000;

/**
 * Solves a linear program by an interior-point method, or proves it `infeasible` or `unbounded`:
 * the solution is then NaN, and the objective infinite.
 */
export function solveLinearProgram(
  program: LinearProgram,
  options: LinearProgramOptions = {},
): LinearProgramResult {
  const result = solveGeneral(checked(program), options);
  if (result.status !== 'infeasible' && result.status !== 'unbounded') return result;

  result.solution.fill(Number.NaN);
  result.multipliers.fill(Number.NaN);
  return { ...result, objective: result.status === 'infeasible' ? Infinity : -Infinity };
}

const STATUS_OF_DUAL: Partial<Record<Status, Status>> = {
  infeasible: 'unbounded',
  unbounded: 'infeasible',
};

function solveGeneral(program: GeneralForm, options: LinearProgramOptions): LinearProgramResult {
  const translation = smallerForm(program);
  const { form, variableUnits, multiplierUnits, objectiveUnit } = equilibrate(translation.form);
  const { tolerance = 1e-9, maxIterations, corrector } = options;
  const onProgress = (progress: Progress): unknown =>
    options.onProgress?.({
      ...progress,
      objective: translation.objective(objectiveUnit * progress.objective),
    });

  const settings = { tolerance, maxIterations, corrector };
  const end = solveSelfDual(form, { ...settings, onProgress });
  const statusOf = (status: Status): Status =>
    (translation.isDual && STATUS_OF_DUAL[status]) || status;

  let { iterations } = end;
  let status = statusOf(end.status);
  if (status === 'unbounded') {
    // A ray makes the objective unbounded only if there is a point to start from.
    const search = solveSelfDual(withBoundedObjective(form, translation.isDual), settings);
    if (search.status !== 'converged') status = statusOf(search.status);
    iterations += search.iterations;
  }

  const { solution, multipliers } = translation.recover(
    end.point.x.map((value, j) => value * variableUnits[j]),
    end.point.y.map((value, i) => value * multiplierUnits[i]),
  );
  projectOntoBox(solution, program.lower, program.upper);

  const objective = dot(program.cost, solution);
  return { status, solution, multipliers, objective, iterations, residuals: end.residuals };
}

/** The same constraints, with the sum of all slacks as the objective. */
function withBoundedObjective(form: StandardForm, isDual: boolean): StandardForm {
  const ones = form.cost.map(() => 1);
  return isDual ? { ...form, values: applyMap(form.matrix, ones) } : { ...form, cost: ones };
}

function smallerForm(program: GeneralForm): Translation {
  const { rows, columns } = program.matrix;
  const translation = rows > columns ? dualForm(program) : primalForm(program);
  refuseLarge({
    what: "The dense part of the linear program's normal equations",
    size: groupRows(translation.form.matrix).coupled.length,
    limit: MOST_COUPLED_ROWS,
    unit: 'rows',
    remedy: 'Use fewer variables or fewer constraints, or a sparse solver such as HiGHS.',
  });
  return translation;
}

function checked(program: LinearProgram): GeneralForm {
  const cost = finiteCopy(program.cost, 'cost');
  const values: number[] = [];
  const equalities = program.equalities?.values.length ?? 0;
  const rows = equalities + (program.inequalities?.values.length ?? 0);

  const matrix = buildSparse(rows, cost.length, (add) => {
    for (const key of ['equalities', 'inequalities'] as const) {
      const group = program[key];
      if (!group) continue;
      requireShape(group.matrix, `${key}.matrix`, group.values.length, cost.length);
      if (group.values.length === 0) continue;

      const sparse = toSparse(group.matrix);
      requireFinite(sparse.values, `The matrix of ${key}`);
      forEachEntry(sparse, (i, j, value) => value !== 0 && add(values.length + i, j, value));
      for (const value of finiteCopy(group.values, `${key}.values`)) values.push(value);
    }
  });
  const bounds = expandBounds(program, cost.length);
  return { cost, matrix, values: Float64Array.from(values), equalities, ...bounds };
}
