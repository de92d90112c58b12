import { add, addProduct, both, bothAt, get, PAIR, put } from '../common/pair';

/** Bytes in four doubles: one step along a panel, and one row of a block. */
const QUAD: usize = 32;

/** @inline */
function addRow(address: usize, first: v128, second: v128): void {
  put(address, add(get(address), first));
  put(address + PAIR, add(get(address + PAIR), second));
}

/** Adds the product of two panels to a 4 x 4 block, whose sums stay in eight registers. */
function addBlock(left: usize, right: usize, bytes: usize, block: usize, rowBytes: usize): void {
  let sum00 = both(0);
  let sum01 = both(0);
  let sum10 = both(0);
  let sum11 = both(0);
  let sum20 = both(0);
  let sum21 = both(0);
  let sum30 = both(0);
  let sum31 = both(0);

  for (let at: usize = 0; at < bytes; at += QUAD) {
    const first = get(right + at);
    const second = get(right + at + PAIR);

    let factor = bothAt(left + at, 0);
    sum00 = addProduct(sum00, factor, first);
    sum01 = addProduct(sum01, factor, second);
    factor = bothAt(left + at, 1);
    sum10 = addProduct(sum10, factor, first);
    sum11 = addProduct(sum11, factor, second);
    factor = bothAt(left + at, 2);
    sum20 = addProduct(sum20, factor, first);
    sum21 = addProduct(sum21, factor, second);
    factor = bothAt(left + at, 3);
    sum30 = addProduct(sum30, factor, first);
    sum31 = addProduct(sum31, factor, second);
  }

  addRow(block, sum00, sum01);
  addRow(block + rowBytes, sum10, sum11);
  addRow(block + 2 * rowBytes, sum20, sum21);
  addRow(block + 3 * rowBytes, sum30, sum31);
}

/**
 * result += left right. A panel interleaves four rows of the left factor, or four columns of the
 * right one, over `depth` terms. `upperOnly` leaves out the blocks below the diagonal.
 */
export function addPanelProducts(
  left: usize,
  leftPanels: usize,
  right: usize,
  rightPanels: usize,
  depth: usize,
  result: usize,
  upperOnly: bool,
): void {
  const bytes = depth * QUAD;
  const rowBytes = rightPanels * QUAD;
  for (let i: usize = 0; i < leftPanels; i++) {
    for (let j: usize = upperOnly ? i : 0; j < rightPanels; j++) {
      const block = result + 4 * i * rowBytes + j * QUAD;
      addBlock(left + i * bytes, right + j * bytes, bytes, block, rowBytes);
    }
  }
}
