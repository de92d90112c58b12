// First-order finite-volume systems on a level, with half cells at its ends. Rows are integrated
// over their cells, and all quantities are in the flow's own scales.
import { get, put } from '../common/pair';
import { blockBytes, Level, rowStart, stepAlong } from './level';
import { all, minus, plus, scaled, singleAt, times, unit } from './quad';

@unmanaged
class Coefficients {
  /** By lane: the factor of the unknown itself, which time or pseudo-time gives. */
  inertia: v128;
  diffusivity: v128;
  /** The acceleration of each velocity lane per unit of the last lane. */
  buoyancy: v128;
  /** By lane: the axis along which it is the velocity, or -1. */
  direction: v128;
  beta: f32;
  /** The weight of the upwind dissipation: 1 in the first-order scheme. */
  upwinding: f32;
  /** The viscous speed of a face is this over its gap. */
  viscousReach: f32;
  /** 1 on the finest level and 0 on the others. */
  finest: f32;
}

/** After the coefficients come six singles, one for each side: 0 if closed, else 1 / its cell's length. */
const OPENINGS: usize = 80;

/** @inline */
function geometryAt(level: Level, axis: i32, i: i32, j: i32, k: i32): usize {
  if (axis === 0) return level.geometryX + ((<usize>i) << 4);
  return axis === 1 ? level.geometryY + ((<usize>j) << 4) : level.geometryZ + ((<usize>k) << 4);
}

/** @inline */
function volumeAt(level: Level, i: i32, j: i32, k: i32): f32 {
  return (
    singleAt(level.geometryX, i << 2) *
    singleAt(level.geometryY, j << 2) *
    singleAt(level.geometryZ, k << 2)
  );
}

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
          let own = times(coefficients.inertia, unit(column));
          if (column === 3) own = minus(own, coefficients.buoyancy);
          put(centre + ((<usize>column) << 4), scaled(volume, own));
        }
        for (let axis = 0; axis < axes; axis++) {
          const geometry = geometryAt(level, axis, i, j, k);
          const area = volume / singleAt(geometry, 0);
          const slot = (node * <usize>axes + <usize>axis) * block;
          const step = stepAlong(level, axis);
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
  const massFlux = scaled(1 / (c + coefficients.viscousReach / gap), mean);
  const diffusion = scaled(area / gap, coefficients.diffusivity);
  for (let column = 0; column < level.kind; column++) {
    const at = (<usize>column) << 4;
    let dissipation = scaled(abs<f32>(u), unit(column));
    if (column === 0) dissipation = massFlux;
    if (column === normal) dissipation = plus(scaled(u, massFlux), scaled(c, unit(column)));
    const damping = plus(
      scaled(0.5 * area * coefficients.upwinding, dissipation),
      times(diffusion, unit(column)),
    );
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

/** Convection and diffusion of four uncoupled lanes by the velocity in lanes 1 to 3 of the state. */
export function assembleTransport(address: usize, constants: usize): void {
  const level = changetype<Level>(address);
  const coefficients = changetype<Coefficients>(constants);
  const axes = level.dimensions;
  for (let k = 0; k < level.countZ; k++) {
    for (let j = 0; j < level.countY; j++) {
      for (let i = 0; i < level.countX; i++) {
        const node = rowStart(level, j, k) + <usize>i;
        const volume = volumeAt(level, i, j, k);
        let centre = scaled(volume, coefficients.inertia);
        for (let axis = 0; axis < axes; axis++) {
          const geometry = geometryAt(level, axis, i, j, k);
          const area = volume / singleAt(geometry, 0);
          const u = singleAt(level.state + (node << 4), axis + 1);
          const acoustic = f32x4.eq(coefficients.direction, all(<f32>axis));
          const c = sqrt<f32>(u * u + coefficients.beta);
          const damping = scaled(
            coefficients.upwinding,
            v128.bitselect(all(c), all(abs<f32>(u)), acoustic),
          );
          const lower = transportCoupling(
            coefficients,
            area,
            singleAt(geometry, 1),
            plus(damping, all(u)),
          );
          const upper = transportCoupling(
            coefficients,
            area,
            singleAt(geometry, 2),
            minus(damping, all(u)),
          );
          const slot = (node * <usize>axes + <usize>axis) << 4;
          put(level.lower + slot, lower);
          put(level.upper + slot, upper);
          centre = minus(centre, plus(lower, upper));
        }
        put(level.centre + (node << 4), centre);
      }
    }
  }
}

/** @inline */
function transportCoupling(coefficients: Coefficients, area: f32, gap: f32, inflow: v128): v128 {
  if (gap === 0) return all(0);
  return scaled(-area, plus(scaled(0.5, inflow), scaled(1 / gap, coefficients.diffusivity)));
}

/**
 * -div(m grad p), with the mobility m = 1 / density as the state. On the finest level a face has
 * the residual's own mean density; the coarser ones take the mean mobility, as Galerkin's would.
 */
export function assemblePoisson(address: usize, constants: usize): void {
  const level = changetype<Level>(address);
  const finest = changetype<Coefficients>(constants).finest > 0;
  const axes = level.dimensions;
  for (let k = 0; k < level.countZ; k++) {
    for (let j = 0; j < level.countY; j++) {
      for (let i = 0; i < level.countX; i++) {
        const node = rowStart(level, j, k) + <usize>i;
        const volume = volumeAt(level, i, j, k);
        const here = load<f32>(level.state + (node << 2));
        let centre: f32 = 0;
        for (let axis = 0; axis < axes; axis++) {
          const geometry = geometryAt(level, axis, i, j, k);
          const area = volume / singleAt(geometry, 0);
          const slot = (node * <usize>axes + <usize>axis) << 2;
          const step = stepAlong(level, axis);
          for (let side = 0; side < 2; side++) {
            const gap = singleAt(geometry, 1 + side);
            const there = load<f32>(level.state + ((side ? node + step : node - step) << 2));
            const mobility: f32 = finest
              ? (2 * here * there) / (here + there)
              : 0.5 * (here + there);
            const coupling: f32 = gap > 0 ? (area * mobility) / gap : 0;
            store<f32>((side ? level.upper : level.lower) + slot, -coupling);
            centre +=
              gap > 0 ? coupling : area * here * singleAt(constants + OPENINGS, 2 * axis + side);
          }
        }
        store<f32>(level.centre + (node << 2), centre);
      }
    }
  }
}
