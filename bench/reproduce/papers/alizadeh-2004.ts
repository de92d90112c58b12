import { fromRows } from '../../../src/linalg/dense/matrix.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import {
  enclosingProgram,
  smallestEnclosingBall,
} from '../../../src/optimize/conic/enclosing-ball.ts';
import {
  type ConeOptions,
  type ConeResult,
  solveConeProgram,
} from '../../../src/optimize/conic/program.ts';
import type { Row } from '../row.ts';
import { claimsOf, ifConverged, largestDifference } from './claims.ts';
import { networkLength, plantedConeProgram, steinerProgram } from './cone-programs.ts';

const { atMost, near, differs } = claimsOf('Alizadeh 2004');

const AS_PUBLISHED: ConeOptions = {
  rotation: 'cayley',
  keepOrder: false,
  rescale: false,
  tolerance: 5e-12,
};
const REDERIVED = 'Section 7.2 cannot be used as printed, and our derivation takes another path';
const SHORTEST_NETWORK = 25.3560677793;

function network(options: ConeOptions): ConeResult & { length: number } {
  const result = solveConeProgram(steinerProgram(), options);
  return { ...result, length: networkLength(result.multipliers) };
}

function steinerPath(): Row[] {
  const table = [
    [67.4046273974, 5.744563, 26.31707, 102],
    [46.4651882048, 1.61228, 15.31418, 46.50618],
    [54.7067952019, 2.814354, 12.53095, 27.18293],
  ];
  return table.flatMap((published, maxIterations) => {
    const { length, residuals } = network({ ...AS_PUBLISHED, maxIterations });
    return Object.entries({ length, ...residuals }).map(([name, measured], k) =>
      near(
        `Steiner network, iteration ${maxIterations}: ${name} over the table's ${published[k]}`,
        1,
        measured / published[k],
        1e-6,
      ),
    );
  });
}

function steinerOptimum(): Row[] {
  const variants: [string, ConeOptions, number | undefined][] = [
    ['as published', AS_PUBLISHED, 33],
    ['modified method', { ...AS_PUBLISHED, rotation: 'normalised' }, 28],
    ['exponential turns', { ...AS_PUBLISHED, rotation: 'exponential' }, undefined],
    ['Algorithm 1', { ...AS_PUBLISHED, stepRule: 'neighbourhood' }, undefined],
    ['our defaults', { tolerance: 5e-12 }, undefined],
  ];
  return variants.flatMap(([name, options, published]) => {
    const result = network(options);
    return [
      near(
        `Steiner network, ${name}: length ${SHORTEST_NETWORK}`,
        SHORTEST_NETWORK,
        ifConverged(result, result.length),
        1e-9,
      ),
      options.rotation === 'normalised'
        ? differs({
            what: `Steiner network, ${name}: iterations`,
            published: published ?? null,
            measured: result.iterations,
            cause: REDERIVED,
            required: 'it converges',
            holds: result.status === 'converged',
          })
        : atMost(`Steiner network, ${name}: iterations`, result.iterations, 38, published),
    ];
  });
}

/** The paper only sketches its generator, so the means can agree only roughly. */
function randomPrograms(count: number): Row[] {
  const programs = Array.from({ length: count }, (_, seed) =>
    plantedConeProgram(seed, new Array(10).fill(10), 'boibbiobbo', 30),
  );
  const trial = (options: ConeOptions): { solved: string; mean: number; error: number } => {
    const runs = programs
      .map((program) => ({ ...solveConeProgram(program, options), optimum: program.optimum }))
      .filter(({ status }) => status === 'converged');
    return {
      solved: `mean iterations of the ${runs.length} solved in ${count}`,
      mean: runs.reduce((sum, run) => sum + run.iterations, 0) / runs.length,
      error: Math.max(...runs.map((run) => Math.abs(run.objective - run.optimum))),
    };
  };
  const plain = trial(AS_PUBLISHED);
  const modified = trial({ ...AS_PUBLISHED, rotation: 'normalised', maxIterations: 1000 });
  const rows = [
    near(`Random programs, as published: ${plain.solved}`, 34.16, plain.mean, 9),
    differs({
      what: `Random programs, modified method: ${modified.solved}`,
      published: 36.71,
      measured: modified.mean,
      cause: REDERIVED,
      required: 'each that it calls solved has its optimum to 1e-9',
      holds: modified.error <= 1e-9,
    }),
  ];
  const errors = programs.map((program) => {
    const result = solveConeProgram(program, { tolerance: 5e-12 });
    return ifConverged(result, Math.abs(result.objective - program.optimum));
  });
  return [
    ...rows,
    atMost(`All ${count}, our defaults: largest error of the optimum`, Math.max(...errors), 1e-9),
  ];
}

/**
 * Algorithm 2 needs a nearly feasible start. Here x = (2, 1.1, 0) is feasible with eigenvalues of at
 * least 0.9, and z = c with at least 0.95.
 */
function boundedIterates(): Row[] {
  const program = { cost: [2, -1, 0.3], matrix: fromRows([[1, 0, 0]]), values: [2], cones: [3] };
  const margins = { singularValue: 1, primal: 0.9, dual: 0.95 };
  let widest = 0;
  const result = solveConeProgram(program, {
    ...AS_PUBLISHED,
    margins,
    onProgress({ residuals: { primal, dual } }): void {
      widest = Math.max(
        widest,
        (Math.sqrt(8) * primal) / margins.primal,
        (Math.sqrt(8) * dual) / margins.dual,
      );
    },
  });
  return [
    atMost(
      'Algorithm 2: error of the optimum',
      ifConverged(result, Math.abs(result.objective - 4 + 2 * Math.hypot(1, 0.3))),
      1e-10,
    ),
    atMost('Algorithm 2: largest residual over its cap (29)', widest, 1),
  ];
}

function plantedCircles(): Row[] {
  const truth = [0.7, 0.3, -0.2];
  const at = (angle: number, share = 1): Float64Array =>
    Float64Array.of(
      truth[1] + share * truth[0] * Math.cos(angle),
      truth[2] + share * truth[0] * Math.sin(angle),
    );
  const { uniform } = seededRandom(1);
  const inside = Array.from({ length: 200 }, () =>
    at(2 * Math.PI * uniform(), 0.99 * Math.sqrt(uniform())),
  );
  const cloud = [...inside, at(0.3), at(2.2), at(4.4)];
  const ring = Array.from({ length: 200 }, (_, k) => at((Math.PI * k) / 100));
  const errorOf = (points: Float64Array[]): number => {
    const ball = smallestEnclosingBall(fromRows(points));
    return ifConverged(ball, largestDifference([ball.objective, ...ball.solution], truth));
  };
  const whole = solveConeProgram(enclosingProgram(cloud));
  return [
    atMost(
      'Circle around a triangle and 200 points, as one program: error',
      ifConverged(whole, largestDifference(whole.multipliers, truth)),
      1e-8,
    ),
    atMost('The same, by a growing set of points: error', errorOf(cloud), 1e-8),
    atMost('Circle around 200 points of a circle: error', errorOf(ring), 1e-5),
  ];
}

export function reproduce(full: boolean): Row[] {
  return [
    ...steinerPath(),
    ...steinerOptimum(),
    ...randomPrograms(full ? 100 : 20),
    ...boundedIterates(),
    ...plantedCircles(),
  ];
}
