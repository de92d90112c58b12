import { InputError } from '../../errors.ts';
import type { LinearMap } from '../types.ts';
import { addScaled, dot, norm, scale } from '../vector.ts';
import {
  type Cycle,
  iterate,
  type SolveOptions,
  type SolveResult,
  type SolveStatus,
} from './skeleton.ts';

export interface GmresOptions extends SolveOptions {
  /** The most basis vectors to keep. Default 100; `Infinity` never restarts. */
  restart?: number;
}

/** GMRES (Saad and Schultz 1986) for any square system, preconditioned on the right. */
export function gmres(map: LinearMap, rhs: Float64Array, options: GmresOptions = {}): SolveResult {
  const { restart = 100 } = options;
  if (!(restart >= 1))
    throw new InputError(`It is ${restart}.`, 'Give 1 or more.', { key: 'restart' });
  const length = Math.min(restart, rhs.length);
  return iterate((cycle) => arnoldiCycle(cycle, length), map, rhs, options);
}

function arnoldiCycle(cycle: Cycle, length: number): SolveStatus | undefined {
  const basis = [cycle.residual];
  const scratch = cycle.vector();
  const fit = new HessenbergFit();
  let status: SolveStatus | undefined;
  for (;;) {
    const next = cycle.vector();
    cycle.precondition(basis[basis.length - 1], scratch);
    cycle.operator.apply(scratch, next);
    const column = orthogonalise(next, basis);
    const remainder = column[basis.length];
    if (!fit.append(column)) {
      // Only a singular matrix maps the residual itself to nothing.
      if (basis.length === 1) status = 'breakdown';
      break;
    }
    if (!cycle.proceed(fit.residual) || basis.length >= length) break;
    scale(next, 1 / remainder);
    basis.push(next);
  }

  scratch.fill(0);
  for (const [k, weight] of fit.solve().entries()) addScaled(scratch, weight, basis[k]);
  cycle.precondition(scratch, cycle.correction);
  return status;
}

/** Modified Gram-Schmidt. Returns the components along the basis, and then the size of the rest. */
function orthogonalise(vector: Float64Array, basis: Float64Array[]): number[] {
  const column = basis.map((direction) => {
    const component = dot(vector, direction);
    addScaled(vector, -component, direction);
    return component;
  });
  return [...column, norm(vector)];
}

/** The least-squares problem min |e1 - H y|, kept triangular by Givens rotations as H grows. */
class HessenbergFit {
  private readonly columns: number[][] = [];
  private readonly rotations: { cosine: number; sine: number }[] = [];
  private readonly target = [1];

  get residual(): number {
    return Math.abs(this.target[this.columns.length]);
  }

  /** Returns false, and adds nothing, if the column depends on those before it. */
  append(column: number[]): boolean {
    const last = this.columns.length;
    const size = Math.hypot(...column);
    this.rotations.forEach(({ cosine, sine }, k) => {
      const upper = cosine * column[k] + sine * column[k + 1];
      column[k + 1] = cosine * column[k + 1] - sine * column[k];
      column[k] = upper;
    });
    const pivot = Math.hypot(column[last], column[last + 1]);
    if (Number.isFinite(size) && pivot <= 1e-14 * size) return false;

    const [cosine, sine] = [column[last] / pivot, column[last + 1] / pivot];
    column[last] = pivot;
    this.columns.push(column);
    this.rotations.push({ cosine, sine });
    this.target.push(-sine * this.target[last]);
    this.target[last] *= cosine;
    return true;
  }

  solve(): number[] {
    const weights = this.target.slice(0, -1);
    for (let k = weights.length - 1; k >= 0; k--) {
      weights[k] /= this.columns[k][k];
      for (let i = 0; i < k; i++) weights[i] -= this.columns[k][i] * weights[k];
    }
    return weights;
  }
}
