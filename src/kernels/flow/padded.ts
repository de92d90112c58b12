// Fields with a halo all round. Loops run over every place, two at a time, and may read a layer
// beyond either end. The fields of the axes lie `pitch` bytes apart, and are passed as the first.
import {
  add,
  addProduct,
  both,
  exceeds,
  get,
  largest,
  most,
  mul,
  PAIR,
  put,
  sub,
} from '../common/pair';

@unmanaged
export class Layout {
  bytes: usize;
  dimensions: usize;
  pitch: usize;
  /** 1 over a node's volume, and 0 in the halo. */
  inverseVolume: usize;
  /** By axis. */
  inverseGap: usize;
  inverseSpan: usize;
  area: usize;
  wetted: usize;
}

/** The bytes to the next node along an axis, which follow the layout's own fields. @inline */
export function stepOf(layout: Layout, axis: usize): usize {
  return load<usize>(changetype<usize>(layout) + (axis << 2), 32);
}

/** A mask of the places that are not halo. @inline */
export function isNode(layout: Layout, at: usize): v128 {
  return exceeds(get(layout.inverseVolume + at), both(0));
}

/** What leaves a node, from a flux on the faces of each axis. @inline */
export function outflowAt(layout: Layout, fluxes: usize, at: usize): v128 {
  let net = both(0);
  for (let axis: usize = 0, face = at; axis < layout.dimensions; axis++, face += layout.pitch) {
    const rise = sub(get(fluxes + face), get(fluxes + face - stepOf(layout, axis)));
    net = addProduct(net, get(layout.area + face), rise);
  }
  return net;
}

/** In every run of `layers` layers of a field, copies one layer onto another. */
export function copyLayer(
  field: usize,
  bytes: usize,
  layer: usize,
  layers: usize,
  to: usize,
  from: usize,
): void {
  for (let start = field; start < field + bytes; start += layers * layer) {
    for (let at = start; at < start + layer; at += 8)
      store<f64>(at + to * layer, load<f64>(at + from * layer));
  }
}

/** Copies between a plain field and a padded one, whose rows start at the places in `starts`. */
export function copyRows(
  padded: usize,
  plain: usize,
  inwards: bool,
  starts: usize,
  rows: usize,
  bytes: usize,
): void {
  for (let row: usize = 0; row < rows; row++) {
    const inPadded = padded + (load<usize>(starts + (row << 2)) << 3);
    const to = inwards ? inPadded : plain + row * bytes;
    const from = inwards ? plain + row * bytes : inPadded;
    for (let at: usize = 0; at + PAIR < bytes; at += PAIR) put(to + at, get(from + at));
    put(to + bytes - PAIR, get(from + bytes - PAIR));
  }
}

/** Each node's net outflow, and 0 in the halo. */
export function findOutflow(address: usize, result: usize, velocity: usize): void {
  const layout = changetype<Layout>(address);
  for (let at: usize = 0; at < layout.bytes; at += PAIR)
    put(result + at, v128.and(isNode(layout, at), outflowAt(layout, velocity, at)));
}

/** The same for the flow down a potential. */
export function findResponse(address: usize, result: usize, potential: usize): void {
  const layout = changetype<Layout>(address);
  for (let at: usize = 0; at < layout.bytes; at += PAIR) {
    const here = get(potential + at);
    let net = both(0);
    for (let axis: usize = 0, face = at; axis < layout.dimensions; axis++, face += layout.pitch) {
      const step = stepOf(layout, axis);
      const ahead = mul(get(layout.inverseGap + face), sub(here, get(potential + at + step)));
      const behind = mul(
        get(layout.inverseGap + face - step),
        sub(here, get(potential + at - step)),
      );
      net = addProduct(net, get(layout.area + face), add(ahead, behind));
    }
    put(result + at, v128.and(isNode(layout, at), net));
  }
}

/** velocity += the gradient of a potential, on the open faces. */
export function addGradient(address: usize, velocity: usize, potential: usize): void {
  const layout = changetype<Layout>(address);
  for (let axis: usize = 0; axis < layout.dimensions; axis++) {
    const faces = velocity + axis * layout.pitch;
    const inverseGap = layout.inverseGap + axis * layout.pitch;
    const next = potential + stepOf(layout, axis);
    for (let at: usize = 0; at < layout.bytes; at += PAIR)
      put(
        faces + at,
        addProduct(get(faces + at), get(inverseGap + at), sub(get(next + at), get(potential + at))),
      );
  }
}

/** Stops the flow through the sides and the faces of bodies. */
export function closeFaces(address: usize, velocity: usize): void {
  const layout = changetype<Layout>(address);
  for (let start: usize = 0; start < layout.dimensions * layout.pitch; start += layout.pitch) {
    for (let at = start; at < start + layout.bytes; at += PAIR)
      put(
        velocity + at,
        v128.and(get(velocity + at), exceeds(get(layout.inverseGap + at), both(0))),
      );
  }
}

/** The largest size of an amount over its node's volume. */
export function largestDensity(address: usize, amounts: usize): f64 {
  const layout = changetype<Layout>(address);
  let found = both(0);
  for (let at: usize = 0; at < layout.bytes; at += PAIR)
    found = most(found, mul(f64x2.abs(get(amounts + at)), get(layout.inverseVolume + at)));
  return largest(found);
}

/** The most that flows into and out of a node in unit time, over its volume. */
export function largestThroughput(address: usize, velocity: usize): f64 {
  const layout = changetype<Layout>(address);
  let found = both(0);
  for (let at: usize = 0; at < layout.bytes; at += PAIR) {
    let through = both(0);
    for (let axis: usize = 0, face = at; axis < layout.dimensions; axis++, face += layout.pitch) {
      const behind = f64x2.abs(get(velocity + face - stepOf(layout, axis)));
      through = addProduct(
        through,
        get(layout.area + face),
        add(f64x2.abs(get(velocity + face)), behind),
      );
    }
    found = most(found, mul(through, get(layout.inverseVolume + at)));
  }
  return largest(found);
}
