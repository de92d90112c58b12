// Moves values between multigrid levels.
import { get, put } from '../common/pair';
import { get0, get1, get2 } from '../common/strip';
import { Level, rowStart, SCALAR, stepAlong, valueBytes } from './level';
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
): void {
  const to = changetype<Level>(targetLevel);
  const from = changetype<Level>(sourceLevel);
  const value = valueBytes(to.kind);
  const line = from.line;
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
          const factor = all(weight);
          const end = line + bytes;
          if (empty)
            for (let at = line, next = row; at < end; at += 16, next += 16)
              put(at, times(factor, get(next)));
          else
            for (let at = line, next = row; at < end; at += 16, next += 16)
              put(at, plus(get(at), times(factor, get(next))));
          empty = false;
        }
      }
      const row = target + rowStart(to, j, k) * value;
      if (to.kind === SCALAR) transferScalars(row, line, tableX, to.countX);
      else transferLanes(row, line, tableX, to.countX);
    }
  }
}

/** @inline */
function transferLanes(row: usize, line: usize, table: usize, count: i32): void {
  for (let to = row, entry = table, left = count; left > 0; left--, to += 16, entry += 16) {
    const before = line + (load<usize>(entry) << 4);
    const sides = plus(
      times(v128.load32_splat(entry, 4), get0(before)),
      times(v128.load32_splat(entry, 12), get2(before)),
    );
    const middle = times(v128.load32_splat(entry, 8), get1(before));
    put(to, plus(plus(get(to), middle), sides));
  }
}

/**
 * Four nodes at a time. For each four, the table holds the first source and the number of sources in
 * the place of one vector, and then a vector of weights for each source.
 * @inline
 */
function transferScalars(row: usize, line: usize, table: usize, count: i32): void {
  for (let to = row, entry = table, left = count; left > 0; left -= 4, to += 16, entry += 16) {
    let sum = get(to);
    let from = line + (load<usize>(entry) << 2);
    for (let sources = load<i32>(entry, 4); sources > 0; sources--, from += 4) {
      entry += 16;
      sum = plus(sum, times(get(entry), v128.load32_splat(from, 4)));
    }
    put(to, sum);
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
    if (layer === 4) {
      store<f32>(start, load<f32>(start + count * 4));
      store<f32>(start + (count + 1) * 4, load<f32>(start, 4));
    } else {
      memory.copy(start, start + count * layer, layer);
      memory.copy(start + (count + 1) * layer, start + layer, layer);
    }
  }
}
