// Integrals over the second fluid, from padded fields.
import { Layout } from './padded';

/** The sums that `sumBubble` adds to, and what it reads. */
@unmanaged
class Bubble {
  width: f64;
  layout: Layout;
  distance: usize;
  slopes: usize;
  volumes: usize;
  /** Doubles: the integrals of phi, of its enclosed share and of the surface, then over phi > 1/2 those of 1 and the velocity. */
  sums: usize;
}

/** @inline */
function addTo(array: usize, index: usize, amount: f64): void {
  store<f64>(array + (index << 3), load<f64>(array + (index << 3)) + amount);
}

/**
 * Adds a row of `count` nodes, from a place of the padded fields and the first of the plain
 * velocity, whose components lie `stride` bytes apart. Adds the volume inside phi = 1/2, cut within
 * cells by a plane, to each node's entry in `along`, and returns the whole row's.
 */
export function sumBubble(
  address: usize,
  fraction: usize,
  place: usize,
  velocity: usize,
  stride: usize,
  along: usize,
  count: usize,
): f64 {
  const bubble = changetype<Bubble>(address);
  const layout = bubble.layout;
  let inRow: f64 = 0;
  for (let node: usize = 0, at = place << 3; node < count; node++, at += 8) {
    const phi = load<f64>(fraction + at);
    const volume = load<f64>(bubble.volumes + at);
    addTo(bubble.sums, 0, volume * phi);
    if (phi < 1e-8) continue;

    let steepness: f64 = 0;
    let rise: f64 = 0;
    for (let axis: usize = 0, here = at; axis < layout.dimensions; axis++, here += layout.pitch) {
      const slope = load<f64>(bubble.slopes + here);
      const change = slope / load<f64>(layout.inverseSpan + here);
      steepness += slope * slope;
      rise += change * change;
    }
    const depth = load<f64>(bubble.distance + at);
    const share = rise === 0 ? f64(depth > 0) : min(1.0, max(0.0, 0.5 + (2 * depth) / sqrt(rise)));
    const mixed = volume * phi * (1 - phi);
    addTo(bubble.sums, 1, volume * phi - ((Math.PI * Math.PI) / 6) * mixed * (1 - 2 * phi));
    addTo(bubble.sums, 2, (mixed * sqrt(steepness)) / bubble.width);
    addTo(bubble.sums, 3, volume * share);
    for (let axis: usize = 0; axis < layout.dimensions; axis++)
      addTo(
        bubble.sums,
        4 + axis,
        volume * share * load<f64>(velocity + axis * stride + (node << 3)),
      );
    addTo(along, node, volume * share);
    inRow += volume * share;
  }
  return inRow;
}
