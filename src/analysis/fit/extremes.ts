import { seededRandom } from '../../linalg/random.ts';

/** A function on the unit cube, whose points stand for all inputs within the data's ranges. */
export type OnCube = (point: number[]) => number;

export interface Scan {
  points: number[][];
  /** About how far apart they are along an axis. */
  spacing: number;
}

const SCANNED = 1000;

/** A lattice with the cube's corners, or random points when it has too many dimensions for one. */
export function scanOfCube(dimensions: number): Scan {
  if (dimensions === 0) return { points: [[]], spacing: 1 };
  const side = Math.round(SCANNED ** (1 / dimensions));
  if (side < 3) {
    const random = seededRandom(1);
    const point = (): number[] => Array.from({ length: dimensions }, random.uniform);
    return { points: Array.from({ length: SCANNED }, point), spacing: 1 / 4 };
  }
  const points = Array.from({ length: side ** dimensions }, (_, k) =>
    Array.from(
      { length: dimensions },
      (_, axis) => (Math.floor(k / side ** axis) % side) / (side - 1),
    ),
  );
  return { points, spacing: 1 / (side - 1) };
}

/** Up to `count` local maxima, climbed to from the highest peaks among the scan's points. */
export function highestPoints(f: OnCube, { points, spacing }: Scan, count: number): number[][] {
  const heightAt = (point: number[]): number => {
    const height = f(point);
    return Number.isNaN(height) ? -Infinity : height;
  };
  const peaks = points
    .map((point) => ({ point, height: heightAt(point) }))
    .sort((a, b) => b.height - a.height || 0)
    .filter(
      ({ point, height }, rank) => rank === 0 || !higherNeighbour(heightAt, point, height, spacing),
    );
  return peaks.slice(0, count).map(({ point }) => climb(heightAt, point, spacing / 2));
}

function higherNeighbour(
  f: OnCube,
  point: number[],
  height: number,
  step: number,
): number[] | undefined {
  for (let axis = 0; axis < point.length; axis++) {
    for (const move of [-step, step]) {
      const next = point.with(axis, Math.min(1, Math.max(0, point[axis] + move)));
      if (f(next) > height) return next;
    }
  }
  return undefined;
}

/** Compass search: step along an axis while that helps, and halve the step when it does not. */
function climb(f: OnCube, start: number[], firstStep: number): number[] {
  let point = start;
  for (let step = firstStep, moves = 0; step > 1e-8 && moves < 1000; moves++) {
    const next = higherNeighbour(f, point, f(point), step);
    if (next) point = next;
    else step /= 2;
  }
  return point;
}
