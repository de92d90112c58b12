/**
 * Sugihara, Hayami and Zheng (2020), right-preconditioned MINRES for singular systems. Its matrices
 * are large or private, so its claims are tested on ours.
 */
import { fitPotential } from '../../../src/analysis/potential.ts';
import { symmetricEigen } from '../../../src/linalg/dense/eigen.ts';
import { fromFunction } from '../../../src/linalg/dense/matrix.ts';
import { gram, multiply } from '../../../src/linalg/dense/product.ts';
import { leastSquares } from '../../../src/linalg/dense/svd.ts';
import {
  applyMap,
  buildSparse,
  composeMaps,
  type LinearMap,
  type Matrix,
  type MinresOptions,
  minres,
  type SparseMatrix,
  scaling,
  ssor,
  toDense,
} from '../../../src/linalg/index.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { distance, maxNorm, norm } from '../../../src/linalg/vector.ts';
import type { Reproduce, Row } from '../row.ts';

const paper = 'Sugihara 2020';

function atMost(
  check: string,
  measured: number,
  limit: number,
  published: number | null = null,
): Row {
  return {
    paper,
    check: `${check}, at most ${limit}`,
    published,
    measured,
    pass: measured <= limit,
  };
}

/** The five-point Neumann Laplacian on cells, with a conductivity that rises `contrast`-fold. */
export function neumannLaplacian(side: number, contrast = 1): SparseMatrix {
  return buildSparse(side ** 2, side ** 2, (add) => {
    const link = (from: number, to: number): void => {
      const weight = contrast ** ((from % side) / side);
      add(from, from, weight);
      add(to, to, weight);
      add(from, to, -weight);
      add(to, from, -weight);
    };
    for (let cell = 0; cell < side ** 2; cell++) {
      if ((cell + 1) % side > 0) link(cell, cell + 1);
      if (cell + side < side ** 2) link(cell, cell + side);
    }
  });
}

/** Section 5.1's recipe: a consistent right side, plus 0.01 of its norm times U(0, 1). */
export function inconsistentRhs(matrix: SparseMatrix): Float64Array {
  const side = Math.sqrt(matrix.rows);
  const smooth = Float64Array.from({ length: matrix.rows }, (_, cell) => {
    return (
      Math.exp(((cell % side) + 0.5) / side) *
      Math.sin((3 * (Math.floor(cell / side) + 0.5)) / side)
    );
  });
  const consistent = applyMap(matrix, smooth);
  const [random, size] = [seededRandom(1), norm(consistent)];
  return consistent.map((value) => value + 0.01 * size * random.uniform());
}

function residualOf(matrix: LinearMap, rhs: Float64Array, x: Float64Array): Float64Array {
  return applyMap(matrix, x).map((value, i) => rhs[i] - value);
}

function squareRoot(matrix: Matrix): Matrix {
  const { values, vectors } = symmetricEigen(matrix);
  const size = matrix.rows;
  const scaled = fromFunction(
    size,
    size,
    (i, j) => vectors.data[i * size + j] * Math.sqrt(values[j]),
  );
  return multiply(scaled, vectors, { transposeRight: true });
}

/** Theorems 1 and 2, against the pseudo-inverse of M^-1/2 A M^-1/2, for a matrix of rank 5. */
function theoremRows(): Row[] {
  const random = seededRandom(4);
  const matrix = gram(fromFunction(5, 8, (i, j) => Number(i === j) + 0.3 * random.normal()));
  const preconditioner = scaling(matrix);
  const root = squareRoot(toDense(preconditioner));
  const weighted = multiply(root, multiply(matrix, root));
  const direct = (rhs: Float64Array): Float64Array =>
    applyMap(root, leastSquares(weighted, applyMap(root, rhs), 1e-10));

  const inconsistent = Float64Array.from({ length: 8 }, random.normal);
  const consistent = applyMap(matrix, inconsistent);
  const exact = minres(matrix, consistent, { preconditioner, tolerance: 1e-10 });
  const closest = minres(matrix, inconsistent, {
    preconditioner,
    tolerance: 1e-10,
    leastSquares: true,
  });
  const weightedResidual = (x: Float64Array): Float64Array =>
    applyMap(root, residualOf(matrix, inconsistent, x));
  return [
    atMost('Rank 5, consistent: iterations', exact.iterations, 5, 5),
    atMost(
      'Rank 5, consistent: distance from the solution of least M-norm',
      distance(exact.solution, direct(consistent)),
      1e-9,
    ),
    atMost('Rank 5, inconsistent: iterations', closest.iterations, 6, 6),
    atMost(
      "Rank 5, inconsistent: weighted residual's distance from the pseudo-inverse's",
      distance(weightedResidual(closest.solution), weightedResidual(direct(inconsistent))),
      1e-9,
    ),
  ];
}

function neumannRows(): Row[] {
  const matrix = neumannLaplacian(16);
  const rhs = inconsistentRhs(matrix);
  const solve = (options: MinresOptions): ReturnType<typeof minres> =>
    minres(matrix, rhs, { tolerance: 1e-7, leastSquares: true, ...options });
  // Factors of a copy are not known to belong to the matrix, so they run Algorithm 2.
  const [eisenstat, plain] = [ssor(matrix), ssor({ ...matrix })];
  const early = [eisenstat, plain].map(
    (preconditioner) => solve({ preconditioner, maxIterations: 8 }).solution,
  );
  const counts = [eisenstat, plain].map((preconditioner) => solve({ preconditioner }).iterations);
  const near = (name: string, measured: number, expected: number): Row => ({
    paper,
    check: `Inconsistent 16 x 16 Neumann problem, ${name}: iterations to 1e-7, within 15% of ${expected}`,
    published: null,
    measured,
    pass: Math.abs(measured / expected - 1) <= 0.15,
  });

  const measure = (options: MinresOptions): number => {
    const normal = composeMaps(matrix, eisenstat);
    const { solution } = solve({ preconditioner: eisenstat, tolerance: 1e-13, ...options });
    return norm(applyMap(normal, residualOf(matrix, rhs, solution))) / norm(applyMap(normal, rhs));
  };
  const mean = rhs.reduce((sum, value) => sum + value) / rhs.length;
  const balanced = minres(
    matrix,
    rhs.map((value) => value - mean),
    { preconditioner: eisenstat, tolerance: 1e-13 },
  ).solution;
  const level = balanced.reduce((sum, value) => sum + value) / rhs.length;
  const pseudoInverse = leastSquares(toDense(matrix), rhs, 1e-10);
  return [
    atMost(
      'SSOR and Eisenstat SSOR: distance of the eighth iterates',
      distance(early[0], early[1]),
      1e-9,
    ),
    atMost(
      'SSOR and Eisenstat SSOR: relative difference in iterations (Table 4)',
      Math.abs(counts[1] / counts[0] - 1),
      0.06,
      0.059,
    ),
    near('no preconditioner', solve({}).iterations, 59),
    near('Eisenstat SSOR', counts[0], 29),
    atMost(
      'Restarted every 20 iterations: |A M^-1 r| / |A M^-1 b|',
      measure({ restart: 20 }),
      1e-8,
    ),
    atMost(
      'Restarted automatically, epsilon 1e-9: |A M^-1 r| / |A M^-1 b|',
      measure({ restartBelow: 1e-9 }),
      1e-8,
    ),
    atMost(
      'Asked for more than rounding allows, it keeps its best: |A M^-1 r| / |A M^-1 b|',
      measure({ tolerance: 0, maxIterations: 200 }),
      1e-8,
    ),
    atMost(
      'Net flux and mean removed: distance from the pseudo-inverse',
      distance(
        balanced.map((value) => value - level),
        pseudoInverse,
      ),
      1e-10,
    ),
  ];
}

function orderingRow(): Row {
  const matrix = neumannLaplacian(16, 100);
  const [none, scaled, eisenstat] = [undefined, scaling(matrix), ssor(matrix)].map(
    (preconditioner) =>
      minres(matrix, inconsistentRhs(matrix), {
        preconditioner,
        tolerance: 1e-7,
        leastSquares: true,
      }).iterations,
  );
  return {
    paper,
    check: `Table 6's order, with variable conductivity: none (${none}) > scaling (${scaled}) > Eisenstat SSOR (${eisenstat}); first over last`,
    published: 5.95,
    measured: none / eisenstat,
    pass: none > scaled && scaled > eisenstat,
  };
}

/** On a staggered grid, a discrete gradient plus a discrete curl splits exactly. */
function splittingRow(): Row {
  const side = 17;
  const random = seededRandom(2);
  const nodes = Float64Array.from({ length: side }, (_, i) => i);
  const phi = Float64Array.from({ length: side ** 2 }, random.normal);
  const cells = Float64Array.from({ length: side ** 2 }, random.normal);
  const psi = (i: number, j: number): number =>
    Math.min(i, j) < 0 || Math.max(i, j) >= side - 1 ? 0 : cells[i + side * j];
  const width = (i: number): number => (i === 0 || i === side - 1 ? 0.5 : 1);
  const velocity = [0, 1].map((axis) =>
    phi.map((here, node) => {
      const [i, j] = [node % side, Math.floor(node / side)];
      const curl =
        axis === 0
          ? (psi(i, j) - psi(i, j - 1)) / width(j)
          : (psi(i - 1, j) - psi(i, j)) / width(i);
      return phi[node + side ** axis] - here + curl;
    }),
  );
  const found = fitPotential({ coordinates: [nodes, nodes], periodic: [false, false] }, velocity);
  const error = maxNorm(found.map((value, node) => value - found[0] - (phi[node] - phi[0])));
  return atMost(
    'Helmholtz split of a planted staggered field: error of the potential',
    error,
    1e-8,
  );
}

export const reproduce: Reproduce = () => [
  ...theoremRows(),
  ...neumannRows(),
  orderingRow(),
  splittingRow(),
];
