// Whole-array operations. Counts are entries; arrays are padded to a multiple of sixteen.
import {
  add,
  addProduct,
  both,
  exceeds,
  get,
  largest,
  most,
  mul,
  PAIR,
  put,
  sub,
  total,
} from '../common/pair';
import { get0, get1, get2, get3, put0, put1, put2, put3, STRIP } from '../common/strip';
import { all, plus, putNarrowed, times, widened } from './quad';

/** result = a x + b y, on doubles. */
export function blend(result: usize, a: f64, x: usize, b: f64, y: usize, count: usize): void {
  for (let at: usize = 0; at < count << 3; at += PAIR) {
    put(result + at, addProduct(mul(both(a), get(x + at)), both(b), get(y + at)));
  }
}

/** result = factor (x - y) - z, on doubles. */
export function lag(result: usize, factor: f64, x: usize, y: usize, z: usize, count: usize): void {
  for (let at: usize = 0; at < count << 3; at += PAIR) {
    put(result + at, sub(mul(both(factor), sub(get(x + at), get(y + at))), get(z + at)));
  }
}

/** result = x y, on doubles. */
export function multiply(result: usize, x: usize, y: usize, count: usize): void {
  for (let at: usize = 0; at < count << 3; at += PAIR)
    put(result + at, mul(get(x + at), get(y + at)));
}

/** The sum of weight x y, on doubles. */
export function weightedDot(weight: usize, x: usize, y: usize, count: usize): f64 {
  let sum = both(0);
  for (let at: usize = 0; at < count << 3; at += PAIR) {
    sum = addProduct(sum, get(weight + at), mul(get(x + at), get(y + at)));
  }
  return total(sum);
}

/** result = base + factor singles */
export function displace(
  result: usize,
  base: usize,
  factor: f64,
  singles: usize,
  count: usize,
): void {
  for (let at: usize = 0; at < count << 3; at += PAIR) {
    put(result + at, addProduct(get(base + at), both(factor), widened(singles + (at >> 1))));
  }
}

/** doubles = factor singles */
export function widen(doubles: usize, factor: f64, singles: usize, count: usize): void {
  for (let at: usize = 0; at < count << 3; at += PAIR) {
    put(doubles + at, mul(both(factor), widened(singles + (at >> 1))));
  }
}

/** singles = factor doubles */
export function narrow(singles: usize, factor: f64, doubles: usize, count: usize): void {
  for (let at: usize = 0; at < count << 3; at += PAIR) {
    putNarrowed(singles + (at >> 1), mul(both(factor), get(doubles + at)));
  }
}

/** singles = weight (a x + b y), with single weights and double x and y. */
export function weigh(
  singles: usize,
  weight: usize,
  a: f64,
  x: usize,
  b: f64,
  y: usize,
  count: usize,
): void {
  for (let at: usize = 0; at < count << 3; at += PAIR) {
    const value = addProduct(mul(both(a), get(x + at)), both(b), get(y + at));
    putNarrowed(singles + (at >> 1), mul(widened(weight + (at >> 1)), value));
  }
}

/** The inner product of singles. Short runs are summed in single precision, and those in double. */
export function dotSingles(x: usize, y: usize, count: usize): f64 {
  const bytes = count << 2;
  let sum = both(0);
  for (let start: usize = 0; start < bytes; start += 2048) {
    const end = min<usize>(start + 2048, bytes);
    let even = all(0);
    let odd = all(0);
    for (let left = x + start, right = y + start; left < x + end; left += STRIP, right += STRIP) {
      even = plus(even, plus(times(get0(left), get0(right)), times(get1(left), get1(right))));
      odd = plus(odd, plus(times(get2(left), get2(right)), times(get3(left), get3(right))));
    }
    const run = plus(even, odd);
    const high = v128.shuffle<f64>(run, run, 1, 1);
    sum = add(sum, add(f64x2.promote_low_f32x4(run), f64x2.promote_low_f32x4(high)));
  }
  return total(sum);
}

/** Bytes of a vector that stay in the nearest cache while several others pass. */
const CHUNK: usize = 4096;

/** The inner products, as doubles, of x with each of some vectors that lie end to end. */
export function dotEach(
  results: usize,
  vectors: usize,
  number: usize,
  x: usize,
  count: usize,
): void {
  const bytes = count << 2;
  memory.fill(results, 0, number << 3);
  for (let start: usize = 0; start < bytes; start += CHUNK) {
    const part = min<usize>(CHUNK, bytes - start) >> 2;
    for (let index: usize = 0; index < number; index++) {
      const sum = dotSingles(vectors + index * bytes + start, x + start, part);
      store<f64>(results + (index << 3), load<f64>(results + (index << 3)) + sum);
    }
  }
}

/** result += factor times the sum of those vectors, each times a double. Returns its squared norm. */
export function addEach(
  result: usize,
  factor: f64,
  vectors: usize,
  number: usize,
  weights: usize,
  count: usize,
): f64 {
  const bytes = count << 2;
  let squared: f64 = 0;
  for (let start: usize = 0; start < bytes; start += CHUNK) {
    const end = result + min<usize>(start + CHUNK, bytes);
    for (let index: usize = 0; index < number; index++) {
      const weight = all(<f32>(factor * load<f64>(weights + (index << 3))));
      for (
        let to = result + start, from = vectors + index * bytes + start;
        to < end;
        to += STRIP, from += STRIP
      ) {
        put0(to, plus(get0(to), times(weight, get0(from))));
        put1(to, plus(get1(to), times(weight, get1(from))));
        put2(to, plus(get2(to), times(weight, get2(from))));
        put3(to, plus(get3(to), times(weight, get3(from))));
      }
    }
    squared += dotSingles(result + start, result + start, (end - result - start) >> 2);
  }
  return squared;
}

/** result = a x + b y, on singles. */
export function blendSingles(
  result: usize,
  a: f32,
  x: usize,
  b: f32,
  y: usize,
  count: usize,
): void {
  for (let at: usize = 0; at < count << 2; at += 16) {
    put(result + at, plus(times(all(a), get(x + at)), times(all(b), get(y + at))));
  }
}

/** result = factor x y, on singles. */
export function multiplySingles(
  result: usize,
  factor: f32,
  x: usize,
  y: usize,
  count: usize,
): void {
  for (let at: usize = 0; at < count << 2; at += 16) {
    put(result + at, times(all(factor), times(get(x + at), get(y + at))));
  }
}

/** result = base + factor x y, on singles. */
export function addProducts(
  result: usize,
  base: usize,
  factor: f32,
  x: usize,
  y: usize,
  count: usize,
): void {
  for (let at: usize = 0; at < count << 2; at += 16) {
    put(result + at, plus(get(base + at), times(all(factor), times(get(x + at), get(y + at)))));
  }
}

/** The inner product of doubles. */
export function dot(x: usize, y: usize, count: usize): f64 {
  let sum = both(0);
  for (let at: usize = 0; at < count << 3; at += PAIR)
    sum = addProduct(sum, get(x + at), get(y + at));
  return total(sum);
}

/** The largest squared length of a vector with `axes` fields, over the nodes that have a volume. */
export function largestSquare(vector: usize, axes: usize, volumes: usize, count: usize): f64 {
  const bytes = count << 3;
  let found = both(0);
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const u = get(vector + at);
    const v = get(vector + bytes + at);
    const w = axes > 2 ? get(vector + 2 * bytes + at) : both(0);
    const squared = addProduct(addProduct(mul(u, u), v, v), w, w);
    found = most(found, v128.and(squared, exceeds(get(volumes + at), both(0))));
  }
  return largest(found);
}
