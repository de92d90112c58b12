import {
  columnOf,
  fromFunction,
  fromRows,
  multiplyVector,
} from '../../../src/linalg/dense/matrix.ts';
import { multiply } from '../../../src/linalg/dense/product.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import type { Matrix } from '../../../src/linalg/types.ts';
import { dot, norm } from '../../../src/linalg/vector.ts';
import { multiblockAdmm } from '../../../src/optimize/block/admm.ts';
import type { BlockProgram } from '../../../src/optimize/block/augmented-lagrangian.ts';
import { filterAdmm } from '../../../src/optimize/block/filter-admm.ts';
import {
  type CompletionOptions,
  nonnegativeCompletion,
} from '../../../src/optimize/factor/completion.ts';
import { fitGaussianPeaks } from '../../../src/optimize/factor/gaussian-peaks.ts';
import type { Smooth } from '../../../src/optimize/problem.ts';
import type { Row } from '../row.ts';
import { claimsOf, ifConverged, largestDifference } from './claims.ts';
import { dropShapes, range, relativeError } from './planted.ts';

const PAPER = 'Baraldi 2024';
const { near, atMost, differs } = claimsOf(PAPER);

function complete(
  truth: Matrix,
  rank: number,
  hidden: number,
  options: CompletionOptions,
): ReturnType<typeof nonnegativeCompletion> & { error: number } {
  const { uniform } = seededRandom(7);
  const data = truth.data.map((entry) => (uniform() < hidden ? Number.NaN : entry));
  const found = nonnegativeCompletion({ ...truth, data }, rank, options);
  const scored = (values: Float64Array): Float64Array =>
    values.filter((_, i) => hidden === 0 || Number.isNaN(data[i]));
  const { left, right } = found.solution;
  return { ...found, error: relativeError(scored(multiply(left, right).data), scored(truth.data)) };
}

/** The paper's photograph is not ours to use, so a planted product stands in. */
function planted(size: number, rank: number): Matrix {
  const { uniform } = seededRandom(5);
  return multiply(fromFunction(size, rank, uniform), fromFunction(rank, size, uniform));
}

function completionRows(): Row[] {
  const [size, rank] = [40, 4];
  const truth = planted(size, rank);
  const paperRows = [0, 0.5].flatMap((hidden) => {
    const found = complete(truth, rank, hidden, { tolerance: 1e-3 });
    const longer = complete(truth, rank, hidden, { tolerance: 1e-4 });
    return [
      atMost(
        `Section 5.2, ${size}^2 of rank ${rank}, ${100 * hidden}% hidden: iterations to 1e-3`,
        ifConverged(found, found.iterations),
        200,
        200,
      ),
      near('The same: final penalty', 1.1, found.penalty, 0),
      atMost(
        `The same to 1e-4: error of the ${hidden ? 'hidden ' : ''}entries`,
        longer.error,
        0.02,
      ),
    ];
  });

  const runs = range(4).map((k) =>
    complete(truth, rank, 0, { penalty: 10 ** (k - 3), tolerance: 1e-3 }),
  );
  const frames = multiply(fromFunction(30, 3, seededRandom(5).uniform), dropShapes());
  return [
    ...paperRows,
    {
      paper: PAPER,
      check: 'Figure 3: the penalty that restoration makes of 0.001, larger',
      published: null,
      measured: runs[0].penalty,
      pass: runs[0].penalty > 1e-3,
    },
    atMost(
      'The same: most iterations from the penalties 0.001, 0.01, 0.1 and 1',
      Math.max(...runs.map((run) => ifConverged(run, run.iterations))),
      200,
    ),
    atMost(
      'Three planted drops, half hidden: error of the hidden entries',
      complete(frames, 3, 0.5, { tolerance: 1e-3 }).error,
      0.02,
    ),
  ];
}

/** The size and rank of the paper's image, within its cap of 200 iterations. */
function paperSizeRows(): Row[] {
  const truth = planted(225, 45);
  return [0, 0.5].flatMap((hidden) => {
    const found = complete(truth, 45, hidden, { tolerance: 1e-3, maxIterations: 200 });
    const title = `Section 5.2, 225^2 of rank 45, ${100 * hidden}% hidden`;
    const residual = Math.max(...Object.values(found.residuals));
    return [
      differs({
        what: `${title}: the larger residual after 200 iterations`,
        published: 1e-3,
        measured: residual,
        cause: 'Our data is not its image',
        required: 'the run reports the iteration limit unless it is within 0.001',
        holds: found.status === (residual <= 1e-3 ? 'converged' : 'iteration-limit'),
      }),
      atMost(`The same: error of the ${hidden ? 'hidden ' : ''}entries`, found.error, 0.02),
    ];
  });
}

/** The paper says that poor penalties converge, within its cap of 200 iterations. Large ones crawl. */
function largePenaltyRows(): Row[] {
  const truth = planted(40, 4);
  const solve = (penalty: number, maxIterations: number): ReturnType<typeof complete> =>
    complete(truth, 4, 0, { penalty, tolerance: 1e-3, maxIterations });
  const patient = solve(10, 100_000);
  const capped = [100, 1000].map((penalty) => solve(penalty, 200));
  const cause = 'A step shrinks as the penalty grows, and the method never lowers one';
  return [
    differs({
      what: 'Figure 3, 40^2 of rank 4: iterations from the penalty 10',
      published: 200,
      measured: patient.iterations,
      cause,
      required: 'it converges, to an error below 0.02',
      holds: patient.status === 'converged' && patient.error < 0.02,
    }),
    differs({
      what: 'Figure 3: largest error after 200 iterations from the penalties 100 and 1000',
      published: null,
      measured: Math.max(...capped.map((run) => run.error)),
      cause,
      required: 'a run with an error above 0.02 reports the iteration limit',
      holds: capped.every((run) => run.error < 0.02 || run.status === 'iteration-limit'),
    }),
  ];
}

/** The three-block system of Chen, He, Ye and Yuan, on which plain ADMM diverges. */
function counterexampleRows(): Row[] {
  const matrix = fromRows([
    [1, 1, 1],
    [1, 1, 2],
    [1, 2, 2],
  ]);
  const program: BlockProgram = {
    objective: { value: () => 0, gradient: (_, result) => result.fill(0) },
    equalities: {
      size: 3,
      evaluate: (x, result) => multiplyVector(matrix, x, result),
      jacobian: () => matrix,
    },
    blockSizes: [1, 1, 1],
    minimizeBlock(
      block: number,
      x: Float64Array,
      multipliers: Float64Array,
      penalty: number,
    ): boolean {
      const column = columnOf(matrix, block);
      x[block] -=
        (dot(column, multiplyVector(matrix, x)) - dot(column, multipliers) / penalty) /
        dot(column, column);
      return true;
    },
  };
  const plain = norm(
    multiblockAdmm(program, [1, 1, 1], { penalty: 1, maxIterations: 500 }).solution,
  );
  return [
    {
      paper: PAPER,
      check: 'Three blocks: |x| after 500 steps of plain ADMM, above 1e5',
      published: null,
      measured: plain,
      pass: plain > 1e5,
    },
    ...[false, true].map((restoration) => {
      const found = filterAdmm(program, [1, 1, 1], {
        penalty: 1,
        restoration,
        tolerance: 1e-5,
        maxSweeps: 5000,
      });
      return atMost(
        `The same: |x| under the filter, ${restoration ? 'with' : 'without'} restoration`,
        ifConverged(found, norm(found.solution)),
        1e-3,
      );
    }),
  ];
}

function nonlinearRows(): Row[] {
  const objective: Smooth = { value: (x) => dot(x, x) / 2, gradient: (x, result) => result.set(x) };
  const hyperbola: BlockProgram = {
    objective,
    equalities: {
      size: 1,
      evaluate: ([a, b], result) => result.fill(a * b - 1),
      jacobian: ([a, b]) => fromRows([[b, a]]),
    },
    blockSizes: [1, 1],
    lower: 0.1,
  };
  const impossible: BlockProgram = {
    objective,
    equalities: {
      size: 1,
      evaluate: (x, result) => result.fill(dot(x, x) + 1),
      jacobian: ([a, b]) => fromRows([[2 * a, 2 * b]]),
    },
    blockSizes: [1, 1],
  };
  const refused = filterAdmm(impossible, [1, 2]);
  return [
    ...(['steepest-block', 'gradient-cycle', 'minimization-cycle'] as const).map((firstStep) => {
      const found = filterAdmm(hyperbola, [3, 0.5], { firstStep });
      const error = largestDifference([...found.solution, ...found.multipliers], [1, 1, 1]);
      return atMost(
        `Nearest point of x1 x2 = 1, by ${firstStep}: error in x and y`,
        ifConverged(found, error),
        1e-5,
      );
    }),
    {
      paper: PAPER,
      check: '|x|^2 + 1 = 0 ends as infeasible, with its least violation',
      published: null,
      measured: refused.residuals.feasibility,
      pass: refused.status === 'infeasible',
    },
  ];
}

function peakRows(): Row[] {
  const [centres, widths] = [
    [21.3, 58.7, 101.2],
    [4, 6.5, 5],
  ];
  const { uniform } = seededRandom(6);
  const bells = fromFunction(120, 3, (i, k) =>
    Math.exp(-(((i - centres[k]) / widths[k]) ** 2) / 2),
  );
  const curves = multiply(
    bells,
    fromFunction(3, 8, () => 0.2 + uniform()),
  );
  const gappy = {
    ...curves,
    data: curves.data.map((entry) => (uniform() < 0.1 ? Number.NaN : entry)),
  };

  return (['even', 'greedy'] as const).flatMap((placement) => {
    const found = fitGaussianPeaks(range(120), gappy, 3, { placement });
    const { solution } = found;
    const order = range(3).sort((a, b) => solution.centres[a] - solution.centres[b]);
    const shift = largestDifference(
      order.map((k) => solution.centres[k]),
      centres,
    );
    const stretch = largestDifference(
      order.map((k, i) => solution.widths[k] / widths[i]),
      [1, 1, 1],
    );
    return [
      atMost(
        `Section 6, three planted peaks, ${placement} start: error of a centre, in bins`,
        ifConverged(found, shift),
        0.1,
      ),
      atMost('The same: relative error of a width', stretch, 0.02),
    ];
  });
}

export function reproduce(full: boolean): Row[] {
  return [
    ...completionRows(),
    ...(full ? paperSizeRows() : []),
    ...largePenaltyRows(),
    ...counterexampleRows(),
    ...nonlinearRows(),
    ...peakRows(),
  ];
}
