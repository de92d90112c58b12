import { addProduct, both, get, PAIR, total } from '../common/pair';

export function dot(a: usize, b: usize, bytes: usize): f64 {
  let sum = both(0);
  for (let at: usize = 0; at < bytes; at += PAIR) sum = addProduct(sum, get(a + at), get(b + at));
  return total(sum);
}
