import { subtractProduct } from '../../linalg/block/blocks.ts';
import type { Line } from '../../linalg/block/tridiagonal.ts';
import type { Operator, SparseMatrix } from '../../linalg/types.ts';

/** The part of a system that differences along one axis give: three blocks for each node. */
export interface AxisBlocks {
  lower: Float64Array;
  centre: Float64Array;
  upper: Float64Array;
  periodic: boolean;
  lines: Line[];
  /** Each node's two neighbours, or -1 beyond an end. */
  before: Int32Array;
  after: Int32Array;
}

/**
 * A five- or seven-point block system: the diagonal matrix `shift`, plus a part for each axis. A
 * vector holds each node's unknowns together, with x varying fastest from node to node.
 */
export interface BlockSystem {
  blockSize: number;
  nodes: number;
  shift: Float64Array;
  axes: AxisBlocks[];
}

/** A system of zeros on a grid with so many nodes along each axis. */
export function emptySystem(
  shape: { count: number; periodic: boolean }[],
  blockSize: number,
): BlockSystem {
  const nodes = shape.reduce((product, { count }) => product * count, 1);
  const blocks = (): Float64Array => new Float64Array(nodes * blockSize ** 2);
  let stride = 1;
  const axes = shape.map(({ count, periodic }) => {
    const step = stride;
    stride *= count;
    const lines = Array.from({ length: nodes / count }, (_, line) => {
      return { first: (line % step) + Math.floor(line / step) * step * count, step, count };
    });
    const [before, after] = [new Int32Array(nodes), new Int32Array(nodes)];
    for (const { first } of lines) {
      const last = first + (count - 1) * step;
      for (let node = first; node <= last; node += step) {
        before[node] = node - step;
        after[node] = node + step;
      }
      before[first] = periodic ? last : -1;
      after[last] = periodic ? first : -1;
    }
    return { lower: blocks(), centre: blocks(), upper: blocks(), periodic, lines, before, after };
  });
  return { blockSize, nodes, shift: new Float64Array(nodes * blockSize), axes };
}

/** The shift plus the centre blocks of some axes. */
export function centreOf(system: BlockSystem, axes = system.axes): Float64Array {
  const { blockSize, shift } = system;
  const sum = axes[0].centre.slice();
  for (const { centre } of axes.slice(1)) {
    for (let k = 0; k < sum.length; k++) sum[k] += centre[k];
  }
  for (let row = 0; row < shift.length; row++)
    sum[row * blockSize + (row % blockSize)] += shift[row];
  return sum;
}

export function operatorOf(system: BlockSystem, apply: Operator['apply']): Operator {
  return { rows: system.shift.length, columns: system.shift.length, apply };
}

/** result[node] -= the coupling of a node to its two neighbours along an axis. */
export function subtractNeighbours(
  size: number,
  axis: AxisBlocks,
  node: number,
  x: Float64Array,
  result: Float64Array,
): void {
  const before = axis.before[node];
  const after = axis.after[node];
  if (before >= 0) subtractProduct(size, axis.lower, node, x, before, result, node);
  if (after >= 0) subtractProduct(size, axis.upper, node, x, after, result, node);
}

/**
 * The entries of a system. With `decoupled`, only the diagonal of each block: the matrix P of Bai,
 * Ran and Yuan (2013), which is one scalar system for each unknown.
 */
export function entriesOf(system: BlockSystem, decoupled = false): SparseMatrix {
  const { blockSize: size, nodes, shift, axes } = system;
  const centre = centreOf(system);
  const room = shift.length * (2 * axes.length + 1) * (decoupled ? 1 : size);
  const rowStart = new Int32Array(shift.length + 1);
  const columnIndex = new Int32Array(room);
  const values = new Float64Array(room);
  let count = 0;
  for (let node = 0; node < nodes; node++) {
    const couplings = couplingsOf(axes, centre, node);
    for (let i = 0, row = node * size; i < size; i++, row++) {
      for (const { blocks, neighbour } of couplings) {
        for (let j = decoupled ? i : 0; j < (decoupled ? i + 1 : size); j++) {
          if (blocks[row * size + j] === 0) continue;
          columnIndex[count] = neighbour * size + j;
          values[count++] = blocks[row * size + j];
        }
      }
      rowStart[row + 1] = count;
    }
  }
  return {
    rows: shift.length,
    columns: shift.length,
    rowStart,
    columnIndex: columnIndex.slice(0, count),
    values: values.slice(0, count),
  };
}

/** The blocks in a node's rows, from left to right. */
function couplingsOf(
  axes: AxisBlocks[],
  centre: Float64Array,
  node: number,
): { blocks: Float64Array; neighbour: number }[] {
  const couplings = [{ blocks: centre, neighbour: node }];
  for (const { lower, upper, before, after } of axes) {
    if (before[node] >= 0) couplings.unshift({ blocks: lower, neighbour: before[node] });
    if (after[node] >= 0) couplings.push({ blocks: upper, neighbour: after[node] });
  }
  return axes.some(({ periodic }) => periodic)
    ? couplings.sort((a, b) => a.neighbour - b.neighbour)
    : couplings;
}
