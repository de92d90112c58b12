import type { Grid } from './edges.ts';

/** The length of an axis if it is periodic, and otherwise 0. */
export function periodOf({ coordinates, periodic }: Grid, axis: number): number {
  const nodes = coordinates[axis];
  return periodic[axis] ? nodes[nodes.length - 1] - nodes[0] : 0;
}

/** A coordinate brought back into the domain, if its axis is periodic. */
export function wrapped(grid: Grid, axis: number, x: number): number {
  const period = periodOf(grid, axis);
  if (period === 0) return x;
  // What rounding leaves just short of the start stays there, rather than jump to the far end.
  return x - period * Math.floor((x - grid.coordinates[axis][0]) / period + 1e-9);
}

/** The distance between two points, by the shortest way across periodic sides. */
export function separation(grid: Grid, a: number[], b: number[]): number {
  const gaps = a.map((x, axis) => {
    const period = periodOf(grid, axis);
    return period === 0 ? x - b[axis] : x - b[axis] - period * Math.round((x - b[axis]) / period);
  });
  return Math.hypot(...gaps);
}
