// The few dynamic modes that matter: a sparse choice of their complex amplitudes.
import { fromFunction, multiplyVector } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { addScaled, dot } from '../../linalg/vector.ts';
import type { Smooth } from '../../optimize/problem.ts';
import { minimizeOnConcaveBall } from '../../optimize/sparse/concave-ball.ts';
import { concaveMeasure } from '../../optimize/sparse/concave-measures.ts';
import { groupPenalty } from '../../optimize/sparse/penalties.ts';
import { semismoothNewton } from '../../optimize/sparse/semismooth-newton.ts';
import { type Expansion, energyShare, expand, lossOf } from './expansion.ts';

/** A field over space and time: a sum of products of one history and one shape. */
type Pattern = { history: number; shape: number; factor: number }[];

/** A mode scaled to unit norm, and for an oscillation the same a quarter of a period on. */
function patternsOf(expansion: Expansion, mode: number): Pattern[] {
  const [cosine, sine] = expansion.terms[mode];
  const factor = 1 / Math.sqrt(energyShare(expansion, mode) || Infinity);
  const inPhase = expansion.terms[mode].map((term) => ({ history: term, shape: term, factor }));
  if (sine === undefined) return [inPhase];
  const shifted = [
    { history: cosine, shape: sine, factor },
    { history: sine, shape: cosine, factor: -factor },
  ];
  return [inPhase, shifted];
}

/** Half the share of the data that a combination of patterns leaves unexplained. */
function misfitOf(
  expansion: Expansion,
  patterns: Pattern[],
): { misfit: Smooth; pull: Float64Array } {
  const { historyProducts, shapeProducts, dataProducts, total } = expansion;
  const entry = ({ columns, data }: Matrix, i: number, j: number): number => data[i * columns + j];
  const overlaps = fromFunction(patterns.length, patterns.length, (i, j) => {
    let sum = 0;
    for (const a of patterns[i]) {
      for (const b of patterns[j]) {
        sum +=
          a.factor *
          b.factor *
          entry(historyProducts, a.history, b.history) *
          entry(shapeProducts, a.shape, b.shape);
      }
    }
    return sum / total;
  });
  const pull = Float64Array.from(patterns, (pattern) =>
    pattern.reduce(
      (sum, a) => sum + (a.factor * entry(dataProducts, a.history, a.shape)) / total,
      0,
    ),
  );
  const misfit: Smooth = {
    value: (x) => (1 + dot(x, multiplyVector(overlaps, x))) / 2 - dot(pull, x),
    gradient: (x, result) => addScaled(multiplyVector(overlaps, x, result), -1, pull),
    hessian: () => overlaps,
  };
  return { misfit, pull };
}

function refit(correlation: Matrix, { exponents }: Expansion, modes: number[]): Expansion {
  return expand(
    correlation,
    modes.map((mode) => exponents[mode]),
  );
}

/**
 * The first modes, along the path of a group lasso, that leave at most `loss` more of the energy
 * than all the modes do. Each complex amplitude is one group.
 */
export function selectByLoss(correlation: Matrix, all: Expansion, loss: number): Expansion {
  const modes = all.terms.map((_, mode) => mode);
  const { misfit, pull } = misfitOf(
    all,
    modes.flatMap((mode) => patternsOf(all, mode)),
  );
  const sizeOf = (x: Float64Array, mode: number): number =>
    Math.hypot(...all.terms[mode].map((term) => x[term]));
  const sizes = all.terms.map((terms) => terms.length);
  const strongest = Math.max(...modes.map((mode) => sizeOf(pull, mode)));

  let amplitudes: Float64Array = new Float64Array(pull.length);
  let tried = '';
  for (let weight = 0.9 * strongest; weight > 1e-6 * strongest; weight *= 0.8) {
    const options = { direction: 'exact', tolerance: 1e-6, maxIterations: 100 } as const;
    amplitudes = semismoothNewton(
      misfit,
      groupPenalty(weight, sizes),
      amplitudes,
      options,
    ).solution;
    const chosen = modes.filter((mode) => sizeOf(amplitudes, mode) > 0);
    if (`${chosen}` === tried) continue;
    tried = `${chosen}`;
    const few = refit(correlation, all, chosen);
    if (lossOf(few) <= lossOf(all) + loss) return few;
  }
  return all;
}

/** The best choice of at most `count` modes that a growing budget on sum |amplitude|^(1/2) meets. */
export function selectByCount(correlation: Matrix, all: Expansion, count: number): Expansion {
  const modes = all.terms.map((_, mode) => mode);
  if (count >= modes.length) return all;
  const { misfit } = misfitOf(
    all,
    modes.map((mode) => patternsOf(all, mode)[0]),
  );
  const measure = concaveMeasure('power', 0.5);
  const choices = new Map<string, number[]>();

  for (let budget = 0.1; budget < count + 1; budget *= 1.1) {
    const { solution } = minimizeOnConcaveBall(
      misfit,
      { measure, budget },
      new Float64Array(modes.length),
      {
        tolerance: 1e-6,
        maxIterations: 500,
      },
    );
    const largestFirst = modes
      .filter((mode) => solution[mode] !== 0)
      .sort((a, b) => Math.abs(solution[b]) - Math.abs(solution[a]));
    const chosen = largestFirst.slice(0, count).sort((a, b) => a - b);
    choices.set(`${chosen}`, chosen);
  }
  return [...choices.values()]
    .map((chosen) => refit(correlation, all, chosen))
    .reduce((best, next) => (lossOf(next) < lossOf(best) ? next : best));
}
