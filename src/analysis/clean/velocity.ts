import { InputError } from '../../errors.ts';
import { type Frame, VELOCITY_NAMES } from '../../grid/frame.ts';
import { requireChoice } from '../../optimize/choice.ts';
import { requireBetween } from '../../optimize/problem.ts';
import { derivative, divergence } from '../derived.ts';
import { maskedVelocity } from '../edges.ts';
import { projectVelocity } from '../projection.ts';
import { Lattice } from './lattice.ts';
import { findOutliers } from './outliers.ts';
import { smoothVelocity } from './smoothing.ts';
import { nearestSolenoidal } from './solenoidal.ts';
import { type TradeOffPoint, tradeOff, tradeOffPoint } from './trade-off.ts';

export interface CleanOptions {
  /** The weight of roughness against misfit. By default cross-validation chooses it. */
  smoothing?: number;
  /** The threshold of the median test. Default 2; Infinity keeps every vector. */
  outlierThreshold?: number;
  /** `remove`, the default, may change the flow through the sides, and `fixed-sides` may not. */
  divergence?: 'remove' | 'fixed-sides' | 'keep';
}

export interface CleanedVelocity {
  converged: boolean;
  /** With the field `origin`: 0 where a vector was measured, 1 in a gap and 2 at an outlier. */
  frame: Frame;
  counts: { vectors: number; gaps: number; outliers: number };
  /** The estimated standard deviation of the noise in a component. */
  noise: number;
  /** Root mean squares: the speed, and its change at the vectors that were kept. */
  speed: number;
  change: number;
  /** Root mean squares after smoothing. `mirrored` is that with the sign of v reversed. */
  divergence: { before: number; after: number; mirrored: number };
  smoothing: TradeOffPoint;
  tradeOff: TradeOffPoint[];
}

const FEWEST_NODES = 5;

/** Removes outliers, noise and divergence from a velocity field, and fills its gaps, which are NaN. */
export function cleanVelocity(frame: Frame, options: CleanOptions = {}): CleanedVelocity {
  const { outlierThreshold = 2, divergence: treatment = 'remove' } = options;
  requireChoice(treatment, 'divergence', ['remove', 'fixed-sides', 'keep']);
  if (options.smoothing !== undefined) requireBetween(options.smoothing, 'smoothing', 0, 1e9);
  const lattice = new Lattice(frame);
  const measured = maskedVelocity(frame, { withoutSolid: true }).map((values) =>
    lattice.gather(values),
  );
  const origin = measured[0].map((value) => Number(Number.isNaN(value)));
  const gaps = origin.reduce((sum, flag) => sum + flag, 0);
  requireEnough(frame, lattice.size - gaps);

  const outliers = findOutliers(lattice, measured, outlierThreshold);
  for (const site of outliers) {
    origin[site] = 2;
    for (const values of measured) values[site] = Number.NaN;
  }
  const smoothing = smoothVelocity(lattice, measured, options.smoothing);
  const smooth = smoothing.chosen.components;
  const { components, converged } = removeDivergence(lattice, smooth, treatment);

  const [before, after] = [smooth, components].map((each) => withVelocity(lattice, each));
  const size = (field: Float64Array): number => lattice.rms([lattice.gather(field)]);
  const stretch = derivative(frame, before.fields.v, 1);
  const spread = divergence(before);
  return {
    converged: converged && smoothing.smoothers.every((smoother) => smoother.converged),
    frame: {
      ...after,
      fields: {
        ...after.fields,
        origin: lattice.scatter(
          origin,
          stretch.map(() => 0),
        ),
      },
    },
    counts: { vectors: lattice.size, gaps, outliers: outliers.length },
    noise: smoothing.noise,
    speed: lattice.rms(components),
    change: lattice.rms(
      components.map((values, k) => values.map((value, i) => value - measured[k][i])),
    ),
    divergence: {
      before: size(spread),
      after: size(divergence(after)),
      mirrored: size(spread.map((value, node) => value - 2 * stretch[node])),
    },
    smoothing: tradeOffPoint(smoothing, smoothing.chosen),
    tradeOff: tradeOff(smoothing),
  };
}

function requireEnough({ coordinates }: Frame, valid: number): void {
  const counts = coordinates.map((nodes) => nodes.length);
  const fewest = FEWEST_NODES ** counts.length / 2;
  if (Math.min(...counts) >= FEWEST_NODES && valid >= fewest) return;
  throw new InputError(
    `${valid} valid vectors on a grid of ${counts.join(' by ')} are too few to clean.`,
    `Give at least ${Math.ceil(fewest)}, with ${FEWEST_NODES} nodes along each axis.`,
  );
}

function withVelocity(lattice: Lattice, components: Float64Array[]): Frame {
  const { frame } = lattice;
  const velocity = components.map((values, axis) => {
    const name = VELOCITY_NAMES[axis];
    return [name, lattice.scatter(values, frame.fields[name])];
  });
  return { ...frame, fields: { ...frame.fields, ...Object.fromEntries(velocity) } };
}

function removeDivergence(
  lattice: Lattice,
  components: Float64Array[],
  treatment: CleanOptions['divergence'],
): { components: Float64Array[]; converged: boolean } {
  if (treatment === 'keep') return { components, converged: true };
  if (treatment === 'remove') return nearestSolenoidal(lattice, components);
  const { fields } = projectVelocity(withVelocity(lattice, components)).frame;
  return {
    components: components.map((_, axis) => lattice.gather(fields[VELOCITY_NAMES[axis]])),
    converged: true,
  };
}
