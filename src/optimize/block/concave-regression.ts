// Xu and Yin (2017), section 3.2: coordinate descent under the MCP and SCAD penalties.
import {
  columnOf,
  fromRows,
  multiplyVector,
  requireFinite,
  rowOf,
} from '../../linalg/dense/matrix.ts';
import { rowGram } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, distance, dot, norm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { loop, requireNonnegative } from '../loop.ts';
import { finiteCopy, requireBetween } from '../problem.ts';
import { shrink } from '../proximal.ts';
import type { Options, Result } from '../result.ts';
import { type BlockOrder, sweepOrder } from './order.ts';

export interface ConcaveRegressionOptions extends Options {
  /** Default `mcp`. */
  penalty?: 'mcp' | 'scad' | 'lasso';
  /** The penalty's slope at zero, in the units of the response. */
  weight: number;
  /** Terms beyond `concavity * weight` are not shrunk. Default 3 for MCP and 3.7 for SCAD. */
  concavity?: number;
  /** Whether to fit a constant, which is not penalised. */
  intercept?: boolean;
  start?: ArrayLike<number>;
  order?: BlockOrder;
  seed?: number;
}

interface ScalarPenalty {
  value(size: number): number;
  /** The minimiser of (b - v)^2 / 2 + r(b). */
  threshold(v: number): number;
}

function scalarPenalty(options: ConcaveRegressionOptions): ScalarPenalty {
  const { penalty = 'mcp', weight, concavity = penalty === 'scad' ? 3.7 : 3 } = options;
  requireChoice(penalty, 'penalty', ['mcp', 'scad', 'lasso']);
  requireNonnegative(weight, 'weight');
  if (penalty === 'lasso') {
    return { value: (size) => weight * size, threshold: (v) => shrink(v, weight) };
  }

  // Both penalties are straight up to a knee, then bend along a parabola until they are flat.
  requireBetween(concavity, 'concavity', penalty === 'scad' ? 2 : 1);
  const knee = penalty === 'scad' ? weight : 0;
  const radius = penalty === 'scad' ? concavity - 1 : concavity;
  const flat = concavity * weight;
  return {
    value(size: number): number {
      const capped = Math.min(size, flat);
      return weight * capped - Math.max(0, capped - knee) ** 2 / (2 * radius);
    },
    threshold(v: number): number {
      if (Math.abs(v) > flat) return v;
      if (Math.abs(v) <= knee + weight) return shrink(v, weight);
      return shrink(v, flat / radius) / (1 - 1 / radius);
    },
  };
}

/** Removes the mean in place, if asked, and returns what was removed. */
function centre(values: Float64Array, wanted: boolean): number {
  const mean = wanted ? values.reduce((sum, value) => sum + value, 0) / values.length : 0;
  for (let i = 0; i < values.length; i++) values[i] -= mean;
  return mean;
}

/** The columns as rows of unit length, with the means and root mean squares that they had. */
function standardize(
  design: Matrix,
  intercept: boolean,
): { terms: Matrix; means: Float64Array; scales: Float64Array } {
  const means = new Float64Array(design.columns);
  const scales = new Float64Array(design.columns);
  const terms = Array.from(means, (_, j) => {
    const column = columnOf(design, j);
    const before = norm(column);
    means[j] = centre(column, intercept);
    const length = norm(column) > 1e-14 * before ? norm(column) : Infinity;
    scales[j] = length < Infinity ? length / Math.sqrt(design.rows) : 1;
    return column.map((value) => value / length);
  });
  return { terms: fromRows(terms), means, scales };
}

/**
 * Minimises |X b - y|^2 / 2n + sum r(b_j), with the columns of X scaled to a unit root mean square.
 * The start and the solution are in the units of the columns as given.
 */
export function concaveRegression(
  design: Matrix,
  response: ArrayLike<number>,
  options: ConcaveRegressionOptions,
): Result & { intercept: number } {
  const { tolerance = 1e-10, intercept = false, order = 'cyclic' } = options;
  const { value, threshold } = scalarPenalty(options);
  requireFinite(design.data, 'The design matrix');
  const { terms, means, scales } = standardize(design, intercept);
  const centred = finiteCopy(response, 'response', design.rows);
  const mean = centre(centred, intercept);
  const target = centred.map((entry) => entry / Math.sqrt(design.rows));
  const spread = norm(target);

  const start = finiteCopy(options.start ?? means.map(() => 0), 'start', design.columns);
  const coefficients = start.map((entry, j) => entry * scales[j]);
  const correlations = rowGram(terms);
  const projections = multiplyVector(terms, target);
  // The residual's correlation with each term, kept up to date as coefficients change.
  const pull = projections.slice();
  addScaled(pull, -1, multiplyVector(correlations, coefficients));
  const nextOrder = sweepOrder(order, design.columns, options.seed);

  const progress = loop(options, 100000, () => {
    const before = coefficients.slice();
    for (const j of nextOrder()) {
      const change = threshold(coefficients[j] + pull[j]) - coefficients[j];
      if (change === 0) continue;
      coefficients[j] += change;
      addScaled(pull, -change, rowOf(correlations, j));
    }
    const misfit = spread ** 2 - dot(coefficients, projections) - dot(coefficients, pull);
    const objective = coefficients.reduce((sum, b) => sum + value(Math.abs(b)), misfit / 2);
    const step = distance(coefficients, before) / (spread || 1);
    return { objective, residuals: { step }, status: step <= tolerance ? 'converged' : undefined };
  });

  const solution = coefficients.map((entry, j) => entry / scales[j]);
  return { ...progress, solution, intercept: mean - dot(means, solution) };
}
