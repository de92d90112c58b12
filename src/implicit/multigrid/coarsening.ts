import type { Axis } from '../../grid/grid.ts';

/** One axis of one level, over all workers. */
export interface LevelAxis {
  /** `cells + 1` coordinates, from 0, in units of the flow's length. */
  nodes: Float64Array;
  /** The length that each distinct node stands for. */
  lengths: Float64Array;
  cells: number;
  periodic: boolean;
}

/** A three-point stencil: the middle index, and the weights before, at and after it. */
export type Taps = [middle: number, before: number, at: number, after: number];

/** An axis of the next coarser level, with the stencils to and from it, one for each target node. */
export interface Coarsening {
  axis: LevelAxis;
  inject: Taps[];
  /** The transpose of `prolong`, for quantities integrated over cells. */
  restrict: Taps[];
  /** `restrict` with weights that sum to 1. */
  average: Taps[];
  prolong: Taps[];
}

/** An axis with no more cells than this is left alone. */
const COARSEST = 3;

/** An axis waits while its cells are this many times longer than another's. */
const ANISOTROPY = 2;

export function finestAxis(
  { nodes, lengths, cells, periodic, count }: Axis,
  unit: number,
): LevelAxis {
  return {
    nodes: nodes.map((x) => (x - nodes[0]) / unit),
    lengths: lengths.subarray(0, count).map((length) => length / unit),
    cells,
    periodic,
  };
}

/** The next coarser level, unless this one is the last. */
export function coarsen(axes: LevelAxis[]): Coarsening[] | undefined {
  const spacings = axes.map(({ nodes, cells }) =>
    cells > COARSEST ? nodes[cells] / cells : Infinity,
  );
  const finest = Math.min(...spacings);
  if (finest === Infinity) return undefined;
  return axes.map((axis, index) =>
    keepNodes(
      axis,
      spacings[index] <= ANISOTROPY * finest ? everyOtherNode(axis) : [...axis.nodes.keys()],
    ),
  );
}

/** With an odd number of cells, the longest that can be spared stays single. */
function everyOtherNode({ nodes, cells }: LevelAxis): number[] {
  let single = -1;
  const gap = (cell: number): number => nodes[cell + 1] - nodes[cell];
  for (let cell = 0; cells % 2 === 1 && cell < cells; cell += 2) {
    // The margin keeps round-off, and so the choice of units, from deciding between equal cells.
    if (single < 0 || gap(cell) > 1.001 * gap(single)) single = cell;
  }
  const kept = [0];
  for (let node = 0; node < cells; ) {
    node += node === single ? 1 : 2;
    kept.push(node);
  }
  return kept;
}

function keepNodes(fine: LevelAxis, kept: number[]): Coarsening {
  const { nodes, lengths, periodic } = fine;
  const cells = kept.length - 1;
  const count = periodic ? cells : cells + 1;
  const inject = kept.slice(0, count).map((node): Taps => [node, 0, 1, 0]);
  const restrict = inject.map((taps): Taps => [...taps]);
  const prolong: Taps[] = [];
  for (let coarse = 0; coarse < count; coarse++) {
    prolong.push([coarse, 0, 1, 0]);
    const [from, to] = [kept[coarse], kept[coarse + 1]];
    if (to !== from + 2) continue;
    const share = (nodes[from + 1] - nodes[from]) / (nodes[to] - nodes[from]);
    prolong.push([coarse, 0, 1 - share, share]);
    restrict[coarse][3] = 1 - share;
    restrict[(coarse + 1) % count][1] = share;
  }
  const average = restrict.map(([node, before, at, after]): Taps => {
    const sum = before + at + after;
    return [node, before / sum, at / sum, after / sum];
  });
  const coarseLengths = Float64Array.from(
    restrict,
    ([node, before, , after]) =>
      before * (lengths.at(node - 1) ?? 0) +
      lengths[node] +
      after * lengths[(node + 1) % lengths.length],
  );
  const axis = {
    nodes: Float64Array.from(kept, (node) => nodes[node]),
    lengths: coarseLengths,
    cells,
    periodic,
  };
  return { axis, inject, restrict, average, prolong };
}
