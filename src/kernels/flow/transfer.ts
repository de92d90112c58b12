// Moves values between multigrid levels, and between a level and the solver's plain fields.
import { get, put } from '../common/pair';
import { getValue, LANES, Level, putValue, rowStart, SCALAR, stepAlong, valueBytes } from './level';
import { all, plus, singleAt, times } from './quad';

/**
 * target += the tensor product of one three-point stencil along each axis, applied to the source.
 * For each target index a table holds the middle source index, then three weights.
 */
export function transfer(
  targetLevel: usize,
  target: usize,
  sourceLevel: usize,
  source: usize,
  tableX: usize,
  tableY: usize,
  tableZ: usize,
  line: usize,
): void {
  const to = changetype<Level>(targetLevel);
  const from = changetype<Level>(sourceLevel);
  const value = valueBytes(to.kind);
  const bytes = <usize>(from.countX + 2) * value;
  for (let k = 0; k < to.countZ; k++) {
    const alongZ = tableZ + ((<usize>k) << 4);
    for (let j = 0; j < to.countY; j++) {
      const alongY = tableY + ((<usize>j) << 4);
      let empty = true;
      for (let c = -1; c <= 1; c++) {
        for (let b = -1; b <= 1; b++) {
          const weight = singleAt(alongZ, 2 + c) * singleAt(alongY, 2 + b);
          if (weight === 0) continue;
          const row =
            source + (rowStart(from, load<i32>(alongY) + b, load<i32>(alongZ) + c) - 1) * value;
          for (let at: usize = 0; at < bytes; at += 16) {
            const term = times(all(weight), get(row + at));
            put(line + at, empty ? term : plus(get(line + at), term));
          }
          empty = false;
        }
      }
      const row = target + rowStart(to, j, k) * value;
      if (to.kind === SCALAR) transferRow(SCALAR, row, line, tableX, to.countX);
      else transferRow(LANES, row, line, tableX, to.countX);
    }
  }
}

/** @inline */
function transferRow(kind: i32, row: usize, line: usize, table: usize, count: i32): void {
  const value = valueBytes(kind);
  for (let i: usize = 0; i < <usize>count; i++) {
    const entry = table + (i << 4);
    const before = line + <usize>load<i32>(entry) * value;
    const sides = plus(
      times(v128.load32_splat(entry, 4), getValue(kind, before)),
      times(v128.load32_splat(entry, 12), getValue(kind, before + 2 * value)),
    );
    const middle = times(v128.load32_splat(entry, 8), getValue(kind, before + value));
    putValue(kind, row + i * value, plus(plus(getValue(kind, row + i * value), middle), sides));
  }
}

/** Fills an array's halo along a periodic axis from the far side of the same array. */
export function wrapHalo(address: usize, array: usize, axis: i32): void {
  const level = changetype<Level>(address);
  const value = valueBytes(level.kind);
  const layer = stepAlong(level, axis) * value;
  const count = <usize>(axis === 0 ? level.countX : axis === 1 ? level.countY : level.countZ);
  const planes = <usize>(level.dimensions === 3 ? level.countZ + 2 : 1);
  const end = array + <usize>(level.rowStep * (level.countY + 2)) * planes * value;
  for (let start = array; start < end; start += (count + 2) * layer) {
    for (let at = start; at < start + layer; at += 4) {
      store<f32>(at, load<f32>(at + count * layer));
      store<f32>(at + (count + 1) * layer, load<f32>(at + layer));
    }
  }
}

/** One lane of a level's array = factor field weight, where the field and weight have no halo. */
export function packLane(
  address: usize,
  lane: usize,
  factor: f32,
  field: usize,
  weight: usize,
): void {
  const level = changetype<Level>(address);
  const value = valueBytes(level.kind);
  let at: usize = 0;
  for (let k = 0; k < level.countZ; k++) {
    for (let j = 0; j < level.countY; j++) {
      const end = at + ((<usize>level.countX) << 2);
      let to = lane + rowStart(level, j, k) * value;
      for (; value === 4 && at + 16 <= end; at += 16, to += 16) {
        const entries = times(all(factor), get(field + at));
        put(to, weight === 0 ? entries : times(entries, get(weight + at)));
      }
      for (; at < end; at += 4, to += value) {
        const entry = factor * load<f32>(field + at);
        store<f32>(to, weight === 0 ? entry : entry * load<f32>(weight + at));
      }
    }
  }
}

/** field = factor times one lane of a level's array. */
export function unpackLane(address: usize, lane: usize, factor: f32, field: usize): void {
  const level = changetype<Level>(address);
  const value = valueBytes(level.kind);
  let at = field;
  for (let k = 0; k < level.countZ; k++) {
    for (let j = 0; j < level.countY; j++) {
      const end = at + ((<usize>level.countX) << 2);
      let from = lane + rowStart(level, j, k) * value;
      for (; at + 16 <= end; at += 16, from += value << 2)
        put(at, times(all(factor), fourFrom(from, value)));
      for (; at < end; at += 4, from += value) store<f32>(at, factor * load<f32>(from));
    }
  }
}

/** One lane of four nodes in a row. @inline */
function fourFrom(address: usize, value: usize): v128 {
  if (value === 4) return get(address);
  const two = v128.load32_lane(address, v128.load32_zero(address), 1, 16);
  return v128.load32_lane(address, v128.load32_lane(address, two, 2, 32), 3, 48);
}
