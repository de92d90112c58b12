// Looks between the nodes for the parts of a body that the grid misses.
import type { Grid, Point } from '../../grid/grid.ts';
import type { Region } from '../region.ts';

/** Whether the region is negative somewhere on a segment, along which it has one valley. */
function dipsBetween({ level }: Region, start: Point, axis: number, end: number): boolean {
  let [low, high] = [start[axis], end];
  for (let round = 0; round < 24; round++) {
    const places = [(2 * low + high) / 3, (low + 2 * high) / 3];
    const [first, second] = places.map((x) => level(start.with(axis, x) as Point));
    if (Math.min(first, second) < 0) return true;
    if (first < second) high = places[1];
    else low = places[0];
  }
  return false;
}

/** How many edges between two fluid nodes pass through a region. `levels` is its value on the nodes. */
export function piercedEdges(
  grid: Grid,
  region: Region,
  levels: Float64Array,
  owners: Int32Array,
): number {
  let pierced = 0;
  for (const [axis, { step, count, nodes }] of grid.axes.entries()) {
    for (let node = 0; node < grid.size; node++) {
      const index = grid.indexAlong(axis, node);
      if (index === 0 || index + 2 >= count || owners[node] || owners[node + step]) continue;
      const falls = levels[node - step] - levels[node];
      const rises = levels[node + 2 * step] - levels[node + step];
      // Only a valley whose sides are steep enough to reach zero is worth a search.
      const depth = Math.min(levels[node], levels[node + step]);
      if (falls < 0 || rises < 0 || depth > 2 * Math.max(falls, rises)) continue;
      if (dipsBetween(region, grid.pointOf(node), axis, nodes[index + 1])) pierced++;
    }
  }
  return pierced;
}

/** Whether a compass search from the lowest node finds a point inside a region. */
export function reachesBetweenNodes(grid: Grid, { level }: Region, levels: Float64Array): boolean {
  let best = grid.pointOf(
    levels.reduce((low, value, node) => (value < levels[low] ? node : low), 0),
  );
  let stride = grid.meanCell;
  for (let round = 0; round < 400 && stride > 1e-9 * grid.meanCell && level(best) >= 0; round++) {
    const moves = grid.axes.flatMap((_, axis) =>
      [stride, -stride].map((move) => best.with(axis, best[axis] + move) as Point),
    );
    const better = moves.find((point) => level(point) < level(best));
    if (better) best = better;
    else stride /= 2;
  }
  return level(best) < 0;
}
