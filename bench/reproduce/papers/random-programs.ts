// Seeded linear programs of every shape and outcome, and HiGHS's answers to them.
import type { Highs } from 'highs';
import { fromFunction, multiplyVector, rowOf } from '../../../src/linalg/dense/matrix.ts';
import { type Random, seededRandom } from '../../../src/linalg/random.ts';
import type { Matrix } from '../../../src/linalg/types.ts';
import {
  type LinearProgramOptions,
  solveLinearProgram,
} from '../../../src/optimize/linear/program.ts';

interface Rows {
  matrix: Matrix;
  values: Float64Array;
}

export interface DenseProgram {
  cost: Float64Array;
  equalities: Rows;
  inequalities: Rows;
  lower: Float64Array;
  upper: Float64Array;
}

/**
 * Odd seeds have small whole numbers, which make for degenerate corners and redundant rows. Most
 * programs are built around a feasible point; the rest have arbitrary right-hand sides.
 */
export function randomProgram(seed: number, largest = 25): DenseProgram {
  const random = seededRandom(seed);
  const below = (count: number): number => Math.floor(count * random.uniform());
  const number = (): number => (seed % 2 ? below(7) - 3 : random.normal());
  const size = 1 + below(largest);
  const vector = (length: number): Float64Array => Float64Array.from({ length }, number);
  const point = vector(size);
  const [density, planted] = [0.2 + random.uniform(), random.uniform() < 0.7];

  const rows = (count: number, slack: () => number): Rows => {
    const matrix = fromFunction(count, size, () => (random.uniform() < density ? number() : 0));
    if (count > 2 && random.uniform() < 0.3) rowOf(matrix, 0).set(rowOf(matrix, 1));
    const values = planted ? multiplyVector(matrix, point).map((v) => v + slack()) : vector(count);
    return { matrix, values };
  };
  const bound = (sign: number, source: Random): Float64Array => {
    const share = source.uniform();
    return point.map((x) => x + sign * (source.uniform() < share ? Math.abs(number()) : Infinity));
  };
  return {
    cost: vector(size),
    equalities: rows(below(size), () => 0),
    inequalities: rows(below(2 * size), () => Math.abs(number())),
    lower: bound(-1, random),
    upper: bound(1, random),
  };
}

function lpText({ cost, equalities, inequalities, lower, upper }: DenseProgram): string {
  const sum = (row: Float64Array): string =>
    Array.from(row, (value, j) => `${value < 0 ? '-' : '+'} ${Math.abs(value)} x${j}`).join(' ');
  const lines = ({ matrix, values }: Rows, relation: string): string[] =>
    Array.from(values, (value, i) => `${sum(rowOf(matrix, i))} ${relation} ${value}`);
  return [
    `Minimize\n obj: ${sum(cost)}\nSubject To`,
    ...lines(equalities, '='),
    ...lines(inequalities, '<='),
    'Bounds',
    ...Array.from(lower, (low, j) =>
      `${low} <= x${j} <= ${upper[j]}`.replaceAll('Infinity', 'inf'),
    ),
    'End',
  ].join('\n');
}

/** The optimum by HiGHS's simplex method: Infinity if infeasible, and -Infinity if unbounded. */
export function optimumByHighs(highs: Highs, program: DenseProgram): number {
  const settings = { output_flag: false, presolve: 'off' } as const;
  const { Status, ObjectiveValue } = highs.solve(lpText(program), settings);
  if (Status === 'Optimal') return ObjectiveValue;
  const search = highs.solve(lpText({ ...program, cost: program.cost.map(() => 0) }), settings);
  if (search.Status === 'Infeasible') return Infinity;
  return Status === 'Unbounded' && search.Status === 'Optimal' ? -Infinity : Number.NaN;
}

export interface Agreement {
  /** The largest difference of optima, relative to 1 + |optimum|. */
  difference: number;
  /** The seeds on which the statuses differ. */
  disagreements: number[];
  outcomes: Record<string, number>;
  iterations: number;
}

export async function compareWithHighs(
  count: number,
  options: LinearProgramOptions = {},
  largest = 25,
): Promise<Agreement> {
  // The package's types describe its loader as if it were nested one level deeper than it is.
  const load = (await import('highs')).default as unknown as () => Promise<Highs>;
  const highs = await load();
  const agreement: Agreement = { difference: 0, disagreements: [], outcomes: {}, iterations: 0 };
  for (let seed = 0; seed < count; seed++) {
    const program = randomProgram(seed, largest);
    const theirs = optimumByHighs(highs, program);
    const { status, objective, iterations } = solveLinearProgram(program, options);
    agreement.outcomes[status] = (agreement.outcomes[status] ?? 0) + 1;
    agreement.iterations += iterations / count;

    if (status === 'converged' && Number.isFinite(theirs)) {
      const difference = Math.abs(objective - theirs) / (1 + Math.abs(theirs));
      agreement.difference = Math.max(agreement.difference, difference);
    } else if (objective !== theirs) agreement.disagreements.push(seed);
  }
  return agreement;
}
