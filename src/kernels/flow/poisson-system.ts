// Assembles the Poisson system of a projection.
import { get, put } from '../common/pair';
import {
  CORNER_DAMPING,
  Coefficients,
  depthOf,
  geometryAt,
  OPENINGS,
  onWall,
  volumeAt,
} from './coefficients';
import { couplingAt, Level, rowStart, SCALAR, stepAlong } from './level';
import { all, plus, scaled, singleAt, times } from './quad';

/** The residual bounds its dissipation of mass in a very short step, at this many times 1 / gap. */
const MOST_DAMPING: f32 = 15;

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
