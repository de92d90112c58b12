import {
  columnOf,
  fromFunction,
  multiplyTransposeVector,
  multiplyVector,
} from '../../../src/linalg/dense/matrix.ts';
import { seededRandom } from '../../../src/linalg/random.ts';
import { addScaled, distance, norm } from '../../../src/linalg/vector.ts';
import {
  type DifferencePenalty,
  l1MinusL2Penalty,
  logSumPenalty,
} from '../../../src/optimize/composite/difference-penalties.ts';
import { proximalNewton } from '../../../src/optimize/composite/proximal-newton.ts';
import type { Smooth } from '../../../src/optimize/problem.ts';
import type { Row } from '../row.ts';
import { claimsOf, ifConverged } from './claims.ts';
import { identityRows } from './nakayama-identities.ts';
import { plantedTransport } from './nakayama-transport.ts';

// The paper's results are figures of random data, so there is no published number to match.
const { atMost } = claimsOf('Nakayama 2023');

interface Recovery {
  misfit: Smooth;
  planted: Float64Array;
}

export function reproduce(): Row[] {
  const data = sparseRecovery(720, 2560, 80);
  return [
    ...recoveryRows('l1 - l2, weight 0.01', data, l1MinusL2Penalty(0.01), 0.06, 199),
    ...recoveryRows('l1 - l2, weight 0.001', data, l1MinusL2Penalty(0.001), 0.06, 699),
    ...recoveryRows('log-sum, weight 0.01', data, logSumPenalty(0.01, 0.5), 0.05, 119),
    ...identityRows(),
    ...plantedTransport(),
  ];
}

/** The recipe of section 5.1: Gaussian unit columns, a few Gaussian entries, and noise of 0.01. */
function sparseRecovery(rows: number, columns: number, nonzeros: number): Recovery {
  const random = seededRandom(1);
  const raw = fromFunction(rows, columns, () => random.normal());
  const lengths = Array.from({ length: columns }, (_, j) => norm(columnOf(raw, j)));
  const matrix = fromFunction(rows, columns, (i, j) => raw.data[i * columns + j] / lengths[j]);
  // The columns are exchangeable, so the first ones are as good as a random choice.
  const planted = Float64Array.from(lengths, (_, j) => (j < nonzeros ? random.normal() : 0));
  const data = multiplyVector(matrix, planted).map((entry) => entry + 0.01 * random.normal());

  let last: { x: Float64Array; residual: Float64Array } | undefined;
  const residualAt = (x: Float64Array): Float64Array => {
    if (last && distance(last.x, x) === 0) return last.residual;
    last = { x: x.slice(), residual: multiplyVector(matrix, x) };
    addScaled(last.residual, -1, data);
    return last.residual;
  };
  const misfit: Smooth = {
    value: (x) => norm(residualAt(x)) ** 2 / 2,
    gradient: (x, result) => multiplyTransposeVector(matrix, residualAt(x), result),
  };
  return { misfit, planted };
}

function recoveryRows(
  name: string,
  { misfit, planted }: Recovery,
  penalty: DifferencePenalty,
  mostError: number,
  mostIterations: number,
): Row[] {
  const values: number[] = [];
  const result = proximalNewton(misfit, penalty, new Float64Array(planted.length), {
    onProgress: ({ objective }) => values.push(objective),
  });
  const rises = values.filter((value, k) => value > values[k - 1]).length;
  const atPlanted =
    misfit.value(planted) +
    penalty.convex.value(planted) -
    (penalty.subtracted?.value(planted) ?? 0);
  return [
    atMost(`${name}: iterations`, ifConverged(result, result.iterations), mostIterations),
    atMost(
      `${name}: relative error`,
      distance(result.solution, planted) / norm(planted),
      mostError,
    ),
    atMost(`${name}: rises of the objective`, rises, 0),
    atMost(`${name}: objective over the planted vector's`, result.objective / atPlanted, 1),
    atMost(
      `${name}: inner steps for each iteration`,
      result.innerIterations / result.iterations,
      5,
    ),
  ];
}
