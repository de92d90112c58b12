import { seededRandom } from '../../../src/linalg/random.ts';
import { applySparse, applySparseTranspose, buildSparse } from '../../../src/linalg/sparse.ts';
import { dot } from '../../../src/linalg/vector.ts';
import type { VectorFunction } from '../../../src/optimize/problem.ts';
import {
  type LevenbergMarquardtOptions,
  levenbergMarquardt,
} from '../../../src/optimize/smooth/levenberg-marquardt.ts';
import type { Row } from '../row.ts';
import { baoProblems } from './bao-problems.ts';
import { claimsOf, ifConverged, largestDifference } from './claims.ts';

const { near, within, atMost, differs } = claimsOf('Bao 2019');

/** Table, problem, settings, then outer iterations, CG iterations, searches and the last three |f|. */
type Published = [
  number,
  'P1' | 'P2' | 'P3' | 'P4',
  LevenbergMarquardtOptions,
  [number, number, number],
  number[]?,
];

const DIRECT = { solver: 'cholesky' } as const;
const CLASSICAL = { space: 'unknowns' } as const;

const TABLES: Published[] = [
  [1, 'P1', {}, [13, 316, 0], [3.2e-3, 8.2e-6, 4.4e-11]],
  // Its count of CG iterations is in `classicalOnPairs`.
  [1, 'P1', CLASSICAL, [81, 0, 69], [3.4e-2, 3.2e-4, 7.0e-8]],
  [2, 'P2', {}, [10, 56, 2], [2.2e-3, 3.6e-6, 7.5e-12]],
  [2, 'P2', { search: 'wolfe' }, [10, 45, 1], [5.1e-3, 5.3e-6, 9.7e-12]],
  [2, 'P2', { search: 'goldstein' }, [10, 59, 1], [2.0e-2, 1.9e-4, 2.4e-8]],
  [2, 'P2', CLASSICAL, [11, 83, 2], [1.7e-3, 1.3e-6, 1.4e-12]],
  [2, 'P2', { ...CLASSICAL, search: 'wolfe' }, [10, 54, 2]],
  [2, 'P2', { ...CLASSICAL, search: 'goldstein' }, [11, 73, 1]],
  [3, 'P3', {}, [22, 144, 2], [7.1e-3, 3.8e-5, 8.8e-10]],
  [3, 'P3', { search: 'wolfe' }, [22, 147, 2]],
  [3, 'P3', { search: 'goldstein' }, [63, 2196, 44]],
  [4, 'P4', { solver: 'assembled-cg' }, [17, 2469, 0]],
  [5, 'P4', {}, [17, 2470, 0], [1.5e-2, 1.5e-4, 1.6e-8]],
  [5, 'P4', { ...CLASSICAL, search: 'none' }, [17, 1998, 0]],
  // Table 6 repeats Table 9 in its rows for this method. These are its classical method's figures,
  // whose exact steps are the same.
  [6, 'P1', DIRECT, [12, 0, 0], [5.6e-2, 3.6e-4, 6.6e-8]],
  [7, 'P2', DIRECT, [9, 0, 2], [7.3e-2, 4.4e-4, 5.1e-8]],
  [7, 'P2', { ...DIRECT, ...CLASSICAL }, [10, 0, 2]],
  [8, 'P3', DIRECT, [21, 0, 2], [8.7e-2, 3.4e-5, 3.3e-10]],
  [9, 'P4', DIRECT, [16, 0, 0], [1.3e-1, 3.8e-5, 3.9e-12]],
];

export function reproduce(): Row[] {
  return [...TABLES.flatMap(tableRows), classicalOnPairs(), ...plantedProjection()];
}

function tableRows([table, name, options, counts, last = []]: Published): Row[] {
  const { f, start } = baoProblems(1000)[name];
  const sizes: number[] = [];
  const result = levenbergMarquardt(f, start, {
    ...options,
    descent: 2,
    onProgress: ({ residuals }) => sizes.push(residuals.equations),
  });
  const label = [`Table ${table}`, name, ...Object.values(options)].join(', ');
  const [outer, inner, searches] = counts;
  return [
    near(`${label}: iterations`, outer, ifConverged(result, result.iterations), 0),
    ...(inner ? [within(`${label}: CG iterations`, inner, result.innerIterations, 0.05)] : []),
    near(`${label}: line searches`, searches, result.searches, 0),
    ...last.map((size, k) =>
      within(`${label}: |f| at step ${outer - 2 + k}`, size, sizes[outer - 3 + k], 0.2),
    ),
  ];
}

function classicalOnPairs(): Row {
  const { f, start } = baoProblems(1000).P1;
  const result = levenbergMarquardt(f, start, { ...CLASSICAL, descent: 2 });
  return differs({
    what: 'Table 1, P1, unknowns: CG iterations',
    published: 4874,
    measured: result.innerIterations,
    cause:
      "The iterates are the paper's. Ten steps take 200 to 570 CG iterations each, which the paper may have capped",
    required: 'it converges',
    holds: result.status === 'converged',
  });
}

/** On a periodic staggered grid, a curl plus a gradient must lose just the gradient. */
function plantedProjection(): Row[] {
  const n = 16;
  const cells = n * n;
  const at = (i: number, j: number): number => (i % n) + n * (j % n);
  const random = seededRandom(2);
  const [stream, potential] = [0, 0].map(() => Float64Array.from({ length: cells }, random.normal));
  const curl = new Float64Array(2 * cells);
  const divergence = buildSparse(cells, 2 * cells, (add) => {
    for (let cell = 0; cell < cells; cell++) {
      const [i, j] = [cell % n, Math.floor(cell / n)];
      curl[cell] = stream[at(i, j + 1)] - stream[cell];
      curl[cells + cell] = stream[cell] - stream[at(i + 1, j)];
      add(cell, at(i + 1, j), 1);
      add(cell, cell, -1);
      add(cell, cells + at(i, j + 1), 1);
      add(cell, cells + cell, -1);
    }
  });
  const gradient = new Float64Array(2 * cells);
  applySparseTranspose(divergence, potential, gradient);
  const start = curl.map((entry, k) => entry + gradient[k]);

  const solenoidal: VectorFunction = {
    size: cells,
    evaluate: (u, result) => applySparse(divergence, u, result),
    jacobian: () => divergence,
  };
  const withEnergy: VectorFunction = {
    size: cells + 1,
    evaluate(u: Float64Array, result: Float64Array): void {
      applySparse(divergence, u, result);
      result[cells] = (dot(u, u) - 1.2 * dot(curl, curl)) / (2 * n);
    },
    jacobian: (u) => ({
      rows: cells + 1,
      columns: 2 * cells,
      rowStart: Int32Array.of(...divergence.rowStart, divergence.values.length + u.length),
      columnIndex: Int32Array.of(...divergence.columnIndex, ...u.keys()),
      values: Float64Array.of(...divergence.values, ...u.map((entry) => entry / n)),
    }),
  };
  const linear = levenbergMarquardt(solenoidal, start, { tolerance: 1e-9 });
  const curved = levenbergMarquardt(withEnergy, start, { tolerance: 1e-9 });
  return [
    atMost('Planted projection: error of the curl', largestDifference(linear.solution, curl), 1e-7),
    atMost('Planted projection with a prescribed energy: |f|', curved.residuals.equations, 1e-9),
  ];
}
