// The viscous stress of a fluid whose viscosity varies, on padded fields. Counts are entries.
// A stress is kept doubled, since a node stands for half the span between its neighbours.
import { add, addProduct, get, mul, PAIR, put, sub } from '../common/pair';

/** On the faces across an axis, 2 mu du/dx for the velocity u along that axis. */
export function normalStress(
  stress: usize,
  u: usize,
  step: usize,
  viscosity: usize,
  inverseGap: usize,
  count: usize,
): void {
  const next = u + (step << 3);
  for (let at: usize = 0; at < count << 3; at += PAIR) {
    const strain = mul(get(inverseGap + at), sub(get(next + at), get(u + at)));
    put(stress + at, mul(get(viscosity + at), add(add(strain, strain), add(strain, strain))));
  }
}

/** On the same faces, mu (dv/dx + du/dy) for a velocity v along another axis. */
export function shearStress(
  stress: usize,
  u: usize,
  v: usize,
  step: usize,
  sideways: usize,
  viscosity: usize,
  inverseGap: usize,
  inverseSpan: usize,
  count: usize,
): void {
  const next = step << 3;
  const above = u + (sideways << 3);
  const below = u - (sideways << 3);
  for (let at: usize = 0; at < count << 3; at += PAIR) {
    const rise = add(
      sub(get(above + at), get(below + at)),
      sub(get(above + at + next), get(below + at + next)),
    );
    const along = mul(get(inverseGap + at), sub(get(v + at + next), get(v + at)));
    put(
      stress + at,
      mul(get(viscosity + at), addProduct(add(along, along), get(inverseSpan + at), rise)),
    );
  }
}

/** result -= mobility d(stress)/dx, from padded fields to a plain one whose rows start at `places`. */
export function subtractStress(
  result: usize,
  stress: usize,
  step: usize,
  mobility: usize,
  inverseSpan: usize,
  rowPlaces: usize,
  rows: usize,
  rowLength: usize,
): void {
  const before = stress - (step << 3);
  for (let row: usize = 0; row < rows; row++) {
    let at = (<usize>load<i32>(rowPlaces + (row << 2))) << 3;
    let to = result + ((row * rowLength) << 3);
    const end = to + (rowLength << 3);
    for (; to < end; to += PAIR, at += PAIR) {
      const factor = mul(get(mobility + at), get(inverseSpan + at));
      const value = sub(get(to), mul(factor, sub(get(stress + at), get(before + at))));
      if (to + 8 < end) put(to, value);
      else v128.store64_lane(to, value, 0);
    }
  }
}
