import type { Padded } from '../../grid/padded.ts';
import { maxOver, type Team } from '../../parallel/team.ts';

/** Beyond every node's number: the label of a node that is near no surface. */
const NONE = Number.MAX_SAFE_INTEGER;

export interface Surfaces {
  count: number;
  /** For each node, the number of the surface nearest to it. */
  nearest: Int32Array;
}

/** Numbers the separate surfaces where a padded signed distance is zero, alike on every worker. */
export function separateSurfaces(padded: Padded, depths: Float64Array): Surfaces {
  const { grid, places } = padded;
  const offsets = padded.axes.flatMap(({ step }) => [-step, step]);
  const { first, step } = grid.axes[grid.dimensions - 1];

  // Nodes beside a surface share the least of their numbers. Each other node follows a nearer one.
  const labels = padded.field().fill(NONE);
  const leaders = places.map((place, node) => {
    let leader = place;
    for (const offset of offsets) {
      const next = place + offset;
      if (depths[next] > 0 !== depths[place] > 0) labels[place] = first * step + node;
      if (Math.abs(depths[next]) < Math.abs(depths[leader])) leader = next;
    }
    return leader;
  });
  padded.fillHalo(labels);
  const beside = Uint8Array.from(labels, (label) => Number(label < NONE));

  const relabel = (node: number): number => {
    const place = places[node];
    const before = labels[place];
    if (!beside[place]) labels[place] = labels[leaders[node]];
    else {
      for (const offset of offsets)
        if (beside[place + offset]) labels[place] = Math.min(labels[place], labels[place + offset]);
    }
    return Number(labels[place] !== before);
  };
  for (let changes = 1; maxOver(grid.team, changes) > 0; ) {
    changes = 0;
    for (let node = 0; node < places.length; node++) changes += relabel(node);
    for (let node = places.length - 1; node >= 0; node--) changes += relabel(node);
    padded.fillHalo(labels);
  }

  const plain = Array.from(places, (place) => labels[place]);
  const numbers = numberAcross(grid.team, plain);
  return {
    count: numbers.size,
    nearest: Int32Array.from(plain, (label) => numbers.get(label) ?? 0),
  };
}

/** Numbers from 0 the distinct labels that any worker has. */
function numberAcross(team: Team, labels: number[]): Map<number, number> {
  const own = [...new Set(labels)].sort((a, b) => a - b);
  const numbers = new Map<number, number>();
  for (;;) {
    const greatest = maxOver(team, own.at(-1) ?? -1);
    if (greatest < 0) return numbers;
    if (own.at(-1) === greatest) own.pop();
    numbers.set(greatest, numbers.size);
  }
}
