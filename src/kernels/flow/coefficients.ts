// What the first-order finite-volume systems share. They have half cells at a level's ends, their
// rows are integrated over cells, and all quantities are in the flow's own scales.
import { get } from '../common/pair';
import { Level } from './level';
import { plus, scaled, singleAt } from './quad';

@unmanaged
export class Coefficients {
  /** By lane: the factor of the unknown itself, which time or pseudo-time gives. */
  inertia: v128;
  diffusivity: v128;
  /** The acceleration of each velocity lane per unit of the last lane. */
  buoyancy: v128;
  /** By lane: the axis along which it is the velocity, or -1. */
  direction: v128;
  beta: f32;
  /** The viscous speed of a face is this over its gap. */
  viscousReach: f32;
  /** 1 on the finest level and 0 on the others. */
  finest: f32;
  /**
   * In the Poisson system, the conductance that stands for the dissipation of mass. In the others, a
   * factor on the finest level's right side, which then holds more inertia for each node.
   */
  damping: f32;
}

/**
 * The compact scheme damps pressure this much less beside a corner than a first-order one. Nothing
 * else holds a corner's pressure, so without the factor each corner would add a slow mode.
 */
export const CORNER_DAMPING: f32 = 0.06;

/** After the coefficients, a single for each side: -1 if the fluid sticks, 0 if it slips, else 1 / length. */
export const OPENINGS: usize = 80;

/** Whether a node lies on a side where the fluid sticks, other than the two across `axis`. @inline */
export function onWall(level: Level, constants: usize, axis: i32, i: i32, j: i32, k: i32): bool {
  let found = false;
  for (let other = 0; other < level.dimensions; other++) {
    if (other === axis) continue;
    const geometry = geometryAt(level, other, i, j, k);
    if (singleAt(geometry, 1) === 0 && singleAt(constants + OPENINGS, 2 * other) < 0) found = true;
    if (singleAt(geometry, 2) === 0 && singleAt(constants + OPENINGS, 2 * other + 1) < 0)
      found = true;
  }
  return found;
}

/** How many faces lie between the one on a side of a node and the nearer end of its axis. @inline */
export function depthOf(geometry: usize, side: i32): f32 {
  return singleAt(geometry, side ? 3 : -1);
}

/** @inline */
export function geometryAt(level: Level, axis: i32, i: i32, j: i32, k: i32): usize {
  if (axis === 0) return level.geometryX + ((<usize>i) << 4);
  return axis === 1 ? level.geometryY + ((<usize>j) << 4) : level.geometryZ + ((<usize>k) << 4);
}

/** @inline */
export function volumeAt(level: Level, i: i32, j: i32, k: i32): f32 {
  return (
    singleAt(level.geometryX, i << 2) *
    singleAt(level.geometryY, j << 2) *
    singleAt(level.geometryZ, k << 2)
  );
}

/** @inline */
export function inertiaAt(level: Level, coefficients: Coefficients, node: usize): v128 {
  if (coefficients.finest * coefficients.damping === 0) return coefficients.inertia;
  return plus(coefficients.inertia, scaled(coefficients.damping, get(level.right + (node << 4))));
}
