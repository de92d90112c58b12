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

const { atMost, near } = claimsOf('Alizadeh 2004');

const AS_PUBLISHED: ConeOptions = {
  rotation: 'cayley',
  keepOrder: false,
  rescale: false,
  tolerance: 5e-12,
};
const SHORTEST_NETWORK = 25.3560677793;

function network(options: ConeOptions): ConeResult & { length: number } {
  const result = solveConeProgram(steinerProgram(), options);
  return { ...result, length: networkLength(result.multipliers) };
}

export function steinerPath(): Row[] {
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

export function steinerOptimum(): Row[] {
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
      atMost(`Steiner network, ${name}: iterations`, result.iterations, 38, published),
    ];
  });
}

/** The paper only sketches its generator, so the means can agree only roughly. */
export function randomPrograms(count: number): Row[] {
  const programs = Array.from({ length: count }, (_, seed) =>
    plantedConeProgram(seed, new Array(10).fill(10), 'boibbiobbo', 30),
  );
  const variants: [string, ConeOptions, number][] = [
    ['as published', AS_PUBLISHED, 34.16],
    ['modified method', { ...AS_PUBLISHED, rotation: 'normalised', maxIterations: 1000 }, 36.71],
  ];
  const rows = variants.map(([name, options, published]) => {
    const counts = programs
      .map((program) => solveConeProgram(program, options))
      .filter(({ status }) => status === 'converged')
      .map(({ iterations }) => iterations);
    const mean = counts.reduce((a, b) => a + b, 0) / counts.length;
    return near(
      `Random programs, ${name}: mean iterations of the ${counts.length} solved in ${count}`,
      published,
      mean,
      9,
    );
  });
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
export function boundedIterates(): Row[] {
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

export function plantedCircles(): Row[] {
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
