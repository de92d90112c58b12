// Lasserre's relaxation of min x'Q x over signs x, in the two forms of Habibi, Kocvara and Stingl
// (2023). With the moments y of the products of signs, it is
//   minimise q . y  subject to  M(y) = I + sum y_i M_i  being semidefinite,
// and its dual maximises -trace Z over semidefinite Z with M_i . Z = q_i.
import { symmetricEigen } from '../../linalg/dense/eigen.ts';
import { identity, zeros } from '../../linalg/dense/matrix.ts';
import { buildSparse } from '../../linalg/sparse.ts';
import type { Matrix } from '../../linalg/types.ts';
import {
  addByMoment,
  countByMoment,
  type MomentIndex,
  momentIndex,
  monomialCount,
  sumByMoment,
} from '../polynomial/monomials.ts';
import type { SemidefiniteProgram } from './program.ts';

export interface Relaxation {
  index: MomentIndex;
  /** The coefficient of each moment in x'Q x - trace Q. The first, the constant's, is zero. */
  costs: Float64Array;
}

/** The number of unknown moments, and the order of their matrix. */
export function relaxationSize(signs: number, order: number): { moments: number; rows: number } {
  return {
    moments: monomialCount(signs, 2 * order, { squareFree: true }) - 1,
    rows: monomialCount(signs, order, { squareFree: true }),
  };
}

export function relax(form: Matrix, order: number): Relaxation {
  const index = momentIndex(form.rows, order, { binary: true });
  const costs = new Float64Array(index.moments.size);
  form.data.forEach((value, at) => {
    const [i, j] = [Math.floor(at / form.rows), at % form.rows];
    if (i !== j) costs[index.entry[(i + 1) * index.basis.size + j + 1]] += value;
  });
  return { index, costs };
}

/** The moments are the variables: the slack matrix is M(y), and the dual matrix is Z. */
export function momentProgram({ index, costs }: Relaxation): SemidefiniteProgram {
  const { entry, basis } = index;
  return {
    gain: costs.slice(1).map((cost) => -cost),
    constant: identity(basis.size),
    matrices: buildSparse(costs.length - 1, entry.length, (add) => {
      for (const [at, moment] of entry.entries()) if (moment > 0) add(moment - 1, at, -1);
    }),
  };
}

/**
 * The entries of Z are the variables, so that the dual matrix is M(y), whose rank is low. An exact
 * penalty stands for the equations: with a slack t_i for each,
 *   minimise trace Z + penalty sum (M_i . Z + 2 t_i)  subject to  M_i . Z + t_i >= q_i, t_i >= 0.
 * The multipliers of the first inequalities are penalty - y_i, so any penalty above 1 is exact.
 */
export function penaltyProgram({ index, costs }: Relaxation, penalty: number): SemidefiniteProgram {
  const { size } = index.basis;
  const equations = costs.length - 1;
  const packed = (size * (size + 1)) / 2;
  const gain = new Float64Array(packed + equations).fill(-2 * penalty);
  const eachEntry = (visit: (variable: number, at: number, moment: number) => void): void => {
    for (let i = 0, variable = 0; i < size; i++) {
      for (let j = 0; j <= i; j++) visit(variable++, i * size + j, index.entry[i * size + j]);
    }
  };

  const matrices = buildSparse(gain.length, size ** 2, (add) =>
    eachEntry((variable, at, moment) => {
      add(variable, at, moment ? -Math.SQRT2 : -1);
      gain[variable] = moment ? -Math.SQRT2 * penalty : -1;
    }),
  );
  const matrix = buildSparse(2 * equations, gain.length, (add) => {
    eachEntry((variable, _, moment) => moment && add(moment - 1, variable, -Math.SQRT2));
    for (let i = 0; i < 2 * equations; i++) add(i, packed + (i % equations), -1);
  });
  const values = Float64Array.from({ length: 2 * equations }, (_, i) => -(costs[i + 1] ?? 0));
  return { gain, constant: zeros(size, size), matrices, inequalities: { matrix, values } };
}

/** q_i - M_i . Z for each moment. */
export function shortfalls({ index, costs }: Relaxation, certificate: Matrix): Float64Array {
  return sumByMoment(index, certificate.data).map((sum, i) => (i ? costs[i] - sum : 0));
}

/**
 * A bound that holds however rough Z is. Once Z is corrected to meet its equations, the products v
 * of any signs give q . y = v'Z v - trace Z, and v'v is the order of Z.
 */
export function lowerBound(relaxation: Relaxation, certificate: Matrix): number {
  const { index } = relaxation;
  const counts = countByMoment(index);
  const corrected = { ...certificate, data: certificate.data.slice() };
  const shares = shortfalls(relaxation, certificate).map((value, i) => value / counts[i]);
  addByMoment(index, corrected.data, 1, shares);
  const trace = sumByMoment(index, corrected.data)[0];
  return certificate.rows * symmetricEigen(corrected).values[0] - trace;
}
