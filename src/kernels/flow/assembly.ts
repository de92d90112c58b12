// First-order finite-volume systems on a level, with half cells at its ends. Rows are integrated
// over their cells, and all quantities are in the flow's own scales.
import { get, put } from '../common/pair';
import { blockBytes, couplingAt, Level, rowStart, SCALAR, stepAlong } from './level';
import {
  all,
  lane0,
  lane1,
  lane2,
  lane3,
  minus,
  plus,
  scaled,
  singleAt,
  times,
  unit,
} from './quad';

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
const CORNER_DAMPING: f32 = 0.06;

/** The residual bounds its dissipation of mass in a very short step, at this many times 1 / gap. */
const MOST_DAMPING: f32 = 15;

/** After the coefficients, a single for each side: -1 if the fluid sticks, 0 if it slips, else 1 / length. */
const OPENINGS: usize = 80;

/** Whether a node lies on a side where the fluid sticks, other than the two across `axis`. @inline */
function onWall(level: Level, constants: usize, axis: i32, i: i32, j: i32, k: i32): bool {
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
function depthOf(geometry: usize, side: i32): f32 {
  return singleAt(geometry, side ? 3 : -1);
}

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

/** @inline */
function inertiaAt(level: Level, coefficients: Coefficients, node: usize): v128 {
  if (coefficients.finest * coefficients.damping === 0) return coefficients.inertia;
  return plus(coefficients.inertia, scaled(coefficients.damping, get(level.right + (node << 4))));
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

/** For a unit area: half of it and its ratio to the gap, on a node's lower face and then its upper. @inline */
function faceFactors(geometry: usize): v128 {
  const entry = get(geometry);
  const gaps = v128.shuffle<f32>(entry, entry, 1, 1, 2, 2);
  const divisors = v128.shuffle<f32>(entry, all(2), 4, 1, 4, 2);
  return v128.and(f32x4.gt(gaps, all(0)), f32x4.div(all(1), divisors));
}

/** Stores the couplings across one axis, and returns their sum. @inline */
function putCouplings(
  level: Level,
  slot: usize,
  faces: v128,
  u: v128,
  damping: v128,
  diffusivity: v128,
): v128 {
  const lower = plus(times(lane0(faces), plus(damping, u)), times(lane1(faces), diffusivity));
  const upper = plus(times(lane2(faces), minus(damping, u)), times(lane3(faces), diffusivity));
  put(level.lower + slot, lower);
  put(level.upper + slot, upper);
  return plus(lower, upper);
}

/** Convection and diffusion of four uncoupled lanes by the state: a further viscosity, then the velocity. */
export function assembleTransport(address: usize, constants: usize): void {
  const level = changetype<Level>(address);
  for (let k = 0; k < level.countZ; k++) {
    for (let j = 0; j < level.countY; j++)
      assembleTransportRow(level, changetype<Coefficients>(constants), j, k);
  }
}

/** The velocity along an axis is damped at the speed of sound, and anything else at the flow's. */
function assembleTransportRow(level: Level, coefficients: Coefficients, j: i32, k: i32): void {
  const height = singleAt(level.geometryY, j << 2);
  const depth = singleAt(level.geometryZ, k << 2);
  const acrossY = scaled(-depth, faceFactors(level.geometryY + ((<usize>j) << 4)));
  const acrossZ = scaled(-height, faceFactors(level.geometryZ + ((<usize>k) << 4)));
  const section = all(height * depth);
  const direction = coefficients.direction;
  let node = rowStart(level, j, k);
  for (
    let geometry = level.geometryX, left = level.countX;
    left > 0;
    left--, geometry += 16, node++
  ) {
    const state = get(level.state + (node << 4));
    const speed = f32x4.abs(state);
    const sound = f32x4.sqrt(plus(times(state, state), all(coefficients.beta)));
    const diffusivity = plus(
      coefficients.diffusivity,
      v128.and(lane0(state), f32x4.ge(direction, all(0))),
    );
    const length = v128.load32_splat(geometry);
    const slot = (node * <usize>level.dimensions) << 4;

    let faces = f32x4.neg(times(section, faceFactors(geometry)));
    let damping = v128.bitselect(lane1(sound), lane1(speed), f32x4.eq(direction, all(0)));
    let sum = putCouplings(level, slot, faces, lane1(state), damping, diffusivity);
    faces = times(length, acrossY);
    damping = v128.bitselect(lane2(sound), lane2(speed), f32x4.eq(direction, all(1)));
    sum = plus(sum, putCouplings(level, slot + 16, faces, lane2(state), damping, diffusivity));
    if (level.dimensions === 3) {
      faces = times(length, acrossZ);
      damping = v128.bitselect(lane3(sound), lane3(speed), f32x4.eq(direction, all(2)));
      sum = plus(sum, putCouplings(level, slot + 32, faces, lane3(state), damping, diffusivity));
    }
    const own = times(times(length, section), inertiaAt(level, coefficients, node));
    put(level.centre + (node << 4), minus(own, sum));
  }
}

/** The compact scheme's dissipation on the two faces nearest a side, beside that on the others. */
const END_DAMPING: f32 = 0.15;
const NEXT_DAMPING: f32 = 0.4;

/** The same for the flow that a jump of pressure drives across the last face. */
const END_CONDUCTANCE: f32 = 0.6;

/** The conductance of a face that lies `depth` faces from the nearer side. @inline */
function conductanceOf(coefficients: Coefficients, gap: f32, depth: f32, stuck: bool): f32 {
  if (coefficients.damping === 0) return 1 / gap;
  const damping = min<f32>(
    (coefficients.damping * gap) / (gap + coefficients.viscousReach),
    MOST_DAMPING / gap,
  );
  if (depth === 0)
    return stuck ? CORNER_DAMPING * damping : END_DAMPING * damping + END_CONDUCTANCE / gap;
  return (depth === 1 ? NEXT_DAMPING * damping : damping) + (stuck ? 0 : 1 / gap);
}

/**
 * -div(m grad p), with the mobility m = 1 / density as the state. The finest level copies the
 * residual: it has its mean density, adds its dissipation, and lets nothing flow along a wall. The
 * coarser ones see only smooth pressures, and take the mean mobility as Galerkin's would.
 */
export function assemblePoisson(address: usize, constants: usize): void {
  const level = changetype<Level>(address);
  memory.fill(level.centre, 0, level.slotBytes);
  memory.fill(level.line + ((<usize>level.countX) << 2), 0, 16);
  for (let face = 0; face < 2 * level.dimensions; face++) {
    const axis = face >> 1;
    const side = face & 1;
    // The line holds the row's conductances, over a factor. Most rows share all but its ends.
    let lineIsFor = -1;
    for (let k = 0; k < level.countZ; k++) {
      for (let j = 0; j < level.countY; j++) {
        const kind = axis > 0 ? 0 : <i32>onWall(level, constants, 0, 0, j, k);
        if (kind !== lineIsFor) fillLine(level, constants, axis, side, j, k);
        lineIsFor = kind;
        const section = singleAt(level.geometryY, j << 2) * singleAt(level.geometryZ, k << 2);
        const factor = axis > 0 ? adaptLine(level, constants, axis, side, j, k) : <f32>1;
        addFaces(
          level,
          changetype<Coefficients>(constants),
          rowStart(level, j, k),
          axis,
          side,
          section * factor,
        );
        addOpenings(level, constants, axis, side, j, k);
      }
    }
  }
}

/** The conductance of the face on one side of a node, for each unit of the node's volume. */
function perVolume(
  level: Level,
  constants: usize,
  axis: i32,
  side: i32,
  i: i32,
  j: i32,
  k: i32,
): f32 {
  const coefficients = changetype<Coefficients>(constants);
  const geometry = geometryAt(level, axis, i, j, k);
  const gap = singleAt(geometry, 1 + side);
  if (gap === 0) return 0;
  if (coefficients.finest === 0) return 1 / (gap * singleAt(geometry, 0));
  const stuck = onWall(level, constants, axis, i, j, k);
  return conductanceOf(coefficients, gap, depthOf(geometry, side), stuck) / singleAt(geometry, 0);
}

function fillLine(level: Level, constants: usize, axis: i32, side: i32, j: i32, k: i32): void {
  for (let i = 0; i < level.countX; i++) {
    const factor: f32 = axis > 0 ? 1 : perVolume(level, constants, axis, side, i, j, k);
    store<f32>(level.line + ((<usize>i) << 2), factor * singleAt(level.geometryX, i << 2));
  }
}

/** Sets the line's ends for the faces across a row, and returns the factor that the others share. */
function adaptLine(level: Level, constants: usize, axis: i32, side: i32, j: i32, k: i32): f32 {
  const shared = perVolume(level, constants, axis, side, 1, j, k);
  for (let i = 0; shared > 0 && i < level.countX; i += level.countX - 1) {
    const factor = perVolume(level, constants, axis, side, i, j, k) / shared;
    store<f32>(level.line + ((<usize>i) << 2), factor * singleAt(level.geometryX, i << 2));
  }
  return shared;
}

function addFaces(
  level: Level,
  coefficients: Coefficients,
  start: usize,
  axis: i32,
  side: i32,
  factor: f32,
): void {
  const finest = coefficients.finest > 0;
  const couplings = (side ? level.upper : level.lower) + couplingAt(SCALAR, level, start, axis);
  const state = level.state + (start << 2);
  const centre = level.centre + (start << 2);
  const neighbours = state + <usize>(2 * side - 1) * (stepAlong(level, axis) << 2);
  for (let at: usize = 0; at < (<usize>level.countX) << 2; at += 16) {
    const here = get(state + at);
    const there = get(neighbours + at);
    let mobility = scaled(0.5, plus(here, there));
    if (finest)
      mobility = v128.and(f32x4.gt(here, all(0)), f32x4.div(times(here, there), mobility));
    const coupling = times(scaled(factor, get(level.line + at)), mobility);
    put(couplings + at, f32x4.neg(coupling));
    put(centre + at, plus(get(centre + at), coupling));
  }
}

/** Beyond an open side the pressure is given. */
function addOpenings(level: Level, constants: usize, axis: i32, side: i32, j: i32, k: i32): void {
  const opening = singleAt(constants + OPENINGS, 2 * axis + side);
  const first = axis === 0 ? side * (level.countX - 1) : 0;
  const geometry = geometryAt(level, axis, first, j, k);
  if (opening <= 0 || singleAt(geometry, 1 + side) > 0) return;
  for (let i = first; i < (axis === 0 ? first + 1 : level.countX); i++) {
    const at = (rowStart(level, j, k) + <usize>i) << 2;
    const area = volumeAt(level, i, j, k) / singleAt(geometry, 0);
    store<f32>(
      level.centre + at,
      load<f32>(level.centre + at) + area * opening * load<f32>(level.state + at),
    );
  }
}
