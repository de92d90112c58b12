// A strip is eight doubles side by side: four pairs, and one cache line. A loop that keeps a strip
// in registers hides the latency of a recurrence, and these fixed offsets cost no instruction.

/** Bytes in a strip. */
export const STRIP: usize = 64;

/** @inline */
export function get0(address: usize): v128 {
  return v128.load(address, 0);
}

/** @inline */
export function put0(address: usize, value: v128): void {
  v128.store(address, value, 0);
}

/** @inline */
export function get1(address: usize): v128 {
  return v128.load(address, 16);
}

/** @inline */
export function put1(address: usize, value: v128): void {
  v128.store(address, value, 16);
}

/** @inline */
export function get2(address: usize): v128 {
  return v128.load(address, 32);
}

/** @inline */
export function put2(address: usize, value: v128): void {
  v128.store(address, value, 32);
}

/** @inline */
export function get3(address: usize): v128 {
  return v128.load(address, 48);
}

/** @inline */
export function put3(address: usize, value: v128): void {
  v128.store(address, value, 48);
}
