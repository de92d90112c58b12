// The geometric tails that the upwind recurrences carry out of bodies.

/** One node of a tail. */
@unmanaged
class TailNode {
  node: i32;
  /** Which cut face the tail starts on. */
  slot: i32;
  /** For a unit value there: the derivative at the node, and the value on the face after it. */
  slope: f64;
  onFace: f64;
}

/** field[node] -= held[slot] times the slope, or times the value on the face. `held` has a pitch. */
export function subtractTails(
  field: usize,
  held: usize,
  pitch: usize,
  tails: usize,
  count: usize,
  onFaces: bool,
): void {
  const size = offsetof<TailNode>();
  for (let at = tails; at < tails + count * size; at += size) {
    const tail = changetype<TailNode>(at);
    const to = field + ((<usize>tail.node) << 3);
    const start = load<f64>(held + <usize>tail.slot * pitch);
    store<f64>(to, load<f64>(to) - start * (onFaces ? tail.onFace : tail.slope));
  }
}
