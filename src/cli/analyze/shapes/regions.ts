import {
  findRegions,
  type RegionOptions,
  type Regions,
} from '../../../analysis/regions/regions.ts';
import { AXIS_NAMES } from '../../../grid/frame.ts';
import { rowOf } from '../../../linalg/dense/matrix.ts';
import { formatNumber } from '../../table.ts';
import type { Report } from '../report.ts';
import { gapWarnings, openFrames, type TimeFlags } from './input.ts';

export type RegionFlags = RegionOptions & TimeFlags;

/** Below this gap, another split is nearly as good. */
const CLEAR_GAP = 2;

export function reportRegions(inputs: string[], flags: RegionFlags): Report {
  const series = openFrames(inputs, flags);
  const found = findRegions(series, flags);
  const { regions, starts, memberships, labels, gap, residual, duration, lost } = found;
  const axes = AXIS_NAMES.slice(0, starts.columns);
  const table = {
    header: [
      'region',
      'share',
      ...axes.map((axis) => `centroid${axis.toUpperCase()}`),
      'coherence',
    ],
    rows: regions.map(({ share, centroid, coherence }, k) => [
      k + 1,
      share,
      ...centroid,
      coherence,
    ]),
  };
  const tracers = {
    header: [...axes, 'region', ...regions.map((_, k) => `membership${k + 1}`)],
    rows: Array.from(labels, (label, i) => [
      ...rowOf(starts, i),
      label + 1,
      ...rowOf(memberships, i),
    ]),
  };

  const warnings = [...series.warnings, ...gapWarnings(series.frame(0))];
  if (gap < CLEAR_GAP) {
    warnings.push(
      `These regions do not stand out: a further pattern mixes only ${formatNumber(gap, 2)} times as fast. ` +
        'Try another --count, or follow the tracers for longer.',
    );
  }
  if (lost > 0.05) warnings.push(`${Math.round(100 * lost)}% of the tracers left the domain.`);
  const eigenvalues = [...found.eigenvalues];

  return {
    json: { regions, tracers: labels.length, duration, lost, eigenvalues, gap, residual },
    text: [
      table,
      `${labels.length} tracers, followed for ${formatNumber(duration, 4)}. ` +
        `Gap ${formatNumber(gap, 3)}; factorisation error ${formatNumber(residual, 2)}.`,
    ],
    warnings,
    failure: found.converged
      ? undefined
      : 'The eigenvectors did not converge. Try fewer --tracers.',
    files: { 'regions.csv': table, 'tracers.csv': tracers, 'regions.vtr': found.map },
    pictures: async () => ({ 'regions.png': await draw(found) }),
  };
}

/** Where the tracers start, in 3D those of the middle layer. */
async function draw({ regions, starts, labels, map }: Regions): Promise<Uint8Array> {
  const { chartPng } = await import('../../../render/chart.ts');
  const [xs, ys, zs] = map.coordinates;
  const layer = zs?.[zs.length >> 1];
  const series = regions.map((_, region) => {
    const points = [...labels.keys()]
      .filter((tracer) => labels[tracer] === region && rowOf(starts, tracer)[2] === layer)
      .map((tracer) => rowOf(starts, tracer));
    const [x, y] = [0, 1].map((axis) => points.map((point) => point[axis]));
    return { name: `region ${region + 1}`, x, y, style: 'points' as const };
  });
  const [across, up] = [xs, ys].map((nodes): [number, number] => {
    const half = (nodes[1] - nodes[0]) / 2;
    return [nodes[0] - half, nodes[nodes.length - 1] + half];
  });
  const aspect = (up[1] - up[0]) / (across[1] - across[0]);
  const width = Math.max(360, Math.min(900, Math.round(80 + 620 / aspect)));
  return chartPng({
    title: `Regions, by where tracers start${layer === undefined ? '' : `, z = ${formatNumber(layer, 3)}`}`,
    x: { label: 'x', range: across },
    y: { label: 'y', range: up },
    series,
    width,
    height: Math.round(120 + Math.min(1200, (width - 80) * aspect)),
    textSize: 14,
  });
}
