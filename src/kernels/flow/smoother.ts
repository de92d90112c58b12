// Block ILU(0) on a five- or seven-point system, as M = (P + L) P^-1 (P + U) with pivots P.
// Factoring multiplies each row by P^-1, which halves the latency of a sweep.
import { get, put } from '../common/pair';
import {
  BLOCK3,
  BLOCK4,
  blockBytes,
  couplingAt,
  getValue,
  LANES,
  Level,
  product,
  putValue,
  rowStart,
  SCALAR,
  stepAlong,
  valueBytes,
} from './level';
import { all, minus, plus, times, unit } from './quad';
import { findScalarDefect, smoothScalars } from './scalar-smoother';

/** Raises the pivots a little, since the last one of a singular system may otherwise vanish. */
const PIVOT_GUARD: f32 = 1e-4;

const work = memory.data(64, 16);

/** Only `measureDefect` needs the pivots themselves. */
export function factorLevel(address: usize, keepsPivots: bool): void {
  const level = changetype<Level>(address);
  if (level.kind === SCALAR) factorUncoupled(SCALAR, level, keepsPivots);
  else if (level.kind === LANES) factorUncoupled(LANES, level, keepsPivots);
  else if (level.kind === BLOCK3) factor(BLOCK3, level);
  else factor(BLOCK4, level);
}

/** solution = M^-1 right. It leaves the right side multiplied by P^-1, as later passes need it. */
export function startLevel(address: usize): void {
  const level = changetype<Level>(address);
  if (level.kind === SCALAR) smoothScalars(level, true);
  else if (level.kind === LANES) smooth(LANES, level, true);
  else if (level.kind === BLOCK3) smooth(BLOCK3, level, true);
  else smooth(BLOCK4, level, true);
}

/** solution += M^-1 (right - A solution) */
export function improveLevel(address: usize): void {
  const level = changetype<Level>(address);
  if (level.kind === SCALAR) smoothScalars(level, false);
  else if (level.kind === LANES) smooth(LANES, level, false);
  else if (level.kind === BLOCK3) smooth(BLOCK3, level, false);
  else smooth(BLOCK4, level, false);
}

/** defect = right - A solution */
export function measureDefect(address: usize): void {
  const level = changetype<Level>(address);
  if (level.kind === SCALAR) findScalarDefect(level);
  else if (level.kind === LANES) findDefect(LANES, level);
  else if (level.kind === BLOCK3) findDefect(BLOCK3, level);
  else findDefect(BLOCK4, level);
}

/** Multiplies a node's coupling by a factor. @inline */
function rescale(kind: i32, coupling: usize, factor: v128): v128 {
  const value = times(factor, getValue(kind, coupling));
  putValue(kind, coupling, value);
  return value;
}

/** @inline */
function factorUncoupled(kind: i32, level: Level, keepsPivots: bool): void {
  const slot = couplingAt(kind, level, 0, 1);
  const next = couplingAt(kind, level, 1, 0);
  const rowBefore = slot - <usize>level.rowStep * next;
  const planeBefore = 2 * slot - <usize>level.planeStep * next;
  for (let k = 0; k < level.countZ; k++) {
    for (let j = 0; j < level.countY; j++) {
      const start = rowStart(level, j, k);
      let at = start * valueBytes(kind);
      let lower = level.lower + start * next;
      let upper = level.upper + start * next;
      let before = all(0);
      for (
        let left = level.countX;
        left > 0;
        left--, at += valueBytes(kind), lower += next, upper += next
      ) {
        const free = getValue(kind, level.free + at);
        let pivot = times(all(1 + PIVOT_GUARD), getValue(kind, level.centre + at));
        pivot = minus(pivot, product(kind, lower + slot, getValue(kind, upper + rowBefore)));
        if (level.dimensions === 3)
          pivot = minus(
            pivot,
            product(kind, lower + 2 * slot, getValue(kind, upper + planeBefore)),
          );
        pivot = minus(pivot, product(kind, lower, before));
        const inverse = v128.and(f32x4.gt(free, all(0)), f32x4.div(free, pivot));
        if (keepsPivots) putValue(kind, level.pivot + at, times(pivot, free));
        putValue(kind, level.inverse + at, inverse);
        rescale(kind, level.centre + at, inverse);
        rescale(kind, lower, inverse);
        before = rescale(kind, upper, inverse);
        rescale(kind, lower + slot, inverse);
        rescale(kind, upper + slot, inverse);
        if (level.dimensions === 2) continue;
        rescale(kind, lower + 2 * slot, inverse);
        rescale(kind, upper + 2 * slot, inverse);
      }
    }
  }
}

/** @inline */
function factor(kind: i32, level: Level): void {
  const block = blockBytes(kind);
  const axes = <usize>level.dimensions;
  for (let k = 0; k < level.countZ; k++) {
    for (let j = 0; j < level.countY; j++) {
      const start = rowStart(level, j, k);
      for (let node = start; node < start + <usize>level.countX; node++) {
        const centre = level.centre + node * block;

        const pivot = level.pivot + node * block;
        const inverse = level.inverse + node * block;
        const free = getValue(kind, level.free + node * valueBytes(kind));

        for (let column: usize = 0; column < block; column += 16) {
          const diagonal = unit(<i32>(column >> 4));
          let value = getValue(kind, centre + column);
          value = plus(value, times(value, times(diagonal, all(PIVOT_GUARD))));
          for (let axis: usize = 0; axis < axes; axis++) {
            const before =
              level.upper + couplingAt(kind, level, node - stepAlong(level, <i32>axis), axis);
            const lower = level.lower + couplingAt(kind, level, node, axis);
            value = minus(value, product(kind, lower, getValue(kind, before + column)));
          }
          putValue(kind, pivot + column, times(value, free));
          put(work + column, plus(times(value, free), times(diagonal, minus(all(1), free))));
        }

        invert(kind, inverse, free);
        for (let column: usize = 0; column < block; column += 16) {
          putValue(kind, centre + column, product(kind, inverse, getValue(kind, centre + column)));
        }
        for (let axis: usize = 0; axis < axes; axis++) {
          const start = couplingAt(kind, level, node, axis);
          for (let at = start; at < start + block; at += 16) {
            putValue(
              kind,
              level.lower + at,
              product(kind, inverse, getValue(kind, level.lower + at)),
            );
            putValue(
              kind,
              level.upper + at,
              product(kind, inverse, getValue(kind, level.upper + at)),
            );
          }
        }
      }
    }
  }
}

/**
 * Inverts the block in `work` by Gauss-Jordan steps on its columns. The rows and columns of given
 * values come out zero, so those values never receive a correction.
 * @inline
 */
function invert(kind: i32, inverse: usize, free: v128): void {
  const block = blockBytes(kind);
  for (let step: usize = 0; step < block; step += 16) {
    const lane = step >> 2;
    const diagonal = unit(<i32>(step >> 4));
    const others = minus(all(1), diagonal);
    const reciprocal = f32x4.div(all(1), v128.load32_splat(work + step + lane));
    const column = times(reciprocal, minus(diagonal, times(others, get(work + step))));
    for (let other: usize = 0; other < block; other += 16) {
      const factor = v128.load32_splat(work + other + lane);
      put(work + other, plus(times(others, get(work + other)), times(factor, column)));
    }
    put(work + step, column);
  }
  put(inverse, free);
  for (let column: usize = 0; column < block; column += 16) {
    put(
      work + column,
      times(times(free, v128.load32_splat(inverse + (column >> 2))), get(work + column)),
    );
  }
  for (let column: usize = 0; column < block; column += 16)
    put(inverse + column, get(work + column));
}

/** The couplings of a node across rows and planes, applied to the values at `at` + the steps. @inline */
function across(kind: i32, blocks: usize, at: usize, row: usize, plane: usize): v128 {
  const sum = product(kind, blocks + blockBytes(kind), getValue(kind, at + row));
  if (plane === 0) return sum;
  return plus(sum, product(kind, blocks + 2 * blockBytes(kind), getValue(kind, at + plane)));
}

/** One row of A times the solution, whose entry for this node is at `at`. @inline */
function applied(
  kind: i32,
  centre: usize,
  lower: usize,
  upper: usize,
  at: usize,
  row: usize,
  plane: usize,
): v128 {
  const before = product(kind, lower, getValue(kind, at - valueBytes(kind)));
  const after = product(kind, upper, getValue(kind, at + valueBytes(kind)));
  const beside = plus(across(kind, lower, at, -row, -plane), across(kind, upper, at, row, plane));
  return plus(plus(product(kind, centre, getValue(kind, at)), beside), plus(before, after));
}

/** @inline */
function smooth(kind: i32, level: Level, fromZero: bool): void {
  const value = valueBytes(kind);
  const block = blockBytes(kind);
  const blocks = block * <usize>level.dimensions;
  const count = <usize>level.countX;
  const row = <usize>level.rowStep * value;
  const plane = <usize>level.planeStep * value;
  const right = level.right;
  const sweep = level.sweep;
  const solution = level.solution;
  const lower = level.lower;
  const upper = level.upper;
  const own = fromZero ? level.inverse : level.centre;

  for (let k = 0; k < level.countZ; k++) {
    for (let j = 0; j < level.countY; j++) {
      const start = rowStart(level, j, k);
      let previous = all(0);
      for (let node = start; node < start + count; node++) {
        const at = node * value;
        const low = lower + node * blocks;
        let rest = getValue(kind, right + at);
        if (fromZero) {
          rest = product(kind, own + node * block, rest);
          putValue(kind, right + at, rest);
        } else {
          const high = upper + node * blocks;
          rest = minus(
            rest,
            applied(kind, own + node * block, low, high, solution + at, row, plane),
          );
        }
        rest = minus(rest, across(kind, low, sweep + at, -row, -plane));
        previous = minus(rest, product(kind, low, previous));
        putValue(kind, sweep + at, previous);
      }
    }
  }

  for (let k = level.countZ - 1; k >= 0; k--) {
    for (let j = level.countY - 1; j >= 0; j--) {
      const start = rowStart(level, j, k);
      let next = all(0);
      for (let node = start + count - 1; node >= start; node--) {
        const at = node * value;
        const high = upper + node * blocks;
        const rest = minus(getValue(kind, sweep + at), across(kind, high, sweep + at, row, plane));
        next = minus(rest, product(kind, high, next));
        putValue(kind, sweep + at, next);
        putValue(kind, solution + at, fromZero ? next : plus(getValue(kind, solution + at), next));
      }
    }
  }
}

/** @inline */
function findDefect(kind: i32, level: Level): void {
  const value = valueBytes(kind);
  const block = blockBytes(kind);
  const blocks = block * <usize>level.dimensions;
  const count = <usize>level.countX;
  const row = <usize>level.rowStep * value;
  const plane = <usize>level.planeStep * value;
  const right = level.right;
  const defect = level.defect;
  const solution = level.solution;
  const lower = level.lower;
  const upper = level.upper;
  const centre = level.centre;
  const pivot = level.pivot;

  for (let k = 0; k < level.countZ; k++) {
    for (let j = 0; j < level.countY; j++) {
      const start = rowStart(level, j, k);
      for (let node = start; node < start + count; node++) {
        const at = node * value;
        const low = lower + node * blocks;
        const high = upper + node * blocks;
        const sum = applied(kind, centre + node * block, low, high, solution + at, row, plane);
        const rest = minus(getValue(kind, right + at), sum);
        putValue(kind, defect + at, product(kind, pivot + node * block, rest));
      }
    }
  }
}
