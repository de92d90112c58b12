// Baraldi, Leyffer and Wild (2024), section 6.
import { InputError } from '../../errors.ts';
import { fromFunction, rowOf, zeros } from '../../linalg/dense/matrix.ts';
import { multiply } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, dot } from '../../linalg/vector.ts';
import type { FilterAdmmOptions, FilterAdmmResult } from '../block/filter-admm.ts';
import { descendInBox } from '../block/projected-gradient.ts';
import { requireChoice } from '../choice.ts';
import { requireCount } from '../loop.ts';
import { finiteCopy, type Smooth } from '../problem.ts';
import { fitRight, type LeftFactor, normalizeKnown, solveProduct } from './product-program.ts';

export interface GaussianPeaks {
  centres: Float64Array;
  /** Standard deviations. */
  widths: Float64Array;
  /** A row for each peak and a column for each curve. */
  heights: Matrix;
}

export interface GaussianPeakOptions extends FilterAdmmOptions {
  /**
   * `even` starts the peaks evenly spaced. `greedy`, the default, adds them one at a time where the
   * misfit is worst.
   */
  placement?: 'even' | 'greedy';
}

/** Positions are measured in their mean spacing, and no peak is narrower than this. */
const LEAST_WIDTH = 0.3;

/** Bell curves as columns. The parameters are the centre and the width of each. */
function bellFactor(positions: Float64Array, rank: number): LeftFactor {
  const span = positions[positions.length - 1];
  const box = {
    lower: new Float64Array(2 * rank).map((_, i) => (i % 2 ? LEAST_WIDTH : 0)),
    upper: new Float64Array(2 * rank).fill(span),
  };
  const offset = (parameters: Float64Array, i: number, k: number): number =>
    (positions[i] - parameters[2 * k]) / parameters[2 * k + 1];
  const bell = (t: number): number => (Math.abs(t) < 9 ? Math.exp(-(t * t) / 2) : 0);
  const matrix = (parameters: Float64Array): Matrix =>
    fromFunction(positions.length, rank, (i, k) => bell(offset(parameters, i, k)));

  const pullBack = (parameters: Float64Array, gradient: Matrix): Float64Array => {
    const result = new Float64Array(2 * rank);
    for (let i = 0; i < positions.length; i++) {
      for (let k = 0; k < rank; k++) {
        const t = offset(parameters, i, k);
        const slope = (gradient.data[i * rank + k] * bell(t) * t) / parameters[2 * k + 1];
        result[2 * k] += slope;
        result[2 * k + 1] += slope * t;
      }
    }
    return result;
  };

  const fit = (parameters: Float64Array, right: Matrix, goal: Matrix): void => {
    const misfitAt = (point: Float64Array): Matrix => {
      const misfit = multiply(matrix(point), right);
      addScaled(misfit.data, -1, goal.data);
      return misfit;
    };
    const squares: Smooth = {
      value(point: Float64Array): number {
        const { data } = misfitAt(point);
        return dot(data, data) / 2;
      },
      gradient(point: Float64Array, result: Float64Array): void {
        result.set(pullBack(point, multiply(misfitAt(point), right, { transposeRight: true })));
      },
    };
    descendInBox(squares, parameters, box, 20, (length) => length < 1e-7);
  };
  return { rank, ...box, matrix, pullBack, fit };
}

/** The centre and width of a peak on the largest misfit, from the extent of its upper half. */
function peakAtWorst(positions: Float64Array, target: Matrix, modelled: Matrix): number[] {
  const excess = {
    ...target,
    data: target.data.map((entry, i) => Math.max(0, entry - modelled.data[i]) || 0),
  };
  const profile = positions.map((_, i) => Math.sqrt(dot(rowOf(excess, i), rowOf(excess, i))));
  const top = profile.reduce((best, value, i) => (value > profile[best] ? i : best), 0);
  let [low, high] = [top, top];
  while (low > 0 && profile[low] > profile[top] / 2) low--;
  while (high < profile.length - 1 && profile[high] > profile[top] / 2) high++;
  return [positions[top], Math.max(LEAST_WIDTH, (positions[high] - positions[low] - 1) / 2.355)];
}

/**
 * Fits the columns of `curves` by bell curves that share their centres and widths, with nonnegative
 * heights. Row i belongs to `positions[i]`, and NaN marks a gap.
 */
export function fitGaussianPeaks(
  positions: ArrayLike<number>,
  curves: Matrix,
  count: number,
  options: GaussianPeakOptions = {},
): FilterAdmmResult<GaussianPeaks> {
  const { placement = 'greedy' } = options;
  requireChoice(placement, 'placement', ['even', 'greedy']);
  const given = finiteCopy(positions, 'positions', curves.rows);
  if (given.length < 3 || given.some((position, i) => i > 0 && position <= given[i - 1])) {
    throw new InputError('They are too few or out of order.', 'Give three or more, increasing.', {
      key: 'positions',
    });
  }
  requireCount(count, 'count', Math.floor(given.length / 2));
  const spacing = (given[given.length - 1] - given[0]) / (given.length - 1);
  const bins = given.map((position) => (position - given[0]) / spacing);
  const known = normalizeKnown(curves);
  const filled = { ...curves, data: known.target.data.map((entry) => entry || 0) };

  const solve = (peaks: number[]): ReturnType<typeof solveProduct> => {
    const parameters = Float64Array.from(peaks);
    const left = bellFactor(bins, peaks.length / 2);
    const right = zeros(left.rank, curves.columns);
    fitRight(left.matrix(parameters), right, filled);
    const product = multiply(left.matrix(parameters), right);
    return solveProduct(known, left, { parameters, right, product }, { penalty: 4, ...options });
  };
  const gap = (bins.length - 1) / count;
  const even = Array.from({ length: count }, (_, k) => [(k + 0.5) * gap, gap / 2]).flat();
  const nothing = zeros(curves.rows, curves.columns);
  let result = solve(placement === 'even' ? even : peakAtWorst(bins, known.target, nothing));
  while (result.solution.right.rows < count && result.status !== 'stopped') {
    const { parameters, product } = result.solution;
    result = solve([...parameters, ...peakAtWorst(bins, curves, product)]);
  }

  const { parameters, right } = result.solution;
  const centres = parameters.filter((_, i) => i % 2 === 0).map((bin) => given[0] + spacing * bin);
  const widths = parameters.filter((_, i) => i % 2 === 1).map((bin) => spacing * bin);
  return { ...result, solution: { centres, widths, heights: right } };
}
