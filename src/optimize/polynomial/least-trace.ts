import { addScaled, dot, norm } from '../../linalg/vector.ts';
import { projectSemidefinite } from '../cones.ts';
import type { MomentOperator } from './moment-operator.ts';

export interface LeastTraceOptions {
  /** `barzilai-borwein` (the default) also has momentum. `safe` is the plain iteration that is proven to converge. */
  step?: 'barzilai-borwein' | 'safe';
}

export interface TraceStep {
  /** X, which is semidefinite. */
  matrix: Float64Array;
  trace: number;
  /** The root of twice the misfit. As |b| = 1, this is also relative. */
  residual: number;
  /** The length of the step, relative to X. */
  change: number;
}

/** The middle of the interval of step sizes for which Ma and Zhi prove convergence, (26). */
function safeStep({ squaredNorms: { equations, inequalities } }: MomentOperator): number {
  const low = 1 / (2 * (equations + inequalities));
  return (low + Math.min(3 * low, 1 / (2 * inequalities))) / 2;
}

/**
 * Fixed-point steps on weight * trace X + misfit(X) over semidefinite X, from the moments of the
 * origin: a gradient step on the misfit, and then a threshold on the eigenvalues. The weight may
 * change from step to step.
 */
export function leastTraceIteration(
  operator: MomentOperator,
  { step }: LeastTraceOptions,
): (weight: number) => TraceStep {
  const size = operator.index.basis.size;
  const accelerated = step !== 'safe';
  const shortest = safeStep(operator);
  let current: Float64Array = new Float64Array(size * size).fill(1, 0, 1);
  let ahead = current;
  let pace = 1;
  let length = shortest;

  return (weight) => {
    const { gradient } = operator.misfit(ahead);
    for (;;) {
      const next = ahead.slice();
      addScaled(next, -length, gradient);
      projectSemidefinite({ rows: size, columns: size, data: next }, length * weight);
      const move = next.map((entry, k) => entry - ahead[k]);
      const reached = operator.misfit(next);

      // Barzilai and Borwein's step is the inverse of the curvature along the last move. With
      // momentum it is stable only if the curvature along the new move is no larger.
      const inverseCurvature =
        dot(move, move) / (dot(move, reached.gradient) - dot(move, gradient));
      if (length > shortest && length > inverseCurvature) {
        length = Math.max(shortest, Math.min(length / 2, inverseCurvature));
        continue;
      }
      if (accelerated && inverseCurvature > 0)
        length = Math.max(shortest, Math.min(inverseCurvature, 1.2 * length));

      const stride = next.map((entry, k) => entry - current[k]);
      if (!accelerated || dot(move, stride) < 0) pace = 1;
      const nextPace = (1 + Math.sqrt(1 + 4 * pace ** 2)) / 2;
      const change = norm(stride) / Math.max(1, norm(current));
      ahead = next.map((entry, k) => entry + ((pace - 1) / nextPace) * stride[k]);
      [current, pace] = [next, nextPace];
      let trace = 0;
      for (let i = 0; i < size; i++) trace += current[i * size + i];
      return { matrix: current, trace, residual: Math.sqrt(2 * reached.value), change };
    }
  };
}
