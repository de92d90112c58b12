import { fromFunction, fromRows } from '../../../src/linalg/dense/matrix.ts';
import { norm } from '../../../src/linalg/vector.ts';
import { coneEigenpair } from '../../../src/optimize/complementarity/cone-eigenpair.ts';
import { coneSpectrum } from '../../../src/optimize/complementarity/cone-spectrum.ts';
import type { Row } from '../row.ts';
import { claimsOf, ifConverged, largestDifference } from './claims.ts';

const { near, atMost, differs } = claimsOf('Sun 2012');

export const SMALL = fromRows([
  [8, -1, 4],
  [3, 4, 0.5],
  [2, -0.5, 6],
]);

/** The fourth start's value is printed as 4.179; its Rayleigh quotient is 4.719. */
export const STARTS = [
  { value: 4.4737, vector: [-0.03, 0.8305, 0.5563], steps: 3, reaches: 4.133975 },
  { value: 5.6473, vector: [-0.15, 0.6575, -0.7384], steps: 5, reaches: 4.602084 },
  { value: 4.9735, vector: [0.3011, 0.8987, 0.0112], steps: 2, reaches: 5 },
  { value: 4.719, vector: [-0.1735, 0.3621, 0.9158], steps: 4, reaches: 5.866025 },
  { value: 4.5108, vector: [-0.075, -0.83, 0.5536], steps: 5, reaches: 6 },
  { value: 7.7682, vector: [0.7014, 0.689, 0.1823], steps: 3, reaches: 7 },
  { value: 6.672, vector: [0.98, -0.077, -0.1846], steps: 3, reaches: 8 },
  { value: 8.9328, vector: [0.5986, 0.5013, 0.2996], steps: 3, reaches: 9.397916 },
  { value: 10.1813, vector: [0.7681, 0.038, 0.6391], steps: 4, reaches: 10 },
];

const LARGE = fromRows([
  [-0.02418, -0.3211, 0.8033, -0.5086, -0.1005, -0.5833, 0.3562, 0.8881, 0.692, -0.2711],
  [0.783, -0.981, -0.3515, 0.7952, 0.2862, -0.4964, 0.0175, 0.8242, -0.6552, 0.9514],
  [0.5246, -0.3324, 0.1454, 0.2082, -0.5095, -0.207, -0.4462, 0.63, -0.926, 0.4338],
  [0.3106, -0.5063, -0.63, -0.7205, -0.064, -0.0387, 0.1577, 0.3793, -0.3749, 0.2866],
  [0.943, 0.9881, 0.4758, -0.6774, -0.0051, 0.0186, 0.6457, -0.3827, 0.6346, 0.5651],
  [-0.6577, 0.8111, -0.7765, 0.7663, -0.85, 0.25, 0.883, 0.1164, -0.5307, -0.067],
  [-0.7281, -0.3001, -0.2325, 0.9572, 0.5332, 0.2511, -0.1114, 0.2735, 0.1749, -0.5354],
  [0.5104, -0.4438, 0.7247, 0.2026, -0.9093, 0.9823, -0.1535, 0.5382, 0.8484, -0.3642],
  [-0.3736, -0.8142, 0.7142, -0.2764, -0.6698, -0.2816, 0.9924, -0.892, -0.34, 0.5776],
  [-0.0735, -0.5189, 0.6387, -0.5371, 0.5544, -0.448, 0.2282, -0.7703, -0.5889, 0.2689],
]);

export function reproduce(): Row[] {
  return [...tableOne(), ...multistart(), ...largeExample(), ...plantedMode()];
}

const COUNTED_FROM_ZERO =
  'The paper seems to count from zero, and works at the norm 1 where its equations have root 2';

function tableOne(): Row[] {
  const pairs = STARTS.map((start) => coneEigenpair({ matrix: SMALL }, start));
  return [
    ...pairs.map((pair, k) =>
      near(
        `Table 1, start ${k + 1}: eigenvalue`,
        STARTS[k].reaches,
        ifConverged(pair, pair.value),
        1e-5,
      ),
    ),
    differs({
      what: 'Table 1: iterations from all nine starts',
      published: STARTS.reduce((sum, start) => sum + start.steps, 0),
      measured: pairs.reduce((sum, pair) => sum + pair.iterations, 0),
      cause: COUNTED_FROM_ZERO,
      required: 'each converges',
      holds: pairs.every((pair) => pair.status === 'converged'),
    }),
  ];
}

function multistart(): Row[] {
  const values = coneSpectrum({ matrix: SMALL }, { starts: 200 }).pairs.map((pair) => pair.value);
  const error = largestDifference(
    STARTS.map((start) => start.reaches),
    values,
  );
  return [
    near('Example 4.1: distinct eigenvalues from 200 random starts', 9, values.length, 0),
    atMost('Example 4.1: their largest distance from Table 1', error, 1e-5),
  ];
}

function largeExample(): Row[] {
  const pair = coneEigenpair(
    { matrix: LARGE },
    {
      vector: [0.3626, -0.4312, 0.1223, 0.4, -0.4128, -0.1927, 0.1593, 0.0775, -0.3911, 0.3409],
      multipliers: [0.1971, 1.3022, 1.2591, 0.58, -0.5704, 0.1238, -0.1847, 0.3483, 0.6675, 0.4573],
      value: -0.7037,
    },
  );
  const published = [0, 0, 0.1204, 0.315, 0, 0, 0.8402, 0.227, 0, 0.3591];
  return [
    near('Example 4.2: eigenvalue', 0.0592, ifConverged(pair, pair.value), 2e-4),
    atMost(
      'Example 4.2: error of the eigenvector',
      largestDifference(pair.solution, published),
      1e-3,
    ),
    differs({
      what: 'Example 4.2: iterations',
      published: 6,
      measured: pair.iterations,
      cause: COUNTED_FROM_ZERO,
      required: 'it converges',
      holds: pair.status === 'converged',
    }),
  ];
}

/** For a covariance s^2 v v', the best nonnegative pattern is the larger one-signed part of v. */
function plantedMode(): Row[] {
  const wave = Float64Array.from({ length: 8 }, (_, i) => Math.sin(0.8 * i + 0.3) + 0.2);
  const pattern = wave.map((entry) => entry / norm(wave));
  const positive = pattern.map((entry) => Math.max(0, entry));
  const variance = 4;
  const matrix = fromFunction(8, 8, (i, j) => -variance * pattern[i] * pattern[j]);
  const [best] = coneSpectrum({ matrix }, { starts: 60 }).pairs;
  const expected = positive.map((entry) => entry / norm(positive));
  return [
    atMost(
      'Planted nonnegative mode: error of the variance',
      Math.abs(best.value + variance * norm(positive) ** 2),
      1e-6,
    ),
    atMost(
      'Planted nonnegative mode: error of the pattern',
      largestDifference(best.solution, expected),
      1e-6,
    ),
  ];
}
