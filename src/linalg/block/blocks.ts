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
  if (size === 3) subtractThree(blocks, 9 * at, x, 3 * from, result, 3 * to);
  else if (size === 4) subtractFour(blocks, 16 * at, x, 4 * from, result, 4 * to);
  else subtractAny(size, blocks, size * size * at, x, size * from, result, size * to);
}

/** x[at] = blocks[at] x[at]. `scratch` holds one piece. */
export function transformPiece(
  size: number,
  blocks: Float64Array,
  at: number,
  x: Float64Array,
  scratch: Float64Array,
): void {
  if (size === 3) transformThree(blocks, 9 * at, x, 3 * at);
  else if (size === 4) transformFour(blocks, 16 * at, x, 4 * at);
  else {
    for (let j = 0; j < size; j++) {
      scratch[j] = -x[at * size + j];
      x[at * size + j] = 0;
    }
    subtractAny(size, blocks, size * size * at, scratch, 0, x, size * at);
  }
}

// The next five take offsets into their arrays. Written out, the block sizes of 2D and 3D flow
// take a third of the time of a loop.

function subtractAny(
  size: number,
  m: Float64Array,
  at: number,
  x: Float64Array,
  from: number,
  result: Float64Array,
  to: number,
): void {
  for (let i = 0, entry = at; i < size; i++) {
    let sum = 0;
    for (let j = 0; j < size; j++) sum += m[entry++] * x[from + j];
    result[to + i] -= sum;
  }
}

function subtractThree(
  m: Float64Array,
  at: number,
  x: Float64Array,
  from: number,
  result: Float64Array,
  to: number,
): void {
  const a = x[from];
  const b = x[from + 1];
  const c = x[from + 2];
  result[to] -= m[at] * a + m[at + 1] * b + m[at + 2] * c;
  result[to + 1] -= m[at + 3] * a + m[at + 4] * b + m[at + 5] * c;
  result[to + 2] -= m[at + 6] * a + m[at + 7] * b + m[at + 8] * c;
}

function transformThree(m: Float64Array, at: number, x: Float64Array, from: number): void {
  const a = x[from];
  const b = x[from + 1];
  const c = x[from + 2];
  x[from] = m[at] * a + m[at + 1] * b + m[at + 2] * c;
  x[from + 1] = m[at + 3] * a + m[at + 4] * b + m[at + 5] * c;
  x[from + 2] = m[at + 6] * a + m[at + 7] * b + m[at + 8] * c;
}

function subtractFour(
  m: Float64Array,
  at: number,
  x: Float64Array,
  from: number,
  result: Float64Array,
  to: number,
): void {
  const a = x[from];
  const b = x[from + 1];
  const c = x[from + 2];
  const d = x[from + 3];
  result[to] -= m[at] * a + m[at + 1] * b + m[at + 2] * c + m[at + 3] * d;
  result[to + 1] -= m[at + 4] * a + m[at + 5] * b + m[at + 6] * c + m[at + 7] * d;
  result[to + 2] -= m[at + 8] * a + m[at + 9] * b + m[at + 10] * c + m[at + 11] * d;
  result[to + 3] -= m[at + 12] * a + m[at + 13] * b + m[at + 14] * c + m[at + 15] * d;
}

function transformFour(m: Float64Array, at: number, x: Float64Array, from: number): void {
  const a = x[from];
  const b = x[from + 1];
  const c = x[from + 2];
  const d = x[from + 3];
  x[from] = m[at] * a + m[at + 1] * b + m[at + 2] * c + m[at + 3] * d;
  x[from + 1] = m[at + 4] * a + m[at + 5] * b + m[at + 6] * c + m[at + 7] * d;
  x[from + 2] = m[at + 8] * a + m[at + 9] * b + m[at + 10] * c + m[at + 11] * d;
  x[from + 3] = m[at + 12] * a + m[at + 13] * b + m[at + 14] * c + m[at + 15] * d;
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
