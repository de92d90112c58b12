/** The nodes around a peak that its own closed contours enclose. */
export interface Basin {
  peak: number;
  /** The height of the outermost such contour. */
  rim: number;
  /** The sum of each given quantity over the nodes within it. */
  sums: number[];
}

interface Patch extends Basin {
  /** Whether its contours still go round its peak alone. */
  closed: boolean;
}

/** A peak this much lower than its neighbour is an eddy within it, and does not bound it. */
const MINOR = 0.05;

/**
 * The peaks of heights on a grid of `width` columns that stand more than `least` above their rim.
 * A level sinks from the top, and the patch around a peak grows until it meets another's, the
 * grid's edge or a NaN.
 */
export function findBasins(
  heights: Float64Array,
  width: number,
  quantities: Float64Array[],
  least: number,
): Basin[] {
  const order = Int32Array.from(heights.keys())
    .filter((node) => !Number.isNaN(heights[node]))
    .sort((a, b) => heights[b] - heights[a]);
  const parents = new Int32Array(heights.length).fill(-1);
  const patches = new Map<number, Patch>();
  const basins: Basin[] = [];
  const around = [-width - 1, -width, -width + 1, -1, 1, width - 1, width, width + 1];

  const rootOf = (node: number): number => {
    let at = node;
    for (; parents[at] !== at; at = parents[at]) parents[at] = parents[parents[at]];
    return at;
  };
  const finish = (patch: Patch, rim: number): void => {
    if (patch.closed && heights[patch.peak] - rim > least) {
      basins.push({ peak: patch.peak, rim, sums: [...patch.sums] });
    }
    patch.closed = false;
  };
  const merge = (first: Patch, second: Patch, level: number): Patch => {
    const [high, low] =
      heights[first.peak] >= heights[second.peak] ? [first, second] : [second, first];
    const isEddy =
      heights[low.peak] - level <= Math.max(least, MINOR * (heights[high.peak] - level));
    if (!low.closed || !isEddy) finish(high, level);
    finish(low, level);
    high.sums = high.sums.map((sum, k) => sum + low.sums[k]);
    parents[low.peak] = high.peak;
    patches.delete(low.peak);
    return high;
  };

  for (const node of order) {
    const column = node % width;
    let patch: Patch | undefined;
    let isEdge = false;
    for (const offset of around) {
      const next = node + offset;
      const isOutside = next < 0 || next >= heights.length || Math.abs((next % width) - column) > 1;
      if (isOutside || Number.isNaN(heights[next])) isEdge = true;
      else if (parents[next] >= 0 && rootOf(next) !== patch?.peak) {
        const other = patches.get(rootOf(next)) as Patch;
        patch = patch ? merge(patch, other, heights[node]) : other;
      }
    }
    patch ??= { peak: node, rim: heights[node], sums: quantities.map(() => 0), closed: true };
    patches.set(patch.peak, patch);
    parents[node] = patch.peak;
    if (isEdge) finish(patch, heights[node]);
    for (let k = 0; k < quantities.length; k++) patch.sums[k] += quantities[k][node];
  }
  return basins;
}
