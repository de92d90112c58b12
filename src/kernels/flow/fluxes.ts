// The flux-difference splitting of the artificial-compressibility system, on bundles whose rows
// hold p, the velocity along the lines, then everything carried by it, each `width` bytes wide.
import { add, addProduct, both, bothAt, div, get, mul, PAIR, put, sub } from '../common/pair';
import { get0, get1, get2, get3, put0, put1, put2, put3, STRIP } from '../common/strip';

/** 1/2, beta and beta / 10. V8 would build a constant anew at each use, which costs more than a load. */
const CONSTANTS = memory.data<f64>([0.5, 0, 0]);

/** Row 0 of the nodes, the offsets from it of the bundles that the splitting writes, and its constants. */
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
  /** Bytes from the start of a row to its first scalar. */
  scalars: usize;
}

/**
 * Splits `count` faces from face `start`. At face means, with c^2 = u^2 + beta, the dissipation is
 *   m = (dp + u du) / c   for mass,
 *   u m + c du            for the velocity along the line,
 *   q m + a dq            for anything carried, so that a uniform q stays uniform.
 * Here a = (u^2 + beta / 10) / c stands for |u|, whose kink at u = 0 would cost the scheme its order.
 * For a scalar it is hypot(a, m), since m far outruns the flow beside a singular corner.
 * In m an extra speed is added to c: where viscosity rules, pressure varies as nu u / h, not u^2.
 */
export function splitFluxes(address: usize, start: i32, count: i32, beta: f64, upwind: bool): void {
  const splitting = changetype<Splitting>(address);
  store<f64>(CONSTANTS, beta, 8);
  store<f64>(CONSTANTS, 0.1 * beta, 16);
  for (let face = start; face < start + count; face++) {
    if (upwind) splitFace(splitting, face, true);
    else splitFace(splitting, face, false);
  }
}

/** @inline */
function splitFace(splitting: Splitting, face: i32, upwind: bool): void {
  const pitch = splitting.pitch;
  const width = splitting.width;
  const row = <usize>face * pitch;
  const end = splitting.nodes + row + pitch;

  const central = splitting.central;
  const first = splitting.first;
  const second = splitting.second;
  const diffusive = splitting.diffusive;
  const extraSpeed = bothAt(splitting.extraSpeeds, face);
  const half = bothAt(CONSTANTS, 0);
  let jumps = splitting.pressureJumps ? splitting.pressureJumps + <usize>face * width : 0;

  for (let at = splitting.nodes + row, left = width; left > 0; left -= PAIR, at += PAIR) {
    let place = at + width;
    const uLeft = get(place);
    const uRight = get(place + pitch);
    let dp: v128;
    if (jumps) {
      dp = get(jumps);
      jumps += PAIR;
    } else {
      dp = sub(get(at + pitch), get(at));
    }
    const du = sub(uRight, uLeft);
    const u = mul(half, add(uLeft, uRight));
    const squared = mul(u, u);
    const c = f64x2.sqrt(add(bothAt(CONSTANTS, 1), squared));
    const udu = mul(u, du);
    let drift = div(add(bothAt(CONSTANTS, 2), squared), c);
    const m = div(add(dp, udu), add(c, extraSpeed));
    putSplit(central, first, second, at, du, m, upwind);
    putSplit(
      central,
      first,
      second,
      place,
      add(dp, add(udu, udu)),
      addProduct(mul(u, m), c, du),
      upwind,
    );
    let diffusivity = splitting.diffusivities + 8;
    put(diffusive + place, mul(v128.load64_splat(diffusivity), du));

    for (place += width; place < end; place += width) {
      if (place === at + splitting.scalars) drift = f64x2.sqrt(addProduct(mul(drift, drift), m, m));
      const qLeft = get(place);
      const qRight = get(place + pitch);
      const dq = sub(qRight, qLeft);
      const q = mul(half, add(qLeft, qRight));
      const jump = addProduct(mul(u, dq), q, du);
      putSplit(central, first, second, place, jump, addProduct(mul(q, m), drift, dq), upwind);
      diffusivity += 8;
      put(diffusive + place, mul(v128.load64_splat(diffusivity), dq));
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
  upwind: bool,
): void {
  put(central + at, jump);
  put(first + at, upwind ? add(jump, dissipation) : jump);
  put(second + at, upwind ? sub(dissipation, jump) : dissipation);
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
  for (let strip: usize = 0; strip < pitch; strip += STRIP) {
    let at = strip - pitch;
    const half = bothAt(CONSTANTS, 0);
    let left0 = sub(
      mul(half, get0(jumps + at)),
      sub(add(get0(a + at), get0(b + at)), get0(c + at)),
    );
    let left1 = sub(
      mul(half, get1(jumps + at)),
      sub(add(get1(a + at), get1(b + at)), get1(c + at)),
    );
    let left2 = sub(
      mul(half, get2(jumps + at)),
      sub(add(get2(a + at), get2(b + at)), get2(c + at)),
    );
    let left3 = sub(
      mul(half, get3(jumps + at)),
      sub(add(get3(a + at), get3(b + at)), get3(c + at)),
    );
    for (let length = inverseLengths, left = rows; left > 0; left--, length += 8) {
      at += pitch;
      const factor = mul(both(scale), v128.load64_splat(length));
      const central0 = mul(half, get0(jumps + at));
      const correction0 = sub(add(get0(a + at), get0(b + at)), get0(c + at));
      put0(result + at, mul(factor, add(left0, add(central0, correction0))));
      left0 = sub(central0, correction0);
      const central1 = mul(half, get1(jumps + at));
      const correction1 = sub(add(get1(a + at), get1(b + at)), get1(c + at));
      put1(result + at, mul(factor, add(left1, add(central1, correction1))));
      left1 = sub(central1, correction1);
      const central2 = mul(half, get2(jumps + at));
      const correction2 = sub(add(get2(a + at), get2(b + at)), get2(c + at));
      put2(result + at, mul(factor, add(left2, add(central2, correction2))));
      left2 = sub(central2, correction2);
      const central3 = mul(half, get3(jumps + at));
      const correction3 = sub(add(get3(a + at), get3(b + at)), get3(c + at));
      put3(result + at, mul(factor, add(left3, add(central3, correction3))));
      left3 = sub(central3, correction3);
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
