import {
  fromFunction,
  multiplyTransposeVector,
  multiplyVector,
} from '../../../src/linalg/dense/matrix.ts';
import { spectralNorm } from '../../../src/linalg/dense/svd.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { dot, norm } from '../../../src/linalg/vector.ts';
import {
  l1MinusL2Penalty,
  l1Penalty,
} from '../../../src/optimize/composite/difference-penalties.ts';
import {
  applyMetric,
  type Metric,
  memorylessMetric,
  solveMetric,
} from '../../../src/optimize/composite/memoryless-metric.ts';
import { proximalNewton } from '../../../src/optimize/composite/proximal-newton.ts';
import { scaledProx } from '../../../src/optimize/composite/scaled-prox.ts';
import type { Smooth } from '../../../src/optimize/problem.ts';
import { softThreshold } from '../../../src/optimize/proximal.ts';
import type { Row } from '../row.ts';
import { claimsOf, largestDifference } from './claims.ts';

const { atMost } = claimsOf('Nakayama 2023');

export function identityRows(): Row[] {
  const random = seededRandom(3);
  const [s, noise, centre] = [0, 0, 0].map(() => Float64Array.from({ length: 30 }, random.normal));
  const y = s.map((entry, i) => 2 * entry + noise[i]);
  const metrics = {
    BFGS: memorylessMetric(s, y, 1, 'bfgs'),
    DFP: memorylessMetric(s, y, 1.5, 1),
    SR1: memorylessMetric(s, y, 1, 'sr1'),
    'parallel vectors': { scale: 1, added: s, removed: s.map((entry) => 0.9 * entry) },
  };
  const rows = Object.entries(metrics).flatMap(([name, metric]) => {
    const back = applyMetric(metric, solveMetric(metric, centre));
    const isExact = (_: Float64Array, residual: Float64Array): boolean => norm(residual) < 1e-12;
    const { point } = scaledProx(l1Penalty(0.4).convex, metric, centre, isExact);
    const error = largestDifference(point, slowProx(metric, centre, 0.4));
    return [
      atMost(`${name}: error of B H = I`, largestDifference(back, centre), 1e-10),
      atMost(`${name}: scaled proximal point against proximal gradients`, error, 1e-8),
    ];
  });
  return [...rows, plainAlgorithm()];
}

function slowProx(metric: Metric, centre: Float64Array, weight: number): Float64Array {
  const step = 1 / (metric.scale + dot(metric.added, metric.added));
  let x: Float64Array = centre;
  for (let round = 0; round < 3000; round++) {
    const slope = applyMetric(
      metric,
      x.map((entry, i) => entry - centre[i]),
    );
    x = softThreshold(
      x.map((entry, i) => entry - step * slope[i]),
      step * weight,
    );
  }
  return x;
}

/** With B = L I every step is whole, and the method is the proximal DC algorithm. */
function plainAlgorithm(): Row {
  const random = seededRandom(4);
  const matrix = fromFunction(12, 20, () => random.normal());
  const residualAt = (x: Float64Array): Float64Array =>
    multiplyVector(matrix, x).map((ax) => ax - 1);
  const misfit: Smooth = {
    value: (x) => norm(residualAt(x)) ** 2 / 2,
    gradient: (x, result) => multiplyTransposeVector(matrix, residualAt(x), result),
  };
  const [scale, weight, maxIterations] = [spectralNorm(matrix) ** 2, 0.3, 25];
  let x: Float64Array = new Float64Array(20);
  const options = { update: 'none', scale, maxIterations } as const;
  const { solution } = proximalNewton(misfit, l1MinusL2Penalty(weight), x, options);
  for (let round = 0; round < maxIterations; round++) {
    const gradient = multiplyTransposeVector(matrix, residualAt(x));
    const pull = weight / (norm(x) || 1);
    x = softThreshold(
      x.map((entry, i) => entry - (gradient[i] - pull * entry) / scale),
      weight / scale,
    );
  }
  return atMost('B = L I against the proximal DC algorithm', largestDifference(solution, x), 1e-12);
}
