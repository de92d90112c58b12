import { type Optimum, responseOptimum } from '../../analysis/optimum.ts';
import { InputError } from '../../errors.ts';
import { rangeOf } from '../../linalg/vector.ts';
import type { Chart } from '../../render/chart.ts';
import { formatNumber } from '../table.ts';
import { readTrials, type Trials } from './optimum-table.ts';
import type { Report, Table } from './report.ts';

export interface OptimumFlags {
  minimize?: string;
  maximize?: string;
  controls?: string[];
  degree?: number;
  log?: string[];
  extrapolate?: boolean;
}

export function optimumReport(input: string, flags: OptimumFlags): Report {
  if (flags.minimize !== undefined && flags.maximize !== undefined) {
    throw new InputError('Both --minimize and --maximize are given.', 'Give one of them.');
  }
  const trials = readTrials(input, flags.minimize ?? flags.maximize, flags.controls);
  const { name, settings, response } = trials;
  const goal = flags.maximize === undefined ? 'minimum' : 'maximum';
  const logarithmic = (flags.log ?? []).map((control) =>
    `parameters.${control}` in settings ? `parameters.${control}` : control,
  );
  const options = { degree: flags.degree, maximize: goal === 'maximum', logarithmic };
  const wanted = solve(trials, { ...options, extrapolate: flags.extrapolate });
  // A search that ran away has no point worth showing, and the one within the ranges stands in.
  const ranAway = !wanted.global && !Number.isFinite(wanted.bound);
  const optimum = ranAway ? { ...solve(trials, options), global: false } : wanted;
  const extrapolated = flags.extrapolate === true && !ranAway;

  const { surface, ...figures } = optimum;
  const bestValue = rangeOf(response)[goal === 'minimum' ? 0 : 1];
  const bestRow = { point: settingOf(trials, response.indexOf(bestValue)), value: bestValue };
  const table: Table = {
    header: ['point', ...Object.keys(settings), name],
    rows: [
      [
        optimum.global ? `global ${goal}` : 'best found',
        ...Object.values(optimum.point),
        optimum.value,
      ],
      ['best row', ...Object.values(bestRow.point), bestValue],
    ],
  };
  const fitRows = Array.from(response, (value, row) => [
    ...Object.values(settingOf(trials, row)),
    value,
    surface(settingOf(trials, row)),
  ]);

  return {
    json: { response: name, goal, ...figures, rows: response.length, bestRow },
    text: [table, describe(optimum, trials, goal, extrapolated)],
    warnings: [
      ...trials.warnings,
      ...(optimum.global ? cautions(optimum, trials, extrapolated) : []),
    ],
    failure: optimum.global ? undefined : failure(wanted, goal),
    files: {
      'optimum.csv': table,
      'surface.csv': { header: [...Object.keys(settings), name, 'surface'], rows: fitRows },
    },
    async pictures(): Promise<Record<string, Uint8Array>> {
      const { chartPng } = await import('../../render/chart.ts');
      const pictures = Object.keys(settings).map((control, i, all) => [
        all.length === 1 ? 'optimum.png' : `optimum-${i + 1}.png`,
        chartPng(sliceChart(optimum, trials, control, logarithmic.includes(control))),
      ]);
      return Object.fromEntries(pictures);
    },
  };
}

function solve(
  { settings, response, file }: Trials,
  options: Parameters<typeof responseOptimum>[2],
): Optimum {
  try {
    return responseOptimum(settings, response, options);
  } catch (error) {
    throw error instanceof InputError ? error.at({ file }) : error;
  }
}

function settingOf({ settings }: Trials, row: number): Record<string, number> {
  return Object.fromEntries(Object.entries(settings).map(([name, values]) => [name, values[row]]));
}

function describe(
  { degree, misfit, predictionError, bound }: Optimum,
  { response }: Trials,
  goal: string,
  extrapolated: boolean,
): string {
  const lines = [
    `A surface of degree ${degree} misses the ${response.length} rows by ${formatNumber(misfit, 2)} (root mean square).`,
  ];
  if (Number.isFinite(predictionError))
    lines.push(`It misses a row left out of the fit by ${formatNumber(predictionError, 2)}.`);
  if (Number.isFinite(bound)) {
    const where = extrapolated ? 'Everywhere' : "Within the table's ranges";
    lines.push(
      `${where}, the surface is at ${goal === 'minimum' ? 'least' : 'most'} ${formatNumber(bound, 7)}.`,
    );
    lines.push('That bound holds for the surface, not for what it was fitted to.');
  }
  return lines.join('\n');
}

function cautions(
  { atEdge, predictionError }: Optimum,
  { response }: Trials,
  extrapolated: boolean,
): string[] {
  const [least, most] = rangeOf(response);
  const warnings: string[] = [];
  if (atEdge.length > 0) {
    const place = extrapolated ? 'outside the range' : 'at an end of the range';
    warnings.push(`The optimum is ${place} of ${atEdge.join(' and ')}. Add runs further out.`);
  }
  if (predictionError === Infinity) {
    warnings.push('There are too few rows to test the surface. Add runs.');
  } else if (predictionError > 0.1 * (most - least)) {
    warnings.push(
      "The surface predicts poorly, with errors over a tenth of the response's range. Add runs, narrow the ranges, or try --degree or --log.",
    );
  }
  return warnings;
}

function failure({ bound }: Optimum, goal: string): string {
  return Number.isFinite(bound)
    ? `The bound did not meet the best point found, so the surface's ${goal} lies between the two. Try a lower --degree.`
    : `No bound was found: the surface may have no ${goal} in all of space. The result is for the table's ranges.`;
}

/** The surface along one control through the optimum, with each row at its own miss from it. */
function sliceChart(
  { point, value, ranges, surface, global }: Optimum,
  trials: Trials,
  control: string,
  log: boolean,
): Chart {
  const along = (setting: number): number => surface({ ...point, [control]: setting });
  const [low, high] = [
    Math.min(ranges[control][0], point[control]),
    Math.max(ranges[control][1], point[control]),
  ];
  const line = Array.from({ length: 201 }, (_, k) =>
    log ? low * (high / low) ** (k / 200) : low + ((high - low) * k) / 200,
  );
  const moved = trials.response.map(
    (measured, row) =>
      measured - surface(settingOf(trials, row)) + along(trials.settings[control][row]),
  );
  const alone = Object.keys(point).length === 1;

  return {
    title: alone ? trials.name : `${trials.name}, with the other controls at their best`,
    x: { label: control, log },
    y: { label: trials.name },
    series: [
      { name: 'surface', x: line, y: line.map(along) },
      {
        name: alone ? 'rows' : 'rows, moved along the surface',
        x: trials.settings[control],
        y: moved,
        style: 'points',
      },
      { name: global ? 'optimum' : 'best found', x: [point[control]], y: [value], style: 'points' },
    ],
  };
}
