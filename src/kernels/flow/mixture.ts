// Density, viscosity and balanced forces from an interface's profile, on padded fields.
import {
  add,
  addProduct,
  both,
  choose,
  div,
  exceeds,
  get,
  mean,
  most,
  mul,
  PAIR,
  put,
  sub,
} from '../common/pair';
import { Layout, stepOf } from './padded';
import { squaredOnFace } from './profile';

/** Viscosities are dynamic ones over the first fluid's density, and densities are over that too. */
@unmanaged
class Mixture {
  excessDensity: f64;
  outerViscosity: f64;
  innerViscosity: f64;
  tension: f64;
  /** Beyond this distance from the interface, a sharpened step is 0 or 1. */
  reach: f64;
  /** What a closed face gets as 1 over its density. */
  closedMobility: f64;
  layout: Layout;
  distance: usize;
  rootOdds: usize;
  slopes: usize;
  density: usize;
  inside: usize;
  curvature: usize;
}

/**
 * A step twice as sharp as phi, from its odds, for viscosity and surface tension. Density keeps phi
 * itself: sharper, it would change thirty-fold from node to node between air and water.
 * @inline
 */
function sharpened(odds: v128): v128 {
  const squared = mul(odds, odds);
  return div(squared, add(both(1), squared));
}

/** It is 0 between fluids without viscosity. @inline */
function harmonicViscosity(mixture: Mixture, share: v128): v128 {
  const outer = mixture.outerViscosity;
  const inner = mixture.innerViscosity;
  const sum = addProduct(both(inner), both(outer - inner), share);
  return div(both(outer * inner), most(sum, both(1e-300)));
}

/** Sets the density and the sharpened step, and gives each node's 1 / density and viscosity. */
export function mixFluids(address: usize, mobility: usize, viscosity: usize): void {
  const mixture = changetype<Mixture>(address);
  for (let at: usize = 0; at < mixture.layout.bytes; at += PAIR) {
    const root = get(mixture.rootOdds + at);
    const odds = mul(root, root);
    const inside = sharpened(odds);
    const density = addProduct(both(1), both(mixture.excessDensity), div(odds, add(both(1), odds)));
    put(mixture.inside + at, inside);
    put(mixture.density + at, density);
    put(mobility + at, div(both(1), density));
    put(viscosity + at, harmonicViscosity(mixture, inside));
  }
}

/** Across each face of an axis: sigma kappa dH + (rho - rho_1) g dx, and 1 over the density. */
export function balanceForces(
  address: usize,
  axis: usize,
  pull: f64,
  balanced: usize,
  mobility: usize,
): void {
  const mixture = changetype<Mixture>(address);
  const layout = mixture.layout;
  for (
    let at: usize = 0, next = stepOf(layout, axis);
    at < layout.bytes;
    at += PAIR, next += PAIR
  ) {
    const inverseGap = get(layout.inverseGap + axis * layout.pitch + at);
    const isOpen = exceeds(inverseGap, both(0));
    const density = mean(get(mixture.density + at), get(mixture.density + next));
    const curvature = mean(get(mixture.curvature + at), get(mixture.curvature + next));
    const capillary = mul(curvature, sub(get(mixture.inside + next), get(mixture.inside + at)));
    const weight = div(mul(sub(density, both(1)), both(pull)), inverseGap);
    put(balanced + at, v128.and(isOpen, addProduct(weight, both(mixture.tension), capillary)));
    put(mobility + at, choose(isOpen, div(both(1), density), both(mixture.closedMobility)));
  }
}

/**
 * Layers of two fluids resist stretching with their arithmetic mean viscosity, and shearing with
 * the harmonic one. At 45 degrees to the grid the two change places. The stress on a body is the
 * immersed boundary's to give.
 */
export function findFaceViscosity(address: usize, axis: usize, normal: usize, shear: usize): void {
  const mixture = changetype<Mixture>(address);
  const layout = mixture.layout;
  const outer = both(mixture.outerViscosity);
  const inner = both(mixture.innerViscosity);
  for (
    let at: usize = 0, next = stepOf(layout, axis);
    at < layout.bytes;
    at += PAIR, next += PAIR
  ) {
    const face = axis * layout.pitch + at;
    const depth = mean(get(mixture.distance + at), get(mixture.distance + next));
    const isNear = f64x2.le(f64x2.abs(depth), both(mixture.reach));
    let stretching = choose(exceeds(depth, both(0)), inner, outer);
    let shearing = stretching;
    if (v128.any_true(isNear)) {
      const share = sharpened(mul(get(mixture.rootOdds + at), get(mixture.rootOdds + next)));
      const arithmetic = addProduct(outer, sub(inner, outer), share);
      const harmonic = harmonicViscosity(mixture, share);
      const rise = sub(get(mixture.distance + next), get(mixture.distance + at));
      const across = mul(rise, get(layout.inverseGap + face));
      const facing = div(
        mul(across, across),
        squaredOnFace(layout, mixture.slopes, axis, at, across),
      );
      const exchanged = mul(
        mul(both(4), mul(facing, sub(both(1), facing))),
        sub(arithmetic, harmonic),
      );
      stretching = choose(isNear, sub(arithmetic, exchanged), stretching);
      shearing = choose(isNear, add(harmonic, exchanged), shearing);
    }
    put(normal + at, mul(stretching, get(layout.wetted + face)));
    put(shear + at, mul(shearing, get(layout.wetted + face)));
  }
}

/** The kinematic viscosity that each node feels along its stiffest axis: in one fluid, its own. */
export function findStiffness(
  address: usize,
  stiffness: usize,
  normal: usize,
  shear: usize,
  mobility: usize,
): void {
  const layout = changetype<Layout>(address);
  for (let at: usize = 0; at < layout.bytes; at += PAIR) {
    let stiffest = both(0);
    for (let axis: usize = 0, face = at; axis < layout.dimensions; axis++, face += layout.pitch) {
      const before = face - stepOf(layout, axis);
      const shearing = mean(get(shear + face), get(shear + before));
      stiffest = most(stiffest, add(add(get(normal + face), get(normal + before)), shearing));
    }
    put(stiffness + at, mul(mul(both(1 / 3), stiffest), get(mobility + at)));
  }
}
