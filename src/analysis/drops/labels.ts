import { type Grid, strideOf } from '../edges.ts';

export interface Labels {
  /** The drop that each node belongs to, or -1. */
  owners: Int32Array;
  /** For each axis, how many periods a node must move to lie with the rest of its drop. */
  turns: Int16Array[];
  /** For each drop, whether it joins up with itself around a periodic axis. */
  endless: boolean[];
  /** Gives a node that no drop owns, and whatever free lies downhill from it, to a drop. */
  adopt(node: number, drop: number): void;
}

/** Visits a node's neighbours. `turn` is 1 or -1 across a periodic side, and otherwise 0. */
export type Neighbours = (
  node: number,
  visit: (next: number, axis: number, turn: number) => void,
) => void;

/** The repeated node at the end of a periodic axis is nobody's neighbour. */
export function neighboursIn(grid: Grid): Neighbours {
  const strides = grid.coordinates.map((_, axis) => strideOf(grid, axis));
  const sizes = grid.coordinates.map((nodes) => nodes.length);
  return (node, visit) => {
    for (let axis = 0; axis < strides.length; axis++) {
      const stride = strides[axis];
      const periodic = grid.periodic[axis];
      const index = Math.floor(node / stride) % sizes[axis];
      const last = sizes[axis] - (periodic ? 2 : 1);
      if (index > 0) visit(node - stride, axis, 0);
      else if (periodic) visit(node + last * stride, axis, -1);
      if (index < last) visit(node + stride, axis, 0);
      else if (periodic) visit(node - last * stride, axis, 1);
    }
  };
}

/** Ripples this small in the tail of an interface do not end it. */
const RIPPLE = 1e-3;

/**
 * Finds the connected sets of nodes with a fraction above one half, then gives each the tail of its
 * diffuse interface: the nodes that lie downhill from it. Nodes without volume start no drop.
 */
export function labelDrops(grid: Grid, fraction: Float64Array, volumes: Float64Array): Labels {
  const neighbours = neighboursIn(grid);
  const owners = new Int32Array(fraction.length).fill(-1);
  const turns = grid.coordinates.map(() => new Int16Array(fraction.length));
  const endless: boolean[] = [];
  const queue = new Int32Array(fraction.length);
  let [head, tail, from] = [0, 0, 0];

  const claim = (next: number, axis: number, turn: number): void => {
    owners[next] = owners[from];
    for (const along of turns) along[next] = along[from];
    turns[axis][next] += turn;
    queue[tail++] = next;
  };
  const spreadWithin = (next: number, axis: number, turn: number): void => {
    if (!(fraction[next] > 0.5)) return;
    if (owners[next] < 0) claim(next, axis, turn);
    else if (turns.some((along, k) => along[next] !== along[from] + (k === axis ? turn : 0))) {
      endless[owners[from]] = true;
    }
  };
  const spreadDownhill = (next: number, axis: number, turn: number): void => {
    if (owners[next] < 0 && fraction[next] <= fraction[from] + RIPPLE) claim(next, axis, turn);
  };
  const drain = (spread: typeof claim): void => {
    while (head < tail) {
      from = queue[head++];
      neighbours(from, spread);
    }
  };

  for (let seed = 0; seed < fraction.length; seed++) {
    if (owners[seed] >= 0 || !(fraction[seed] > 0.5) || volumes[seed] === 0) continue;
    owners[seed] = endless.push(false) - 1;
    queue[tail++] = seed;
    drain(spreadWithin);
  }
  head = 0;
  drain(spreadDownhill);
  const adopt = (node: number, drop: number): void => {
    owners[node] = drop;
    queue[tail++] = node;
    drain(spreadDownhill);
  };
  return { owners, turns, endless, adopt };
}
