// The ILU(0) smoother for one unknown a node, four nodes at a time. The recurrence along a row
// runs inside each vector as a parallel scan, and the last few nodes of a row go one by one.
import { getValue, LANES, Level, putValue, rowStart, SCALAR } from './level';
import { all, minus, plus, times } from './quad';

/** Solves y[i] = rest[i] - coupling[i] y[i - 1] in each lane, given the y before the first. @inline */
function scanUp(kind: i32, rest: v128, coupling: v128, before: v128): v128 {
  if (kind === SCALAR) return minus(rest, times(coupling, before));
  const zero = all(0);
  const pairs = minus(rest, times(coupling, v128.shuffle<f32>(zero, rest, 3, 4, 5, 6)));
  const twice = times(coupling, v128.shuffle<f32>(all(-1), coupling, 3, 4, 5, 6));
  const sums = plus(pairs, times(twice, v128.shuffle<f64>(zero, pairs, 0, 2)));
  return plus(sums, times(times(twice, v128.shuffle<f64>(all(1), twice, 0, 2)), before));
}

/** The same from the last lane down. @inline */
function scanDown(kind: i32, rest: v128, coupling: v128, after: v128): v128 {
  if (kind === SCALAR) return minus(rest, times(coupling, after));
  const zero = all(0);
  const pairs = minus(rest, times(coupling, v128.shuffle<f32>(rest, zero, 1, 2, 3, 4)));
  const twice = times(coupling, v128.shuffle<f32>(coupling, all(-1), 1, 2, 3, 4));
  const sums = plus(pairs, times(twice, v128.shuffle<f64>(pairs, zero, 1, 2)));
  return plus(sums, times(times(twice, v128.shuffle<f64>(twice, all(1), 1, 2)), after));
}

/** The couplings across rows and planes, which lie `slot` bytes apart, times the values there. @inline */
function across(
  kind: i32,
  couplings: usize,
  slot: usize,
  at: usize,
  row: usize,
  plane: usize,
): v128 {
  const sum = times(getValue(kind, couplings + slot), getValue(kind, at + row));
  if (plane === 0) return sum;
  return plus(sum, times(getValue(kind, couplings + 2 * slot), getValue(kind, at + plane)));
}

/** The scaled right side less A times the solution. @inline */
function remainder(kind: i32, level: Level, at: usize, row: usize, plane: usize): v128 {
  const x = level.solution + at;
  const lower = level.lower + at;
  const upper = level.upper + at;
  const slot = level.slotBytes;
  const along = plus(
    times(getValue(kind, lower), getValue(kind, x - 4)),
    times(getValue(kind, upper), getValue(kind, x + 4)),
  );
  const beside = plus(
    across(kind, lower, slot, x, -row, -plane),
    across(kind, upper, slot, x, row, plane),
  );
  const own = times(getValue(kind, level.centre + at), getValue(kind, x));
  return minus(minus(getValue(kind, level.right + at), own), plus(along, beside));
}

/** @inline */
function forward(
  kind: i32,
  level: Level,
  fromZero: bool,
  at: usize,
  row: usize,
  plane: usize,
  before: v128,
): v128 {
  let rest = all(0);
  if (fromZero) {
    rest = times(getValue(kind, level.inverse + at), getValue(kind, level.right + at));
    putValue(kind, level.right + at, rest);
  } else {
    rest = remainder(kind, level, at, row, plane);
  }
  const lower = level.lower + at;
  const sweep = level.sweep + at;
  rest = minus(rest, across(kind, lower, level.slotBytes, sweep, -row, -plane));
  const solved = scanUp(kind, rest, getValue(kind, lower), before);
  putValue(kind, sweep, solved);
  return kind === SCALAR ? solved : v128.shuffle<f32>(solved, solved, 3, 3, 3, 3);
}

/** @inline */
function backward(
  kind: i32,
  level: Level,
  fromZero: bool,
  at: usize,
  row: usize,
  plane: usize,
  after: v128,
): v128 {
  const upper = level.upper + at;
  const sweep = level.sweep + at;
  const solution = level.solution + at;
  const rest = minus(
    getValue(kind, sweep),
    across(kind, upper, level.slotBytes, sweep, row, plane),
  );
  const solved = scanDown(kind, rest, getValue(kind, upper), after);
  putValue(kind, sweep, solved);
  putValue(kind, solution, fromZero ? solved : plus(getValue(kind, solution), solved));
  return v128.shuffle<f32>(solved, solved, 0, 0, 0, 0);
}

/** @inline */
export function smoothScalars(level: Level, fromZero: bool): void {
  const row = (<usize>level.rowStep) << 2;
  const plane = (<usize>level.planeStep) << 2;
  const bytes = (<usize>level.countX) << 2;
  const whole = (bytes >> 4) << 4;
  for (let k = 0; k < level.countZ; k++) {
    for (let j = 0; j < level.countY; j++) {
      const start = rowStart(level, j, k) << 2;
      let before = all(0);
      let at = start;
      for (; at < start + whole; at += 16)
        before = forward(LANES, level, fromZero, at, row, plane, before);
      for (; at < start + bytes; at += 4)
        before = forward(SCALAR, level, fromZero, at, row, plane, before);
    }
  }
  for (let k = level.countZ - 1; k >= 0; k--) {
    for (let j = level.countY - 1; j >= 0; j--) {
      const start = rowStart(level, j, k) << 2;
      let after = all(0);
      let at = start + bytes;
      for (; at > start + whole; at -= 4)
        after = backward(SCALAR, level, fromZero, at - 4, row, plane, after);
      for (; at > start; at -= 16)
        after = backward(LANES, level, fromZero, at - 16, row, plane, after);
    }
  }
}

/** @inline */
function putDefect(kind: i32, level: Level, at: usize, row: usize, plane: usize): void {
  putValue(
    kind,
    level.defect + at,
    times(getValue(kind, level.pivot + at), remainder(kind, level, at, row, plane)),
  );
}

export function findScalarDefect(level: Level): void {
  const row = (<usize>level.rowStep) << 2;
  const plane = (<usize>level.planeStep) << 2;
  for (let k = 0; k < level.countZ; k++) {
    for (let j = 0; j < level.countY; j++) {
      let at = rowStart(level, j, k) << 2;
      const end = at + ((<usize>level.countX) << 2);
      for (; at + 16 <= end; at += 16) putDefect(LANES, level, at, row, plane);
      for (; at < end; at += 4) putDefect(SCALAR, level, at, row, plane);
    }
  }
}
