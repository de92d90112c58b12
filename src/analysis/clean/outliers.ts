import { median } from '../../linalg/vector.ts';
import type { Lattice } from './lattice.ts';
import { estimateNoise } from './noise.ts';

/** Departures under this share of the typical speed are never outliers. */
const LEAST_NOISE = 0.005;

/**
 * The sites whose vectors fail the normalised median test of Westerweel and Scarano (2005). That
 * test alone also rejects the peak of a thin jet and the row on a moving wall, so a vector is
 * spared unless it also lies outside the range of its neighbours. Later passes find those that a
 * cluster of outliers hid.
 */
export function findOutliers(
  lattice: Lattice,
  velocity: Float64Array[],
  threshold: number,
): number[] {
  const speeds = Array.from(velocity[0], (_, site) =>
    Math.hypot(...velocity.map((values) => values[site])),
  );
  const typical = median(speeds.filter((speed) => speed > 0)) || 0;
  const { level, shapes } = estimateNoise(lattice, velocity);
  const remaining = velocity.map((values) => values.slice());
  const outliers: number[] = [];

  let suspects = [...speeds.keys()];
  for (let pass = 0; pass < 5; pass++) {
    const found = suspects.filter((site) => {
      if (Number.isNaN(remaining[0][site])) return false;
      const around = neighbourhood(lattice, site);
      return remaining.some((values, k) => {
        const noise = Math.max(level * shapes[k][site], LEAST_NOISE * typical);
        return (
          failsMedianTest(values, site, around, noise, threshold) &&
          excess(lattice, values, site) > threshold * noise
        );
      });
    });
    for (const site of found) {
      outliers.push(site);
      for (const values of remaining) values[site] = Number.NaN;
    }
    const near = (sites: number[]): number[] =>
      [...new Set(sites.flatMap((site) => neighbourhood(lattice, site)))].filter(
        (site) => site >= 0,
      );
    suspects = near(near(found));
  }
  return outliers;
}

/** The block of 3 sites a side about a site. */
function neighbourhood(lattice: Lattice, site: number): number[] {
  let block = [site];
  for (let axis = 0; axis < lattice.dimensions; axis++) {
    block = block.flatMap((at) => [lattice.step(at, axis, -1), at, lattice.step(at, axis, 1)]);
  }
  return block.toSpliced(block.length >> 1, 1);
}

function failsMedianTest(
  values: Float64Array,
  site: number,
  around: number[],
  noise: number,
  threshold: number,
): boolean {
  const known = around.map((at) => values[at]).filter(Number.isFinite);
  if (known.length < 3) return false;
  const centre = median(known);
  const departure = Math.abs(values[site] - centre);
  if (departure <= 1.5 * threshold * noise) return false;
  return (
    departure > threshold * (median(known.map((value) => Math.abs(value - centre))) + 1.5 * noise)
  );
}

/**
 * How far a value lies outside the range of its neighbours, widened by half on each side. Where
 * they run out, their trends stand in for them.
 */
function excess(lattice: Lattice, values: Float64Array, site: number): number {
  const plausible = neighbourhood(lattice, site).map((at) => values[at]);
  for (let axis = 0; axis < lattice.dimensions; axis++) {
    for (const side of [-1, 1]) {
      const [behind, near, far] = [-1, 1, 2].map(
        (steps) => values[lattice.step(site, axis, side * steps)],
      );
      // A boundary layer steepens toward its wall, hence twice the last slope.
      if (!Number.isFinite(behind)) plausible.push(near + 2 * (near - far));
    }
  }
  // Given enough neighbours, the extreme ones are left out, for they may be outliers too.
  const known = plausible.filter(Number.isFinite).sort((a, b) => a - b);
  const trim = known.length >= 7 ? 1 : 0;
  const [low, high] = [known[trim], known[known.length - 1 - trim]];
  const outside = Math.max(values[site] - high, low - values[site]) - (high - low) / 2;
  return Math.min(outside, offCubic(lattice, values, site));
}

/** The least distance from a cubic along an axis. A smooth peak is out of range, but on these. */
function offCubic(lattice: Lattice, values: Float64Array, site: number): number {
  const distances = Array.from({ length: lattice.dimensions }, (_, axis) => {
    const [a, b, c, d] = [-2, -1, 1, 2].map((steps) => values[lattice.step(site, axis, steps)]);
    return Math.abs(values[site] - (4 * (b + c) - a - d) / 6);
  });
  return Math.min(...distances.filter(Number.isFinite));
}
