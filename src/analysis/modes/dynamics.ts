import { multiplyTransposeVector, multiplyVector } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { dot } from '../../linalg/vector.ts';
import { STEADY_CHANGE, settledFrom } from '../settling.ts';
import { laterBlock, trace } from './correlation.ts';
import { type Expansion, energyShare, expand, lossOf, termsAt } from './expansion.ts';
import { type Exponent, findExponents } from './exponents.ts';
import { selectByCount, selectByLoss } from './selection.ts';

export interface DynamicsOptions {
  /** The dimension of the linear model. Default: all that stands above the noise, up to 60. */
  rank?: number;
  /** The share of the energy that may be lost by keeping few modes. Default 0.001. */
  loss?: number;
  /** Keep at most this many modes instead. */
  keep?: number;
}

/** The fit by every dynamic mode, and by the few that matter. */
export interface Dynamics {
  all: Expansion;
  few: Expansion;
}

const SHORTEST_TAIL = 10;

/** A transient is not a sum of a few modes if it takes this many more than what follows it. */
const EXTRA_MODES = 5;

export function fitDynamics(
  correlation: Matrix,
  { rank, loss = 1e-3, keep }: DynamicsOptions,
): Dynamics {
  const all = expand(correlation, findExponents(correlation, rank));
  return {
    all,
    few: keep ? selectByCount(correlation, all, keep) : selectByLoss(correlation, all, loss),
  };
}

/** The exponents that complete a period and keep their size, strongest first. */
function steadyOscillations(expansion: Expansion): Exponent[] {
  const frames = expansion.histories.columns;
  return expansion.exponents
    .map((exponent, mode) => ({ ...exponent, energy: energyShare(expansion, mode) }))
    .filter(
      ({ growth, turn }) =>
        turn * frames > 2 * Math.PI && Math.abs(growth) * frames < STEADY_CHANGE,
    )
    .sort((a, b) => b.energy - a.energy);
}

/**
 * The first frame after a start-up. That is 0 unless the last third is a steady oscillation, and
 * what comes before it is nonlinear enough to spoil a decomposition of the whole record.
 */
export function endOfStartUp(correlation: Matrix): number {
  const frames = correlation.rows;
  const tail = Math.floor((2 * frames) / 3);
  if (frames - tail < SHORTEST_TAIL) return 0;
  const block = laterBlock(correlation, tail);
  if (!(trace(block) > 1e-8 * trace(correlation))) return 0;
  const late = fitDynamics(block, {}).few;
  const steady = steadyOscillations(late).map(({ turn }) => ({ growth: 0, turn }));
  if (steady.length === 0) return 0;
  const cycle = expand(block, steady);
  if (lossOf(cycle) > 0.3) return 0;

  const whole = fitDynamics(correlation, {}).few;
  const seen = steadyOscillations(whole).some(
    ({ turn }) => Math.abs(turn / steady[0].turn - 1) < 2e-3,
  );
  if (seen && whole.exponents.length < late.exponents.length + EXTRA_MODES) return 0;
  return settledFrom(misfitsOf(correlation, cycle, tail), tail, cycle.total / block.rows);
}

/** The squared distance of every frame from the cycle that was fitted to those from `tail` on. */
function misfitsOf(correlation: Matrix, cycle: Expansion, tail: number): number[] {
  const frames = correlation.rows;
  const length = frames - tail;
  const termsOf = (frame: number): Float64Array =>
    Float64Array.from(
      cycle.exponents.flatMap((exponent) => termsAt(exponent, frame - tail, length)),
    );
  const means = termsOf(tail).map((value, term) => value - cycle.histories.data[term * length]);

  return Array.from({ length: frames }, (_, frame) => {
    const terms = termsOf(frame).map((value, term) => value - means[term]);
    const difference = new Float64Array(frames);
    difference.set(
      multiplyTransposeVector(cycle.combinations, terms).map((share) => share + 1 / length),
      tail,
    );
    difference[frame] -= 1;
    return dot(difference, multiplyVector(correlation, difference));
  });
}
