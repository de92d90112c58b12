// The fluxes through the faces between fluid and solid nodes, on the bundles of `splitFluxes`.

/** Row 0 of each bundle, and what the cuts along an axis have in common. */
@unmanaged
class Closure {
  nodes: usize;
  central: usize;
  /** The inputs and the outputs of the recurrences that run forwards and backwards. */
  first: usize;
  second: usize;
  forwards: usize;
  backwards: usize;
  diffusive: usize;
  width: usize;
  columns: i32;
  dimensions: i32;
  /** Doubles by column: the diffusivity, and the least that it is anywhere. */
  diffusivities: usize;
  least: usize;
  /** 0, or the fields whose product is the kinematic viscosity. */
  viscosity: usize;
  mobility: usize;
  /** Doubles by slot and column, for what the recurrence that leaves a body holds on the cut face. */
  held: usize;
}

/** One cut. After it come doubles by column: the surface's values, then the fluxes. */
@unmanaged
class Cut {
  towards: f64;
  reach: f64;
  gap: f64;
  /** The value on the face, as weights on the surface's and on three nodes. */
  onSurface: f64;
  onNear: f64;
  onFar: f64;
  onThird: f64;
  /** Bytes: to the fluid node in a bundle, and from there to the node behind and to the cut face. */
  start: usize;
  back: usize;
  toFace: usize;
  backing: i32;
  /** -1 if the node is another worker's. */
  node: i32;
  slot: i32;
  /** A bit for each column whose value at the node is given by a side. */
  given: i32;
  unused: i32;
}

/**
 * The jumps continue linearly across a cut face. A recurrence that starts there lacks its own value
 * on that face, and makes up for it by reading only this part of the trend.
 */
const LEAVING: f64 = 5.0 / 9.0;

/** The cell Reynolds number beside a surface at which its boundary layer counts as half resolved. */
const UNRESOLVED: f64 = 20;

/** @inline */
function at(address: usize): f64 {
  return load<f64>(address);
}

/** @inline */
function valuesOf(cut: Cut): usize {
  return changetype<usize>(cut) + offsetof<Cut>();
}

/** @inline */
function cutAt(closure: Closure, cuts: usize, index: usize): Cut {
  return changetype<Cut>(cuts + index * (offsetof<Cut>() + ((<usize>closure.columns) << 4)));
}

/** Replaces the jumps across cut faces, before the operators read them, and keeps the fluxes. */
export function closeCuts(address: usize, cuts: usize, count: usize): void {
  const closure = changetype<Closure>(address);
  for (let index: usize = 0; index < count; index++) closeCut(closure, cutAt(closure, cuts, index));
}

/** The operators' recurrences run through the bodies. What they leave on a cut face is set aside. */
export function clearCuts(address: usize, cuts: usize, count: usize): void {
  const closure = changetype<Closure>(address);
  for (let index: usize = 0; index < count; index++) {
    const cut = cutAt(closure, cuts, index);
    const leaving = cut.towards < 0 ? closure.forwards : closure.backwards;
    const held = closure.held + ((<usize>(cut.slot * closure.columns)) << 3);
    let face = cut.start + cut.toFace;
    for (let column = 0; column < closure.columns; column++, face += closure.width) {
      if (cut.slot >= 0) store<f64>(held + ((<usize>column) << 3), at(leaving + face));
      store<f64>(closure.forwards + face, 0);
      store<f64>(closure.backwards + face, 0);
    }
  }
}

function closeCut(closure: Closure, cut: Cut): void {
  const towards = cut.towards;
  const width = closure.width;
  const velocity = closure.nodes + cut.start + width;
  const u = at(velocity);
  const through = valueOnFace(cut, at(valuesOf(cut) + 8), velocity);
  const speed = speedBeside(closure, cut);

  let here = cut.start;
  for (let column = 0; column < closure.columns; column++, here += width) {
    const entry = (<usize>column) << 3;
    const face = here + cut.toFace;
    const rough = roughness(speed, cut.gap, at(closure.least + entry));
    continueJumps(cut, closure.first + face, (1 - rough) * (towards < 0 ? LEAVING : 1));
    continueJumps(cut, closure.second + face, (1 - rough) * (towards > 0 ? LEAVING : 1));

    let own = u;
    let flux = through;
    let diffusion: f64 = 0;
    if (column > 0) {
      const q = closure.nodes + here;
      const surface = at(valuesOf(cut) + entry);
      own *= at(q);
      flux *= Number.isNaN(surface) ? at(q) : valueOnFace(cut, surface, q);
      if (column === 1) flux += pressureOnFace(closure, cut);
      if (!Number.isNaN(surface)) {
        // Only diffusion ties the nearest node to the surface. Where that is too weak, a flux as of
        // upwinding draws the node to the straight line from the surface to the node behind.
        const line = (surface + cut.reach * at(q + cut.back)) / (1 + cut.reach);
        flux += towards * rough * speed * (at(q) - line);
        diffusion =
          towards * diffusivityAt(closure, cut, column) * viscousJump(cut, column, surface, q);
      }
      store<f64>(closure.diffusive + face, diffusion);
      if (Number.isNaN(surface) && cut.backing > 0) {
        // An insulated surface holds nothing, so there the node is tied to the one behind it.
        const inner = closure.diffusive + face + cut.back;
        store<f64>(
          inner,
          at(inner) + towards * rough * speed * cut.gap * (at(q) - at(q + cut.back)),
        );
      }
    }
    store<f64>(closure.central + face, 2 * towards * (flux - own));
    store<f64>(valuesOf(cut) + ((<usize>closure.columns) << 3) + entry, flux - diffusion / cut.gap);
  }
}

/** @inline */
function valueOnFace(cut: Cut, surface: f64, q: usize): f64 {
  const third = cut.backing > 1 ? at(q + 2 * cut.back) : 0;
  return (
    cut.onSurface * surface +
    cut.onNear * at(q) +
    cut.onFar * at(q + cut.back) +
    cut.onThird * third
  );
}

/** The pressure on the face less that at the node, by a straight line. @inline */
function pressureOnFace(closure: Closure, cut: Cut): f64 {
  if (cut.backing === 0) return 0;
  const place = cut.start + closure.width;
  const near = at(closure.nodes + place);
  const far = at(closure.nodes + place + cut.back);
  const jump = at(closure.central + place + cut.toFace + cut.back);
  return (cut.towards * jump - (near * near - far * far)) / 2;
}

/** Shortley and Weller's parabola through the surface and two nodes. @inline */
function viscousJump(cut: Cut, column: i32, surface: f64, q: usize): f64 {
  const direct = (surface - at(q)) / cut.reach;
  if (cut.backing === 0) return direct;
  // A side's value need not meet the surface's, however near its node lies.
  if (cut.reach < 0.5 && (cut.given >> min(column, 31)) & 1)
    return (surface - at(q + cut.back)) / (1 + cut.reach);
  const previous = at(q) - at(q + cut.back);
  return previous + (2 * (direct - previous)) / (1 + cut.reach);
}

/** @inline */
function continueJumps(cut: Cut, face: usize, share: f64): void {
  const inner = cut.backing > 0 ? at(face + cut.back) : 0;
  const trend = cut.backing > 1 ? inner - at(face + 2 * cut.back) : 0;
  store<f64>(face, inner + share * trend);
}

/** @inline */
function diffusivityAt(closure: Closure, cut: Cut, column: i32): f64 {
  if (closure.viscosity === 0 || column > closure.dimensions)
    return at(closure.diffusivities + ((<usize>column) << 3));
  const node = (<usize>cut.node) << 3;
  return cut.node < 0 ? 0 : at(closure.viscosity + node) * at(closure.mobility + node);
}

/** The root mean square speed of the fluid node and the one behind it. @inline */
function speedBeside(closure: Closure, cut: Cut): f64 {
  let squares: f64 = 0;
  for (let column = 1; column <= closure.dimensions; column++) {
    const q = closure.nodes + cut.start + <usize>column * closure.width;
    squares += at(q) * at(q) + at(q + cut.back) * at(q + cut.back);
  }
  return sqrt<f64>(squares / 2);
}

/** From 0 where diffusion holds the nodes beside a surface, to 1 where convection rules them. @inline */
function roughness(speed: f64, gap: f64, diffusivity: f64): f64 {
  if (speed === 0) return 0;
  const ratio = (UNRESOLVED * diffusivity) / (speed * gap);
  return 1 / (1 + ratio * ratio * ratio * ratio);
}
