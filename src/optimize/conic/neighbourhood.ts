// The steps of Alizadeh and Xia's Algorithms 1 and 2, for which they prove convergence.
import { InputError } from '../../errors.ts';
import { norm } from '../../linalg/vector.ts';
import { requireBetween } from '../problem.ts';
import type { Evaluated } from './frames.ts';

/** What the caller knows of the problem, so that Algorithm 2 can keep its iterates bounded. */
export interface InteriorMargins {
  /** At most the smallest singular value of the matrix. */
  singularValue: number;
  /** At most the smallest eigenvalue of some feasible x, and of some feasible z. */
  primal: number;
  dual: number;
}

/** The point after a primal and a dual step. */
export type Move = (steps: [number, number]) => Evaluated;

/** Chooses the next point, given the longest steps that keep the eigenvalues positive. */
export type StepRule = (
  from: Evaluated,
  move: Move,
  longest: [number, number],
) => Evaluated | undefined;

/** How far the neighbourhood reaches beyond the start. */
const ROOM = 1e-3;
const SHRINK = 0.8;
const SHORTEST = 1e-12;

/**
 * Keeps each product lambda omega above a share of the mean, and each residual below a multiple of
 * the gap, so that the gap cannot vanish before the equations hold.
 */
export function neighbourhoodRule(
  start: Evaluated,
  { centring, tolerance }: { centring: number; tolerance: number },
  margins?: InteriorMargins,
): StepRule {
  const caps = margins ? residualCaps(margins, start) : [Infinity, Infinity];
  const leastCentrality = ROOM * centrality(start);
  const lags = residualsOf(start).map((size) => Math.max(size / start.gap, 1) / ROOM);
  const isInside = (point: Evaluated): boolean =>
    centrality(point) >= leastCentrality &&
    residualsOf(point).every(
      (size, side) => size <= Math.min(caps[side], Math.max(tolerance, lags[side] * point.gap)),
    );

  // The paper's sigma_1 < sigma_2 < sigma_3 < 1, as the shares of the gap that a full step removes.
  const [commonGain, separateGain] = [(1 - centring) / 2, (1 - centring) / 4];
  return (from, move, longest) => {
    const accepts = (point: Evaluated, gain: number): boolean =>
      isInside(point) && point.gap <= (1 - gain) * from.gap;

    for (let step = Math.min(...longest); step > SHORTEST; step *= SHRINK) {
      const common = move([step, step]);
      if (!accepts(common, step * commonGain)) continue;
      const separate = move(longest);
      return accepts(separate, step * separateGain) ? separate : common;
    }
    return undefined;
  };
}

function centrality({ lambda, omega, gap }: Evaluated): number {
  const least = lambda.reduce((low, value, j) => Math.min(low, value * omega[j]), Infinity);
  return (least * lambda.length) / gap;
}

function residualsOf(point: Evaluated): number[] {
  return [norm(point.primalResidual), norm(point.dualResidual)];
}

/** Residuals this small perturb the problem too little to take its interior away. */
function residualCaps(margins: InteriorMargins, start: Evaluated): number[] {
  for (const key of ['singularValue', 'primal', 'dual'] as const) {
    requireBetween(margins[key], `margins.${key}`, 0);
  }
  const caps = [margins.singularValue * margins.primal, margins.dual].map((v) => v / Math.sqrt(8));
  const sizes = residualsOf(start);
  if (sizes.every((size, side) => size <= caps[side])) return caps;

  const listed = (values: number[]): string => values.map((v) => v.toPrecision(3)).join(' and ');
  throw new InputError(
    `The start's residuals are ${listed(sizes)}, and these margins allow ${listed(caps)}.`,
    'Start nearer to a feasible point, or leave the margins out.',
    { key: 'margins' },
  );
}
