/** Where the cells of an axis are smallest: at its ends, at a coordinate, or over an interval. */
export type ClusterPlace = 'both' | 'start' | 'end' | number | readonly [number, number];

export interface AxisSpec {
  range: readonly [number, number];
  cells: number;
  periodic: boolean;
  /** `ratio` is the largest cell over the smallest. */
  cluster?: { at: ClusterPlace; ratio?: number };
}

/** The fewest cells that the stencils need between two walls, and around a periodic axis. */
export const FEWEST_CELLS = { bounded: 8, periodic: 4 } as const;

/** The `cells + 1` node coordinates of an axis, both ends included. */
export function axisNodes(spec: AxisSpec): Float64Array {
  const [start, end] = spec.range;
  const fraction = spec.cluster ? clusterMap(spec, spec.cluster) : (s: number): number => s;
  const nodes = new Float64Array(spec.cells + 1);
  for (let i = 0; i < spec.cells; i++) nodes[i] = start + (end - start) * fraction(i / spec.cells);
  nodes[0] = start;
  nodes[spec.cells] = end;
  return nodes;
}

/** A smooth, increasing map of [0, 1] onto itself. It does not depend on the number of cells. */
type UnitMap = (s: number) => number;

const DEFAULT_RATIO = 37 / 3;

function clusterMap(spec: AxisSpec, cluster: NonNullable<AxisSpec['cluster']>): UnitMap {
  const { at, ratio = DEFAULT_RATIO } = cluster;
  const depth = (ratio - 1) / (ratio + 1);
  const wave = (s: number): number => s - (depth * Math.sin(2 * Math.PI * s)) / (2 * Math.PI);
  if (at === 'both') return wave;
  // The two ends of a periodic axis are one point.
  if (at === 'start') return spec.periodic ? wave : (s) => 2 * wave(s / 2);
  if (at === 'end') return spec.periodic ? wave : (s) => 1 - 2 * wave((1 - s) / 2);

  const [start, end] = spec.range;
  const [from, to] = (typeof at === 'number' ? [at, at] : at).map(
    (x) => (x - start) / (end - start),
  );
  if (!spec.periodic) return patchMap(from, to, ratio, Math.max(from, 1 - to));

  // Cluster about the middle of a period, then turn the period so that it starts on a node.
  const margin = (1 - (to - from)) / 2;
  const centred = patchMap(margin, 1 - margin, ratio, margin);
  const unrolled = (s: number): number => Math.floor(s) + centred(s - Math.floor(s));
  const shift = from - margin;
  const origin = invert(unrolled, -shift, -1, 2);
  return (s) => unrolled(s + origin) + shift;
}

/**
 * Uniform cells over [from, to], growing smoothly to `ratio` times that size at the distance
 * `reach`. Beyond the patch the cell size is 1 + (ratio - 1) sin^2(pi t / 2T), where t counts
 * cells from the patch's edge and T is the count at `reach`.
 */
function patchMap(from: number, to: number, ratio: number, reach: number): UnitMap {
  if (reach <= 0) return (s) => s;
  const span = (2 * reach) / (ratio + 1);
  const distance = (t: number): number =>
    t + ((ratio - 1) / 2) * (t - (span / Math.PI) * Math.sin((Math.PI * t) / span));
  const before = invert(distance, from, 0, span);
  const after = invert(distance, 1 - to, 0, span);
  const patch = to - from;
  return (s) => {
    const t = s * (before + patch + after) - before;
    if (t < 0) return from - distance(-t);
    return t > patch ? to + distance(t - patch) : from + t;
  };
}

/** The argument in [low, high] at which an increasing function takes a value. */
function invert(increasing: UnitMap, value: number, low: number, high: number): number {
  let [below, above] = [low, high];
  for (let halving = 0; halving < 60; halving++) {
    const middle = (below + above) / 2;
    if (increasing(middle) < value) below = middle;
    else above = middle;
  }
  return (below + above) / 2;
}
