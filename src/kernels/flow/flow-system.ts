// Assembles the coupled first-order system of pressure and velocity.
import { get, put } from '../common/pair';
import {
  CORNER_DAMPING,
  Coefficients,
  depthOf,
  geometryAt,
  inertiaAt,
  OPENINGS,
  onWall,
  volumeAt,
} from './coefficients';
import { blockBytes, Level, rowStart, stepAlong } from './level';
import { all, minus, plus, scaled, singleAt, times, unit } from './quad';

/** A column of the Jacobian of the flux along `normal`, at the state (1, velocity, scalar). @inline */
function fluxColumn(column: i32, normal: i32, state: v128, speed: f32): v128 {
  if (column === 0) return unit(normal);
  const carried = scaled(speed, unit(column));
  return column === normal ? plus(state, carried) : carried;
}

/** The Jacobian of continuity and momentum, and of one scalar where a lane is left for it. */
export function assembleFlow(address: usize, constants: usize): void {
  const level = changetype<Level>(address);
  const coefficients = changetype<Coefficients>(constants);
  const block = blockBytes(level.kind);
  const axes = level.dimensions;
  for (let k = 0; k < level.countZ; k++) {
    for (let j = 0; j < level.countY; j++) {
      for (let i = 0; i < level.countX; i++) {
        const node = rowStart(level, j, k) + <usize>i;
        const volume = volumeAt(level, i, j, k);
        const centre = level.centre + node * block;
        for (let column = 0; column < level.kind; column++) {
          let own = times(inertiaAt(level, coefficients, node), unit(column));
          if (column === 3) own = minus(own, coefficients.buoyancy);
          put(centre + ((<usize>column) << 4), scaled(volume, own));
        }
        for (let axis = 0; axis < axes; axis++) {
          const geometry = geometryAt(level, axis, i, j, k);
          const area = volume / singleAt(geometry, 0);
          const slot = (node * <usize>axes + <usize>axis) * block;
          const step = stepAlong(level, axis);
          const stuck = coefficients.finest > 0 && onWall(level, constants, axis, i, j, k);
          addFlowFace(
            level,
            constants,
            node,
            node - step,
            axis,
            -1,
            area,
            singleAt(geometry, 1),
            level.lower + slot,
            stuck && depthOf(geometry, 0) === 0 ? CORNER_DAMPING : 1,
          );
          addFlowFace(
            level,
            constants,
            node,
            node + step,
            axis,
            1,
            area,
            singleAt(geometry, 2),
            level.upper + slot,
            stuck && depthOf(geometry, 1) === 0 ? CORNER_DAMPING : 1,
          );
        }
      }
    }
  }
}

/** Adds the face flux (E_here + E_there) / 2 - |A| dQ / 2 - nu dQ / gap. A gap of 0 is a side. @inline */
function addFlowFace(
  level: Level,
  constants: usize,
  node: usize,
  neighbour: usize,
  axis: i32,
  outward: f32,
  area: f32,
  gap: f32,
  coupling: usize,
  weight: f32,
): void {
  const coefficients = changetype<Coefficients>(constants);
  const centre = level.centre + node * blockBytes(level.kind);
  const normal = axis + 1;
  const here = f32x4.replace_lane(get(level.state + (node << 4)), 0, 1);
  const speedHere = singleAt(level.state + (node << 4), normal);

  if (gap === 0) {
    const open = singleAt(constants + OPENINGS, 2 * axis + <i32>(outward > 0)) > 0;
    for (let column = 0; column < level.kind; column++) {
      const at = (<usize>column) << 4;
      put(coupling + at, all(0));
      // An open side fixes its pressure, and what flows in there does not depend on the inside.
      if (open && (column === 0 || (column !== normal && outward * speedHere < 0))) continue;
      put(
        centre + at,
        plus(get(centre + at), scaled(outward * area, fluxColumn(column, normal, here, speedHere))),
      );
    }
    return;
  }

  const there = f32x4.replace_lane(get(level.state + (neighbour << 4)), 0, 1);
  const speedThere = singleAt(level.state + (neighbour << 4), normal);
  const mean = scaled(0.5, plus(here, there));
  const u: f32 = 0.5 * (speedHere + speedThere);
  const c = sqrt<f32>(u * u + coefficients.beta);
  const massFlux = scaled(weight / (c + coefficients.viscousReach / gap), mean);
  const diffusion = scaled(area / gap, coefficients.diffusivity);
  for (let column = 0; column < level.kind; column++) {
    const at = (<usize>column) << 4;
    let dissipation = scaled(abs<f32>(u), unit(column));
    if (column === 0) dissipation = massFlux;
    if (column === normal) dissipation = plus(scaled(u, massFlux), scaled(c, unit(column)));
    const damping = plus(scaled(0.5 * area, dissipation), times(diffusion, unit(column)));
    const half: f32 = 0.5 * outward * area;
    put(coupling + at, minus(scaled(half, fluxColumn(column, normal, there, speedThere)), damping));
    put(
      centre + at,
      plus(
        get(centre + at),
        plus(scaled(half, fluxColumn(column, normal, here, speedHere)), damping),
      ),
    );
  }
}
