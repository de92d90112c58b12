// A bundle holds several grid lines side by side, one row to a node or a face, so that a
// recurrence along the lines runs across them in SIMD. `pitch` is the bytes from row to row.
// A column holds whole strips of lines. Loops step their addresses, since V8 would recompute
// a product inside the loop that it belongs before.
import { add, addProduct, both, get, PAIR, put, sub, total } from '../common/pair';
import { get0, get1, get2, get3, put0, put1, put2, put3, STRIP } from '../common/strip';

/** @inline */
function lows(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 0, 2);
}

/** @inline */
function highs(a: v128, b: v128): v128 {
  return v128.shuffle<f64>(a, b, 1, 3);
}

/** Copies into a bundle lines that lie side by side in a field, whose nodes are `along` bytes apart. */
export function gatherAcross(
  bundle: usize,
  pitch: usize,
  field: usize,
  along: usize,
  rows: usize,
  lines: usize,
): void {
  for (let strip: usize = 0; strip < lines << 3; strip += STRIP) {
    for (let to = bundle + strip, from = field + strip, left = rows; left > 0; left--) {
      put0(to, get0(from));
      put1(to, get1(from));
      put2(to, get2(from));
      put3(to, get3(from));
      to += pitch;
      from += along;
    }
  }
}

/** Adds a bundle to the lines of a field: the reverse of `gatherAcross`. */
export function addAcross(
  bundle: usize,
  pitch: usize,
  field: usize,
  along: usize,
  rows: usize,
  lines: usize,
): void {
  let strip: usize = 0;
  for (; strip + STRIP <= lines << 3; strip += STRIP) {
    for (let from = bundle + strip, to = field + strip, left = rows; left > 0; left--) {
      put0(to, add(get0(to), get0(from)));
      put1(to, add(get1(to), get1(from)));
      put2(to, add(get2(to), get2(from)));
      put3(to, add(get3(to), get3(from)));
      from += pitch;
      to += along;
    }
  }
  for (; strip < lines << 3; strip += 8) {
    for (let from = bundle + strip, to = field + strip, left = rows; left > 0; left--) {
      store<f64>(to, load<f64>(to) + load<f64>(from));
      from += pitch;
      to += along;
    }
  }
}

/** Turns a field's own rows into a bundle's lines, two by two. An odd last line is copied twice. */
export function gatherRows(
  bundle: usize,
  pitch: usize,
  field: usize,
  rows: usize,
  lines: usize,
): void {
  const bytes = rows << 3;
  for (let line: usize = 0; line < lines; line += 2) {
    let from = field + line * bytes;
    let other = line + 1 < lines ? from + bytes : from;
    let to = bundle + (line << 3);
    for (let left = rows >> 1; left > 0; left--) {
      const first = get(from);
      const second = get(other);
      put(to, lows(first, second));
      put(to + pitch, highs(first, second));
      to += pitch << 1;
      from += PAIR;
      other += PAIR;
    }
    if (rows & 1) put(to, lows(get(from), get(other)));
  }
}

/** The reverse of `gatherRows`, adding. */
export function addRows(
  bundle: usize,
  pitch: usize,
  field: usize,
  rows: usize,
  lines: usize,
): void {
  const bytes = rows << 3;
  for (let line: usize = 0; line + 1 < lines; line += 2) {
    let to = field + line * bytes;
    let other = to + bytes;
    let from = bundle + (line << 3);
    for (let left = rows >> 1; left > 0; left--) {
      const first = get(from);
      const second = get(from + pitch);
      put(to, add(get(to), lows(first, second)));
      put(other, add(get(other), highs(first, second)));
      from += pitch << 1;
      to += PAIR;
      other += PAIR;
    }
    if (rows & 1) {
      store<f64>(to, load<f64>(to) + load<f64>(from));
      store<f64>(other, load<f64>(other) + load<f64>(from, 8));
    }
  }
  if (lines & 1)
    addAcross(bundle + ((lines - 1) << 3), pitch, field + (lines - 1) * bytes, 8, rows, 1);
}

/** Makes each line its own neighbour: fills `depth` rows beyond both ends. */
export function wrapRows(bundle: usize, pitch: usize, rows: usize, depth: usize): void {
  for (let layer: usize = 0; layer < depth; layer++) {
    const before = bundle - (layer + 1) * pitch;
    memory.copy(before, before + rows * pitch, pitch);
    memory.copy(bundle + (rows + layer) * pitch, bundle + layer * pitch, pitch);
  }
}

/** jumps[f] = nodes[f + 1] - nodes[f], over `bytes` of whole rows. */
export function differenceRows(jumps: usize, nodes: usize, pitch: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += PAIR) {
    put(jumps + at, sub(get(nodes + at + pitch), get(nodes + at)));
  }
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
