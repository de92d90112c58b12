/** A function of a pair that vanishes just when a >= 0, b >= 0 and ab = 0, with its partials. */
export interface PairValue {
  value: number;
  byFirst: number;
  bySecond: number;
}

/**
 * a + b - sqrt(a^2 + b^2 + smoothing^2). At the kink a = b = 0 the partials are their limit along
 * the diagonal, which belongs to the generalised gradient.
 */
export function fischerBurmeister(a: number, b: number, smoothing = 0): PairValue {
  const radius = Math.sqrt(a * a + b * b + smoothing * smoothing);
  if (radius === 0) return { value: 0, byFirst: 1 - Math.SQRT1_2, bySecond: 1 - Math.SQRT1_2 };
  // The plain form cancels when one of the pair is much the larger.
  const sum = a + b;
  const value = sum > 0 ? (2 * a * b - smoothing * smoothing) / (sum + radius) : sum - radius;
  return { value, byFirst: 1 - a / radius, bySecond: 1 - b / radius };
}

const PLAIN_SHARE = 0.7;

/** Mixed with max(a, 0) max(b, 0), which keeps it from flattening where both are positive. */
export function penalisedFischerBurmeister(a: number, b: number): PairValue {
  const plain = fischerBurmeister(a, b);
  const penalty = a > 0 && b > 0 ? 1 - PLAIN_SHARE : 0;
  return {
    value: PLAIN_SHARE * plain.value + penalty * a * b,
    byFirst: PLAIN_SHARE * plain.byFirst + penalty * b,
    bySecond: PLAIN_SHARE * plain.bySecond + penalty * a,
  };
}
