// Assembles the first-order system that convects and diffuses each unknown on its own.
import { get, put } from '../common/pair';
import { Coefficients, inertiaAt } from './coefficients';
import { Level, rowStart } from './level';
import { all, lane0, lane1, lane2, lane3, minus, plus, scaled, singleAt, times } from './quad';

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
