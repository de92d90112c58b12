import { symmetricEigen } from '../../../src/linalg/dense/eigen.ts';
import { fromFunction, rowOf } from '../../../src/linalg/dense/matrix.ts';
import { toDense } from '../../../src/linalg/operator.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { distance, median, norm, scale } from '../../../src/linalg/vector.ts';
import { nonnegativePolyadic } from '../../../src/optimize/factor/polyadic.ts';
import {
  expandPolyadic,
  type Polyadic,
  polyadicGramian,
} from '../../../src/optimize/factor/polyadic-model.ts';
import type { Progress } from '../../../src/optimize/result.ts';
import type { Row } from '../row.ts';
import { claimsOf, ifConverged } from './claims.ts';
import { bestOf, draw, range, relativeError, worstCosine } from './planted.ts';

const PAPER = 'Vervliet 2020';
const { near, atMost } = claimsOf(PAPER);

/** Five terms of 10 x 10 x 10 with unit factors. Ten entries of each factor lie in (-dip, 0]. */
function plantedTerms(seed: number, dip: number): Polyadic {
  const random = seededRandom(100 + seed);
  const weights = new Float64Array(5).fill(1);
  const factors = range(3).map(() => {
    const factor = fromFunction(5, 10, random.uniform);
    for (const i of draw(random, 50, 10)) factor.data[i] = -dip * random.uniform();
    for (const r of range(5)) {
      weights[r] *= norm(rowOf(factor, r));
      scale(rowOf(factor, r), 1 / norm(rowOf(factor, r)));
    }
    return factor;
  });
  return { weights, factors };
}

function flatten({ weights, factors }: Polyadic): Float64Array {
  return Float64Array.from([...factors.flatMap(({ data }) => [...data]), ...weights]);
}

function exactRun(seed: number): { iterations: number; error: number; order: number } {
  const truth = plantedTerms(seed, 0);
  const { normal } = seededRandom(seed);
  const perturb = (data: Float64Array): Float64Array =>
    data.map((entry) => entry * (1 + 0.1 * normal()));
  const start = {
    weights: perturb(truth.weights),
    factors: truth.factors.map((factor) => ({ ...factor, data: perturb(factor.data) })),
  };
  const solve = (maxIterations: number): ReturnType<typeof nonnegativePolyadic> =>
    nonnegativePolyadic(expandPolyadic(truth), 5, { start, maxIterations });
  const errorOf = ({ solution }: { solution: Polyadic }): number =>
    distance(flatten(solution), flatten(truth));

  const found = solve(2000);
  // The paper's slope is that of the last step but one, since the last meets rounding.
  const errors = [3, 2, 1].map((back) => errorOf(solve(Math.max(1, found.iterations - back))));
  const order = Math.log(errors[2] / errors[1]) / Math.log(errors[1] / errors[0]);
  return { iterations: ifConverged(found, found.iterations), error: errorOf(found), order };
}

function exactRows(seeds: number): Row[] {
  const runs = range(seeds).map(exactRun);
  const order = median(runs.map((run) => run.order));
  const { values } = symmetricEigen(
    toDense(polyadicGramian(flatten(plantedTerms(0, 0)), [10, 10, 10], 5)),
  );
  return [
    {
      paper: PAPER,
      check: `Figure 1: median order of convergence on ${seeds} tensors, above 1.5`,
      published: 2,
      measured: order,
      pass: order > 1.5,
    },
    atMost('The same: most iterations', Math.max(...runs.map((run) => run.iterations)), 12),
    atMost('The same: largest final error', Math.max(...runs.map((run) => run.error)), 1e-9),
    near(
      'Lemma 2: zero eigenvalues of the Gramian',
      15,
      values.filter((value) => value < 1e-10).length,
      0,
    ),
  ];
}

function inexactRun(seed: number, gaussNewton: boolean): { gradients: number; objective: number } {
  const history: Progress[] = [];
  const { objective } = nonnegativePolyadic(expandPolyadic(plantedTerms(seed, 0.01)), 5, {
    seed,
    gaussNewton,
    onProgress: (progress) => history.push(progress),
  });
  const close = history.find((progress) => progress.objective <= 1.01 * objective);
  return { gradients: close?.residuals.gradients ?? Number.NaN, objective };
}

function inexactRows(seeds: number): Row[] {
  const [newton, gradient] = [true, false].map((kind) =>
    range(seeds).map((seed) => inexactRun(seed, kind)),
  );
  // The best optimum known is the one beside the planted terms.
  const successes = newton.filter(({ objective }, seed) => {
    const start = plantedTerms(seed, 0.01);
    return objective <= 1.01 * nonnegativePolyadic(expandPolyadic(start), 5, { start }).objective;
  });
  const share = successes.length / seeds;
  const [ours, theirs] = [newton, gradient].map((runs) => median(runs.map((run) => run.gradients)));
  return [
    atMost("Figure 2: median gradients over projected gradient's", ours / theirs, 0.99),
    {
      paper: PAPER,
      check: `The same: share of ${seeds} random starts that reach the best optimum, at least 0.4`,
      published: 0.67,
      measured: share,
      pass: share >= 0.4,
    },
  ];
}

function blobRows(): Row[] {
  const centres = [
    [0.25, 0.7, 0.5],
    [0.3, 0.35, 0.75],
    [0.2, 0.5, 0.8],
  ];
  const factors = [24, 24, 20].map((size, n) =>
    fromFunction(3, size, (r, i) =>
      Math.exp(-(((i / size - centres[n][r]) / (n < 2 ? 0.12 : 0.25)) ** 2)),
    ),
  );
  const clean = expandPolyadic({ weights: Float64Array.of(1, 0.8, 0.6), factors });
  const { normal } = seededRandom(1);
  const level = norm(clean.data) / Math.sqrt(clean.data.length);
  const noisy = { ...clean, data: clean.data.map((entry) => entry + 0.01 * level * normal()) };
  const [exact, rough] = [clean, noisy].map(
    (tensor) => bestOf(5, (seed) => nonnegativePolyadic(tensor, 3, { seed })).solution,
  );
  const miss = (found: Polyadic): number =>
    1 - Math.min(...factors.map((factor, n) => worstCosine(found.factors[n], factor)));
  return [
    atMost(
      'Three planted blobs, best of five starts: residual',
      relativeError(expandPolyadic(exact).data, clean.data),
      1e-8,
    ),
    atMost('The same: 1 - cosine of the worst factor', miss(exact), 1e-4),
    atMost('The same with 1% noise', miss(rough), 0.01),
  ];
}

export function reproduce(full: boolean): Row[] {
  return [...exactRows(full ? 50 : 10), ...inexactRows(full ? 50 : 10), ...blobRows()];
}
