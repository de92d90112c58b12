// Xu and Yin (2017), "A globally convergent algorithm for nonconvex optimization based on block
// coordinate update", Algorithm 1.
import { requireLength } from '../../linalg/dense/matrix.ts';
import { distance, dot, norm } from '../../linalg/vector.ts';
import { requireChoice } from '../choice.ts';
import { curvatureAlong } from '../curvature.ts';
import { loop } from '../loop.ts';
import { finiteCopy, requireBetween } from '../problem.ts';
import type { Options, Result } from '../result.ts';
import type { Proximable } from '../sparse/penalties.ts';
import { type BlockOrder, sweepOrder } from './order.ts';

/** The smooth part as a function of one block, with the others fixed. */
export interface BlockModel {
  gradient(block: Float64Array, result: Float64Array): void;
  /** The Lipschitz constant of that gradient. Without it the step is found by backtracking. */
  lipschitz?: number;
}

/** Minimise f(x_1, ..., x_s) + sum of r_i(x_i). */
export interface BlockProblem {
  value(blocks: Float64Array[]): number;
  model(index: number, blocks: Float64Array[]): BlockModel;
  penalties: Proximable[];
  /** Whether f and r_i are convex in each block, which allows steps twice as long. */
  blockConvex?: boolean;
}

/**
 * What happens when an extrapolated sweep raises the objective: nothing (`plain`), or it is done
 * again, with no extrapolation (`redo`), also forgetting the momentum (`restart`), or with half the
 * weight (`backtrack`). `none` never extrapolates.
 */
export type Extrapolation = 'none' | 'plain' | 'redo' | 'restart' | 'backtrack';

export interface ProxLinearOptions extends Options {
  /** A function gives the blocks of each sweep. Default `cyclic`. */
  order?: BlockOrder | (() => number[]);
  seed?: number;
  /** Default `backtrack`. */
  extrapolation?: Extrapolation;
}

export interface ProxLinearResult<Solution = Float64Array[]> extends Result<Solution> {
  /** How often a sweep was done again. */
  redone: number;
}

/** A sweep makes new arrays, so that the state before it stays valid. */
interface State {
  blocks: Float64Array[];
  previous: Float64Array[];
  lipschitz: number[];
  /** How far each block's last step went from its extrapolated point. */
  moves: number[];
}

const SMALLEST_WEIGHT = 1e-2;
const ROUNDING = 1e-14;

/** Proximal gradient steps on one block at a time, from extrapolated points. */
export function blockProxLinear(
  problem: BlockProblem,
  start: ArrayLike<number>[],
  options: ProxLinearOptions = {},
): ProxLinearResult {
  const { tolerance = 1e-9, order = 'cyclic', extrapolation = 'backtrack' } = options;
  requireChoice(extrapolation, 'extrapolation', ['none', 'plain', 'redo', 'restart', 'backtrack']);
  requireLength(start, problem.penalties.length, 'The list of starting blocks');
  const nextOrder =
    typeof order === 'string' ? sweepOrder(order, start.length, options.seed) : order;
  const objectiveAt = ({ blocks }: State): number =>
    problem.penalties.reduce((sum, r, i) => sum + r.value(blocks[i]), problem.value(blocks));

  const blocks = start.map((block) => finiteCopy(block, 'start'));
  const unknown = blocks.map(() => 0);
  let state: State = { blocks, previous: blocks, lipschitz: unknown, moves: unknown };
  let objective = objectiveAt(state);
  let momentum = 0;
  let redone = 0;

  const progress = loop(options, 10000, () => {
    const indices = nextOrder();
    const nextMomentum = (1 + Math.sqrt(1 + 4 * momentum ** 2)) / 2;
    let weight = extrapolation === 'none' ? 0 : Math.max(0, momentum - 1) / nextMomentum;
    momentum = nextMomentum;

    const ceiling =
      extrapolation === 'plain' ? Infinity : objective + ROUNDING * Math.abs(objective);
    const before = state;
    for (; ; redone++) {
      state = sweep(problem, before, indices, weight);
      objective = objectiveAt(state);
      if (objective <= ceiling || weight === 0) break;
      weight = extrapolation === 'backtrack' && weight / 2 >= SMALLEST_WEIGHT ? weight / 2 : 0;
      if (extrapolation === 'restart') momentum = 1;
    }

    const step = Math.max(...state.moves);
    return { objective, residuals: { step }, status: step <= tolerance ? 'converged' : undefined };
  });
  return { ...progress, solution: state.blocks, redone };
}

function sweep(problem: BlockProblem, before: State, indices: number[], weight: number): State {
  const state: State = {
    blocks: [...before.blocks],
    previous: [...before.previous],
    lipschitz: [...before.lipschitz],
    moves: [...before.moves],
  };
  for (const index of indices) updateBlock(problem, state, index, weight);
  return state;
}

function updateBlock(problem: BlockProblem, state: State, index: number, weight: number): void {
  const block = state.blocks[index];
  const previous = state.previous[index];
  const earlier = state.lipschitz[index];
  const model = problem.model(index, state.blocks);
  if (model.lipschitz !== undefined) requireBetween(model.lipschitz, 'lipschitz', 0);
  let lipschitz = model.lipschitz ?? (0.9 * earlier || 1);

  // A block that has become stiffer is extrapolated less, equation (50).
  const bounded = Math.min(weight, 0.9999 * Math.sqrt(earlier / lipschitz));
  const point = block.map((value, i) => value + bounded * (value - previous[i]));
  const gradient = new Float64Array(block.length);
  model.gradient(point, gradient);

  const stepWith = (constant: number): Float64Array => {
    const length = (problem.blockConvex ? 1 : 0.5) / constant;
    const descended = point.map((value, i) => value - length * gradient[i]);
    return problem.penalties[index].prox(descended, length);
  };
  if (model.lipschitz === undefined) {
    if (earlier === 0) lipschitz = curvatureAlong(model, point, gradient) || 1;
    const valueAt = (x: Float64Array): number => problem.value(state.blocks.with(index, x));
    lipschitz = backtrack(valueAt, point, gradient, lipschitz, stepWith);
  }

  const next = stepWith(lipschitz);
  state.previous[index] = block;
  state.blocks[index] = next;
  state.lipschitz[index] = lipschitz;
  state.moves[index] = distance(next, point) / (Math.max(norm(next), norm(point)) || 1);
}

/** Doubles L until f(x+) <= f(x) + <g, x+ - x> + L |x+ - x|^2 / 2. NaN if that never holds. */
function backtrack(
  valueAt: (x: Float64Array) => number,
  point: Float64Array,
  gradient: Float64Array,
  first: number,
  stepWith: (lipschitz: number) => Float64Array,
): number {
  const value = valueAt(point);
  for (let lipschitz = first; lipschitz < 1e30 * first; lipschitz *= 2) {
    const next = stepWith(lipschitz);
    const step = next.map((entry, i) => entry - point[i]);
    const bound = value + dot(gradient, step) + (lipschitz / 2) * dot(step, step);
    if (valueAt(next) <= bound + ROUNDING * Math.abs(value)) return lipschitz;
  }
  return Number.NaN;
}
