export type Vertex = readonly [x: number, y: number];

/** A run of neighbouring edges, and the box around it. */
interface Run {
  first: number;
  last: number;
  low: Vertex;
  high: Vertex;
}

/** The distance to a closed polygon, negative inside by the even-odd rule. */
export function polygonDistance(vertices: readonly Vertex[]): (x: number, y: number) => number {
  const closed = [...vertices, vertices[0]];
  const runs = runsOf(closed);
  return (x, y) => {
    // A first guess from a few vertices lets most runs be passed over by their boxes.
    let nearest = Infinity;
    for (const { first } of runs)
      nearest = Math.min(nearest, (x - closed[first][0]) ** 2 + (y - closed[first][1]) ** 2);

    let inside = false;
    for (const { first, last, low, high } of runs) {
      const dx = Math.max(low[0] - x, x - high[0], 0);
      const dy = Math.max(low[1] - y, y - high[1], 0);
      if (dy > 0 && dx * dx + dy * dy >= nearest) continue;
      for (let edge = first; edge < last; edge++) {
        const from = closed[edge];
        const to = closed[edge + 1];
        nearest = Math.min(nearest, squaredDistance(x, y, from, to));
        if (from[1] > y === to[1] > y) continue;
        if (x < from[0] + ((y - from[1]) * (to[0] - from[0])) / (to[1] - from[1])) inside = !inside;
      }
    }
    return (inside ? -1 : 1) * Math.sqrt(nearest);
  };
}

/** Positive if the vertices run anticlockwise. */
export function signedArea(vertices: readonly Vertex[]): number {
  const [x0, y0] = vertices[0];
  return vertices.reduce((sum, [x, y], index) => {
    const [nextX, nextY] = vertices[(index + 1) % vertices.length];
    return sum + ((x - x0) * (nextY - y0) - (nextX - x0) * (y - y0)) / 2;
  }, 0);
}

function runsOf(closed: Vertex[]): Run[] {
  const edges = closed.length - 1;
  const size = Math.ceil(Math.sqrt(edges));
  return Array.from({ length: Math.ceil(edges / size) }, (_, index) => {
    const [first, last] = [index * size, Math.min(edges, (index + 1) * size)];
    const [xs, ys] = [0, 1].map((axis) => closed.slice(first, last + 1).map((at) => at[axis]));
    return {
      first,
      last,
      low: [Math.min(...xs), Math.min(...ys)],
      high: [Math.max(...xs), Math.max(...ys)],
    };
  });
}

function squaredDistance(x: number, y: number, from: Vertex, to: Vertex): number {
  const alongX = to[0] - from[0];
  const alongY = to[1] - from[1];
  const dx = x - from[0];
  const dy = y - from[1];
  const projection = (dx * alongX + dy * alongY) / (alongX * alongX + alongY * alongY) || 0;
  const part = Math.min(1, Math.max(0, projection));
  return (dx - part * alongX) ** 2 + (dy - part * alongY) ** 2;
}
