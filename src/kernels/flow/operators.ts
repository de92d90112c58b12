// A factored compact operator on a bundle. Each strip of lines goes through it while it is in the cache.
import { add, addProduct, both, mul } from '../common/pair';
import { get0, get1, get2, get3, put0, put1, put2, put3, STRIP } from '../common/strip';

/** A step of the elimination: the offsets of its result's row and its stencil's, then a, b, c and k. */
const STEP: usize = 40;

/** What lies beyond one end of a worker's rows, and how the rows respond to it. */
@unmanaged
class Seam {
  /** The offset of the row beyond, and the weights on the rows in `allEnds` that give it. */
  beyond: usize;
  mixture: usize;
  /** The offset of the first row that responds, their number, and their weights. */
  start: usize;
  count: usize;
  spike: usize;
}

@unmanaged
class Operator {
  pitch: usize;
  /** The bytes of a row that it works on, and the offset of the last row. */
  bytes: usize;
  last: usize;
  steps: usize;
  stepCount: usize;
  /** The factors of the back substitution, from the last row but one. */
  factors: usize;
  factorCount: usize;
  /** The first and last rows of this worker, and those of all workers. 0 for a line between walls. */
  ends: usize;
  allEnds: usize;
  endCount: usize;
  /** The bytes from one worker's rows in `allEnds` to the next's. */
  endPitch: usize;
  before: Seam | null;
  after: Seam | null;
}

/** Applies the operator as if the lines ended with this worker's rows. One worker also closes its seams. */
export function solveLines(address: usize, output: usize, input: usize): void {
  const operator = changetype<Operator>(address);
  for (let strip: usize = 0; strip < operator.bytes; strip += STRIP) {
    const rows = output + strip;
    eliminate(operator, rows, input + strip);
    if (operator.factorCount > 0) substitute(operator, rows + operator.last);
    if (operator.ends === 0) continue;
    copyStrip(operator.ends + strip, rows);
    copyStrip(operator.ends + operator.bytes + strip, rows + operator.last);
    if (operator.allEnds === operator.ends) closeStrip(operator, rows, strip);
  }
}

/** Corrects the lines, once `allEnds` holds every worker's ends. */
export function closeSeams(address: usize, output: usize): void {
  const operator = changetype<Operator>(address);
  for (let strip: usize = 0; strip < operator.bytes; strip += STRIP)
    closeStrip(operator, output + strip, strip);
}

/** @inline */
function copyStrip(to: usize, from: usize): void {
  put0(to, get0(from));
  put1(to, get1(from));
  put2(to, get2(from));
  put3(to, get3(from));
}

/** @inline */
function closeStrip(operator: Operator, rows: usize, strip: usize): void {
  const before = operator.before;
  const after = operator.after;
  if (before) closeSeam(operator, before, rows, operator.allEnds + strip);
  if (after) closeSeam(operator, after, rows, operator.allEnds + strip);
}

/** Each step gives a x[from] + b x[from + 1] + c x[from + 2] + k times what the step before gave. */
function eliminate(operator: Operator, output: usize, input: usize): void {
  const pitch = operator.pitch;
  let y0 = both(0);
  let y1 = both(0);
  let y2 = both(0);
  let y3 = both(0);
  for (let step = operator.steps, left = operator.stepCount; left > 0; left--, step += STEP) {
    const to = output + load<usize>(step);
    const first = input + load<usize>(step, 4);
    const second = first + pitch;
    const third = second + pitch;
    const a = v128.load64_splat(step, 8);
    const b = v128.load64_splat(step, 16);
    const c = v128.load64_splat(step, 24);
    const k = v128.load64_splat(step, 32);
    y0 = addProduct(weighted(a, get0(first), b, get0(second), c, get0(third)), k, y0);
    put0(to, y0);
    y1 = addProduct(weighted(a, get1(first), b, get1(second), c, get1(third)), k, y1);
    put1(to, y1);
    y2 = addProduct(weighted(a, get2(first), b, get2(second), c, get2(third)), k, y2);
    put2(to, y2);
    y3 = addProduct(weighted(a, get3(first), b, get3(second), c, get3(third)), k, y3);
    put3(to, y3);
  }
}

/** @inline */
function weighted(a: v128, x: v128, b: v128, y: v128, c: v128, z: v128): v128 {
  return add(addProduct(mul(a, x), b, y), mul(c, z));
}

/** From the last row backwards, adds to each row a factor times the one after. */
function substitute(operator: Operator, last: usize): void {
  const pitch = operator.pitch;
  let y0 = get0(last);
  let y1 = get1(last);
  let y2 = get2(last);
  let y3 = get3(last);
  for (
    let row = last, factor = operator.factors, left = operator.factorCount;
    left > 0;
    left--, factor += 8
  ) {
    const k = v128.load64_splat(factor);
    row -= pitch;
    y0 = addProduct(get0(row), k, y0);
    y1 = addProduct(get1(row), k, y1);
    y2 = addProduct(get2(row), k, y2);
    y3 = addProduct(get3(row), k, y3);
    put0(row, y0);
    put1(row, y1);
    put2(row, y2);
    put3(row, y3);
  }
}

function closeSeam(operator: Operator, seam: Seam, rows: usize, allEnds: usize): void {
  let y0 = both(0);
  let y1 = both(0);
  let y2 = both(0);
  let y3 = both(0);
  for (let end: usize = 0; end < operator.endCount; end++) {
    const row = allEnds + (end >> 1) * operator.endPitch + (end & 1) * operator.bytes;
    const weight = v128.load64_splat(seam.mixture + (end << 3));
    y0 = addProduct(y0, weight, get0(row));
    y1 = addProduct(y1, weight, get1(row));
    y2 = addProduct(y2, weight, get2(row));
    y3 = addProduct(y3, weight, get3(row));
  }
  put0(rows + seam.beyond, y0);
  put1(rows + seam.beyond, y1);
  put2(rows + seam.beyond, y2);
  put3(rows + seam.beyond, y3);

  const pitch = operator.pitch;
  for (
    let row = rows + seam.start, spike = seam.spike, left = seam.count;
    left > 0;
    left--, spike += 8
  ) {
    const k = v128.load64_splat(spike);
    put0(row, addProduct(get0(row), k, y0));
    put1(row, addProduct(get1(row), k, y1));
    put2(row, addProduct(get2(row), k, y2));
    put3(row, addProduct(get3(row), k, y3));
    row += pitch;
  }
}
