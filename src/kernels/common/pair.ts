// Short names for arithmetic on a pair of doubles, so that kernels read as formulas.

/** Bytes in a pair. */
export const PAIR: usize = 16;

/** @inline */
export function get(address: usize): v128 {
  return v128.load(address);
}

/** @inline */
export function put(address: usize, value: v128): void {
  v128.store(address, value);
}

/** @inline */
export function both(value: f64): v128 {
  return f64x2.splat(value);
}

/** Entry `index` of an array of doubles, in both lanes. @inline */
export function bothAt(array: usize, index: i32): v128 {
  return v128.load64_splat(array + ((<usize>index) << 3));
}

/** @inline */
export function add(a: v128, b: v128): v128 {
  return f64x2.add(a, b);
}

/** @inline */
export function sub(a: v128, b: v128): v128 {
  return f64x2.sub(a, b);
}

/** @inline */
export function mul(a: v128, b: v128): v128 {
  return f64x2.mul(a, b);
}

/** @inline */
export function div(a: v128, b: v128): v128 {
  return f64x2.div(a, b);
}

/** a + b c @inline */
export function addProduct(a: v128, b: v128, c: v128): v128 {
  return f64x2.add(a, f64x2.mul(b, c));
}

/** The sum of the two lanes. @inline */
export function total(a: v128): f64 {
  return f64x2.extract_lane(a, 0) + f64x2.extract_lane(a, 1);
}

/** The lesser in each lane, in one instruction. @inline */
export function least(a: v128, b: v128): v128 {
  return f64x2.pmin(a, b);
}

/** @inline */
export function most(a: v128, b: v128): v128 {
  return f64x2.pmax(a, b);
}

/** The larger of the two lanes. @inline */
export function largest(a: v128): f64 {
  return max<f64>(f64x2.extract_lane(a, 0), f64x2.extract_lane(a, 1));
}

/** A mask of the lanes where a > b. @inline */
export function exceeds(a: v128, b: v128): v128 {
  return f64x2.gt(a, b);
}

/** @inline */
export function choose(mask: v128, ifSet: v128, ifClear: v128): v128 {
  return v128.bitselect(ifSet, ifClear, mask);
}

/** @inline */
export function mean(a: v128, b: v128): v128 {
  return mul(both(0.5), add(a, b));
}
