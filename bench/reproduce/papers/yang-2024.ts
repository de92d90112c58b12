import { fromFunction, multiplyVector, selectColumns } from '../../../src/linalg/dense/matrix.ts';
import { leastSquares } from '../../../src/linalg/dense/svd.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { buildSparse } from '../../../src/linalg/sparse.ts';
import { dot } from '../../../src/linalg/vector.ts';
import type { Smooth } from '../../../src/optimize/problem.ts';
import { minimizeOnConcaveBall } from '../../../src/optimize/sparse/concave-ball.ts';
import { concaveMeasure, totalMeasure } from '../../../src/optimize/sparse/concave-measures.ts';
import { cauchyLoss, squaredLoss } from '../../../src/optimize/sparse/losses.ts';
import type { Row } from '../row.ts';
import { claimsOf, ifConverged, largestDifference } from './claims.ts';
import {
  draw,
  largestCurvature,
  range,
  relativeError,
  sparseMeasurements,
  supportOf,
} from './planted.ts';

const { near, atMost } = claimsOf('Yang 2024');

/** The objectives of Table 2 by exponent, and the objective at zero. */
const PROJECTIONS = [
  [0.1, 46252.78],
  [0.3, 47104.16],
  [0.5, 47637.75],
  [0.7, 47827.22],
  [0.9, 47960.94],
];
const AT_ZERO = 49942.32;

function projectionRows(size: number, power: number, published: number): Row[] {
  const y = Float64Array.from(range(size), seededRandom(1).normal);
  const measure = concaveMeasure('power', power);
  const budget = 0.01 * totalMeasure(measure, y);
  const unit = buildSparse(size, size, (add) => {
    for (let i = 0; i < size; i++) add(i, i, 1);
  });
  const start = y.map((entry) => 0.3 * 0.01 ** (1 / power) * Math.abs(entry));
  const found = minimizeOnConcaveBall(squaredLoss(unit, y), { measure, budget }, start, {
    step: 0.3,
  });

  // At a stationary point (y_i - x_i) x_i = multiplier |x_i|^p.
  const x = found.solution;
  const work = x.map((entry, i) => (y[i] - entry) * entry);
  const multiplier = work.reduce((sum, entry) => sum + entry) / budget;
  const optimality =
    work.reduce(
      (sum, entry, i) => sum + Math.abs(entry - multiplier * Math.abs(x[i]) ** power),
      0,
    ) / size;
  const ratio = ifConverged(found, (2 * found.objective) / dot(y, y));
  return [
    near(`Section 4.1, p = ${power}, n = ${size}: f / f(0)`, published / AT_ZERO, ratio, 0.01),
    atMost('The same: optimality residual', optimality, 1e-8),
    atMost(
      'The same: relative error in the constraint',
      Math.abs(totalMeasure(measure, x) / budget - 1),
      1e-11,
    ),
  ];
}

function recoveryRow(): Row {
  const { matrix, values, truth } = sparseMeasurements(
    [600, 1000],
    100,
    (random) => Math.sign(random.normal()),
    0.01,
  );
  const shares = truth.map(seededRandom(2).uniform);
  const total = shares.reduce((sum, share) => sum + share);
  const start = shares.map((share) => 0.9 * ((100 * share) / total) ** 2);
  const ball = { measure: concaveMeasure('power', 0.5), budget: 100 };
  const found = minimizeOnConcaveBall(squaredLoss(matrix, values), ball, start, {
    step: 1 / largestCurvature(matrix),
  });
  return atMost(
    'Section 4.2, 100 of 1000 entries from 600 measurements: error',
    ifConverged(found, relativeError(found.solution, truth)),
    1e-3,
    1e-3,
  );
}

function spectrumRows(): Row[] {
  const random = seededRandom(3);
  const times = range(80).map(random.uniform);
  const cosines = fromFunction(80, 256, (i, k) => Math.cos(Math.PI * k * times[i]));
  const truth = new Float64Array(256);
  for (const k of draw(random, 256, 5)) truth[k] = 1 + random.uniform();
  const measure = concaveMeasure('power', 0.5);
  const ball = { measure, budget: totalMeasure(measure, truth) };
  const solve = (loss: Smooth): Float64Array =>
    minimizeOnConcaveBall(loss, ball, new Float64Array(256)).solution;

  const samples = multiplyVector(cosines, truth);
  const support = supportOf(solve(squaredLoss(cosines, samples)));
  const refitted = leastSquares(selectColumns(cosines, support), samples);
  const exact = `${support}` === `${supportOf(truth)}`;
  const error = exact
    ? largestDifference(
        refitted,
        support.map((k) => truth[k]),
      )
    : Number.NaN;

  const spiky = samples.slice();
  for (const i of draw(random, 80, 4)) spiky[i] += 20 * Math.sign(random.normal());
  const [robust, plain] = [cauchyLoss, squaredLoss].map((loss) =>
    relativeError(solve(loss(cosines, spiky)), truth),
  );
  return [
    atMost(
      'Five planted cosines of 256 from 80 samples: exactly those, with an error',
      error,
      1e-6,
    ),
    atMost(
      "The same with 5% spikes: the Cauchy loss's error over the squared loss's",
      robust / plain,
      0.5,
    ),
  ];
}

export function reproduce(full: boolean): Row[] {
  const projections = PROJECTIONS.flatMap(([power, published]) =>
    projectionRows(full ? 1e5 : 5000, power, published),
  );
  return [...projections, recoveryRow(), ...spectrumRows()];
}
