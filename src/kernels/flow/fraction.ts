// One Euler step of the conservative Allen-Cahn equation, on padded fields.
import {
  add,
  addProduct,
  both,
  choose,
  div,
  exceeds,
  get,
  least,
  mean,
  most,
  mul,
  PAIR,
  put,
  sub,
} from '../common/pair';
import { Layout, outflowAt, stepOf } from './padded';
import { BULK } from './profile';

/** The fields of a step. Fluxes and normals are by axis. */
@unmanaged
class Transport {
  layout: Layout;
  distance: usize;
  rootOdds: usize;
  normals: usize;
  upwind: usize;
  /** The flux beyond the upwind one. */
  extra: usize;
  /** The parts of its extra inflow and outflow that each node can afford. */
  gains: usize;
  losses: usize;
}

/** The upwind and the extra flux on every face. */
export function findFractionFluxes(
  address: usize,
  fraction: usize,
  velocity: usize,
  width: f64,
  speed: f64,
): void {
  const transport = changetype<Transport>(address);
  const layout = transport.layout;
  for (let axis: usize = 0; axis < layout.dimensions; axis++) {
    const step = stepOf(layout, axis);
    for (
      let at: usize = 0, face = axis * layout.pitch;
      at < layout.bytes;
      at += PAIR, face += PAIR
    ) {
      const u = get(velocity + face);
      const left = get(fraction + at);
      const right = get(fraction + at + step);
      const upwind = mul(u, choose(exceeds(u, both(0)), left, right));
      const isMixed = f64x2.le(f64x2.abs(sub(add(left, right), both(1))), both(1 - 2 * BULK));
      put(transport.upwind + face, upwind);
      put(transport.extra + face, both(0));
      if (!v128.any_true(isMixed)) continue;

      // The mean of psi gives phi on the face; going a third further makes its difference fourth order.
      const odds = mul(get(transport.rootOdds + at), get(transport.rootOdds + at + step));
      const middle = div(odds, add(both(1), odds));
      const carried = sub(mul(both(4 / 3), middle), mul(both(1 / 6), add(left, right)));
      const rise = sub(get(transport.distance + at + step), get(transport.distance + at));
      const jump = mul(both(width), sub(right, left));
      const isSteep = exceeds(f64x2.abs(rise), both(1e-4 * width));
      const mixed = choose(isSteep, div(jump, rise), mul(middle, sub(both(1), middle)));
      const normal = mean(get(transport.normals + face), get(transport.normals + face + step));
      const inverseGap = get(layout.inverseGap + face);
      const settling = sub(mul(mixed, normal), mul(jump, inverseGap));
      const extra = sub(addProduct(mul(u, carried), both(speed), settling), upwind);
      put(transport.extra + face, v128.and(v128.and(isMixed, exceeds(inverseGap, both(0))), extra));
    }
  }
}

/** The part of an amount that fits in the room for it. @inline */
function affordable(amount: v128, room: v128): v128 {
  const fits = f64x2.le(amount, most(room, both(0)));
  if (i64x2.all_true(fits)) return both(1);
  return choose(fits, both(1), div(most(room, both(0)), amount));
}

/** result = the fraction after the upwind fluxes alone. Then finds what each node can afford. */
export function stepUpwind(address: usize, result: usize, fraction: usize, step: f64): void {
  const transport = changetype<Transport>(address);
  const layout = transport.layout;
  const zero = both(0);
  for (let at: usize = 0; at < layout.bytes; at += PAIR) {
    const rate = mul(both(step), get(layout.inverseVolume + at));
    const content = sub(get(fraction + at), mul(rate, outflowAt(layout, transport.upwind, at)));
    let gain = zero;
    let loss = zero;
    for (let axis: usize = 0, face = at; axis < layout.dimensions; axis++, face += layout.pitch) {
      const area = get(layout.area + face);
      const entering = get(transport.extra + face - stepOf(layout, axis));
      const leaving = get(transport.extra + face);
      gain = addProduct(gain, area, sub(most(entering, zero), least(leaving, zero)));
      loss = addProduct(loss, area, sub(most(leaving, zero), least(entering, zero)));
    }
    put(result + at, content);
    put(transport.gains + at, affordable(mul(rate, gain), sub(both(1), content)));
    put(transport.losses + at, affordable(mul(rate, loss), content));
  }
}

/** Adds as much of each extra flux as both of its nodes can afford. */
export function stepExtra(address: usize, result: usize, step: f64): void {
  const transport = changetype<Transport>(address);
  const layout = transport.layout;
  for (let axis: usize = 0; axis < layout.dimensions; axis++) {
    const extra = transport.extra + axis * layout.pitch;
    for (
      let at: usize = 0, next = stepOf(layout, axis);
      at < layout.bytes;
      at += PAIR, next += PAIR
    ) {
      const flux = get(extra + at);
      if (!v128.any_true(flux)) continue;
      const forwards = least(get(transport.losses + at), get(transport.gains + next));
      const backwards = least(get(transport.gains + at), get(transport.losses + next));
      put(extra + at, mul(flux, choose(exceeds(flux, both(0)), forwards, backwards)));
    }
  }
  for (let at: usize = 0; at < layout.bytes; at += PAIR) {
    const rate = mul(both(step), get(layout.inverseVolume + at));
    put(result + at, sub(get(result + at), mul(rate, outflowAt(layout, transport.extra, at))));
  }
}
