import { symmetricEigen } from '../../../src/linalg/dense/eigen.ts';
import { constraintCount } from '../../../src/optimize/polynomial/moment-operator.ts';
import { evaluatePolynomial } from '../../../src/optimize/polynomial/polynomial.ts';
import { type RealRoots, realRoots } from '../../../src/optimize/polynomial/real-roots.ts';
import type { Reproduce, Row } from '../row.ts';
import { claimsOf, largestDifference } from './claims.ts';
import { cubeCorners, fromFactors, lorenz, puma } from './polynomial-systems.ts';

const paper = 'Ma 2012';
const { near, atMost, differs } = claimsOf(paper);

export const reproduce: Reproduce = (full) => [
  ...counts(),
  ...square(),
  ...planted(),
  ...robotArm(2),
  ...(full ? [...robotArm(3), ...quadrant()] : []),
];

/** The paper prints no system, so the equations' degrees are those of the public benchmarks. */
function counts(): Row[] {
  const systems = [
    { name: 'puma', order: 3, halfDegrees: [1, 1, 1, 1, 1, 1, 1, 1], count: 14653 },
    { name: 'eco8', order: 3, halfDegrees: [2, 2, 2, 2, 2, 2, 1, 1], count: 11953 },
    { name: 'heart', order: 3, halfDegrees: [1, 1, 1, 1, 2, 2, 2, 2], count: 12853 },
    { name: 'boon', order: 4, halfDegrees: [1, 1, 2, 2, 2, 2], count: 21841 },
    { name: 'reimer5', order: 6, halfDegrees: [1, 2, 2, 3, 3], count: 107267 },
  ];
  return systems.map(({ name, order, halfDegrees, count }) =>
    near(
      `Table 1, ${name}: constraints`,
      count,
      constraintCount(halfDegrees.length, order, halfDegrees),
      0,
    ),
  );
}

/** The distance from the expected root that is worst served to the nearest one found. */
function rootError({ solution }: RealRoots, expected: number[][]): number {
  if (solution.length !== expected.length) return 1;
  return Math.max(
    ...expected.map((root) => Math.min(...solution.map((found) => largestDifference(found, root)))),
  );
}

function square(): Row[] {
  const system = { equations: cubeCorners(2) };
  const result = realRoots(system, { order: 3, feasibility: 1e-4, patience: Infinity });
  const plain = realRoots(system, { order: 3, step: 'safe', patience: Infinity });
  const corners = [
    [1, 1],
    [1, -1],
    [-1, 1],
    [-1, -1],
  ];
  const largest = symmetricEigen(result.momentMatrix).values.slice(-4);
  return [
    atMost(
      'x^2 = y^2 = 1: distance of the ranks of M2 and M3 from 4',
      largestDifference(result.ranks.slice(2), [4, 4]),
      0,
    ),
    atMost(
      'x^2 = y^2 = 1: error of the eigenvalues 1, 3, 3, 3',
      largestDifference(largest, [1, 3, 3, 3]),
      1e-3,
    ),
    atMost('x^2 = y^2 = 1: error of the four roots', rootError(result, corners), 1e-12),
    atMost(
      'The same by iteration (21) with the safe step',
      plain.flat ? rootError(plain, corners) : 1,
      1e-12,
    ),
  ];
}

function planted(): Row[] {
  const roll = Math.sqrt(72);
  const options = { order: 2, scales: [roll, roll, 27] };
  const free = realRoots({ equations: lorenz }, options);
  const raised = realRoots(
    { equations: lorenz, inequalities: [fromFactors(3, [[1, 3], [-13.5]])] },
    options,
  );
  return [
    atMost('Planted: Lorenz gives the origin alone, error', rootError(free, [[0, 0, 0]]), 1e-8),
    atMost(
      'Planted: Lorenz with z >= 13.5 gives both rolls, error',
      rootError(raised, [
        [roll, roll, 27],
        [-roll, -roll, 27],
      ]),
      1e-8,
    ),
  ];
}

function largestResidual({ solution }: RealRoots): number {
  return Math.max(
    0,
    ...solution.flatMap((root) =>
      puma.map((equation) => Math.abs(evaluatePolynomial(equation, root))),
    ),
  );
}

function robotArm(order: number): Row[] {
  const result = realRoots({ equations: puma }, { order, maxOrder: order });
  const found = result.solution.length;
  const name = `Table 1, puma, order ${order}${order === 3 ? '' : ' (the paper takes 3)'}`;
  return [
    differs({
      what: `${name}: roots found, of 16`,
      published: 4,
      measured: found,
      cause:
        'Our moment matrix is not flat, and we keep each point from it that polishes to a root',
      required: "at least the paper's 4, and no more than exist",
      holds: found >= 4 && found <= 16,
    }),
    atMost(`${name}: largest residual`, largestResidual(result), 1e-10),
  ];
}

function quadrant(): Row[] {
  const inequalities = [5, 6].map((variable) => fromFactors(8, [[1, variable]]));
  const result = realRoots({ equations: puma, inequalities }, { order: 3, maxOrder: 3 });
  const known = [0.6716, 0.741, 0.9547, 0.2975, 0.1288, 0.9917, 0.9693, -0.2458];
  return [
    near('Example 1, puma with x5, x6 >= 0: roots found', 4, result.solution.length, 0),
    differs({
      what: 'Example 1: rank of the moment matrix',
      published: 4,
      measured: result.ranks[3],
      cause:
        'Our iteration meets the moment equations only to about 0.01, which leaves a tail of small eigenvalues',
      required: 'the four roots are found all the same',
      holds: result.solution.length === 4,
    }),
    atMost(
      'Example 1: distance from a root known to four decimals',
      Math.min(1, ...result.solution.map((root) => largestDifference(root, known))),
      1e-4,
    ),
    atMost('Example 1: largest residual', largestResidual(result), 1e-10),
  ];
}
