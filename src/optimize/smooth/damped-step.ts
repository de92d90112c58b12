import { envelopeCholesky } from '../../linalg/envelope-cholesky.ts';
import { cg } from '../../linalg/iterative/cg.ts';
import {
  applyMap,
  composeMaps,
  toOperator,
  toSparse,
  toTransposable,
} from '../../linalg/operator.ts';
import { multiplySparse, transposeSparse } from '../../linalg/sparse.ts';
import type { LinearMap, Operator, SparseMatrix } from '../../linalg/types.ts';
import { addScaled, norm } from '../../linalg/vector.ts';

export interface DampedSystem {
  /** `equations` solves (J J' + lambda I) s = -f for d = J' s; `unknowns`, (J'J + lambda I) d = -J'f. */
  space: 'equations' | 'unknowns';
  /** `cg` needs only products with J and J'. The other two multiply the matrices out. */
  solver: 'cg' | 'assembled-cg' | 'cholesky';
}

/** The step d that minimises |f + J d|^2 + damping |d|^2, to within `accuracy` in its equations. */
export function dampedStep(
  jacobian: LinearMap,
  residual: Float64Array,
  { space, solver, damping, accuracy }: DampedSystem & { damping: number; accuracy: number },
): { step: Float64Array; iterations: number } {
  const adjoint = transposed(jacobian);
  const inEquations = space === 'equations';
  const right = (inEquations ? residual : applyMap(adjoint, residual)).map((entry) => -entry);
  const finish = (solution: Float64Array): Float64Array =>
    inEquations ? applyMap(adjoint, solution) : solution;
  const assemble = (): SparseMatrix => {
    const rows = inEquations ? toSparse(jacobian) : transposeSparse(toSparse(jacobian));
    return multiplySparse(rows, transposeSparse(rows));
  };

  // Rounding can defeat the factorisation of a singular matrix; conjugate gradients then take over.
  const inverse = solver === 'cholesky' && envelopeCholesky(assemble(), damping);
  if (inverse) return { step: finish(applyMap(inverse, right)), iterations: 0 };

  const unassembled = inEquations ? composeMaps(jacobian, adjoint) : composeMaps(adjoint, jacobian);
  const normal = solver === 'assembled-cg' ? toOperator(assemble()) : unassembled;
  const tolerance = Math.min(0.8, Math.max(1e-15, accuracy / norm(right)));
  const { solution, iterations } = cg(shifted(normal, damping), right, { tolerance });
  return { step: finish(solution), iterations };
}

export function transposed(map: LinearMap): Operator {
  const { rows, columns, applyTranspose } = toTransposable(map);
  return { rows: columns, columns: rows, apply: applyTranspose };
}

function shifted(operator: Operator, shift: number): Operator {
  return {
    rows: operator.rows,
    columns: operator.columns,
    apply(x: Float64Array, result: Float64Array): void {
      operator.apply(x, result);
      addScaled(result, shift, x);
    },
  };
}
