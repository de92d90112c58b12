import { InputError } from '../../errors.ts';
import { type Random, seededRandom } from '../../linalg/random.ts';
import type { Matrix } from '../../linalg/types.ts';
import { norm, scale } from '../../linalg/vector.ts';
import { requireBetween } from '../problem.ts';
import { refuseLarge } from '../size.ts';
import {
  gridDivisions,
  quadraticForm,
  type SimplexMinimum,
  type SimplexOracle,
  simplexLowerBound,
} from './simplex.ts';

const SAMPLE_LIMIT = 1e8;

export interface SamplingOptions {
  /** Sets the number of samples, and the divisions of a grid. */
  accuracy: number;
  /** The chance of missing the guarantee. Default 0.05. */
  failure?: number;
  /** A number of samples to take instead, which gives up the guarantee. */
  samples?: number;
  seed?: number;
}

/**
 * An oracle that samples the simplex uniformly, and probably comes within `accuracy`. The share of
 * the simplex that is so good is at least (accuracy / (sqrt(2) K))^(n - 1), where K bounds the slope.
 */
export function sampledSimplexOracle(options: SamplingOptions): SimplexOracle {
  const random = checkedRandom(options);
  return (form) => {
    const reach = Math.min(1, options.accuracy / (Math.SQRT2 * steepestSlope(form)));
    const samples = sampleCount((form.rows - 1) * Math.log(reach), options);
    return bestSample(form, samples, (point) => drawFromSimplex(random, point));
  };
}

/**
 * An oracle that samples a grid uniformly, and probably meets one of the n or more neighbours of
 * the grid's best point. That costs up to sqrt(2) K / divisions beyond the grid's own `accuracy`.
 */
export function sampledGridOracle(options: SamplingOptions): SimplexOracle {
  const random = checkedRandom(options);
  return (form) => {
    const divisions = gridDivisions(form, options.accuracy);
    let logShare = Math.log(form.rows); // Grid sizes overflow, and their logarithms do not.
    for (let i = 1; i < form.rows; i++) logShare -= Math.log(1 + divisions / i);
    const samples = sampleCount(logShare, options);
    return bestSample(form, samples, (point) => drawFromGrid(random, divisions, point));
  };
}

/** Normalised exponential variates are uniform on the simplex. */
export function drawFromSimplex(random: Random, point: Float64Array): void {
  let sum = 0;
  for (let i = 0; i < point.length; i++) {
    point[i] = -Math.log(random.uniform());
    sum += point[i];
  }
  scale(point, 1 / sum);
}

/** Deals a row of r stars and n - 1 bars in a uniformly random order; the bars part the entries. */
export function drawFromGrid(random: Random, divisions: number, point: Float64Array): void {
  point.fill(0);
  for (let stars = divisions, entry = 0; stars > 0; ) {
    const bars = point.length - 1 - entry;
    if (random.uniform() * (stars + bars) < bars) {
      entry++;
    } else {
      point[entry]++;
      stars--;
    }
  }
  scale(point, 1 / divisions);
}

function checkedRandom({
  accuracy,
  failure = 0.05,
  samples = 1,
  seed = 1,
}: SamplingOptions): Random {
  requireBetween(accuracy, 'accuracy', 0);
  requireBetween(failure, 'failure', 0, 1);
  if (!Number.isInteger(samples) || samples < 1) {
    throw new InputError(`${samples} is no count.`, 'Give 1 or more.', { key: 'samples' });
  }
  return seededRandom(seed);
}

/** The gradient 2 Q d is longest at a corner. */
function steepestSlope({ rows, data }: Matrix): number {
  let longest = 0;
  for (let i = 0; i < rows; i++)
    longest = Math.max(longest, norm(data.subarray(i * rows, (i + 1) * rows)));
  return 2 * longest;
}

/** Enough samples that all of them miss a given share with no more than the chance `failure`. */
function sampleCount(logShare: number, { failure = 0.05, samples }: SamplingOptions): number {
  const needed = Math.log(failure) / Math.log1p(-Math.min(1, Math.exp(logShare)));
  const count = samples ?? Math.max(1, Math.ceil(needed));
  refuseLarge({
    what: 'The sample that would give this accuracy',
    size: count,
    limit: SAMPLE_LIMIT,
    unit: 'points',
    remedy: 'Ask for less accuracy, or set fewer `samples`.',
  });
  return count;
}

function bestSample(
  form: Matrix,
  samples: number,
  draw: (point: Float64Array) => void,
): SimplexMinimum {
  const trial = new Float64Array(form.rows);
  const best = { point: trial.slice(), value: Infinity, lowerBound: simplexLowerBound(form) };
  for (let k = 0; k < samples; k++) {
    draw(trial);
    const value = quadraticForm(form, trial);
    if (value >= best.value) continue;
    best.value = value;
    best.point.set(trial);
  }
  return best;
}
