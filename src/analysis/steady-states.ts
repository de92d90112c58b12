import { InputError } from '../errors.ts';
import { eigen } from '../linalg/dense/eigen.ts';
import { seededRandom } from '../linalg/random.ts';
import type { Matrix } from '../linalg/types.ts';
import { halfDegree } from '../optimize/polynomial/moment-operator.ts';
import { monomialCount } from '../optimize/polynomial/monomials.ts';
import {
  changeVariables,
  countVariables,
  type Polynomial,
  polynomialJacobian,
} from '../optimize/polynomial/polynomial.ts';
import { addNewRoots, realRoots } from '../optimize/polynomial/real-roots.ts';
import { finiteCopy } from '../optimize/problem.ts';

export interface SteadyState {
  state: number[];
  /** By the largest real part among the eigenvalues. If that is zero, they cannot tell. */
  stability: 'stable' | 'unstable' | 'marginal';
  /** Of the linearised model, from the least stable. */
  eigenvalues: { real: number; imaginary: number }[];
  /** False if an eigenvalue is zero, as it is where steady states form a line. */
  simple: boolean;
  /** Whether each variable is within its range, give or take a tenth of it. */
  inRange: boolean;
}

/** The moment matrices that are cheap enough to solve from many centres have up to so many rows. */
const QUICK_ROWS = 40;

/**
 * Some real solutions of rates(x) = 0 for the model dx/dt = rates(x), with their stability. A moment
 * matrix of least trace favours the roots near its centre, so the search repeats from centres
 * spread over the `ranges` of the variables. There may still be others.
 */
export function steadyStates(rates: Polynomial[], ranges: [number, number][]): SteadyState[] {
  const variables = countVariables(rates, 'rates');
  if (rates.length !== variables || ranges.length !== variables) {
    throw new InputError(
      `There are ${rates.length} rates and ${ranges.length} ranges for ${variables} variables.`,
      'Give one of each for every variable.',
    );
  }
  const middle = finiteCopy(
    ranges.map(([low, high]) => (low + high) / 2),
    'ranges',
  );
  const halves = middle.map(
    (centre, i) => Math.abs(ranges[i][1] - centre) || Math.abs(centre) || 1,
  );
  const equations = rates.map((rate) => changeVariables(rate, middle, halves));

  const origin = middle.map((centre, i) => -centre / halves[i]);
  const roots = searchFromCentres(equations, origin);

  const jacobian = polynomialJacobian(rates, variables);
  return roots
    .map((root) => {
      // Rounding in the change of variables would show a zero as 1e-16.
      const state = root.map((unit, i) =>
        Math.abs(unit - origin[i]) < 1e-13 ? 0 : middle[i] + halves[i] * unit,
      );
      return {
        state: [...state],
        ...linearStability(jacobian(state)),
        inRange: root.every((unit) => Math.abs(unit) <= 1.2),
      };
    })
    .sort((a, b) =>
      a.state.reduce(
        (sign, entry, i) => sign || Math.trunc((1e8 * (entry - b.state[i])) / halves[i]),
        0,
      ),
    );
}

/** One order above the least finds more roots, but for a large model it is too dear to repeat. */
function searchFromCentres(equations: Polynomial[], origin: Float64Array): Float64Array[] {
  const roots: Float64Array[] = [];
  const search = (order: number, count: number): void => {
    for (const centre of centres(origin, count)) {
      const options = { centre, order, maxOrder: order, patience: 1 };
      addNewRoots(roots, realRoots({ equations }, options).solution);
    }
  };
  const least = Math.max(1, ...equations.map(halfDegree));
  const [rows, raisedRows] = [least, least + 1].map((order) => monomialCount(origin.length, order));

  if (raisedRows > QUICK_ROWS) search(least, rows <= QUICK_ROWS ? 24 : 4);
  if (raisedRows <= 2 * QUICK_ROWS) search(least + 1, raisedRows <= QUICK_ROWS ? 24 : 2);
  return roots;
}

/** The middle of the ranges, the state zero, and mirrored pairs of points in and around the ranges. */
function centres(origin: Float64Array, count: number): Float64Array[] {
  const { uniform } = seededRandom(1);
  const points = [origin.map(() => 0), origin];
  while (points.length < count) {
    const point = origin.map(() => 3 * uniform() - 1.5);
    points.push(
      point,
      point.map((entry) => -entry),
    );
  }
  return points;
}

function linearStability(
  jacobian: Matrix,
): Pick<SteadyState, 'stability' | 'eigenvalues' | 'simple'> {
  const { real, imaginary } = eigen(jacobian);
  const eigenvalues = Array.from(real, (part, k) => ({ real: part, imaginary: imaginary[k] })).sort(
    (a, b) => b.real - a.real || b.imaginary - a.imaginary,
  );
  const sizes = eigenvalues.map((value) => Math.hypot(value.real, value.imaginary));
  const zero = 1e-7 * Math.max(...sizes);
  const growth = eigenvalues[0].real;
  const stability = Math.abs(growth) <= zero ? 'marginal' : growth > 0 ? 'unstable' : 'stable';
  return { stability, eigenvalues, simple: Math.min(...sizes) > zero };
}
