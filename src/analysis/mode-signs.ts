import { InputError } from '../errors.ts';
import { fromFunction, fromRows } from '../linalg/dense/matrix.ts';
import { rowGram } from '../linalg/dense/product.ts';
import { finiteCopy } from '../optimize/problem.ts';
import { minimizeBinaryQuadratic } from '../optimize/semidefinite/binary-quadratic.ts';

export interface SignAlignment {
  /** 1 or -1 for each run. The first is 1. */
  signs: number[];
  /** Each mode times its sign. */
  modes: Float64Array[];
  /** The mean cosine between pairs of aligned modes: 1 when they are all alike. */
  agreement: number;
  /** No choice of signs agrees better than this. */
  bound: number;
  /** Whether the agreement meets the bound. If not, better signs may or may not exist. */
  optimal: boolean;
  /** Of the relaxation's moment matrix. It is 2 when no other choice of signs is as good. */
  rank: number;
}

/** The second-order relaxation takes seconds at this many runs. */
const MOST_RUNS_FOR_SECOND_ORDER = 14;

/**
 * An eigenvector's sign is arbitrary, so the same mode from several runs must be aligned before it
 * is interpolated. This chooses the signs that make all pairs agree best. `weights` are those of the
 * inner product, such as the nodes' volumes.
 */
export function alignModeSigns(
  modes: readonly ArrayLike<number>[],
  weights?: ArrayLike<number>,
): SignAlignment {
  const runs = modes.length;
  if (runs < 2)
    throw new InputError('There is nothing to align.', 'Give the modes of two runs or more.');
  const length = modes[0].length;
  const copies = modes.map((mode, run) => finiteCopy(mode, `modes[${run}]`, length));
  const roots = weights && finiteCopy(weights, 'weights', length).map(Math.sqrt);
  if (roots?.some(Number.isNaN)) {
    throw new InputError('One is negative.', 'Give weights of 0 or more.', { key: 'weights' });
  }

  const products = rowGram(
    fromRows(copies.map((mode) => mode.map((v, i) => v * (roots?.[i] ?? 1)))),
  );
  const sizes = copies.map((_, run) => Math.sqrt(products.data[run * (runs + 1)]));
  if (sizes.includes(0)) {
    throw new InputError('It is zero.', 'Leave this run out.', {
      key: `modes[${sizes.indexOf(0)}]`,
    });
  }
  const disagreement = fromFunction(runs, runs, (i, j) =>
    i === j ? 0 : -products.data[i * runs + j] / (sizes[i] * sizes[j] * runs * (runs - 1)),
  );

  let result = minimizeBinaryQuadratic(disagreement, { order: 1 });
  if (!result.optimal && runs <= MOST_RUNS_FOR_SECOND_ORDER) {
    result = minimizeBinaryQuadratic(disagreement, { order: 2 });
  }
  const { solution, objective, bound, optimal, rank } = result;
  return {
    signs: [...solution],
    modes: copies.map((mode, run) => mode.map((value) => solution[run] * value)),
    agreement: -objective,
    bound: -bound,
    optimal,
    rank,
  };
}
