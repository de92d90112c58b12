import { fromRows } from '../../../src/linalg/dense/matrix.ts';
import { solveComplementarity } from '../../../src/optimize/complementarity/complementarity.ts';
import type { VectorFunction } from '../../../src/optimize/problem.ts';
import type { RootResult } from '../../../src/optimize/result.ts';
import type { Row } from '../row.ts';
import { claimsOf, ifConverged, largestDifference } from './claims.ts';
import { plantedPhase } from './qi-phase.ts';

const { near, within, atMost } = claimsOf('Qi 2003');

/** The paper stops when half the squared residual is 1e-10. */
const TOLERANCE = Math.sqrt(2e-10);

/** Kojima and Shindo's problem, and Josephy's, differ in three coefficients. */
function kojima(second: number, third: number, constant: number): VectorFunction {
  return {
    size: 4,
    evaluate: ([a, b, c, d], result) =>
      result.set([
        3 * a * a + 2 * a * b + 2 * b * b + c + 3 * d - 6,
        2 * a * a + a + b * b + second * c + 2 * d - 2,
        3 * a * a + a * b + 2 * b * b + 2 * c + third * d - constant,
        a * a + 3 * b * b + 2 * c + 3 * d - 3,
      ]),
    jacobian: ([a, b]) =>
      fromRows([
        [6 * a + 2 * b, 2 * a + 4 * b, 1, 3],
        [4 * a + 1, 2 * b, second, 2],
        [6 * a + b, a + 4 * b, 2, third],
        [2 * a, 6 * b, 2, 3],
      ]),
  };
}

const TABLE = [
  { name: 'kojshin', f: kojima(10, 9, 9), outer: 3, merit: 1.17e-11, gradient: 2.7e-5 },
  { name: 'josephy', f: kojima(3, 3, 1), outer: 4, merit: 3.38e-20, gradient: 1.6e-9 },
];

export function reproduce(): Row[] {
  return [...TABLE.flatMap(tableRows), ...billups(), ...plantedPhase()];
}

function tableRows({ name, f, outer, merit, gradient }: (typeof TABLE)[number]): Row[] {
  const start = [1.25, 0.1, 0.1, 0.5];
  const solve = (preconditioner: 'none' | 'ssor' | 'cholesky'): RootResult =>
    solveComplementarity(f, start, { tolerance: TOLERANCE, preconditioner });
  const errorOf = (result: RootResult): number =>
    ifConverged(result, largestDifference(result.solution, [Math.sqrt(6) / 2, 0, 0, 0.5]));
  // Table 2, with SSOR, has the same figures as Table 1 for these two problems.
  const tables = (['none', 'ssor'] as const).flatMap((preconditioner, k) => {
    const result = solve(preconditioner);
    const label = `Table ${k + 1}, ${name}`;
    return [
      near(`${label}: iterations`, outer, ifConverged(result, result.iterations), 0),
      within(`${label}: merit`, merit, result.objective, 0.05),
      within(`${label}: gradient`, gradient, result.residuals.gradient, 0.05),
      atMost(`${label}: error of the solution`, errorOf(result), 1e-4),
    ];
  });
  return [
    ...tables,
    atMost(`${name}, by Cholesky: error of the solution`, errorOf(solve('cholesky')), 1e-4),
  ];
}

function billups(): Row[] {
  const f: VectorFunction = {
    size: 1,
    evaluate: ([x], result) => result.set([(x - 1) ** 2 - 1.01]),
    jacobian: ([x]) => fromRows([[2 * (x - 1)]]),
  };
  const result = solveComplementarity(f, [0.1], { tolerance: TOLERANCE, preconditioner: 'none' });
  const { gradient, projectedGradient } = result.residuals;
  const admitted = result.status === 'stationary-only' ? projectedGradient : Number.NaN;
  return [
    within('Table 1, billups: merit', 9.8e-5, result.objective, 0.05),
    within('Table 1, billups: gradient', 2.94e-2, gradient, 0.05),
    near('Table 1, billups: projected gradient, with the status stationary-only', 0, admitted, 0),
    near('Table 1, billups: iterations', 1, result.iterations, 0),
  ];
}
