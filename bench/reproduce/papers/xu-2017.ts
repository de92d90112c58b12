import { fromFunction, fromRows, multiplyVector } from '../../../src/linalg/dense/matrix.ts';
import { multiply } from '../../../src/linalg/dense/product.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { dot } from '../../../src/linalg/vector.ts';
import { concaveRegression } from '../../../src/optimize/block/concave-regression.ts';
import { nonnegativeFactorization } from '../../../src/optimize/factor/rank-one-residue.ts';
import { expandTucker, nonnegativeTucker } from '../../../src/optimize/factor/tucker.ts';
import { acceleratedProximalGradient } from '../../../src/optimize/sparse/accelerated-gradient.ts';
import { squaredLoss } from '../../../src/optimize/sparse/losses.ts';
import { powerPenalty } from '../../../src/optimize/sparse/penalties.ts';
import type { Row } from '../row.ts';
import { claimsOf, ifConverged } from './claims.ts';
import {
  bestOf,
  dropShapes,
  largestCurvature,
  range,
  relativeError,
  sparseMeasurements,
  supportOf,
  worstCosine,
} from './planted.ts';

const { atMost, differs } = claimsOf('Xu 2017');

function lassoRows(full: boolean): Row[] {
  const size: [number, number] = full ? [1000, 3000] : [300, 900];
  const { matrix, values } = sparseMeasurements(size, 50, (random) => random.normal(), 0.1);
  const lipschitz = 1.01 * largestCurvature(matrix);
  const run = (extrapolation: 'plain' | 'restart' | 'backtrack', goal: number): number[] => {
    const objectives: number[] = [];
    acceleratedProximalGradient(
      squaredLoss(matrix, values),
      powerPenalty(1),
      new Float64Array(size[1]),
      {
        lipschitz,
        extrapolation,
        tolerance: 1e-8,
        onProgress: ({ objective }) => objectives.push(objective) && objective > goal,
      },
    );
    return objectives;
  };
  const backtracked = run('backtrack', 0);
  const optimum = Math.min(...backtracked);
  const goal = optimum * (1 + 1e-8);
  const [plain, restarted] = [run('plain', goal), run('restart', goal)];
  const iterations = backtracked.findIndex((objective) => objective <= goal) + 1;
  const rise = Math.max(
    ...backtracked.slice(1).map((objective, k) => objective / backtracked[k] - 1),
  );
  const gap = Math.max(
    ...[plain, restarted].map((each) => Math.abs(Math.min(...each) / optimum - 1)),
  );
  return [
    atMost(
      `Section 3.1, lasso of ${size.join(' x ')}: largest relative rise under backtracking`,
      rise,
      1e-13,
    ),
    atMost('The same: relative gap between the three optima', gap, 1e-8),
    atMost(
      "The same: iterations with backtracking over plain FISTA's",
      iterations / plain.length,
      0.99,
    ),
    atMost(
      "The same: iterations with restarts over plain FISTA's",
      restarted.length / plain.length,
      0.99,
    ),
    differs({
      what: 'Figure 1: iterations with backtracking over those with restarts, below 1 in the paper',
      published: null,
      measured: iterations / restarted.length,
      cause:
        "Restarts win on 300 x 900. At the paper's size, the order changes with the accuracy asked",
      required: 'both reach the optimum to 1e-8',
      holds: iterations > 0 && Math.min(...restarted) <= goal,
    }),
  ];
}

function factorRows(): Row[] {
  const { uniform } = seededRandom(2);
  const data = fromFunction(40, 30, uniform);
  const [plain, unit] = [false, true].map((unitColumns) =>
    nonnegativeFactorization(data, 5, { unitColumns, order: 'cyclic', maxIterations: 1000 }),
  );
  const gap = Math.abs(plain.objective - unit.objective) / dot(data.data, data.data);

  const amplitudes = fromFunction(20, 3, (frame, k) =>
    frame < 3 ? Number(frame === k) : uniform(),
  );
  const frames = multiply(amplitudes, dropShapes());
  const { left, right } = bestOf(5, (seed) =>
    nonnegativeFactorization(frames, 3, { seed }),
  ).solution;
  return [
    atMost('Section 3.3.1: gap between the objectives of (45) and (46), over |M|^2', gap, 1e-6),
    atMost(
      'Three planted drops, best of five starts: error',
      relativeError(multiply(left, right).data, frames.data),
      1e-6,
    ),
    atMost('The same: 1 - cosine of the worst drop', 1 - worstCosine(right, dropShapes()), 1e-3),
  ];
}

function tuckerRows(full: boolean): Row[] {
  const size = full ? 80 : 30;
  const { normal, uniform } = seededRandom(3);
  const tensor = expandTucker({
    core: { shape: [5, 5, 5], data: Float64Array.from(range(125), uniform) },
    factors: range(3).map(() => fromFunction(size, 5, () => Math.max(0, normal()))),
  });
  const [fast, slow] = (['redo', 'none'] as const).map((extrapolation) =>
    nonnegativeTucker(tensor, [5, 5, 5], {
      extrapolation,
      frequentCore: false,
      maxIterations: 500,
    }),
  );
  return [
    atMost(`Section 3.4, Tucker of ${size}^3: sweeps redone in 500`, fast.redone, 9, 10),
    atMost(
      'The same: final error over that without extrapolation',
      Math.sqrt(fast.objective / slow.objective),
      0.5,
    ),
  ];
}

/** z' = (0.5 + 2i) z - (1 + 0.6i) |z|^2 z, on its exact way from near rest to the limit cycle. */
function oscillatorRows(): Row[] {
  const states = range(400).map((k) => {
    const time = k / 25;
    const spread = 1 + 0.0002 * Math.expm1(time);
    const radius = 0.01 * Math.sqrt(Math.exp(time) / spread);
    const angle = 2 * time - 0.3 * Math.log(spread);
    return [radius * Math.cos(angle), radius * Math.sin(angle)];
  });
  const powers = range(4).flatMap((degree) => range(degree + 1).map((j) => [degree - j, j]));
  const library = fromRows(states.map(([x, y]) => powers.map(([i, j]) => x ** i * y ** j)));
  const truth = Float64Array.of(0, 0.5, -2, 0, 0, 0, -1, 0.6, -1, 0.6);
  const { normal } = seededRandom(4);
  const rates = multiplyVector(library, truth).map((rate) => rate + 1e-3 * normal());

  return (['mcp', 'scad'] as const).map((penalty) => {
    const found = concaveRegression(library, rates, { penalty, weight: 1e-3 });
    const exact = `${supportOf(found.solution)}` === `${supportOf(truth)}`;
    const error = exact ? relativeError(found.solution, truth) : Number.NaN;
    return atMost(
      `Stuart-Landau transient, ${penalty}: exactly its terms, with an error`,
      ifConverged(found, error),
      0.01,
    );
  });
}

export function reproduce(full: boolean): Row[] {
  return [...lassoRows(full), ...factorRows(), ...tuckerRows(full), ...oscillatorRows()];
}
