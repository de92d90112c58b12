import { type AxisSpec, type ClusterPlace, FEWEST_CELLS } from '../../grid/axis.ts';
import { AXIS_NAMES } from '../../grid/frame.ts';
import { CASE_LIMITS } from '../limits.ts';
import { CLUSTER_WORDS } from '../schema/grid.ts';
import type { Case } from '../schema.ts';
import { nearest, quote, suggest } from '../suggest.ts';
import { type NumberSource, numberOf, refuse, type Scope, vectorOf, whole } from './scope.ts';

type AxisSource = Case['grid']['x'];
type ClusterSource = NonNullable<AxisSource['cluster']>;
type Range = AxisSpec['range'];

export function resolveAxes(scope: Scope, grid: Case['grid']): AxisSpec[] {
  const axes = AXIS_NAMES.flatMap((name) => {
    const source = grid[name];
    return source ? [resolveAxis(scope, source, `grid.${name}`)] : [];
  });
  const counts = axes.map((axis) => axis.cells);
  const total = counts.reduce((product, count) => product * count);
  if (total > CASE_LIMITS.cells || Math.max(...counts) > CASE_LIMITS.cellsPerAxis) {
    refuse(
      'grid',
      `A grid of ${counts.join(' x ')} cells needs about ${Math.ceil(total / 1e6)} GB of memory, ` +
        'at 1 kB a cell.',
      `Use fewer cells: the limits are ${CASE_LIMITS.cellsPerAxis.toExponential()} along an axis ` +
        `and ${CASE_LIMITS.cells.toExponential()} in all.`,
    );
  }
  return axes;
}

function resolveAxis(scope: Scope, source: AxisSource, key: string): AxisSpec {
  const [start, end] = source.range.map((entry, i) => numberOf(scope, entry, `${key}.range.${i}`));
  if (!(end > start && Number.isFinite(end - start))) {
    refuse(`${key}.range`, `The range runs from ${start} to ${end}.`, 'End it above its start.');
  }

  const periodic = source.periodic ?? false;
  const cells = whole(scope, source.cells, `${key}.cells`);
  const fewest = periodic ? FEWEST_CELLS.periodic : FEWEST_CELLS.bounded;
  if (cells < fewest) {
    refuse(
      `${key}.cells`,
      `${cells} cells are too few for the stencils.`,
      `Use at least ${fewest}.`,
    );
  }

  const axis: AxisSpec = { range: [start, end], cells, periodic };
  if (source.cluster) {
    axis.cluster = resolveCluster(scope, source.cluster, axis.range, `${key}.cluster`);
  }
  return axis;
}

function resolveCluster(
  scope: Scope,
  source: ClusterSource,
  range: Range,
  key: string,
): AxisSpec['cluster'] {
  if (typeof source === 'string') return { at: source };
  const at = resolvePlace(scope, source.at, range, `${key}.at`);
  if (source.ratio === undefined) return { at };

  const ratio = numberOf(scope, source.ratio, `${key}.ratio`);
  if (ratio < 1 || ratio > CASE_LIMITS.clusterRatio) {
    refuse(
      `${key}.ratio`,
      `The ratio of the largest cell to the smallest is ${ratio}.`,
      `Give 1 (uniform) to ${CASE_LIMITS.clusterRatio}.`,
    );
  }
  return { at, ratio };
}

function resolvePlace(
  scope: Scope,
  source: NumberSource | NumberSource[],
  [start, end]: Range,
  key: string,
): ClusterPlace {
  if (typeof source === 'string' && !Object.hasOwn(scope.parameters, source)) {
    const word = CLUSTER_WORDS.find((candidate) => candidate === source);
    if (word) return word;
    if (nearest(source, CLUSTER_WORDS)) {
      refuse(key, `${quote(source)} is not a place.`, suggest(source, CLUSTER_WORDS));
    }
  }
  const ends = Array.isArray(source) ? source : [source, source];
  const [from, to] = ends.map((entry) => numberOf(scope, entry, key));
  if (from > to) refuse(key, `The interval runs from ${from} to ${to}.`, 'Put the smaller first.');
  if (from < start || to > end) {
    refuse(key, 'This lies outside the axis.', `Keep it between ${start} and ${end}.`);
  }
  return Array.isArray(source) ? [from, to] : from;
}

/** A point of the domain. One that is outside by round-off is moved onto the boundary. */
export function pointOf(
  scope: Scope,
  axes: AxisSpec[],
  source: NumberSource[],
  key: string,
): number[] {
  const point = vectorOf(scope, source, key);
  return point.map((x, axis) => {
    const [start, end] = axes[axis].range;
    const held = Math.min(Math.max(x, start), end);
    if (Math.abs(x - held) <= 1e-9 * (end - start)) return held;
    return refuse(
      key,
      `The point (${point.join(', ')}) is outside the domain.`,
      `Keep ${AXIS_NAMES[axis]} between ${start} and ${end}.`,
    );
  });
}
