import { outerProduct } from '../grid/quadrature.ts';
import { cg } from '../linalg/iterative/cg.ts';
import { minres } from '../linalg/iterative/minres.ts';
import type { SolveResult } from '../linalg/iterative/skeleton.ts';
import { generalisedSsor } from '../linalg/preconditioners/generalised-ssor.ts';
import { buildSparse } from '../linalg/sparse.ts';
import type { SparseMatrix } from '../linalg/types.ts';
import { type EdgeField, forEachLine, type Grid, nodeCount, strideOf } from './edges.ts';

/** An edge between two nodes, neither of which repeats another across a period. */
interface Link {
  from: number;
  to: number;
  /** The area of the face between them over their distance, times any weight. */
  conductance: number;
  difference: number;
}

const TOLERANCE = 1e-11;

/**
 * The function on the nodes whose differences best match those given on the edges, which is the
 * solution of a Poisson equation. Nodes that no edge reaches are NaN.
 *
 * With `fixed`, which is NaN on the free nodes, it is a Dirichlet problem, solved by CG. Without,
 * it is a singular Neumann problem, solved by MINRES, and each connected region has zero mean.
 */
export function fitPotential(
  grid: Grid,
  differences: EdgeField,
  options: { fixed?: Float64Array; weights?: Float64Array } = {},
): Float64Array {
  const links = linksOf(grid, differences, options.weights);
  if (options.fixed) return solveDirichlet(grid, links, options.fixed);
  const sources = new Float64Array(nodeCount(grid));
  for (const { from, to, conductance, difference } of links) {
    sources[from] -= conductance * difference;
    sources[to] += conductance * difference;
  }
  return new NeumannProblem(grid, differences, options.weights).solve(sources).potential;
}

/** -div(w grad phi) = source with no flux through any boundary, on the edges that are not NaN. */
export class NeumannProblem {
  /** The volume of each node; 0 for one that repeats another. */
  readonly volumes: Float64Array;
  private readonly matrix: SparseMatrix;
  private readonly preconditioner: ReturnType<typeof generalisedSsor>;
  private readonly region: Int32Array;

  constructor(
    private readonly grid: Grid,
    edges: EdgeField,
    weights?: Float64Array,
  ) {
    const links = linksOf(grid, edges, weights);
    this.volumes = outerProduct(cellWidths(grid));
    this.region = connectedRegions(this.volumes.length, links);
    this.matrix = laplacian(links, (node) => this.region[node] >= 0, this.volumes.length);
    this.preconditioner = generalisedSsor(this.matrix, { lowestMode: lowestMode(grid) });
  }

  /**
   * `sources` are integrals over the nodes' volumes. Their net sum in a region, which no potential
   * can balance, is spread evenly over it and left out; `imbalance` is the largest such sum.
   */
  solve(sources: Float64Array): { potential: Float64Array; imbalance: number } {
    const { matrix, preconditioner, region, volumes } = this;
    const rhs = sources.map((source, node) => (region[node] < 0 ? 0 : source));
    const [totals, sizes] = [this.sumByRegion(rhs), this.sumByRegion(volumes)];
    // The second pass removes what rounding leaves of a net sum that dwarfs the rest.
    for (const pass of [0, 1]) {
      const net = pass === 0 ? totals : this.sumByRegion(rhs);
      region.forEach((label, node) => {
        if (label >= 0) rhs[node] -= (net[label] * volumes[node]) / sizes[label];
      });
    }

    const solution = accepted(minres(matrix, rhs, { preconditioner, tolerance: TOLERANCE }));
    const moments = this.sumByRegion(solution.map((value, node) => value * volumes[node]));
    const potential = solution.map(
      (value, node) => value - moments[region[node]] / sizes[region[node]],
    );
    const imbalance = totals.reduce((a, b) => (Math.abs(b) > Math.abs(a) ? b : a), 0);
    return { potential: withRepeats(this.grid, potential), imbalance };
  }

  private sumByRegion(values: Float64Array): Float64Array {
    const sums = new Float64Array(values.length);
    this.region.forEach((label, node) => {
      if (label >= 0) sums[label] += values[node];
    });
    return sums;
  }
}

function solveDirichlet(grid: Grid, links: Link[], fixed: Float64Array): Float64Array {
  const isFree = (node: number): boolean => Number.isNaN(fixed[node]);
  const rhs = new Float64Array(fixed.length);
  for (const { from, to, conductance, difference } of links) {
    if (isFree(from)) rhs[from] += conductance * ((fixed[to] || 0) - difference);
    if (isFree(to)) rhs[to] += conductance * ((fixed[from] || 0) + difference);
  }
  const matrix = laplacian(links, isFree, fixed.length);
  const preconditioner = generalisedSsor(matrix, { lowestMode: lowestMode(grid) });
  const solution = accepted(cg(matrix, rhs, { preconditioner, tolerance: TOLERANCE }));
  return withRepeats(
    grid,
    solution.map((value, node) => (isFree(node) ? value : fixed[node])),
  );
}

/** On a strongly stretched grid rounding may stop a solve a little short, which does no harm. */
function accepted({ status, residual, solution }: SolveResult): Float64Array {
  if (residual <= 1e4 * TOLERANCE) return solution;
  throw new Error(`A Poisson solve ended as ${status}, with the residual ${residual}.`);
}

function lowestMode({ coordinates }: Grid): number {
  const longest = Math.max(...coordinates.map((nodes) => nodes.length));
  return Math.PI ** 2 / (2 * longest ** 2);
}

/** A node that is not free, or has no edge, gets a row of the identity. */
function laplacian(links: Link[], isFree: (node: number) => boolean, count: number): SparseMatrix {
  const diagonal = new Float64Array(count);
  return buildSparse(count, count, (add) => {
    for (const { from, to, conductance } of links) {
      diagonal[from] += conductance;
      diagonal[to] += conductance;
      if (!isFree(from) || !isFree(to)) continue;
      add(from, to, -conductance);
      add(to, from, -conductance);
    }
    for (let node = 0; node < count; node++) add(node, node, (isFree(node) && diagonal[node]) || 1);
  });
}

/** Half the distance between each node's neighbours. The node that repeats a period's first gets 0. */
function cellWidths({ coordinates, periodic }: Grid): Float64Array[] {
  return coordinates.map((nodes, axis) => {
    const last = nodes.length - 1;
    const widths = nodes.map(
      (_, i) => (nodes[Math.min(i + 1, last)] - nodes[Math.max(i - 1, 0)]) / 2,
    );
    if (periodic[axis]) [widths[0], widths[last]] = [widths[0] + widths[last], 0];
    return widths;
  });
}

function linksOf(grid: Grid, differences: EdgeField, weights?: Float64Array): Link[] {
  const links: Link[] = [];
  grid.coordinates.forEach((nodes, axis) => {
    const areas = outerProduct(
      cellWidths(grid).with(
        axis,
        nodes.map(() => 1),
      ),
    );
    const stride = strideOf(grid, axis);
    forEachLine(grid, axis, (first) => {
      for (let i = 0, from = first; i < nodes.length - 1; i++, from += stride) {
        const difference = differences[axis][from];
        if (areas[from] === 0 || !Number.isFinite(difference)) continue;
        const to = grid.periodic[axis] && i === nodes.length - 2 ? first : from + stride;
        const weight = weights ? 2 / (1 / weights[from] + 1 / weights[to]) : 1;
        const conductance = (weight * areas[from]) / (nodes[i + 1] - nodes[i]);
        if (to !== from) links.push({ from, to, conductance, difference });
      }
    });
  });
  return links;
}

/** For each node, one node that stands for all those joined to it; -1 if it has no edge. */
function connectedRegions(count: number, links: Link[]): Int32Array {
  const parent = new Int32Array(count).fill(-1);
  const root = (start: number): number => {
    let node = start;
    if (parent[node] < 0) parent[node] = node;
    while (parent[node] !== node) {
      parent[node] = parent[parent[node]];
      node = parent[node];
    }
    return node;
  };
  for (const { from, to } of links) {
    const [a, b] = [root(from), root(to)];
    parent[Math.max(a, b)] = Math.min(a, b);
  }
  return parent.map((label, node) => (label < 0 ? -1 : root(node)));
}

function withRepeats(grid: Grid, values: Float64Array): Float64Array {
  grid.coordinates.forEach((nodes, axis) => {
    if (!grid.periodic[axis]) return;
    const period = (nodes.length - 1) * strideOf(grid, axis);
    forEachLine(grid, axis, (first) => {
      values[first + period] = values[first];
    });
  });
  return values;
}

/**
 * As `fitPotential`, for a potential that may gain a constant over each period, as a stream
 * function does under a mean flow. `solve` is given the differences without that ramp.
 */
export function fitWithRamps(
  grid: Grid,
  differences: EdgeField,
  solve: (grid: Grid, periodicPart: EdgeField) => Float64Array,
): Float64Array {
  const slopes = grid.coordinates.map((_, axis) =>
    grid.periodic[axis] ? meanSlope(grid, axis, differences[axis]) : 0,
  );
  // Where gaps cut every line of a periodic axis, nothing ties its two ends together.
  const periodic = grid.periodic.map((wraps, axis) => wraps && !Number.isNaN(slopes[axis]));
  const ramps = grid.coordinates.map((nodes, axis) => {
    const heights = nodes.map((x) => (slopes[axis] || 0) * (x - nodes[0]));
    return outerProduct(grid.coordinates.map((other) => other.map(() => 1)).with(axis, heights));
  });
  const periodicPart = differences.map((values, axis) => {
    const stride = strideOf(grid, axis);
    return values.map((value, node) => value - (ramps[axis][node + stride] - ramps[axis][node]));
  });
  const potential = solve({ coordinates: grid.coordinates, periodic }, periodicPart);
  return potential.map((value, node) => ramps.reduce((sum, ramp) => sum + ramp[node], value));
}

/** The rise over a line's length, averaged over the lines along an axis that have no gap. */
export function meanSlope(grid: Grid, axis: number, differences: Float64Array): number {
  const nodes = grid.coordinates[axis];
  const areas = outerProduct(
    cellWidths(grid).with(
      axis,
      nodes.map(() => 1),
    ),
  );
  const stride = strideOf(grid, axis);
  let [total, area] = [0, 0];
  forEachLine(grid, axis, (first) => {
    let rise = 0;
    for (let i = 0; i < nodes.length - 1; i++) rise += differences[first + i * stride];
    if (Number.isNaN(rise)) return;
    total += areas[first] * rise;
    area += areas[first];
  });
  return total / (area * (nodes[nodes.length - 1] - nodes[0]));
}
