// Short names for arithmetic on four singles. Preconditioners and Krylov bases are single
// precision: they steer an iteration whose residual, and so whose answer, is double.

/** @inline */
export function all(value: f32): v128 {
  return f32x4.splat(value);
}

/** @inline */
export function plus(a: v128, b: v128): v128 {
  return f32x4.add(a, b);
}

/** @inline */
export function minus(a: v128, b: v128): v128 {
  return f32x4.sub(a, b);
}

/** @inline */
export function times(a: v128, b: v128): v128 {
  return f32x4.mul(a, b);
}

/** @inline */
export function scaled(factor: f32, a: v128): v128 {
  return f32x4.mul(f32x4.splat(factor), a);
}

/** 1 in one lane and 0 in the others. @inline */
export function unit(lane: i32): v128 {
  return v128.and(i32x4.eq(i32x4(0, 1, 2, 3), i32x4.splat(lane)), f32x4.splat(1));
}

/** Entry `index` of an array of singles. @inline */
export function singleAt(array: usize, index: i32): f32 {
  return load<f32>(array + ((<usize>index) << 2));
}

/** Two singles as a pair of doubles. @inline */
export function widened(address: usize): v128 {
  return f64x2.promote_low_f32x4(v128.load64_zero(address));
}

/** Stores a pair of doubles as two singles. @inline */
export function putNarrowed(address: usize, pair: v128): void {
  v128.store64_lane(address, f32x4.demote_f64x2_zero(pair), 0);
}

/** One lane, in all four. @inline */
export function lane0(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 0, 0, 0, 0);
}

/** @inline */
export function lane1(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 1, 1, 1, 1);
}

/** @inline */
export function lane2(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 2, 2, 2, 2);
}

/** @inline */
export function lane3(a: v128): v128 {
  return v128.shuffle<f32>(a, a, 3, 3, 3, 3);
}
