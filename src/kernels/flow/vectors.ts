// Whole-array operations. Counts are entries; arrays are padded to a multiple of eight.
import { add, addProduct, both, get, mul, PAIR, put, sub, total } from '../common/pair';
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
    for (let at = start; at < end; at += 32) {
      even = plus(even, times(get(x + at), get(y + at)));
      odd = plus(odd, times(get(x + at + 16), get(y + at + 16)));
    }
    const run = plus(even, odd);
    const high = v128.shuffle<f64>(run, run, 1, 1);
    sum = add(sum, add(f64x2.promote_low_f32x4(run), f64x2.promote_low_f32x4(high)));
  }
  return total(sum);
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
