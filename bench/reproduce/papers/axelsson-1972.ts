/** Axelsson (1972), A generalized SSOR method: Tables 1 to 4 and the bound of Theorem 1. */

import {
  cg,
  chebyshev,
  type DirichletProblem,
  type DirichletSystem,
  dirichletSystem,
  type GeneralisedSsor,
  generalisedSsor,
  type SolveResult,
  ssor,
  stationary,
} from '../../../src/linalg/index.ts';
import { spectrumOf } from '../../../src/linalg/spectrum.ts';
import type { Reproduce, Row } from '../row.ts';

const paper = 'Axelsson 1972';

interface Example {
  problem: Partial<DirichletProblem>;
  /** The paper's lambda_1: the smallest eigenvalue of D^-1 A, over h^2. */
  lambda: number;
  tau: number;
}

const SQUARE: Example = { problem: {}, lambda: Math.PI ** 2 / 2, tau: Math.SQRT2 };
const VARIABLE: Example = {
  problem: { coefficient: ([x, y], axis) => 1 / (1 + (2 - axis) * x * x + (1 + axis) * y * y) },
  lambda: 4.01,
  tau: 1,
};
const HOLE: Example = {
  ...SQUARE,
  problem: { region: ([x, y]) => 0.25 + 1e-13 - Math.max(Math.abs(x - 0.5), Math.abs(y - 0.5)) },
};
const ELLIPSE: Example = {
  problem: { region: ([x, y]) => Math.hypot((x - 0.5) / 0.5, (y - 0.5) / 0.3) - 1 + 1e-9 },
  lambda: 9.3,
  tau: 1,
};

/** The paper states neither boundary values nor start: we take x^2 + y^2, and zero. */
function discretise(problem: Partial<DirichletProblem>, cells: number): DirichletSystem {
  const nodes = Float64Array.from({ length: cells + 1 }, (_, i) => i / cells);
  return dirichletSystem({
    coordinates: [nodes, nodes],
    boundary: ([x, y]) => x * x + y * y,
    ...problem,
  });
}

function factorise(
  system: DirichletSystem,
  example: Example,
  cells: number,
  zeta: number,
): GeneralisedSsor {
  const z = zeta / cells;
  return generalisedSsor(system.matrix, {
    lowestMode: example.lambda / cells ** 2,
    perturbation: (z * z) / (1 + example.tau * z),
  });
}

const tolerance = 1e-6;
const METHODS = {
  'fixed step': ({ matrix, rhs }, preconditioner) => {
    const [lowest, highest] = preconditioner.bounds;
    return stationary(matrix, rhs, { preconditioner, tolerance, step: 2 / (lowest + highest) });
  },
  Chebyshev: ({ matrix, rhs }, preconditioner) =>
    chebyshev(matrix, rhs, { preconditioner, tolerance, bounds: preconditioner.bounds }),
  CG: ({ matrix, rhs }, preconditioner) => cg(matrix, rhs, { preconditioner, tolerance }),
  'steepest descent': ({ matrix, rhs }, preconditioner) =>
    stationary(matrix, rhs, { preconditioner, tolerance, step: 'minimal-residual' }),
} satisfies Record<string, (system: DirichletSystem, factors: GeneralisedSsor) => SolveResult>;

type Line = [
  table: string,
  Example,
  cells: number,
  keyof typeof METHODS,
  within: number,
  counts: Record<number, number>,
];

/** The counts are by zeta. */
const TABLES: Line[] = [
  ['1a', SQUARE, 20, 'Chebyshev', 1, { 0: 28, 1: 21, 2: 18, 5: 21, 8: 25 }],
  ['1a', SQUARE, 20, 'fixed step', 2, { 0: 105, 1: 52, 2: 35, 5: 48, 8: 70 }],
  ['1a', SQUARE, 20, 'CG', 2, { 0: 13, 1: 13, 2: 13, 5: 15, 8: 17 }],
  ['1a', SQUARE, 20, 'steepest descent', 6, { 0: 24, 1: 26, 2: 24, 5: 34, 8: 40 }],
  ['1b', SQUARE, 40, 'Chebyshev', 1, { 2: 26 }],
  ['1b', SQUARE, 40, 'CG', 2, { 2: 17 }],
  ['2a', VARIABLE, 20, 'Chebyshev', 1, { 2: 20 }],
  ['2a', VARIABLE, 20, 'CG', 2, { 2: 13 }],
  ['3a', HOLE, 20, 'Chebyshev', 1, { 0: 14, 1: 14, 2: 15, 8: 25 }],
  ['3a', HOLE, 20, 'CG', 2, { 0: 8, 1: 8, 2: 8, 8: 10 }],
  ['4a', ELLIPSE, 20, 'CG', 3, { 2: 11 }],
  ['4b', ELLIPSE, 40, 'CG', 3, { 2: 14 }],
];

function tableRows([table, example, cells, method, within, counts]: Line): Row[] {
  const system = discretise(example.problem, cells);
  return Object.entries(counts).map(([zeta, published]) => {
    const { status, iterations } = METHODS[method](
      system,
      factorise(system, example, cells, Number(zeta)),
    );
    return {
      paper,
      check: `Table ${table}, h = 1/${cells}, zeta ${zeta}: ${method} iterations, within ${within}`,
      published,
      measured: iterations,
      pass: status === 'converged' && Math.abs(iterations - published) <= within,
    };
  });
}

function boundRows(): Row[] {
  const system = discretise({}, 20);
  const factors = factorise(system, SQUARE, 20, Math.PI / Math.SQRT2);
  const { real } = spectrumOf(system.matrix, factors);
  const [lowest, highest] = [Math.min(...real), Math.max(...real)];
  const bound = 20 / Math.PI + 0.5;
  const estimate = discretise(VARIABLE.problem, 20).lowestMode * 20 ** 2;
  return [
    {
      paper,
      check:
        'Condition number at h = 1/20 is at most 1/(pi h) + 1/2, with the spectrum inside [a, b]',
      published: bound,
      measured: highest / lowest,
      pass:
        highest / lowest <= bound && lowest >= factors.bounds[0] && highest <= factors.bounds[1],
    },
    {
      paper,
      check: 'Example 2: the estimate (4.1) of lambda_1, within 2%',
      published: VARIABLE.lambda,
      measured: estimate,
      pass: Math.abs(estimate / VARIABLE.lambda - 1) <= 0.02,
    },
  ];
}

function claimRows(): Row[] {
  const count = (cells: number): number => {
    const system = discretise({}, cells);
    return METHODS.CG(system, factorise(system, SQUARE, cells, 2)).iterations;
  };
  const growth = Math.sqrt(count(80) / count(20));

  const smooth = discretise(VARIABLE.problem, 40);
  const oneFactor = cg(smooth.matrix, smooth.rhs, {
    preconditioner: ssor(smooth.matrix),
    tolerance,
  });
  const gain =
    oneFactor.iterations / METHODS.CG(smooth, factorise(smooth, VARIABLE, 40, 2)).iterations;

  const jump = discretise({ coefficient: ([x]) => (x < 0.5 ? 4 : 1) }, 40);
  const smoothed = METHODS.CG(jump, factorise(discretise({}, 40), SQUARE, 40, 2));
  const jumpCost = smoothed.iterations / count(40);
  return [
    {
      paper,
      check: 'CG iterations grow as h^-1/2: factor for each halving of h, within 10%',
      published: Math.SQRT2,
      measured: growth,
      pass: Math.abs(growth / Math.SQRT2 - 1) <= 0.1,
    },
    {
      paper,
      check:
        'Example 2, h = 1/40: CG iterations with SSOR (omega 1) over generalised SSOR, above 1.5',
      published: null,
      measured: gain,
      pass: gain > 1.5,
    },
    {
      paper,
      check: 'A fourfold jump, with factors of the smooth matrix: CG iterations at most double',
      published: null,
      measured: jumpCost,
      pass: smoothed.status === 'converged' && jumpCost <= 2,
    },
  ];
}

export const reproduce: Reproduce = () => [
  ...TABLES.flatMap(tableRows),
  ...boundRows(),
  ...claimRows(),
];
