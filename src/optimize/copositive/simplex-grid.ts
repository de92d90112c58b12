import type { Matrix } from '../../linalg/types.ts';
import { binomial } from '../polynomial/monomials.ts';
import { requireBetween } from '../problem.ts';
import { refuseLarge } from '../size.ts';
import {
  gridDivisions,
  gridErrorScale,
  type SimplexMinimum,
  type SimplexOracle,
  simplexLowerBound,
} from './simplex.ts';

const POINT_LIMIT = 1e9;

/** The number of points of the simplex whose entries are multiples of 1 / divisions. */
function gridSize(rows: number, divisions: number): number {
  return binomial(rows + divisions - 1, divisions);
}

/** An oracle that tries every point of a grid which is sure to come within `accuracy`. */
export function gridOracle(accuracy: number): SimplexOracle {
  requireBetween(accuracy, 'accuracy', 0);
  return (form) => searchGrid(form, gridDivisions(form, accuracy));
}

/** Shares the divisions out in every way, carrying the value of the entries placed so far. */
export function searchGrid(form: Matrix, divisions: number): SimplexMinimum & { visited: number } {
  const { rows: n, data } = form;
  refuseLarge({
    what: `The grid of ${divisions} divisions in ${n} variables`,
    size: gridSize(n, divisions),
    limit: POINT_LIMIT,
    unit: 'points',
    remedy: 'Ask for less accuracy, or use an exact oracle.',
  });
  const places = new Int32Array(n);
  const counts = new Int32Array(n);
  const point = new Float64Array(n);
  let least = Infinity;
  let visited = 0;

  const keep = (used: number, value: number): void => {
    least = value;
    point.fill(0);
    for (let k = 0; k < used; k++) point[places[k]] = counts[k] / divisions;
  };

  const place = (used: number, first: number, left: number, value: number): void => {
    for (let i = first; i < n; i++) {
      let cross = 0;
      for (let k = 0; k < used; k++) cross += 2 * counts[k] * data[places[k] * n + i];
      const diagonal = data[i * n + i];
      places[used] = i;

      for (let count = 1; count < left && i < n - 1; count++) {
        counts[used] = count;
        place(used + 1, i + 1, left - count, value + count * (cross + count * diagonal));
      }
      counts[used] = left;
      const total = value + left * (cross + left * diagonal);
      if (total < least) keep(used + 1, total);
      visited++;
    }
  };
  place(0, 0, divisions, 0);

  const value = least / divisions ** 2;
  const lowerBound = Math.max(simplexLowerBound(form), value - gridErrorScale(form) / divisions);
  return { point, value, lowerBound, visited };
}
