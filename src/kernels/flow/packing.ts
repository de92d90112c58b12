// Moves values between a multigrid level and the solver's plain fields, which have no halo. Rows go
// four nodes at a time, and the last four overlap those before.
import { get, put } from '../common/pair';
import { get0, get1, get2, get3, put0, put1, put2, put3 } from '../common/strip';
import { Level, rowStart, SCALAR } from './level';
import { all, times } from './quad';

/** The field of each lane, and the factor between the two. A lane without a field has address 0. */
@unmanaged
class Lanes {
  factors: v128;
  field0: usize;
  field1: usize;
  field2: usize;
  field3: usize;
}

/** @inline */
function fieldAt(field: usize, at: usize): v128 {
  return field === 0 ? all(0) : get(field + at);
}

/** @inline */
function putField(field: usize, at: usize, value: v128): void {
  if (field !== 0) put(field + at, value);
}

/** @inline */
function front(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 0, 4, 1, 5);
}

/** @inline */
function back(a: v128, b: v128): v128 {
  return v128.shuffle<f32>(a, b, 2, 6, 3, 7);
}

/** A level's array = factors times fields, times a field of weights unless its address is 0. */
export function packLevel(address: usize, array: usize, description: usize, weights: usize): void {
  const level = changetype<Level>(address);
  const lanes = changetype<Lanes>(description);
  const last = (<usize>(level.countX - 4)) << 2;
  for (let row = 0; row < level.countY * level.countZ; row++) {
    const start = rowStart(level, row % level.countY, row / level.countY) << 2;
    for (let next: usize = 0; next < last + 16; next += 16) {
      const along = min(next, last);
      const at = <usize>row * (last + 16) + along;
      const weight = weights === 0 ? all(1) : get(weights + at);
      const a = times(weight, get(lanes.field0 + at));
      if (level.kind === SCALAR) {
        put(array + start + along, times(v128.load32_splat(description), a));
        continue;
      }
      const b = times(weight, fieldAt(lanes.field1, at));
      const c = times(weight, fieldAt(lanes.field2, at));
      const d = times(weight, fieldAt(lanes.field3, at));
      const to = array + ((start + along) << 2);
      put0(to, times(lanes.factors, front(front(a, c), front(b, d))));
      put1(to, times(lanes.factors, back(front(a, c), front(b, d))));
      put2(to, times(lanes.factors, front(back(a, c), back(b, d))));
      put3(to, times(lanes.factors, back(back(a, c), back(b, d))));
    }
  }
}

/** fields = factors times a level's array. */
export function unpackLevel(address: usize, array: usize, description: usize): void {
  const level = changetype<Level>(address);
  const lanes = changetype<Lanes>(description);
  const last = (<usize>(level.countX - 4)) << 2;
  for (let row = 0; row < level.countY * level.countZ; row++) {
    const start = rowStart(level, row % level.countY, row / level.countY) << 2;
    for (let next: usize = 0; next < last + 16; next += 16) {
      const along = min(next, last);
      const at = <usize>row * (last + 16) + along;
      if (level.kind === SCALAR) {
        put(lanes.field0 + at, times(v128.load32_splat(description), get(array + start + along)));
        continue;
      }
      const from = array + ((start + along) << 2);
      const a = times(lanes.factors, get0(from));
      const b = times(lanes.factors, get1(from));
      const c = times(lanes.factors, get2(from));
      const d = times(lanes.factors, get3(from));
      put(lanes.field0 + at, front(front(a, c), front(b, d)));
      putField(lanes.field1, at, back(front(a, c), front(b, d)));
      putField(lanes.field2, at, front(back(a, c), back(b, d)));
      putField(lanes.field3, at, back(back(a, c), back(b, d)));
    }
  }
}
