// The geometry in a fraction phi, read through psi = width ln(phi / (1 - phi)), on padded fields.
// Whatever is costly is skipped in bulk fluid, so the work follows the interface.
import { logarithm } from '../common/logarithm';
import {
  add,
  addProduct,
  both,
  div,
  exceeds,
  get,
  largest,
  least,
  mean,
  most,
  mul,
  PAIR,
  put,
  sub,
} from '../common/pair';
import { isNode, Layout, stepOf } from './padded';

/** A fraction this near 0 or 1 is bulk fluid, where round-off leaves no distance to read. */
export const BULK: f64 = 1e-9;

/** A distance field flatter than this has no direction. */
const LEAST_SLOPE: f64 = 0.2;

/** Sets psi and sqrt(phi / (1 - phi)). */
export function readFraction(
  bytes: usize,
  distance: usize,
  rootOdds: usize,
  fraction: usize,
  width: f64,
): void {
  const leastOdds = both(BULK / (1 - BULK));
  const mostOdds = div(both(1), leastOdds);
  const outermost = mul(both(width), logarithm(leastOdds));
  const leastRoot = f64x2.sqrt(leastOdds);
  for (let at: usize = 0; at < bytes; at += PAIR) {
    const phi = most(get(fraction + at), both(0));
    if (!v128.any_true(exceeds(phi, both(BULK)))) {
      put(distance + at, outermost);
      put(rootOdds + at, leastRoot);
      continue;
    }
    const odds = least(most(div(phi, most(sub(both(1), phi), both(0))), leastOdds), mostOdds);
    put(distance + at, mul(both(width), logarithm(odds)));
    put(rootOdds + at, f64x2.sqrt(odds));
  }
}

/** The slope of psi along each axis. The interface meets a side or a body squarely. */
export function findSlopes(address: usize, slopes: usize, distance: usize): void {
  const layout = changetype<Layout>(address);
  for (let axis: usize = 0; axis < layout.dimensions; axis++) {
    const step = stepOf(layout, axis);
    const inverseGap = layout.inverseGap + axis * layout.pitch;
    const inverseSpan = layout.inverseSpan + axis * layout.pitch;
    const slope = slopes + axis * layout.pitch;
    for (let at: usize = 0; at < layout.bytes; at += PAIR) {
      const isInner = exceeds(least(get(inverseGap + at), get(inverseGap + at - step)), both(0));
      const rise = sub(get(distance + at + step), get(distance + at - step));
      put(slope + at, v128.and(isInner, mul(rise, get(inverseSpan + at))));
    }
  }
}

/** Of a vector with a field for each axis. @inline */
function squaredLength(layout: Layout, slopes: usize, at: usize): v128 {
  let sum = both(0);
  for (let axis: usize = 0; axis < layout.dimensions; axis++) {
    const slope = get(slopes + axis * layout.pitch + at);
    sum = addProduct(sum, slope, slope);
  }
  return sum;
}

/** |grad psi|^2 on the face after a node, where the slope across the face is `across`. @inline */
export function squaredOnFace(
  layout: Layout,
  slopes: usize,
  axis: usize,
  at: usize,
  across: v128,
): v128 {
  let sum = mul(across, across);
  for (let other: usize = 0; other < layout.dimensions; other++) {
    if (other === axis) continue;
    const here = slopes + other * layout.pitch + at;
    const along = mean(get(here), get(here + stepOf(layout, axis)));
    sum = addProduct(sum, along, along);
  }
  return most(sum, both(LEAST_SLOPE * LEAST_SLOPE));
}

/** Normals on nodes do not see a sawtooth along the interface, so diffusion is left to damp it. */
export function findNormals(address: usize, normals: usize, slopes: usize): void {
  const layout = changetype<Layout>(address);
  for (let at: usize = 0; at < layout.bytes; at += PAIR) {
    const squared = squaredLength(layout, slopes, at);
    let inverse = both(0);
    if (v128.any_true(squared))
      inverse = div(both(1), most(f64x2.sqrt(squared), both(LEAST_SLOPE)));
    for (let axis: usize = 0, place = at; axis < layout.dimensions; axis++, place += layout.pitch)
      put(normals + place, mul(inverse, get(slopes + place)));
  }
}

/** The normal's part across the face after a node. @inline */
function normalOnFace(
  layout: Layout,
  distance: usize,
  slopes: usize,
  axis: usize,
  at: usize,
): v128 {
  const rise = sub(get(distance + at + stepOf(layout, axis)), get(distance + at));
  const across = mul(rise, get(layout.inverseGap + axis * layout.pitch + at));
  return div(across, f64x2.sqrt(squaredOnFace(layout, slopes, axis, at, across)));
}

/**
 * The curvature of the interface nearest each node within `reach`, positive for a drop. That of the
 * node's own contour is carried to psi = 0, so a sphere has one value throughout and can be balanced.
 */
export function findCurvature(
  address: usize,
  curvature: usize,
  distance: usize,
  slopes: usize,
  reach: f64,
): void {
  const layout = changetype<Layout>(address);
  const perCurve = both(1 / <f64>(layout.dimensions - 1));
  for (let at: usize = 0; at < layout.bytes; at += PAIR) {
    const isNear = exceeds(both(reach), f64x2.abs(get(distance + at)));
    put(curvature + at, both(0));
    if (!v128.any_true(isNear)) continue;
    let contour = both(0);
    for (let axis: usize = 0; axis < layout.dimensions; axis++) {
      const before = normalOnFace(layout, distance, slopes, axis, at - stepOf(layout, axis));
      const turn = sub(before, normalOnFace(layout, distance, slopes, axis, at));
      contour = addProduct(
        contour,
        add(turn, turn),
        get(layout.inverseSpan + axis * layout.pitch + at),
      );
    }
    const steepness = most(f64x2.sqrt(squaredLength(layout, slopes, at)), both(0.5));
    const depth = div(get(distance + at), steepness);
    const stretch = most(both(0.4), addProduct(both(1), mul(depth, contour), perCurve));
    put(curvature + at, v128.and(isNear, div(contour, stretch)));
  }
}

/** The largest speed on the faces after the nodes where the two fluids are mixed. */
export function speedAtInterface(address: usize, fraction: usize, velocity: usize): f64 {
  const layout = changetype<Layout>(address);
  let found = both(0);
  for (let at: usize = 0; at < layout.bytes; at += PAIR) {
    const isMixed = f64x2.le(f64x2.abs(sub(get(fraction + at), both(0.5))), both(0.499));
    if (!v128.any_true(isMixed)) continue;
    const squared = v128.and(isNode(layout, at), squaredLength(layout, velocity, at));
    found = most(found, v128.and(isMixed, squared));
  }
  return sqrt<f64>(largest(found));
}
