// Explicit seven-point operators along one axis of a plain field of singles. Each either adds to
// its result or replaces it, and leaves alone what lies beyond the end of a row.
import { get, put } from '../common/pair';
import { all, plus, times } from './quad';

/** All bits set in the lanes that hold the first `bytes` of a vector. @inline */
function firstLanes(bytes: usize): v128 {
  return i32x4.lt_s(i32x4(0, 4, 8, 12), i32x4.splat(<i32>bytes));
}

/** @inline */
function update(address: usize, sum: v128, kept: v128, bytesLeft: usize): void {
  const old = get(address);
  const value = plus(v128.and(old, kept), sum);
  put(address, bytesLeft >= 16 ? value : v128.bitselect(value, old, firstLanes(bytesLeft)));
}

/** Along the rows. `weights` holds seven vectors for every four nodes, and `line` is room for a row. */
export function bandAlongRows(
  result: usize,
  adds: bool,
  field: usize,
  weights: usize,
  line: usize,
  bytes: usize,
  rows: usize,
): void {
  const kept = i32x4.splat(adds ? -1 : 0);
  for (let row: usize = 0; row < rows * bytes; row += bytes) {
    const from = field + row;
    put(line, get(from + bytes - 16));
    for (let at: usize = 0; at < bytes; at += 16) put(line + 16 + at, get(from + at));
    put(line + 16 + bytes, get(from));
    for (let at: usize = 0, taps = weights; at < bytes; at += 16, taps += 112) {
      const near = line + at;
      let sum = times(v128.load(taps, 48), v128.load(near, 16));
      let outer = times(v128.load(taps), v128.load(near, 4));
      sum = plus(sum, times(v128.load(taps, 16), v128.load(near, 8)));
      outer = plus(outer, times(v128.load(taps, 32), v128.load(near, 12)));
      sum = plus(sum, times(v128.load(taps, 64), v128.load(near, 20)));
      outer = plus(outer, times(v128.load(taps, 80), v128.load(near, 24)));
      sum = plus(sum, times(v128.load(taps, 96), v128.load(near, 28)));
      update(result + row + at, plus(sum, outer), kept, bytes - at);
    }
  }
}

/** The offset of a layer that may lie up to three beyond either end. @inline */
function layerAt(index: i32, count: i32, layer: usize, before: usize, after: usize): usize {
  if (index < 0) return before + <usize>(index + 3) * layer;
  return index < count ? <usize>index * layer : after + <usize>(index - count) * layer;
}

/**
 * Across runs of `count` layers, with seven weights for each. The three layers beyond a run's
 * ends lie `before` and `after` bytes from its start.
 */
export function bandAcrossLayers(
  result: usize,
  adds: bool,
  field: usize,
  weights: usize,
  layer: usize,
  count: i32,
  runs: usize,
  before: usize,
  after: usize,
): void {
  const kept = i32x4.splat(adds ? -1 : 0);
  for (let run: usize = 0; run < runs; run++) {
    const start = run * <usize>count * layer;
    for (let index = 0; index < count; index++) {
      const taps = weights + <usize>index * 28;
      const to = result + start + <usize>index * layer;
      const from = field + start;
      const first = from + layerAt(index - 3, count, layer, before, after);
      const second = from + layerAt(index - 2, count, layer, before, after);
      const third = from + layerAt(index - 1, count, layer, before, after);
      const middle = from + <usize>index * layer;
      const fifth = from + layerAt(index + 1, count, layer, before, after);
      const sixth = from + layerAt(index + 2, count, layer, before, after);
      const last = from + layerAt(index + 3, count, layer, before, after);
      const a = all(load<f32>(taps));
      const b = all(load<f32>(taps, 4));
      const c = all(load<f32>(taps, 8));
      const d = all(load<f32>(taps, 12));
      const e = all(load<f32>(taps, 16));
      const f = all(load<f32>(taps, 20));
      const g = all(load<f32>(taps, 24));
      for (let at: usize = 0; at < layer; at += 16) {
        const outer = plus(times(a, get(first + at)), times(g, get(last + at)));
        const between = plus(times(b, get(second + at)), times(f, get(sixth + at)));
        const inner = plus(times(c, get(third + at)), times(e, get(fifth + at)));
        const sum = plus(plus(outer, between), plus(inner, times(d, get(middle + at))));
        update(to + at, sum, kept, layer - at);
      }
    }
  }
}
