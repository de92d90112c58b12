/**
 * The cost of each sweep, in sparse products with the same matrix: `npx tsx bench/sweeps.ts`.
 * A sweep here is a whole application: forward and back, or along every axis. It exits with 1 if
 * one costs more than three products.
 */
import { formatTable } from '../src/cli/table.ts';
import { assembleFlow } from '../src/implicit/structured/flow-system.ts';
import { approximateInverse } from '../src/implicit/structured/methods.ts';
import { entriesOf } from '../src/implicit/structured/system.ts';
import { cpuSeconds } from '../src/io/clock.ts';
import {
  dirichletSystem,
  generalisedSsor,
  ilu0,
  type Operator,
  type SparseMatrix,
  ssor,
  toOperator,
} from '../src/linalg/index.ts';
import { seededRandom } from '../src/linalg/random.ts';

const MOST_PRODUCTS = 3;
const random = seededRandom(1);

/** The two are timed in turn, and the quickest round of each counts, so that load cancels. */
function costInProducts(sweep: Operator, matrix: SparseMatrix): number {
  const x = Float64Array.from({ length: matrix.rows }, random.normal);
  const result = x.slice();
  const repeats = Math.ceil(3e6 / matrix.values.length);
  const quickest = [Infinity, Infinity];
  for (let round = 0; round < 8; round++) {
    [sweep, toOperator(matrix)].forEach((operator, k) => {
      const start = cpuSeconds();
      for (let repeat = 0; repeat < repeats; repeat++) operator.apply(x, result);
      quickest[k] = Math.min(quickest[k], cpuSeconds() - start);
    });
  }
  return quickest[0] / quickest[1];
}

type Cost = [system: string, sweep: string, products: number];

function diffusionCosts(): Cost[] {
  const nodes = Float64Array.from({ length: 201 }, (_, i) => i);
  const { matrix } = dirichletSystem({ coordinates: [nodes, nodes] });
  return Object.entries({ ssor, generalisedSsor, ilu0 }).map(([name, build]) => [
    'Poisson, 199^2',
    name,
    costInProducts(build(matrix), matrix),
  ]);
}

function flowCosts(count: number, dimensions: number): Cost[] {
  const axis = {
    lengths: new Float64Array(count).fill(1 / count),
    gaps: new Float64Array(count + 1).fill(1 / count),
    ends: ['closed', 'closed'] as const,
  };
  const system = assembleFlow({
    axes: new Array(dimensions).fill(axis),
    state: Float64Array.from({ length: (dimensions + 1) * count ** dimensions }, random.uniform),
    diffusivities: [0, ...new Array(dimensions).fill(0.01)],
    beta: 1,
    kappa: 1.3,
    courant: 5,
  });
  const matrix = entriesOf(system);
  return (['bssor', 'mbssor', 'adi', 'diagonal-adi', 'approximate-ugs'] as const).map((method) => [
    `flow, ${count}^${dimensions}`,
    method,
    costInProducts(approximateInverse(method, system), matrix),
  ]);
}

const costs = [...diffusionCosts(), ...flowCosts(79, 2), ...flowCosts(20, 3)];
console.log(
  formatTable(
    ['system', 'sweep', 'products'],
    costs.map(([system, sweep, products]) => [system, sweep, products.toFixed(1)]),
  ),
);
process.exitCode = costs.every(([, , products]) => products <= MOST_PRODUCTS) ? 0 : 1;
