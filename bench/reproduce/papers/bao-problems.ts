import { type AddEntry, buildSparse } from '../../../src/linalg/sparse.ts';
import type { VectorFunction } from '../../../src/optimize/problem.ts';

export interface Underdetermined {
  f: VectorFunction;
  start: Float64Array;
}

/** Gives equation i at x, and reports its derivatives to `add` if there is one. */
type Equation = (x: Float64Array, i: number, add?: AddEntry) => number;

/** The four problems of Bao et al., each with m equations. */
export function baoProblems(m: number): Record<'P1' | 'P2' | 'P3' | 'P4', Underdetermined> {
  const problem = (equation: Equation, start: Float64Array): Underdetermined => ({
    start,
    f: {
      size: m,
      evaluate(x: Float64Array, result: Float64Array): void {
        for (let i = 0; i < m; i++) result[i] = equation(x, i);
      },
      jacobian: (x) =>
        buildSparse(m, x.length, (add) => {
          for (let i = 0; i < m; i++) equation(x, i, add);
        }),
    },
  });

  const pairs: Equation = (x, i, add) => {
    add?.(i, i, x[m + i]);
    add?.(i, m + i, x[i]);
    return x[i] * x[m + i] - Math.sqrt(i + 1);
  };
  const chain: Equation = (x, i, add) => {
    add?.(i, 2 * i, 3 - 4 * x[2 * i]);
    add?.(i, 2 * i + 1, -2);
    if (i > 0) add?.(i, 2 * i - 1, -1);
    return (3 - 2 * x[2 * i]) * x[2 * i] - (i > 0 ? x[2 * i - 1] : 0) - 2 * x[2 * i + 1] + 1;
  };
  const triples: Equation = (x, i, add) => {
    const [a, b, c] = [x[i], x[m + i], x[2 * m + i]];
    add?.(i, i, b * c);
    add?.(i, m + i, a * c);
    add?.(i, 2 * m + i, a * b);
    return a * b * c - Math.cbrt(i + 1);
  };
  const sums: Equation = (x, i, add) => {
    const first = 4 * Math.floor(i / 2);
    const sum = x[first] + x[first + 1] + x[first + 2] + x[first + 3];
    const [value, slope] =
      i % 2 === 0 ? [Math.expm1(sum / m), Math.exp(sum / m) / m] : [sum * (sum - 1), 2 * sum - 1];
    for (let k = 0; k < 4; k++) add?.(i, first + k, Math.sqrt(i + 1) * slope);
    return Math.sqrt(i + 1) * value;
  };

  return {
    P1: problem(
      pairs,
      Float64Array.from({ length: 2 * m }, (_, j) => (j % 2 ? -m / 2 : 1e-5)),
    ),
    P2: problem(chain, new Float64Array(2 * m).fill(m / 100)),
    P3: problem(triples, new Float64Array(3 * m).fill(-m / 2)),
    P4: problem(sums, new Float64Array(2 * m).fill(-m / 2)),
  };
}
