import {
  DEFAULT_COUNT,
  type DynamicMode,
  decomposeModes,
  type ModeOptions,
  type Modes,
} from '../../analysis/modes/decompose.ts';
import { formatPercent } from '../../analysis/percent.ts';
import type { Frame } from '../../grid/frame.ts';
import type { Series } from '../../render/chart.ts';
import { counted, formatNumber } from '../table.ts';
import type { Report, Table } from './report.ts';
import { openSeries } from './series.ts';

export interface ModeFlags extends Omit<ModeOptions, 'fields'> {
  field?: string;
  interval?: number;
}

export function modesReport(inputs: string[], flags: ModeFlags): Report {
  const series = openSeries(inputs, flags.interval);
  const fields = flags.field?.split(',').map((name) => name.trim());
  const found = decomposeModes(series, { ...flags, fields });
  const { times, nonnegative } = found;
  const pod = found.pod.map(({ energy, share }) => ({ energy, share }));
  const modes = found.modes.map(({ real: _real, imaginary: _imaginary, ...figures }) => figures);
  const shown = found.pod.filter((mode) => mode.coefficients);

  return {
    json: {
      fields: found.fields,
      frames: times.length,
      from: times[0],
      to: times.at(-1),
      modes,
      unexplained: found.unexplained,
      pod,
      nonnegative: nonnegative && { share: nonnegative.share },
    },
    text: describe(found, flags.count ?? DEFAULT_COUNT),
    warnings: [...series.warnings, ...found.warnings],
    files: {
      'pod.csv': {
        header: ['mode', 'energy', 'share'],
        rows: pod.map((mode, k) => [k + 1, mode.energy, mode.share]),
      },
      'coefficients.csv': {
        header: ['time', ...shown.map((_, k) => `pod${k + 1}`)],
        rows: times.map((time, i) => [time, ...shown.map((mode) => mode.coefficients?.[i])]),
      },
      'dmd.csv': {
        header: ['mode', 'frequency', 'growthRate', 'amplitude', 'share', 'selected'],
        rows: modes.map((mode, k) => [
          k + 1,
          mode.frequency,
          mode.growthRate,
          mode.amplitude,
          mode.share,
          Number(mode.selected),
        ]),
      },
      'modes.vtr': allShapes(found),
    },
    pictures: () => draw(found),
  };
}

function describe(
  { fields, times, pod, modes, unexplained, nonnegative }: Modes,
  count: number,
): Report['text'] {
  const [first, last] = [times[0], times[times.length - 1]];
  const highest = (times.length - 1) / (2 * (last - first));
  let sum = 0;
  const energies: Table = {
    title: 'Energy of the fluctuations (POD)',
    header: ['mode', 'mean square', 'share', 'together'],
    rows: pod.slice(0, count).map(({ energy, share }, k) => {
      sum += share;
      return [k + 1, energy, formatPercent(share), formatPercent(sum)];
    }),
  };
  const selected = modes.filter((mode) => mode.selected);
  const dynamics: Table = {
    title: 'Dynamic modes that matter (DMD)',
    header: ['mode', 'frequency', 'growth rate', 'amplitude', 'share'],
    rows: selected
      .slice(0, count)
      .map((mode, k) => [
        k + 1,
        mode.frequency,
        formatNumber(mode.growthRate, 4),
        formatNumber(mode.amplitude, 4),
        formatPercent(mode.share),
      ]),
  };
  return [
    `${times.length} frames of ${fields.join(', ')} from time ${formatNumber(first)} to ${formatNumber(last)}, which resolve frequencies up to ${formatNumber(highest, 3)}.`,
    energies,
    dynamics,
    `With ${selected.length} of ${counted(modes.length, 'dynamic mode')}, ${formatPercent(unexplained)} of the energy is left unexplained.`,
    ...(nonnegative
      ? [`The best nonnegative pattern holds ${formatPercent(nonnegative.share)} of the energy.`]
      : []),
  ];
}

/** One frame with every shape, under names such as `pod1.u` and `dmd2.real.v`. */
function allShapes({ fields, mean, pod, modes, nonnegative }: Modes): Frame {
  const shapes: (readonly [string, Frame | undefined])[] = [
    ['mean', mean],
    ...pod.map(({ shape }, k) => [`pod${k + 1}`, shape] as const),
    ...modes.flatMap((mode, k) =>
      (['real', 'imaginary'] as const).map((part) => [`dmd${k + 1}.${part}`, mode[part]] as const),
    ),
    ['nonnegative', nonnegative?.shape],
  ];
  const named = shapes.flatMap(([prefix, shape]) =>
    shape ? fields.map((name) => [`${prefix}.${name}`, shape.fields[name]]) : [],
  );
  const { solid } = mean.fields;
  return { ...mean, fields: { ...Object.fromEntries(named), ...(solid && { solid }) } };
}

async function draw({
  fields,
  pod,
  modes,
  nonnegative,
}: Modes): Promise<Record<string, Uint8Array>> {
  const { chartPng } = await import('../../render/chart.ts');
  const { picturePng } = await import('../../render/picture.ts');
  const field =
    ['u', 'v'].every((name) => fields.includes(name)) && pod[0].shape?.coordinates.length === 2
      ? 'vorticity'
      : fields[0];
  const points = (name: string, chosen: DynamicMode[]): Series => ({
    name,
    x: chosen.map((mode) => mode.frequency),
    y: chosen.map((mode) => mode.share),
    style: 'points',
  });
  const leading = pod.slice(0, 40);
  const pictures: Record<string, Uint8Array> = {
    'energies.png': chartPng({
      title: 'Energy of the POD modes',
      x: { label: 'mode' },
      y: { label: 'share of the energy', log: true },
      series: [
        {
          x: leading.map((_, k) => k + 1),
          y: leading.map((mode) => mode.share),
          style: 'line-points',
        },
      ],
    }),
    'frequencies.png': chartPng({
      title: 'Dynamic modes',
      x: { label: 'frequency' },
      y: { label: 'share of the energy', log: true },
      series: [
        points(
          'selected',
          modes.filter((mode) => mode.selected),
        ),
        points(
          'others',
          modes.filter((mode) => !mode.selected),
        ),
      ].filter(({ x }) => x.length > 0),
    }),
  };
  const add = (name: string, shape: Frame | undefined, title: string, shown: string): void => {
    if (shape)
      pictures[name] = picturePng(shape, {
        field: shown,
        title,
        showTime: false,
        streamlines: false,
      });
  };
  add('pod.png', pod[0].shape, 'First POD mode', field);
  add(
    'dmd.png',
    modes[0]?.real,
    `First dynamic mode, of frequency ${formatNumber(modes[0]?.frequency ?? 0, 4)}`,
    field,
  );
  add('nonnegative.png', nonnegative?.shape, 'Nonnegative pattern of greatest energy', fields[0]);
  return pictures;
}
