import { fromRows } from '../../../src/linalg/dense/matrix.ts';
import type { Matrix } from '../../../src/linalg/types.ts';
import { norm } from '../../../src/linalg/vector.ts';
import type { Smooth } from '../../../src/optimize/problem.ts';
import type { Result } from '../../../src/optimize/result.ts';
import { trustRegion } from '../../../src/optimize/smooth/trust-region.ts';
import type { Row } from '../row.ts';
import { claimsOf, type Difference, ifConverged, largestDifference } from './claims.ts';

const { near, atMost, differs } = claimsOf('Zhang 2007');

const VALLEY: Smooth = {
  value: ([a, b]) => (a - 4 * b) ** 2,
  gradient: ([a, b], result) => result.set([2 * (a - 4 * b), -8 * (a - 4 * b)]),
  hessian: () =>
    fromRows([
      [2, -8],
      [-8, 32],
    ]),
};

const POWELL: Smooth = {
  value: ([a, b, c, d]) =>
    (a + 10 * b) ** 2 + 5 * (c - d) ** 2 + (b - 2 * c) ** 4 + 10 * (a - d) ** 4,
  gradient([a, b, c, d]: Float64Array, result: Float64Array): void {
    const [p, q, r, s] = [2 * (a + 10 * b), 10 * (c - d), 4 * (b - 2 * c) ** 3, 40 * (a - d) ** 3];
    result.set([p + s, 10 * p + r, q - 2 * r, -q - s]);
  },
  hessian([a, b, c, d]: Float64Array): Matrix {
    const [r, s] = [12 * (b - 2 * c) ** 2, 120 * (a - d) ** 2];
    return fromRows([
      [2 + s, 20, 0, -s],
      [20, 200 + r, -2 * r, 0],
      [0, -2 * r, 10 + 4 * r, -10],
      [-s, 0, -10, 10 + s],
    ]);
  },
};

export function reproduce(): Row[] {
  return [...valley(), ...powell(), ...plantedDecay()];
}

function valley(): Row[] {
  const slopes = [trustRegion(VALLEY, [-5000, 5000], { maxIterations: 0 }).residuals.gradient];
  const result = trustRegion(VALLEY, [-5000, 5000], {
    onProgress: ({ residuals }) => slopes.push(residuals.gradient),
  });
  const [third, second, last] = slopes.slice(-3);
  const error = largestDifference(result.solution, [-60000 / 17, -15000 / 17]);
  return [
    near('Table 1: first gradient', 2.061553e5, slopes[0], 0.1),
    differs({
      what: 'Table 1: steps',
      published: 7,
      measured: result.iterations,
      cause:
        'The printed steps overshoot the radius, and the last ends at a zero gradient, which the regularised model cannot',
      required: 'it converges',
      holds: result.status === 'converged',
    }),
    differs({
      what: 'Table 1: first coordinate of the limit',
      published: -3446.3797,
      measured: result.solution[0],
      cause: 'Every exact step keeps 4 x1 + x2 at -15000, and the last printed one does not',
      required: 'within 1e-4 of the minimiser that keeps it',
      holds: error <= 1e-4,
    }),
    atMost(
      'Table 1: superlinear tail, last contraction over the one before',
      last / second / (second / third),
      0.5,
    ),
  ];
}

function minimised({ status, objective }: Result): Pick<Difference, 'required' | 'holds'> {
  return {
    required: 'it converges, to a value below 1e-8',
    holds: status === 'converged' && objective < 1e-8,
  };
}

function powell(): Row[] {
  const start = [3, -1, 0, 1];
  const result = trustRegion(POWELL, start);
  const classical = [
    [0.01, 52],
    [1, 40],
    [100, 43],
  ].map(([radius, published]) => {
    const baseline = trustRegion(POWELL, start, { radius });
    return differs({
      what: `Table 2: subproblems of the classical rule from radius ${radius}`,
      published,
      measured: baseline.subproblems,
      cause: "Not established: ours are solved exactly, and Newton's method itself needs only 17",
      ...minimised(baseline),
    });
  });
  const secant = trustRegion(POWELL, start, { hessian: 'bfgs' });
  return [
    differs({
      what: "Table 2: subproblems on Powell's function",
      published: 18,
      measured: result.subproblems,
      cause: 'Near this minimiser the radius |g|^0.6 is shorter than the Newton step',
      ...minimised(result),
    }),
    atMost("Powell's function: value", result.objective, 1e-8),
    atMost("Powell's function: distance from the minimiser", norm(result.solution), 1e-2),
    ...classical,
    atMost("Powell's function with BFGS: value", ifConverged(secant, secant.objective), 1e-8),
  ];
}

/** A Taylor-Green vortex decays as exp(-2 t mu / rho). The unknowns are log mu and log rho. */
function plantedDecay(): Row[] {
  const ratio = 0.1;
  const terms = ([logMu, logRho]: Float64Array): number[] => {
    const sums = [0, 0, 0];
    for (let t = 0.5; t <= 10; t += 0.5) {
      const rate = 2 * t * Math.exp(logMu - logRho);
      const misfit = Math.exp(-rate) - Math.exp(-2 * t * ratio);
      const slope = -rate * Math.exp(-rate);
      sums[0] += misfit ** 2 / 2;
      sums[1] += misfit * slope;
      sums[2] += slope ** 2 + misfit * slope * (1 - rate);
    }
    return sums;
  };
  const misfit: Smooth = {
    value: (x) => terms(x)[0],
    gradient: (x, result) => result.set([terms(x)[1], -terms(x)[1]]),
    hessian: (x) =>
      fromRows([
        [terms(x)[2], -terms(x)[2]],
        [-terms(x)[2], terms(x)[2]],
      ]),
  };
  const result = trustRegion(misfit, [Math.log(0.5), Math.log(2)], { tolerance: 1e-9 });
  const [logMu, logRho] = result.solution;
  const flat = result.flatDirections ?? [];
  const alignment = flat.length === 1 ? Math.abs(flat[0][0] + flat[0][1]) / Math.SQRT2 : 0;
  return [
    atMost(
      'Planted decay: relative error of mu / rho',
      ifConverged(result, Math.abs(Math.exp(logMu - logRho) / ratio - 1)),
      1e-6,
    ),
    atMost(
      'Planted decay: misalignment of the flat direction with (1, 1)',
      Math.abs(1 - alignment),
      1e-9,
    ),
    atMost('Planted decay: change of log(mu rho)', Math.abs(logMu + logRho), 1e-6),
  ];
}
