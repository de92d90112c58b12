import { envelopeCholesky } from '../../../src/linalg/envelope-cholesky.ts';
import { applyMap } from '../../../src/linalg/operator.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { buildSparse } from '../../../src/linalg/sparse.ts';
import type { Operator, SparseMatrix } from '../../../src/linalg/types.ts';
import { distance, dot, norm } from '../../../src/linalg/vector.ts';
import { paretoAdaptiveGradient } from '../../../src/optimize/multiobjective/adaptive-gradient.ts';
import {
  type ParetoResult,
  paretoSteepestDescent,
} from '../../../src/optimize/multiobjective/descend.ts';
import { dominates } from '../../../src/optimize/multiobjective/front.ts';
import type { Smooth } from '../../../src/optimize/problem.ts';
import type { Row } from '../row.ts';
import { claimsOf, ifConverged } from './claims.ts';

const { within, atMost, differs } = claimsOf('Goncalves 2025');

/** The paper stops on half the squared length of the direction. */
function stopAt(halfSquare: number): { tolerance: number; maxIterations: number } {
  return { tolerance: Math.sqrt(2 * halfSquare), maxIterations: 5000 };
}

export function reproduce(full: boolean): Row[] {
  return [...poissonControl(full ? 70 : 20), ...twoBowls(), ...plantedTradeOff()];
}

function inverseOf(matrix: SparseMatrix, shift = 0): Operator {
  const inverse = envelopeCholesky(matrix, shift);
  if (!inverse) throw new Error('the matrix is not positive definite');
  return inverse;
}

/** Linear elements on n by n squares cut in two. The stiffness holds boundary nodes at zero. */
function linearElements(n: number): {
  mass: SparseMatrix;
  stiffness: SparseMatrix;
  inside: boolean[];
} {
  const count = (n + 1) ** 2;
  const inside = Array.from({ length: count }, (_, k) =>
    [k % (n + 1), Math.floor(k / (n + 1))].every((i) => i > 0 && i < n),
  );
  // The right angle of each triangle comes first.
  const triangles = Array.from({ length: n * n }, (_, cell) => cell + Math.floor(cell / n)).flatMap(
    (k) => [
      [k + 1, k, k + n + 2],
      [k + n + 1, k, k + n + 2],
    ],
  );
  const local = [
    [1, -0.5, -0.5],
    [-0.5, 0.5, 0],
    [-0.5, 0, 0.5],
  ];
  const pairs = triangles.flatMap((nodes) =>
    nodes.flatMap((i, a) => nodes.map((j, b) => ({ i, j, a, b }))),
  );
  const mass = buildSparse(count, count, (add) => {
    for (const { i, j } of pairs) add(i, j, (i === j ? 2 : 1) / (24 * n * n));
  });
  const stiffness = buildSparse(count, count, (add) => {
    for (const { i, j, a, b } of pairs) if (inside[i] && inside[j]) add(i, j, local[a][b]);
    for (let k = 0; k < count; k++) if (!inside[k]) add(k, k, 1);
  });
  return { mass, stiffness, inside };
}

/** Table 2 rests on the gradients in L2, measured with the plain norm; the paper does not say so. */
function poissonControl(starts: number): Row[] {
  const n = 16;
  const { mass, stiffness, inside } = linearElements(n);
  const inverse = inverseOf(stiffness);
  const state = (source: Float64Array): Float64Array =>
    applyMap(
      inverse,
      applyMap(mass, source).map((load, k) => (inside[k] ? load : 0)),
    );
  const wave = (i: number): number => Math.sin((Math.PI * i) / n);
  const misfit = (y: Float64Array): Float64Array =>
    state(y).map((u, k) => u - wave(k % (n + 1)) * wave(Math.floor(k / (n + 1))));
  // The values are sums over nodes, to match those gradients. The exact integral of y^2 can rise
  // along the direction, and Armijo's search then stalls.
  const objectives: Smooth[] = [
    {
      value: (y) => norm(misfit(y)) ** 2 / 2,
      gradient: (y, result) => result.set(state(misfit(y))),
    },
    { value: (y) => norm(y) ** 2 / 2, gradient: (y, result) => result.set(y) },
  ];

  const stop = stopAt(1e-2);
  const methods: [string, number, (y: Float64Array) => ParetoResult][] = [
    ['unit steps', 71, (y) => paretoSteepestDescent(objectives, y, { ...stop, step: 1 })],
    [
      'conservative',
      155.7,
      (y) => paretoAdaptiveGradient(objectives, y, { ...stop, variant: 'conservative' }),
    ],
    ['flexible', 33.9, (y) => paretoAdaptiveGradient(objectives, y, stop)],
  ];
  const meanIterations = (method: (y: Float64Array) => ParetoResult): number => {
    const random = seededRandom(1);
    const runs = Array.from({ length: starts }, () =>
      method(Float64Array.from(inside, random.normal)),
    );
    return runs.reduce((sum, run) => sum + ifConverged(run, run.iterations), 0) / starts;
  };
  const armijo = meanIterations((y) => paretoSteepestDescent(objectives, y, stop));
  return [
    ...methods.map(([name, published, method]) =>
      within(
        `Table 2, ${name}: mean iterations from ${starts} starts`,
        published,
        meanIterations(method),
        0.15,
      ),
    ),
    differs({
      what: 'Table 2, Armijo steps: mean iterations, with sums over nodes for the objectives',
      published: 71,
      measured: armijo,
      cause: "The paper's integrals can rise along these directions, and the search stalls on them",
      required: 'every start converges',
      holds: Number.isFinite(armijo),
    }),
  ];
}

function bowl(centre: ArrayLike<number>, weight: number): Smooth {
  const middle = Float64Array.from(centre);
  return {
    value: (x) => weight * distance(x, middle) ** 2,
    gradient: (x, result) => result.set(x.map((entry, i) => 2 * weight * (entry - middle[i]))),
  };
}

function twoBowls(): Row[] {
  const stop = stopAt(1e-4);
  const bk1 = [bowl([0, 0], 1), bowl([5, 5], 1)];
  const ends = (['flexible', 'conservative'] as const).map((variant) => {
    const result = paretoAdaptiveGradient(bk1, [-3, 8], { ...stop, variant });
    const [a, b] = result.solution;
    const along = Math.min(5, Math.max(0, (a + b) / 2));
    const gap = ifConverged(result, Math.hypot(a - along, b - along));
    return atMost(`BK1, ${variant}: distance from the Pareto set`, gap, 0.01);
  });

  const jos1 = [0, 2].map((centre) => bowl(new Array(100).fill(centre), 1 / 100));
  const start = new Array(100).fill(50);
  const unit = paretoSteepestDescent(jos1, start, { ...stop, step: 1 });
  const flexible = paretoAdaptiveGradient(jos1, start, stop);
  const ratio = ifConverged(unit, unit.iterations) / ifConverged(flexible, flexible.iterations);
  return [
    ...ends,
    atMost('JOS1, where unit steps win: their iterations over the flexible ones', ratio, 1),
  ];
}

/** Misfit against divergence, for a noisy Taylor-Green vortex on a periodic grid. */
function plantedTradeOff(): Row[] {
  const n = 8;
  const cells = n * n;
  const random = seededRandom(5);
  const at = (i: number, j: number): number => ((i + n) % n) + n * ((j + n) % n);
  const observed = Float64Array.from({ length: 2 * cells }, (_, k) => {
    const [x, y] = [k % n, Math.floor(k / n) % n].map((i) => (2 * Math.PI * i) / n);
    return (
      (k < cells ? Math.sin(x) * Math.cos(y) : -Math.cos(x) * Math.sin(y)) + 0.3 * random.normal()
    );
  });
  const normal = buildSparse(2 * cells, 2 * cells, (add) => {
    for (let cell = 0; cell < cells; cell++) {
      const [i, j] = [cell % n, Math.floor(cell / n)];
      const row = [
        [at(i + 1, j), 0.5],
        [at(i - 1, j), -0.5],
        [cells + at(i, j + 1), 0.5],
        [cells + at(i, j - 1), -0.5],
      ];
      for (const [a, left] of row) for (const [b, right] of row) add(a, b, left * right);
    }
  });
  const divergence: Smooth = {
    value: (u) => dot(u, applyMap(normal, u)) / 2,
    gradient: (u, result) => result.set(applyMap(normal, u)),
  };
  const starts = Array.from({ length: 12 }, (_, k) =>
    observed.map((u) => u + 0.04 * (k + 1) * random.normal()),
  );
  // An end with a zero weight is only weakly optimal: it minimises one objective and ignores the other.
  const ends = starts
    .map((start) => paretoAdaptiveGradient([bowl(observed, 0.5), divergence], start, stopAt(1e-16)))
    .filter(({ weights }) => Math.min(...weights) > 0.01);

  const errors = ends.map(({ weights: [first, second], solution }) => {
    const direct = applyMap(
      inverseOf(normal, first / second),
      observed.map((u) => (first / second) * u),
    );
    return distance(solution, direct) / norm(direct);
  });
  const dominated = ends.filter((end) => ends.some((other) => dominates(other.values, end.values)));
  const name = `Planted trade-off, ${ends.length} end points with both weights above 0.01`;
  return [
    atMost(`${name}: error against a direct solve`, Math.abs(Math.max(...errors)), 1e-6),
    atMost(`${name}: those dominated`, dominated.length, 0),
  ];
}
