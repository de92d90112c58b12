import { median } from '../../linalg/vector.ts';
import type { Lattice } from './lattice.ts';

export interface Noise {
  /** The standard deviation of a component, as a root mean square over the grid. */
  level: number;
  /** For each component, the standard deviation at each site over `level`. */
  shapes: Float64Array[];
}

/** A fourth difference, which noise dominates, with the mean squares under its stencil. */
interface Sample {
  size: number;
  /** Of its own component, and of the speed. */
  squares: [number, number];
}

const FOURTH = [1, -4, 6, -4, 1].map((weight) => weight / Math.sqrt(70));
const MOST_SITES = 3000;
/** Of normal noise, the median size over the standard deviation. */
const MEDIAN_SIZE = 0.6745;
/** The speeds, over the typical one, below which noise no longer falls with the signal. */
const FLOORS = [0.3, 0.1, 0.03];

/**
 * Estimates the noise in a velocity whose gaps are NaN. It is taken as even, or as growing with
 * each component or with the speed, whichever is likeliest. `filled` has values in the gaps too.
 */
export function estimateNoise(
  lattice: Lattice,
  velocity: Float64Array[],
  filled = velocity,
): Noise {
  const speeds = filled[0].map((_, site) => Math.hypot(...filled.map((values) => values[site])));
  const samples = fourthDifferences(lattice, velocity, speeds);
  const typical = median(speeds.filter((speed) => speed > 0));
  const even = { driver: 0, floor: 1, growth: 0 };
  const growing = [0, 1].flatMap((driver) =>
    FLOORS.map((floor) => ({ driver, floor: floor * typical, growth: 1 })),
  );

  const fits = [even, ...growing].map((law) => {
    const spreads = samples.map(({ squares }) =>
      Math.sqrt(law.floor ** 2 + law.growth * squares[law.driver]),
    );
    const scale = median(samples.map(({ size }, k) => size / spreads[k])) / MEDIAN_SIZE || 0;
    // Cauchy's likelihood, so that outliers and sharp features of the flow count for little.
    const cost = samples.reduce((sum, { size }, k) => {
      const width = MEDIAN_SIZE * scale * spreads[k];
      return sum + Math.log(width + size ** 2 / width);
    }, 0);
    return { ...law, scale, cost: cost / samples.length + 0.03 * law.growth };
  });
  const { driver, floor, growth, scale } = fits.reduce((best, fit) =>
    fit.cost < best.cost ? fit : best,
  );

  const spreads = filled.map((values) =>
    (driver ? speeds : values).map((value) => Math.hypot(floor, growth * value || 0)),
  );
  const rms = lattice.rms(spreads) / Math.sqrt(spreads.length);
  return {
    level: scale * rms,
    shapes: spreads.map((values) => values.map((value) => value / rms)),
  };
}

function fourthDifferences(
  lattice: Lattice,
  velocity: Float64Array[],
  speeds: Float64Array,
): Sample[] {
  const samples: Sample[] = [];
  const stride = Math.max(1, lattice.size / MOST_SITES);
  for (let place = 0; place < lattice.size; place += stride) {
    for (let axis = 0; axis < lattice.dimensions; axis++) {
      const line = FOURTH.map((_, k) => lattice.step(Math.floor(place), axis, k - 2));
      const meanSquare = (values: Float64Array): number =>
        line.reduce((sum, at, k) => sum + (FOURTH[k] * values[at]) ** 2, 0);
      for (const values of velocity) {
        const size = Math.abs(line.reduce((sum, at, k) => sum + FOURTH[k] * values[at], 0));
        if (Number.isFinite(size))
          samples.push({ size, squares: [meanSquare(values), meanSquare(speeds)] });
      }
    }
  }
  return samples;
}
