import { decomposeParts, type PartOptions, type Parts } from '../../analysis/parts/decompose.ts';
import { formatPercent } from '../../analysis/percent.ts';
import { AXIS_NAMES } from '../../grid/frame.ts';
import { counted, formatNumber } from '../table.ts';
import type { Report } from './report.ts';
import { openSeries } from './series.ts';

export interface PartFlags extends PartOptions {
  interval?: number;
}

export function partsReport(inputs: string[], flags: PartFlags): Report {
  const series = openSeries(inputs, flags.interval);
  const found = decomposeParts(series, flags);
  const { field, times, parts, error, gaps, status } = found;
  const figures = parts.map(({ share, centroid, amplitudes }) => {
    const peak = amplitudes.reduce(
      (best, amplitude, i) => (amplitude > amplitudes[best] ? i : best),
      0,
    );
    return { share, centroid, peak: amplitudes[peak], peakTime: times[peak] };
  });
  const grid = parts[0].shape;
  const { solid } = grid.fields;
  const shapes = Object.fromEntries(
    parts.map(({ shape }, k) => [`part${k + 1}`, shape.fields[field]]),
  );
  const missing = gaps > 0 ? `, with ${formatPercent(gaps)} of the values missing` : '';

  return {
    json: { field, model: flags.model, frames: times.length, gaps, status, error, parts: figures },
    text: [
      `${times.length} frames of ${field}${missing}.`,
      {
        header: [
          'part',
          'share',
          'peak',
          'at time',
          ...grid.coordinates.map((_, axis) => `centroid ${AXIS_NAMES[axis]}`),
        ],
        rows: figures.map(({ share, peak, peakTime, centroid }, k) => [
          k + 1,
          formatPercent(share),
          ...[peak, peakTime, ...centroid].map((value) => formatNumber(value, 4)),
        ]),
      },
      `The sum of ${counted(parts.length, 'part')} differs from the field by ${formatPercent(error)}.`,
    ],
    warnings: [...series.warnings, ...found.warnings],
    failure:
      status === 'converged' || status === 'iteration-limit'
        ? undefined
        : `The fit ended as ${status}.`,
    files: {
      'amplitudes.csv': {
        header: ['time', ...Object.keys(shapes)],
        rows: times.map((time, i) => [time, ...parts.map((part) => part.amplitudes[i])]),
      },
      'parts.vtr': { ...grid, fields: { ...shapes, ...(solid && { solid }) } },
    },
    pictures: () => draw(found),
  };
}

async function draw({ field, times, parts }: Parts): Promise<Record<string, Uint8Array>> {
  const { chartPng } = await import('../../render/chart.ts');
  const { picturePng } = await import('../../render/picture.ts');
  const series = parts.map((part, k) => ({ name: `part ${k + 1}`, x: times, y: part.amplitudes }));
  const shapes = parts.map(({ shape }, k) => [
    `part${k + 1}.png`,
    picturePng(shape, {
      field,
      title: `Part ${k + 1} of ${field}`,
      label: 'shape',
      range: [0, 1],
      showTime: false,
    }),
  ]);
  return {
    'amplitudes.png': chartPng({
      title: `Parts of ${field}`,
      x: { label: 'time' },
      y: { label: 'amplitude' },
      series,
    }),
    ...Object.fromEntries(shapes),
  };
}
