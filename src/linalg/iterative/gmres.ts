import { InputError } from '../../errors.ts';
import type { LinearMap } from '../types.ts';
import { addScaled, dot, norm, scale } from '../vector.ts';
import { HessenbergFit } from './hessenberg-fit.ts';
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
