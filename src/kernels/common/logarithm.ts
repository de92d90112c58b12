import { add, addProduct, both, div, mul, sub } from './pair';

/** The bits of sqrt(1/2), and of 2^52, whose last bit counts 1. */
const ROOT_HALF: i64 = i64(0x3fe6a09e) << 32;
const INTEGERS: i64 = i64(0x43300000) << 32;

/** ln x for positive, normal x: with x = 2^k m and m near 1, it is k ln 2 + 2 artanh((m - 1) / (m + 1)). */
export function logarithm(x: v128): v128 {
  const bias = i64x2.splat((i64(1023) << 52) - ROOT_HALF);
  const biased = i64x2.shr_u(i64x2.add(x, bias), 52);
  const m = i64x2.sub(x, i64x2.shl(i64x2.sub(biased, i64x2.splat(1023)), 52));
  const k = sub(v128.or(biased, i64x2.splat(INTEGERS)), both(2 ** 52 + 1023));
  const s = div(sub(m, both(1)), add(m, both(1)));
  const square = mul(s, s);
  const fourth = mul(square, square);
  let series = addProduct(both(2 / 17), both(2 / 19), square);
  series = addProduct(addProduct(both(2 / 13), both(2 / 15), square), series, fourth);
  series = addProduct(addProduct(both(2 / 9), both(2 / 11), square), series, fourth);
  series = addProduct(addProduct(both(2 / 5), both(2 / 7), square), series, fourth);
  series = addProduct(addProduct(both(2), both(2 / 3), square), series, fourth);
  return addProduct(mul(k, both(Math.LN2)), s, series);
}
