import { applyMap } from '../../linalg/operator.ts';
import { seededRandom } from '../../linalg/random.ts';
import { dot, maxNorm } from '../../linalg/vector.ts';
import type { Lattice } from './lattice.ts';
import { estimateNoise } from './noise.ts';
import { type Bending, bendingOf, Smoother } from './smoother.ts';

/** The smoothest field for its misfit, at one weight of the roughness. */
export interface Smoothed {
  weight: number;
  components: Float64Array[];
  /** Generalised cross-validation's estimate of the squared error in predicting a new vector. */
  score: number;
}

export interface Smoothing {
  /** One for each component. */
  smoothers: Smoother[];
  /** The data, with its gaps filled. */
  data: Float64Array[];
  /** The standard deviation of the noise in a component. */
  noise: number;
  /** By increasing weight. */
  sweep: Smoothed[];
  chosen: Smoothed;
}

const WEIGHTS = Array.from({ length: 11 }, (_, k) => 10 ** (k / 2 - 1));
const PILOT_WEIGHTS = { even: 0.3, adapted: 10 };
const ROUNDS = 3;
/** The second difference, in units of the noise, at which the stiffness halves. */
const NOTICED_BEND = 0.15;
const ROUGH_TOLERANCE = 1e-2;

/**
 * Smooths a velocity and fills its gaps, which are NaN. Each round shows where and in which
 * direction the flow itself bends sharply, and the next is gentler there, so that a shear layer is
 * smoothed along its length and stays thin.
 */
export function smoothVelocity(
  lattice: Lattice,
  velocity: Float64Array[],
  weight?: number,
): Smoothing {
  const known = velocity[0].map((value) => Number(Number.isFinite(value)));
  const bending = bendingOf(lattice);
  const data = velocity.map((values) => fillFromNeighbours(lattice, values));
  const even = new Smoother(lattice, bending, known);
  const { level, shapes } = estimateNoise(lattice, velocity, data);
  const trust = shapes.map((shape) => known.map((flag, site) => flag / shape[site] ** 2));
  let smoothers = data.map(() => even);
  let pilot = data.map((values) =>
    even.smooth(values, PILOT_WEIGHTS.even, values, ROUGH_TOLERANCE),
  );
  for (let round = 0; round < ROUNDS; round++) {
    smoothers = pilot.map(
      (values, k) =>
        new Smoother(
          lattice,
          bending,
          trust[k],
          stiffnessFor(lattice, bending, values, level, shapes[k]),
        ),
    );
    if (round < ROUNDS - 1)
      pilot = pilot.map((start, k) =>
        smoothers[k].smooth(data[k], PILOT_WEIGHTS.adapted, start, ROUGH_TOLERANCE),
      );
  }

  const sweep = sweepWeights(
    smoothers,
    data,
    known.map((flag, site) => flag * lattice.volumes[site]),
  );
  const best = bestOf(sweep);
  const used = weight ?? best.weight;
  const components = data.map((values, k) =>
    smoothers[k].smooth(values, used, best.components[k], 1e-4),
  );
  return { smoothers, data, noise: level, sweep, chosen: { ...best, weight: used, components } };
}

function bestOf(sweep: Smoothed[]): Smoothed {
  return sweep.reduce((best, each) => (each.score < best.score ? each : best));
}

/** Raises the weight until the score is well past its least. */
function sweepWeights(
  smoothers: Smoother[],
  data: Float64Array[],
  volumes: Float64Array,
): Smoothed[] {
  const random = seededRandom(1);
  // For random signs z, the mean of z (S z) is the share of its own datum that a site keeps.
  const signs = data[0].map(() => (random.uniform() < 0.5 ? -1 : 1));
  // Sites count by volume alone, since the trust in a datum only evens out its noise.
  const signed = volumes.map((volume, i) => volume * signs[i]);
  const total = dot(signed, signs);
  let components = data;
  let echoes: Float64Array[] = data.map(() => signs);

  const sweep: Smoothed[] = [];
  for (const weight of WEIGHTS) {
    components = components.map((start, k) =>
      smoothers[k].smooth(data[k], weight, start, ROUGH_TOLERANCE),
    );
    echoes = echoes.map((start, k) => smoothers[k].smooth(signs, weight, start, ROUGH_TOLERANCE));
    const kept = echoes.reduce((sum, echo) => sum + dot(signed, echo), 0) / (total * data.length);
    const misfit = components.reduce(
      (sum, values, k) => sum + smoothers[k].misfit(values, data[k]),
      0,
    );
    sweep.push({ weight, components, score: misfit / total / (1 - kept) ** 2 });
    if (weight >= Math.max(10, 9 * bestOf(sweep).weight)) break;
  }
  return sweep;
}

/** Equal to the trust in the data where the pilot hardly bends, and then falling as the inverse square. */
function stiffnessFor(
  lattice: Lattice,
  { differences, sites, kinds }: Bending,
  pilot: Float64Array,
  noise: number,
  shape: Float64Array,
): Float64Array {
  const { dimensions, size } = lattice;
  const squares = Array.from(
    { length: (dimensions * (dimensions + 1)) / 2 },
    () => new Float64Array(size),
  );
  for (const [row, bend] of applyMap(differences, pilot).entries())
    squares[kinds[row]][sites[row]] = bend ** 2;
  const local = squares.map((values) => localMean(lattice, values));
  const usual = Math.max(NOTICED_BEND * noise, 1e-9 * maxNorm(pilot)) ** 2 || Infinity;
  return Float64Array.from(
    sites,
    (site, row) => 1 / (shape[site] ** 2 + Math.min(1e6, local[kinds[row]][site] / usual)),
  );
}

function localMean(lattice: Lattice, values: Float64Array): Float64Array {
  let mean = values;
  for (let axis = 0; axis < lattice.dimensions; axis++) {
    const source = mean;
    const beside = (site: number, side: number): number =>
      source[lattice.step(site, axis, side)] ?? source[site];
    mean = source.map((value, site) => (beside(site, -1) + value + beside(site, 1)) / 3);
  }
  return mean;
}

/** A first guess in the gaps, which spreads inward a layer at a time. */
function fillFromNeighbours(lattice: Lattice, values: Float64Array): Float64Array {
  const filled = values.slice();
  const around = (site: number): number[] =>
    Array.from({ length: 2 * lattice.dimensions }, (_, k) =>
      lattice.step(site, k >> 1, k % 2 ? 1 : -1),
    );
  let layer = [...values.keys()].filter((site) => Number.isNaN(values[site]));
  while (layer.length > 0) {
    const means = layer.map((site) => {
      const known = around(site)
        .map((at) => filled[at])
        .filter(Number.isFinite);
      return known.reduce((sum, value) => sum + value, 0) / known.length;
    });
    for (const [k, site] of layer.entries()) filled[site] = means[k];
    const beyond = layer.filter((_, k) => !Number.isNaN(means[k])).flatMap(around);
    layer = [...new Set(beyond)].filter((site) => Number.isNaN(filled[site]));
  }
  return filled.map((value) => value || 0);
}
