// Coherent regions: sets of tracers that stay among themselves. The leading eigenvectors of their
// affinity span the regions' memberships, and a completely positive factorisation (Zhang and Li)
// rotates those eigenvectors into the memberships themselves.
import { InputError } from '../../errors.ts';
import type { Frame } from '../../grid/frame.ts';
import { type LeadingEigen, leadingEigen } from '../../linalg/dense/leading-eigen.ts';
import { fromFunction, multiplyTransposeVector, rowOf } from '../../linalg/dense/matrix.ts';
import type { Matrix } from '../../linalg/types.ts';
import { rotateToNonnegative } from '../../optimize/copositive/exterior-point.ts';
import { requireCount } from '../../optimize/loop.ts';
import { withoutGaps } from '../gaps.ts';
import { periodOf, wrapped } from '../periodic.ts';
import { type FrameSeries, toSeries } from '../series.ts';
import { affinity, occupancy } from './affinity.ts';
import { divisions, follow, seedTracers, timesOf } from './paths.ts';

export interface RegionOptions {
  /** How many regions. By default the widest gap among the first eight eigenvalues decides. */
  count?: number;
  /** About how many tracers. Default 2000 in 2D and 4000 in 3D. */
  tracers?: number;
  /** How long to follow a steady flow. Default ten times its shortest side over its rms speed. */
  duration?: number;
}

export interface Region {
  /** Its share of the tracers, and so of the fluid. */
  share: number;
  /** Of its tracers' starting points. */
  centroid: number[];
  /** The chance that a tracer near one of its own, at any time, is also its own. */
  coherence: number;
}

export interface Regions {
  /** Largest first. */
  regions: Region[];
  /** A row for each tracer: where it starts, and its shares in the regions, which add up to 1. */
  starts: Matrix;
  memberships: Matrix;
  /** Each tracer's region, counted from 0. */
  labels: Int32Array;
  /** The lattice of starts, with `region` counted from 1, and NaN where there is no fluid. */
  map: Frame;
  eigenvalues: Float64Array;
  /** How many times faster the next pattern mixes than these regions do. Near 1 they are arbitrary. */
  gap: number;
  /** The relative error of the nonnegative factorisation. It is 0 for regions that never mix. */
  residual: number;
  duration: number;
  /** The share of tracers that left the domain. */
  lost: number;
  converged: boolean;
}

const MOST_GUESSED = 8;
const TRACERS_PER_BOX = 5;

/** One frame stands for a steady flow. Gaps in the velocity are bridged. */
export function findRegions(
  flow: Frame | Frame[] | FrameSeries,
  options: RegionOptions = {},
): Regions {
  const given = toSeries('fields' in flow ? [flow] : flow);
  if (given.times.length === 0) throw new InputError('There is no frame.', 'Give at least one.');
  const series = { times: given.times, frame: (k: number): Frame => withoutGaps(given.frame(k)) };
  const first = series.frame(0);
  const { tracers = first.coordinates.length === 2 ? 2000 : 4000, count } = options;
  requireCount(tracers, 'tracers', 100_000);
  if (count !== undefined) requireCount(count, 'count', 30);

  const { lattice, seeds, starts } = seedTracers(first, tracers);
  const patterns = (count ?? MOST_GUESSED) + 1;
  if (seeds.length < 10 * patterns) {
    throw new InputError(
      `Only ${seeds.length} tracers start in the fluid.`,
      `Ask for enough that at least ${10 * patterns} do.`,
    );
  }
  const boxes = divisions(first, tracers / TRACERS_PER_BOX);
  const times = timesOf(series, first, options.duration);
  const looks = follow(series, times, starts.data, boxes);

  const { operator, roots } = affinity(occupancy(first, looks, boxes));
  const eigen = leadingEigen(operator, patterns, 1e-4);
  const gaps = eigen.values.slice(1).map((next, k) => mixing(next) / mixing(eigen.values[k]));
  // One region always has eigenvalue 1, so its gap says nothing.
  const chosen = count ?? gaps.indexOf(Math.max(...gaps.subarray(1)), 1) + 1;
  const { memberships, labels, residual } = softClusters(eigen, roots, chosen);

  const regions = Array.from({ length: chosen }, (_, region): Region => {
    const own = roots.map((root, tracer) => (labels[tracer] === region ? root : 0));
    const reached = new Float64Array(own.length);
    operator.apply(own, reached);
    const members = [...labels.keys()].filter((tracer) => labels[tracer] === region);
    const sum = (term: (tracer: number) => number): number =>
      members.reduce((total, tracer) => total + term(tracer), 0);
    return {
      share: members.length / labels.length,
      centroid: centroidOf(first, starts, members),
      coherence: sum((tracer) => own[tracer] * reached[tracer]) / sum((tracer) => own[tracer] ** 2),
    };
  });

  const region = new Float64Array(lattice.reduce((size, nodes) => size * nodes.length, 1));
  region.fill(Number.NaN);
  for (const [tracer, seed] of seeds.entries()) region[seed] = labels[tracer] + 1;
  const last = looks[looks.length - 1];
  return {
    regions,
    starts,
    memberships,
    labels,
    map: {
      time: first.time,
      coordinates: lattice,
      periodic: lattice.map(() => false),
      fields: { region },
    },
    eigenvalues: eigen.values,
    gap: chosen > 1 ? gaps[chosen - 1] : Infinity,
    residual,
    duration: times[times.length - 1] - times[0],
    lost: last.filter(Number.isNaN).length / last.length,
    converged: eigen.converged,
  };
}

/** The rate at which a pattern fades, down to what the eigenvalues' accuracy can show. */
function mixing(eigenvalue: number): number {
  return Math.max(1 - eigenvalue, 1e-4);
}

/** Local minima are common when no exact factor exists, and a few starts find the best of them. */
const RESTARTS = 4;

function softClusters(
  { values, vectors }: LeadingEigen,
  roots: Float64Array,
  count: number,
): Pick<Regions, 'memberships' | 'labels' | 'residual'> {
  const size = roots.length;
  const root = fromFunction(
    size,
    count,
    (i, k) => Math.sqrt(Math.max(0, values[k])) * vectors.data[k * size + i],
  );
  const settings = {
    columns: count,
    restarts: RESTARTS,
    iterationsPerStart: 300,
    stationary: 1e-5,
  };
  const { solution: factor, objective: residual } = rotateToNonnegative(root, settings);

  // B B' roots = roots, so these weights make each tracer's shares add up to about 1.
  const weights = multiplyTransposeVector(factor, roots);
  const shares = Array.from(roots, (_, i) =>
    rowOf(factor, i).map((value, k) => value * weights[k]),
  );
  const winners = shares.map((row) => row.indexOf(Math.max(...row)));
  const sizes = weights.map((_, k) => winners.filter((winner) => winner === k).length);
  const order = [...sizes.keys()].sort((a, b) => sizes[b] - sizes[a]);
  const totals = shares.map((row) => row.reduce((a, b) => a + b));
  return {
    memberships: fromFunction(size, count, (i, k) =>
      totals[i] > 0 ? shares[i][order[k]] / totals[i] : 1 / count,
    ),
    labels: Int32Array.from(winners, (winner) => order.indexOf(winner)),
    residual,
  };
}

/** Along a periodic axis it is the mean direction, with the axis bent into a circle. */
function centroidOf(frame: Frame, starts: Matrix, members: number[]): number[] {
  return frame.coordinates.map((_, axis) => {
    const mean = (of: (x: number) => number): number =>
      members.reduce((sum, tracer) => sum + of(rowOf(starts, tracer)[axis]), 0) / members.length;
    if (!frame.periodic[axis]) return mean((x) => x);
    const wavenumber = (2 * Math.PI) / periodOf(frame, axis);
    const [sine, cosine] = [Math.sin, Math.cos].map((wave) => mean((x) => wave(wavenumber * x)));
    return wrapped(frame, axis, Math.atan2(sine, cosine) / wavenumber);
  });
}
