import { multiplyVector } from '../../linalg/dense/matrix.ts';
import { type Random, seededRandom } from '../../linalg/random.ts';
import type { Matrix } from '../../linalg/types.ts';
import { norm } from '../../linalg/vector.ts';
import type { Options } from '../result.ts';
import { type ConeEigenpair, coneEigenpair } from './cone-eigenpair.ts';
import { type ConeEigenproblem, preparePencil } from './cone-pencil.ts';

export interface ConeSpectrumOptions extends Options {
  /** The number of random starts. Default 200. */
  starts?: number;
  seed?: number;
  /** Vectors to start from as well. With many unknowns, random starts seldom find an extreme. */
  guesses?: ArrayLike<number>[];
}

export interface ConeSpectrum {
  /** One pair for each distinct eigenvalue, in increasing order, with how often it was reached. */
  pairs: (ConeEigenpair & { hits: number })[];
  /** The number of starts that did not converge. */
  failures: number;
}

/** The eigenvalues over a cone that many starts reach. Nothing proves that none is missing. */
export function coneSpectrum(
  problem: ConeEigenproblem,
  options: ConeSpectrumOptions = {},
): ConeSpectrum {
  const { starts = 200, seed = 1, guesses = [], tolerance = 1e-9 } = options;
  const { cone, units } = preparePencil(problem);
  const random = seededRandom(seed);
  const vectors = [...guesses, ...Array.from({ length: starts }, () => drawStart(cone, random))];
  const found = vectors
    .map((vector) => coneEigenpair(problem, { vector }, { ...options, tolerance }))
    .filter((pair) => pair.status === 'converged')
    .sort((a, b) => a.value - b.value);

  const resolution = (100 * tolerance * units.matrix) / units.mass;
  const pairs: ConeSpectrum['pairs'] = [];
  for (const pair of found) {
    const last = pairs.at(-1);
    if (last && pair.value - last.value <= resolution) last.hits++;
    else pairs.push({ ...pair, hits: 1 });
  }
  return { pairs, failures: vectors.length - found.length };
}

/** Uniform in a cube, then scaled so that U x sums to 1. A sum near zero is drawn again. */
function drawStart(cone: Matrix, random: Random): Float64Array {
  for (let attempt = 0; ; attempt++) {
    const draw = Float64Array.from({ length: cone.columns }, () => 2 * random.uniform() - 1);
    const sum = multiplyVector(cone, draw).reduce((total, margin) => total + margin, 0);
    if (Math.abs(sum) > 0.05 * norm(draw)) return draw.map((entry) => entry / sum);
    // The sum is always zero when the faces' normals cancel, as for a subspace.
    if (attempt === 20) return draw;
  }
}
