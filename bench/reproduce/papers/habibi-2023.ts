import { alignModeSigns } from '../../../src/analysis/mode-signs.ts';
import { fromFunction } from '../../../src/linalg/dense/matrix.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { dot, norm } from '../../../src/linalg/vector.ts';
import {
  type BinaryResult,
  maximumCut,
  minimizeBinaryQuadratic,
} from '../../../src/optimize/semidefinite/binary-quadratic.ts';
import {
  penaltyProgram,
  relax,
  relaxationSize,
} from '../../../src/optimize/semidefinite/binary-relaxation.ts';
import type { Row } from '../row.ts';
import { bruteForce, indefiniteForm, weightedGraph } from './binary-problems.ts';
import { claimsOf, ifConverged } from './claims.ts';

const { atMost, near } = claimsOf('Habibi 2023');

function sizes(): Row[] {
  const published = [
    [10, 2, 385, 56],
    [15, 2, 1940, 121],
    [20, 2, 6195, 211],
    [9, 2, 255, 46],
    [9, 3, 465, 130],
    [9, 4, 510, 256],
    [9, 5, 511, 382],
  ];
  const { gain, inequalities } = penaltyProgram(relax(indefiniteForm(10, 0), 2), 2);
  return [
    ...published.flatMap(([signs, order, moments, rows]) => {
      const size = relaxationSize(signs, order);
      const name = `${signs} signs, order ${order}`;
      return [
        near(`${name}: moments`, moments, size.moments, 0),
        near(`${name}: rows`, rows, size.rows, 0),
      ];
    }),
    near('10 signs, penalty form: variables besides the 385 slacks', 1596, gain.length - 385, 0),
    near('10 signs, penalty form: inequalities', 770, inequalities?.values.length ?? 0, 0),
  ];
}

function exactness(name: string, result: BinaryResult, truth: number): Row[] {
  return [
    atMost(
      `${name}: relative distance of the bound from brute force`,
      ifConverged(result, Math.abs(result.bound / truth - 1)),
      1e-5,
    ),
    near(`${name}: rank`, 2, result.rank, 0),
  ];
}

/** The paper's matrices came from MATLAB's generator, so its counts are only a guide. */
function tenSigns(method: 'direct' | 'iterative' | 'admm'): Row[] {
  const form = indefiniteForm(10, 0);
  const result = minimizeBinaryQuadratic(form, { method });
  const name = `10 signs, ${method}`;
  const counts = {
    direct: [atMost(`${name}: iterations`, result.iterations, 25)],
    iterative: [
      atMost(`${name}: iterations`, result.iterations, 25, 10),
      atMost(`${name}: CG iterations`, result.cgIterations, 2000, 256),
    ],
    admm: [atMost(`${name}: iterations`, result.iterations, 10_000, 1006)],
  };
  return [...exactness(name, result, bruteForce(form)), ...counts[method]];
}

function hybridCut(nodes: number): Row[] {
  const graph = weightedGraph(nodes, 1);
  const result = maximumCut(graph, { method: 'hybrid' });
  const truth = (graph.data.reduce((a, b) => a + b) - bruteForce(graph)) / 4;
  const name = `Cut of ${nodes} nodes, hybrid`;
  return [
    ...exactness(name, result, truth),
    atMost(`${name}: interior-point iterations after ADMM`, result.iterations, 8),
  ];
}

function allOnes(): Row[] {
  return [0, 0, 1].map((published, k) => {
    const result = minimizeBinaryQuadratic(
      fromFunction(5, 5, () => 1),
      { order: k + 1 },
    );
    return near(
      `(x1 + ... + x5)^2: bound of order ${k + 1}`,
      published,
      ifConverged(result, result.bound),
      1e-5,
    );
  });
}

function plantedSigns(): Row[] {
  const { normal } = seededRandom(1);
  const flips = [1, -1, -1, 1, -1, 1, 1, 1, -1, -1];
  const modes = flips.map((flip) =>
    Float64Array.from({ length: 200 }, (_, i) => flip * Math.sin(i / 20) + normal()),
  );
  const { signs, rank, agreement } = alignModeSigns(modes);
  const cosines = fromFunction(10, 10, (i, j) =>
    i === j ? 0 : -dot(modes[i], modes[j]) / (norm(modes[i]) * norm(modes[j])),
  );
  return [
    atMost('10 noisy modes: wrong signs', signs.filter((sign, k) => sign !== flips[k]).length, 0),
    atMost('10 noisy modes: rank', rank, 2),
    atMost(
      '10 noisy modes: distance of the agreement from enumeration',
      Math.abs(agreement + bruteForce(cosines) / 90),
      1e-12,
    ),
  ];
}

export function reproduce(full: boolean): Row[] {
  const rows = [
    ...sizes(),
    ...(['direct', 'iterative', 'admm'] as const).flatMap(tenSigns),
    ...hybridCut(10),
    ...allOnes(),
    ...plantedSigns(),
  ];
  if (!full) return rows;
  const form = indefiniteForm(15, 0);
  const result = minimizeBinaryQuadratic(form);
  return [
    ...rows,
    ...exactness('15 signs', result, bruteForce(form)),
    atMost('15 signs: CG iterations', result.cgIterations, 4000, 725),
  ];
}
