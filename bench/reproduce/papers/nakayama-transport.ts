import {
  fromColumns,
  multiplyTransposeVector,
  multiplyVector,
  selectColumns,
} from '../../../src/linalg/dense/matrix.ts';
import { leastSquares } from '../../../src/linalg/dense/svd.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { distance, norm } from '../../../src/linalg/vector.ts';
import { logSumPenalty } from '../../../src/optimize/composite/difference-penalties.ts';
import { proximalNewton } from '../../../src/optimize/composite/proximal-newton.ts';
import type { Smooth } from '../../../src/optimize/problem.ts';
import type { Row } from '../row.ts';
import { claimsOf } from './claims.ts';

const { atMost } = claimsOf('Nakayama 2023');

const VISCOSITY = 0.05;
const WAVES = [
  [1, 0],
  [1, 2],
  [-2, 1],
  [3, 1],
  [0, 3],
];

/** Waves carried by a uniform flow that turns with time, and damped by viscosity: w_t, then ten terms. */
function termsAt(x: number, y: number, t: number): number[] {
  const [u, v] = [1 + Math.cos(2 * t), Math.sin(3 * t)];
  const [driftX, driftY] = [t + Math.sin(2 * t) / 2, -Math.cos(3 * t) / 3];
  let [w, wx, wy, wxy, laplacian, rate] = [0, 0, 0, 0, 0, 0];
  for (const [k, l] of WAVES) {
    const squared = k * k + l * l;
    const angle = k * (x - driftX) + l * (y - driftY) + squared;
    const decay = Math.exp(-VISCOSITY * squared * t);
    const [sine, cosine] = [decay * Math.sin(angle), decay * Math.cos(angle)];
    w += sine;
    wx += k * cosine;
    wy += l * cosine;
    wxy -= k * l * sine;
    laplacian -= squared * sine;
    rate -= (k * u + l * v) * cosine + VISCOSITY * squared * sine;
  }
  return [rate, u * wx, v * wy, laplacian, w, wx, wy, wxy, u * w, v * wx, w * w];
}

export function plantedTransport(): Row[] {
  const { uniform, normal } = seededRandom(6);
  const samples = Array.from({ length: 500 }, () =>
    termsAt(7 * uniform(), 7 * uniform(), 3 * uniform()),
  );
  const [exact, ...library] = samples[0].map((_, j) => Float64Array.from(samples, (row) => row[j]));
  const rate = exact.map((value) => value + 0.01 * normal());
  const unit = (column: Float64Array): Float64Array => {
    const length = norm(column);
    return column.map((value) => value / length);
  };
  const [design, target] = [fromColumns(library.map(unit)), unit(rate)];
  const misfit: Smooth = {
    value: (c) => distance(multiplyVector(design, c), target) ** 2 / 2,
    gradient: (c, result) =>
      multiplyTransposeVector(
        design,
        multiplyVector(design, c).map((value, i) => value - target[i]),
        result,
      ),
  };

  const { solution } = proximalNewton(misfit, logSumPenalty(1e-3, 0.1), new Float64Array(10));
  const support = [...solution.keys()].filter((j) => solution[j] !== 0);
  const wrong = solution.filter((value, j) => (value !== 0) !== j < 3).length;
  const refitted = leastSquares(selectColumns(fromColumns(library), support), rate);
  return [
    atMost('Planted transport equation: terms wrongly kept or dropped, of ten', wrong, 0),
    atMost(
      'Planted transport equation: relative error of the viscosity',
      Math.abs(refitted[2] / VISCOSITY - 1),
      0.01,
    ),
  ];
}
