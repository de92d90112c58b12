// The flux-difference splitting of the artificial-compressibility system, on bundles whose rows
// hold p, the velocity along the lines, then everything carried by it, each `width` bytes wide.
import {
  add,
  addProduct,
  both,
  bothAt,
  div,
  get,
  getNext,
  mul,
  PAIR,
  put,
  putNext,
  sub,
} from '../common/pair';

/** Row 0 of each bundle that the splitting reads or writes, and its constants. */
@unmanaged
class Splitting {
  nodes: usize;
  /** The jump of the flux E across each face. */
  central: usize;
  /** With D = |A| dQ, these hold dE + s D and D - s dE: the inputs of the scheme's two operators. */
  first: usize;
  second: usize;
  /** Diffusivity times the jump of each unknown. */
  diffusive: usize;
  pitch: usize;
  width: usize;
  /** Doubles: one diffusivity for each place in a row. */
  diffusivities: usize;
  /** Doubles, by face: a speed to add to c in the dissipation of mass. */
  extraSpeeds: usize;
  /** 0, or the jumps of pressure to use in place of the nodes' own, in a bundle of one column. */
  pressureJumps: usize;
}

/**
 * Splits `count` faces from face `start`. At face means, with c^2 = u^2 + beta, the dissipation is
 *   m = (dp + u du) / c   for mass,
 *   u m + c du            for the velocity along the line,
 *   q m + a dq            for anything carried, so that a uniform q stays uniform.
 * Here a = (u^2 + beta / 10) / c stands for |u|, whose kink at u = 0 would cost the scheme its order.
 * In m an extra speed is added to c: where viscosity rules, pressure varies as nu u / h, not u^2.
 */
export function splitFluxes(address: usize, start: i32, count: i32, beta: f64, upwind: f64): void {
  const splitting = changetype<Splitting>(address);
  const nodes = splitting.nodes;
  const central = splitting.central;
  const first = splitting.first;
  const second = splitting.second;
  const diffusive = splitting.diffusive;
  const pitch = splitting.pitch;
  const width = splitting.width;
  const diffusivities = splitting.diffusivities;
  const balanced = splitting.pressureJumps !== 0;
  const half = both(0.5);
  const s = both(upwind);

  for (let face = start; face < start + count; face++) {
    const extraSpeed = bothAt(splitting.extraSpeeds, face);
    const row = <usize>face * pitch;
    const jumps = splitting.pressureJumps + <usize>face * width - row;
    for (let at = row; at !== row + width; at += PAIR) {
      const uLeft = get(nodes + at + width);
      const uRight = get(nodes + at + width + pitch);
      const dp = balanced ? get(jumps + at) : sub(get(nodes + at + pitch), get(nodes + at));
      const du = sub(uRight, uLeft);
      const u = mul(half, add(uLeft, uRight));
      const c = f64x2.sqrt(addProduct(both(beta), u, u));
      const udu = mul(u, du);
      const drift = div(addProduct(both(0.1 * beta), u, u), c);
      const m = div(add(dp, udu), add(c, extraSpeed));
      putSplit(central, first, second, at, du, m, s);

      let place = at + width;
      putSplit(
        central,
        first,
        second,
        place,
        add(dp, add(udu, udu)),
        addProduct(mul(u, m), c, du),
        s,
      );
      put(diffusive + place, mul(bothAt(diffusivities, 1), du));

      for (let carried = 2; <usize>carried * width < pitch; carried++) {
        place += width;
        const qLeft = get(nodes + place);
        const qRight = get(nodes + place + pitch);
        const dq = sub(qRight, qLeft);
        const q = mul(half, add(qLeft, qRight));
        const jump = addProduct(mul(u, dq), q, du);
        putSplit(central, first, second, place, jump, addProduct(mul(q, m), drift, dq), s);
        put(diffusive + place, mul(bothAt(diffusivities, carried), dq));
      }
    }
  }
}

/** @inline */
function putSplit(
  central: usize,
  first: usize,
  second: usize,
  at: usize,
  jump: v128,
  dissipation: v128,
  upwind: v128,
): void {
  put(central + at, jump);
  put(first + at, addProduct(jump, upwind, dissipation));
  put(second + at, sub(dissipation, mul(upwind, jump)));
}

/**
 * The derivative at each node from the faces on its two sides:
 *   ((dE_left + dE_right) / 2 + G_right - G_left) scale / length,  where G = a + b - c.
 * The rows of faces beyond a wall hold zeros, which makes the wall node's own flux the outer one.
 */
export function balanceFaces(
  result: usize,
  jumps: usize,
  a: usize,
  b: usize,
  c: usize,
  pitch: usize,
  rows: i32,
  inverseLengths: usize,
  scale: f64,
): void {
  const half = both(0.5);
  // Two pairs of lines go down the rows together, each keeping its last face in a register.
  for (let column: usize = 0; column < pitch; column += 2 * PAIR) {
    let at = column - pitch;
    let left = sub(mul(half, get(jumps + at)), sub(add(get(a + at), get(b + at)), get(c + at)));
    let nextLeft = sub(
      mul(half, getNext(jumps + at)),
      sub(add(getNext(a + at), getNext(b + at)), getNext(c + at)),
    );
    for (let row = 0; row < rows; row++) {
      at += pitch;
      const factor = mul(both(scale), bothAt(inverseLengths, row));
      const central = mul(half, get(jumps + at));
      const correction = sub(add(get(a + at), get(b + at)), get(c + at));
      const nextCentral = mul(half, getNext(jumps + at));
      const nextCorrection = sub(add(getNext(a + at), getNext(b + at)), getNext(c + at));
      put(result + at, mul(factor, add(left, add(central, correction))));
      putNext(result + at, mul(factor, add(nextLeft, add(nextCentral, nextCorrection))));
      left = sub(central, correction);
      nextLeft = sub(nextCentral, nextCorrection);
    }
  }
}

/** jumps = (dp - balanced) mobility on `rows` faces. Only the pressure's bundle has several columns. */
export function balanceJumps(
  jumps: usize,
  pressure: usize,
  pitch: usize,
  balanced: usize,
  mobility: usize,
  width: usize,
  rows: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    let from = pressure + row * pitch;
    for (let at = row * width; at < (row + 1) * width; at += PAIR, from += PAIR) {
      const jump = sub(sub(get(from + pitch), get(from)), get(balanced + at));
      put(jumps + at, mul(jump, get(mobility + at)));
    }
  }
}

/** The flux of mass u + du / 2 + a + b on each face, which replaces the first column of `a`. */
export function massFlux(
  a: usize,
  b: usize,
  jumps: usize,
  velocity: usize,
  pitch: usize,
  width: usize,
  rows: usize,
): void {
  for (let row: usize = 0; row < rows * pitch; row += pitch) {
    for (let at = row; at < row + width; at += PAIR) {
      const mean = addProduct(get(velocity + at), both(0.5), get(jumps + at));
      put(a + at, add(mean, add(get(a + at), get(b + at))));
    }
  }
}
