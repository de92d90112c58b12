// Small square blocks, stored row by row, one after another in an array. A block, and the piece of
// a vector that it acts on, are addressed by their number.

/** result[to] -= blocks[at] x[from]. The two pieces must not be the same. */
export function subtractProduct(
  size: number,
  blocks: Float64Array,
  at: number,
  x: Float64Array,
  from: number,
  result: Float64Array,
  to: number,
): void {
  const source = from * size;
  const target = to * size;
  let entry = at * size * size;
  if (size === 3) {
    // Written out, the size of a 2D flow takes half the time.
    const a = x[source];
    const b = x[source + 1];
    const c = x[source + 2];
    result[target] -= blocks[entry] * a + blocks[entry + 1] * b + blocks[entry + 2] * c;
    result[target + 1] -= blocks[entry + 3] * a + blocks[entry + 4] * b + blocks[entry + 5] * c;
    result[target + 2] -= blocks[entry + 6] * a + blocks[entry + 7] * b + blocks[entry + 8] * c;
    return;
  }
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let j = 0; j < size; j++) sum += blocks[entry++] * x[source + j];
    result[target + i] -= sum;
  }
}

/** x[at] = blocks[at] x[at]. `scratch` holds one piece. */
export function transformPiece(
  size: number,
  blocks: Float64Array,
  at: number,
  x: Float64Array,
  scratch: Float64Array,
): void {
  const piece = at * size;
  let entry = piece * size;
  if (size === 3) {
    const a = x[piece];
    const b = x[piece + 1];
    const c = x[piece + 2];
    x[piece] = blocks[entry] * a + blocks[entry + 1] * b + blocks[entry + 2] * c;
    x[piece + 1] = blocks[entry + 3] * a + blocks[entry + 4] * b + blocks[entry + 5] * c;
    x[piece + 2] = blocks[entry + 6] * a + blocks[entry + 7] * b + blocks[entry + 8] * c;
    return;
  }
  for (let j = 0; j < size; j++) scratch[j] = x[piece + j];
  for (let i = 0; i < size; i++) {
    let sum = 0;
    for (let j = 0; j < size; j++) sum += blocks[entry++] * scratch[j];
    x[piece + i] = sum;
  }
}

/** result[to] += sign left[leftAt] right[rightAt], for three distinct blocks. */
export function addBlockProduct(
  size: number,
  sign: number,
  left: Float64Array,
  leftAt: number,
  right: Float64Array,
  rightAt: number,
  result: Float64Array,
  to: number,
): void {
  const area = size * size;
  for (let i = 0; i < size; i++) {
    const row = to * area + i * size;
    for (let k = 0; k < size; k++) {
      const factor = sign * left[leftAt * area + i * size + k];
      if (factor === 0) continue;
      const source = rightAt * area + k * size;
      for (let j = 0; j < size; j++) result[row + j] += factor * right[source + j];
    }
  }
}

export function copyBlock(
  size: number,
  blocks: Float64Array,
  at: number,
  result: Float64Array,
  to: number,
): void {
  const area = size * size;
  for (let k = 0; k < area; k++) result[to * area + k] = blocks[at * area + k];
}

/**
 * Inverts a block in place, by Gauss and Jordan's elimination with row exchanges. Returns the
 * first pivot that is zero or not finite, if there is one. `exchanges` holds one piece.
 */
export function invertBlock(
  size: number,
  blocks: Float64Array,
  at: number,
  exchanges: Float64Array,
): number | undefined {
  const start = at * size * size;
  for (let k = 0; k < size; k++) {
    let best = k;
    for (let i = k + 1; i < size; i++) {
      if (Math.abs(blocks[start + i * size + k]) > Math.abs(blocks[start + best * size + k]))
        best = i;
    }
    exchanges[k] = best;
    const row = start + k * size;
    if (best !== k) swap(blocks, row, start + best * size, 1, size);

    const pivot = blocks[row + k];
    const inverse = 1 / pivot;
    if (!Number.isFinite(pivot) || !Number.isFinite(inverse)) return pivot;
    blocks[row + k] = 1;
    for (let j = 0; j < size; j++) blocks[row + j] *= inverse;
    for (let other = start; other < start + size * size; other += size) {
      const factor = blocks[other + k];
      if (other === row || factor === 0) continue;
      blocks[other + k] = 0;
      for (let j = 0; j < size; j++) blocks[other + j] -= factor * blocks[row + j];
    }
  }
  for (let k = size - 1; k >= 0; k--) {
    if (exchanges[k] !== k) swap(blocks, start + k, start + exchanges[k], size, size);
  }
}

function swap(
  values: Float64Array,
  first: number,
  second: number,
  step: number,
  count: number,
): void {
  for (let k = 0; k < count * step; k += step) {
    const kept = values[first + k];
    values[first + k] = values[second + k];
    values[second + k] = kept;
  }
}
