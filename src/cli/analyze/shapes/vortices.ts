import { withoutGaps } from '../../../analysis/gaps.ts';
import { streamFunction } from '../../../analysis/stream-function.ts';
import { findVortices, type VortexOptions } from '../../../analysis/vortices/vortices.ts';
import type { Report } from '../report.ts';
import { gapWarnings, openFrames, type TimeFlags } from './input.ts';

export type VortexFlags = VortexOptions & TimeFlags;

const MOST_LABELS = 40;

export function reportVortices(inputs: string[], flags: VortexFlags): Report {
  const series = openFrames(inputs, flags);
  const frame = series.frame(series.times.length - 1);
  const bridged = withoutGaps(frame);
  const vortices = findVortices(bridged, flags);
  const table = {
    header: [
      'vortex',
      'x',
      'y',
      'rotation',
      'strength',
      'streamFunction',
      'vorticity',
      'circulation',
      'area',
    ],
    rows: vortices.map((vortex, k) => [
      k + 1,
      ...vortex.centre,
      vortex.rotation,
      vortex.strength,
      vortex.streamFunction,
      vortex.vorticity,
      vortex.circulation,
      vortex.area,
    ]),
  };
  const fields = { ...bridged.fields, 'stream-function': streamFunction(bridged) };

  return {
    json: { time: frame.time, vortices },
    text: [vortices.length > 0 ? table : 'No closed streamlines were found above the threshold.'],
    warnings: [...series.warnings, ...gapWarnings(frame)],
    files: { 'vortices.csv': table, 'vortices.vtr': { ...frame, fields } },
    async pictures(): Promise<Record<string, Uint8Array>> {
      const { annotatedPng } = await import('../../../render/annotate.ts');
      const labels = vortices
        .slice(0, MOST_LABELS)
        .map(({ centre }, k) => ({ at: centre, label: `${k + 1}` }));
      const options = { field: 'stream-function', title: 'Vortices' };
      return { 'vortices.png': annotatedPng({ ...frame, fields }, options, labels) };
    },
  };
}
