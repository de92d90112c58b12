import {
  multiplyTransposeVector,
  multiplyVector,
  rowOf,
  zeros,
} from '../../linalg/dense/matrix.ts';
import { gram } from '../../linalg/dense/product.ts';
import type { Matrix } from '../../linalg/types.ts';
import { dot, scale } from '../../linalg/vector.ts';
import { coneSpectrum } from '../../optimize/complementarity/cone-spectrum.ts';
import { trace } from './correlation.ts';

export interface NonnegativeMode {
  /** With a unit mean square. */
  shape: Float64Array;
  /** The sum over the frames of its squared coefficient. */
  energy: number;
  converged: boolean;
}

/** Nodes are grouped by their signs in this many POD modes. */
const GROUPING_MODES = 4;
const POLISHED = 2;
const MOST_POLISHING = 500;

/** Disjoint nonnegative patterns of unit norm, each on the nodes of one group. */
function groupPatterns(
  modes: Matrix,
  energies: Float64Array,
  weights: Float64Array,
): { groups: Int32Array; sizes: Float64Array; count: number } {
  const labels = new Map<number, number>();
  const groups = new Int32Array(weights.length).fill(-1);
  const sizes = new Float64Array(weights.length);
  const squares: number[] = [];
  weights.forEach((weight, node) => {
    let signs = 0;
    for (let k = 0; k < Math.min(GROUPING_MODES, modes.rows); k++) {
      const value = modes.data[k * modes.columns + node];
      signs = 2 * signs + Number(value > 0);
      sizes[node] = Math.hypot(sizes[node], Math.sqrt(energies[k]) * value);
    }
    if (weight * sizes[node] ** 2 === 0) return;
    if (!labels.has(signs)) labels.set(signs, squares.push(0) - 1);
    groups[node] = labels.get(signs) ?? -1;
    squares[groups[node]] += weight * sizes[node] ** 2;
  });
  const unit = sizes.map((size, node) =>
    groups[node] < 0 ? 0 : size / Math.sqrt(squares[groups[node]]),
  );
  return { groups, sizes: unit, count: squares.length };
}

/** x <- (C x)+ never lowers the energy, and its fixed points are the eigenvectors on the cone. */
function polish(fluctuations: Matrix, weights: Float64Array, start: Float64Array): NonnegativeMode {
  let shape = start;
  let before = 0;
  for (let count = 0; ; count++) {
    const weighted = shape.map((value, node) => value * weights[node]);
    const length = Math.sqrt(dot(shape, weighted));
    scale(shape, 1 / length);
    const coefficients = multiplyVector(fluctuations, weighted).map((value) => value / length);
    const energy = dot(coefficients, coefficients);
    const converged = count > 0 && energy - before <= 1e-10 * energy;
    if (converged || count === MOST_POLISHING) return { shape, energy, converged };
    shape = multiplyTransposeVector(fluctuations, coefficients).map((value) => Math.max(0, value));
    before = energy;
  }
}

/**
 * The nonnegative pattern that holds most of the fluctuations' energy. Sun's (2012) method finds the
 * eigenvectors on the cone of a few groups of nodes, and the best are polished on the whole grid.
 */
export function nonnegativeMode(
  fluctuations: Matrix,
  weights: Float64Array,
  modes: Matrix,
  energies: Float64Array,
): NonnegativeMode {
  const { groups, sizes, count } = groupPatterns(modes, energies, weights);
  const project = (rows: Matrix): Matrix => {
    const result = zeros(rows.rows, count);
    for (let i = 0; i < rows.rows; i++) {
      rowOf(rows, i).forEach((value, node) => {
        if (groups[node] >= 0)
          result.data[i * count + groups[node]] += weights[node] * sizes[node] * value;
      });
    }
    return result;
  };
  const covariance = gram(project(fluctuations));
  scale(covariance.data, -1 / trace(covariance));

  const leading = rowOf(project(modes), 0);
  const guesses = [1, -1]
    .map((sign) => leading.map((value) => Math.max(0, sign * value)))
    .filter((guess) => guess.some(Boolean));
  const { pairs } = coneSpectrum({ matrix: covariance }, { starts: 20, guesses });
  const starts = pairs.length > 0 ? pairs.slice(0, POLISHED).map((pair) => pair.solution) : guesses;
  return starts
    .map((shares) => sizes.map((size, node) => size * Math.max(0, shares[groups[node]] ?? 0)))
    .map((start) => polish(fluctuations, weights, start))
    .reduce((best, next) => (next.energy > best.energy ? next : best));
}
