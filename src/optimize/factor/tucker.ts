// Xu and Yin (2017), section 3.4: updates (48), (51) and (52), with the weights (50).
import { requireLength, transpose } from '../../linalg/dense/matrix.ts';
import { gram, multiply } from '../../linalg/dense/product.ts';
import { spectralNorm } from '../../linalg/dense/svd.ts';
import { seededRandom } from '../../linalg/random.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, distance, norm, scale } from '../../linalg/vector.ts';
import { type BlockOrder, sweepOrder } from '../block/order.ts';
import {
  type BlockModel,
  type BlockProblem,
  blockProxLinear,
  type Extrapolation,
  type ProxLinearResult,
} from '../block/prox-linear.ts';
import { requireCount } from '../loop.ts';
import { finiteCopy } from '../problem.ts';
import type { Options } from '../result.ts';
import { boxPenalty } from '../sparse/penalties.ts';
import type { StartOptions } from './factors.ts';
import { entryCount, modeProducts, requireTensor, type Tensor, unfold } from './tensor.ts';

/** A small core, with a matrix applied along each of its indices. */
export interface Tucker {
  core: Tensor;
  factors: Matrix[];
}

export interface TuckerOptions extends Options, StartOptions<Tucker> {
  /** The order of the factors. Default `cyclic`. */
  order?: BlockOrder;
  /** Updates the core before every factor, not once a sweep. Default true. */
  frequentCore?: boolean;
  /** Default `redo`. */
  extrapolation?: Extrapolation;
}

const LEAST_CURVATURE = 1e-100;

export function expandTucker({ core, factors }: Tucker): Tensor {
  return modeProducts(core, factors);
}

/** Minimises half the squared misfit over a nonnegative core of shape `ranks` and its factors. */
export function nonnegativeTucker(
  tensor: Tensor,
  ranks: number[],
  options: TuckerOptions = {},
): ProxLinearResult<Tucker> {
  const { order = 'cyclic', frequentCore = true, extrapolation = 'redo', seed = 1 } = options;
  requireTensor(tensor);
  requireLength(ranks, tensor.shape.length, 'The list of ranks');
  for (const rank of ranks) requireCount(rank, 'ranks');

  // Block 0 is the core, and block n + 1 the factor of index n.
  const assemble = ([core, ...factors]: Float64Array[]): Tucker => ({
    core: { shape: ranks, data: core },
    factors: factors.map((data, n) => ({ rows: tensor.shape[n], columns: ranks[n], data })),
  });
  const sizes = [entryCount(ranks), ...ranks.map((rank, n) => rank * tensor.shape[n])];
  const problem: BlockProblem = {
    value: (blocks) => distance(expandTucker(assemble(blocks)).data, tensor.data) ** 2 / 2,
    model: (index, blocks) =>
      index === 0
        ? coreModel(tensor, assemble(blocks))
        : factorModel(tensor, assemble(blocks), index - 1),
    penalties: sizes.map(() => boxPenalty({ lower: 0 })),
    blockConvex: true,
  };

  const randomStart = (): Float64Array[] => {
    const random = seededRandom(seed);
    const blocks = sizes.map((length) =>
      Float64Array.from({ length }, () => Math.max(0, random.normal()) + 0.01),
    );
    scale(blocks[0], norm(tensor.data) / norm(expandTucker(assemble(blocks)).data));
    return blocks;
  };
  const given = options.start && [options.start.core, ...options.start.factors];
  const start = given?.map(({ data }, i) => finiteCopy(data, 'start', sizes[i])) ?? randomStart();

  const nextFactors = sweepOrder(order, ranks.length, seed);
  const sweep = (): number[] =>
    nextFactors().flatMap((n, place) => (frequentCore || place === 0 ? [0, n + 1] : [n + 1]));
  const result = blockProxLinear(problem, start, { ...options, order: sweep, extrapolation });
  return { ...result, solution: assemble(result.solution) };
}

function coreModel(tensor: Tensor, { core, factors }: Tucker): BlockModel {
  const grams = factors.map(gram);
  const pull = modeProducts(tensor, factors.map(transpose));
  const lipschitz = grams.reduce((product, matrix) => product * spectralNorm(matrix), 1);
  return {
    lipschitz: Math.max(LEAST_CURVATURE, lipschitz),
    gradient(data: Float64Array, result: Float64Array): void {
      result.set(modeProducts({ shape: core.shape, data }, grams).data);
      addScaled(result, -1, pull.data);
    },
  };
}

function factorModel(tensor: Tensor, { core, factors }: Tucker, mode: number): BlockModel {
  const withCore = (other: Tensor): Matrix =>
    multiply(unfold(other, mode), unfold(core, mode), { transposeRight: true });
  const curvature = withCore(modeProducts(core, factors.map(gram), mode));
  const pull = withCore(modeProducts(tensor, factors.map(transpose), mode));
  return {
    lipschitz: Math.max(LEAST_CURVATURE, spectralNorm(curvature)),
    gradient(data: Float64Array, result: Float64Array): void {
      result.set(multiply({ ...factors[mode], data }, curvature).data);
      addScaled(result, -1, pull.data);
    },
  };
}
