// A bundle holds several grid lines side by side, one row to a node or a face, so that a
// recurrence along the lines runs across them in SIMD. `pitch` is the bytes from row to row.
// A column holds a multiple of four lines, so loops may take two pairs at a time.
import {
  add,
  addProduct,
  both,
  bothAt,
  get,
  getNext,
  mul,
  PAIR,
  put,
  putNext,
  sub,
  total,
} from '../common/pair';

/** Copies lines of a field into a bundle. `along` and `across` are the field's strides in bytes. */
export function gatherLines(
  bundle: usize,
  pitch: usize,
  field: usize,
  along: usize,
  across: usize,
  rows: usize,
  lines: usize,
): void {
  const paired = (lines >> 1) << 4;
  for (let row: usize = 0; row < rows; row++) {
    const to = bundle + row * pitch;
    let from = field + row * along;
    if (across === 8) {
      for (let at: usize = 0; at < paired; at += PAIR) put(to + at, get(from + at));
      from += paired;
    } else {
      for (let at: usize = 0; at < paired; at += PAIR, from += across << 1) {
        put(to + at, v128.load64_lane(from + across, v128.load64_zero(from), 1));
      }
    }
    if (lines & 1) put(to + paired, v128.load64_splat(from));
  }
}

/** Adds a bundle to the lines of a field: the reverse of `gatherLines`. */
export function addLines(
  bundle: usize,
  pitch: usize,
  field: usize,
  along: usize,
  across: usize,
  rows: usize,
  lines: usize,
): void {
  const paired = (lines >> 1) << 4;
  for (let row: usize = 0; row < rows; row++) {
    const from = bundle + row * pitch;
    let to = field + row * along;
    if (across === 8) {
      for (let at: usize = 0; at < paired; at += PAIR)
        put(to + at, add(get(to + at), get(from + at)));
      to += paired;
    } else {
      for (let at: usize = 0; at < paired; at += PAIR, to += across << 1) {
        const sum = add(v128.load64_lane(to + across, v128.load64_zero(to), 1), get(from + at));
        v128.store64_lane(to, sum, 0);
        v128.store64_lane(to + across, sum, 1);
      }
    }
    if (lines & 1) store<f64>(to, load<f64>(to) + load<f64>(from + paired));
  }
}

/** Makes each line its own neighbour: fills `depth` rows beyond both ends. */
export function wrapRows(bundle: usize, pitch: usize, rows: usize, depth: usize): void {
  for (let layer: usize = 0; layer < depth; layer++) {
    const before = bundle - (layer + 1) * pitch;
    const after = bundle + layer * pitch;
    for (let at: usize = 0; at < pitch; at += PAIR) {
      put(before + at, get(before + rows * pitch + at));
      put(after + rows * pitch + at, get(after + at));
    }
  }
}

/** jumps[f] = nodes[f + 1] - nodes[f], over `bytes` of whole rows. */
export function differenceRows(jumps: usize, nodes: usize, pitch: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    put(jumps + at, sub(get(nodes + at + pitch), get(nodes + at)));
  }
}

/**
 * Stencils and forward elimination in one pass. A step is seven doubles (to, from, carry, a, b,
 * c, k) and sets output[to] = a input[from] + b input[from + 1] + c input[from + 2] + k output[carry].
 */
export function eliminate(
  output: usize,
  input: usize,
  pitch: usize,
  bytes: usize,
  steps: usize,
  count: usize,
): void {
  for (let step = steps; step < steps + count * 56; step += 56) {
    const to = output + rowAt(step) * pitch;
    const first = input + rowAt(step + 8) * pitch;
    const second = first + pitch;
    const third = second + pitch;
    const carry = output + rowAt(step + 16) * pitch;
    const a = bothAt(step, 3);
    const b = bothAt(step, 4);
    const c = bothAt(step, 5);
    const k = bothAt(step, 6);
    for (let at: usize = 0; at < bytes; at += 2 * PAIR) {
      const near = addProduct(mul(a, get(first + at)), b, get(second + at));
      const far = addProduct(mul(c, get(third + at)), k, get(carry + at));
      const nextNear = addProduct(mul(a, getNext(first + at)), b, getNext(second + at));
      const nextFar = addProduct(mul(c, getNext(third + at)), k, getNext(carry + at));
      put(to + at, add(near, far));
      putNext(to + at, add(nextNear, nextFar));
    }
  }
}

/** Back substitution. A step is three doubles (to, from, k) and adds k output[from] to output[to]. */
export function substitute(
  output: usize,
  pitch: usize,
  bytes: usize,
  steps: usize,
  count: usize,
): void {
  for (let step = steps; step < steps + count * 24; step += 24) {
    const to = output + rowAt(step) * pitch;
    const from = output + rowAt(step + 8) * pitch;
    const k = bothAt(step, 2);
    for (let at: usize = 0; at < bytes; at += 2 * PAIR) {
      put(to + at, addProduct(get(to + at), k, get(from + at)));
      putNext(to + at, addProduct(getNext(to + at), k, getNext(from + at)));
    }
  }
}

/** result = the sum over `count` packed rows of weight times row. */
export function mixRows(
  result: usize,
  rows: usize,
  bytes: usize,
  weights: usize,
  count: i32,
): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    let sum = both(0);
    for (let row = 0; row < count; row++) {
      sum = addProduct(sum, bothAt(weights, row), get(rows + <usize>row * bytes + at));
    }
    put(result + at, sum);
  }
}

/** A row number, which a step stores as an integer in the place of a double. @inline */
function rowAt(address: usize): usize {
  return <usize>load<i32>(address);
}

/** The sum of squares over the first `lines` lines of some rows. */
export function sumSquares(bundle: usize, pitch: usize, rows: usize, lines: usize): f64 {
  let sum: f64 = 0;
  for (let row = bundle; row < bundle + rows * pitch; row += pitch) {
    let pairs = both(0);
    let at = row;
    for (; at + PAIR <= row + (lines << 3); at += PAIR) pairs = addProduct(pairs, get(at), get(at));
    sum += total(pairs) + (lines & 1 ? load<f64>(at) * load<f64>(at) : 0);
  }
  return sum;
}
