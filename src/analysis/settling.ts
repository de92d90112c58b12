/** A mode whose size changes by less than this share over the end of a record is steady. */
export const STEADY_CHANGE = 0.05;

/**
 * The index from which a record follows the oscillation that it ends in. `misfits` are the squared
 * errors of that oscillation, fitted from `tail` on and continued backwards. They are averaged over
 * blocks, and count once they exceed both the noise and 3% of the oscillation.
 */
export function settledFrom(misfits: ArrayLike<number>, tail: number, meanSquare: number): number {
  const values = Float64Array.from(misfits);
  const meanOf = (part: Float64Array): number =>
    part.reduce((sum, value) => sum + value, 0) / part.length;
  const limit = Math.max(4 * meanOf(values.subarray(tail)), 0.03 ** 2 * meanSquare);
  const block = Math.ceil(values.length / 20);
  let first = tail;
  while (first > 0 && meanOf(values.subarray(Math.max(0, first - block), first)) <= limit)
    first -= block;
  return Math.max(0, first);
}
