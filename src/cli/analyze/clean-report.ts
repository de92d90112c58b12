import { boundPhase } from '../../analysis/clean/bounded-phase.ts';
import { type CleanedVelocity, cleanVelocity } from '../../analysis/clean/velocity.ts';
import { strideOf } from '../../analysis/edges.ts';
import { pressureFromVelocity } from '../../analysis/pressure.ts';
import { InputError } from '../../errors.ts';
import { AXIS_NAMES, type Frame } from '../../grid/frame.ts';
import { nodeVolumes } from '../../grid/quadrature.ts';
import { readMeasurement } from '../../io/data-file.ts';
import { isRun, openRun } from '../../io/open-run.ts';
import { dot, rangeOf } from '../../linalg/vector.ts';
import { formatNumber } from '../table.ts';
import type { CleanFlags } from './clean.ts';
import type { Report, Table } from './report.ts';

/** What one stage of the cleaning adds to the report. */
interface Stage {
  fields: Frame['fields'];
  json: object;
  rows: Table['rows'];
  warnings: string[];
  failure?: string;
}

export function reportCleaning(input: string, flags: CleanFlags): Report {
  const { frame: given, format, isSI, warnings } = openField(input, flags);
  if (!given.fields.u && !given.fields.phase) {
    throw new InputError('There is nothing to clean.', 'Give the columns u and v, or phase.', {
      file: input,
    });
  }
  const velocity = given.fields.u && cleanVelocity(given, flags);
  const stages = [
    ...(velocity ? [velocityStage(velocity), pressureStage(velocity.frame, flags)] : []),
    ...(given.fields.phase ? [phaseStage(given)] : []),
  ];
  const frame = {
    ...given,
    fields: Object.assign({}, given.fields, ...stages.map(({ fields }) => fields)),
  };
  const nodes = frame.coordinates.map((axis) => axis.length);
  const front = velocity?.tradeOff.map(({ weight, misfit, roughness }) => [
    weight,
    misfit,
    roughness,
  ]);

  return {
    json: Object.assign({ format, isSI, nodes }, ...stages.map(({ json }) => json)),
    text: [
      {
        title: `${format}, ${nodes.join(' x ')} nodes${isSI ? ', in metres and seconds' : ''}`,
        header: ['quantity', 'value'],
        rows: stages.flatMap(({ rows }) => rows),
      },
    ],
    warnings: [...warnings, ...stages.flatMap((stage) => stage.warnings)],
    failure: stages.find(({ failure }) => failure)?.failure,
    files: {
      'clean.vtr': frame,
      'clean.csv': tableOf(frame),
      ...(front && { 'trade-off.csv': { header: ['weight', 'misfit', 'roughness'], rows: front } }),
    },
    pictures: async () =>
      (await import('./clean-pictures.ts')).drawCleaning(given, frame, velocity),
  };
}

function openField(
  input: string,
  { time, flipV }: CleanFlags,
): { frame: Frame; format: string; isSI: boolean; warnings: string[] } {
  if (time !== undefined && !isRun(input)) {
    throw new InputError('A file holds one instant.', 'Leave this flag out.', { key: '--time' });
  }
  const run = isRun(input) && openRun(input);
  const opened = run
    ? {
        frame: time === undefined ? run.frame() : run.frameAt(time),
        format: 'Run',
        isSI: false,
        warnings: [],
      }
    : readMeasurement(input);
  const { fields } = opened.frame;
  if (flipV && fields.v) fields.v = fields.v.map((value) => -value);
  return opened;
}

function velocityStage({ frame, converged, ...figures }: CleanedVelocity): Stage {
  const { counts, divergence, speed, change, noise, smoothing } = figures;
  const warnings = [
    divergence.mirrored < 0.5 * divergence.before &&
      'The field has far less divergence with v reversed, so y and v may point opposite ways. Try --flip-v.',
    change > 3 * Math.max(Math.SQRT2 * noise, 0.02 * speed) &&
      'The vectors changed by far more than their noise. If flow crosses the plane, give --divergence keep.',
    counts.gaps + counts.outliers > counts.vectors / 3 &&
      'Over a third of the vectors were filled in. The field "origin" shows where.',
  ];
  const rows = Object.entries({
    vectors: counts.vectors,
    'gaps filled': counts.gaps,
    'outliers replaced': counts.outliers,
    'speed (rms)': speed,
    'noise in a component': noise,
    'change of the rest (rms)': change,
    'smoothing weight': smoothing.weight,
    'divergence after smoothing (rms)': divergence.before,
    'divergence at the end (rms)': divergence.after,
  });
  return {
    fields: frame.fields,
    json: figures,
    rows: rows.map(([name, value]) => [name, formatNumber(value, 4)]),
    warnings: warnings.filter((warning) => warning !== false),
    failure: converged ? undefined : 'The smoothing or the removal of divergence did not converge.',
  };
}

/** An input's own pressure stays, unless the fluid is given. That of two fluids is not computed. */
function pressureStage(frame: Frame, { density, viscosity }: CleanFlags): Stage {
  const isAsked = density !== undefined || viscosity !== undefined;
  if (!isAsked && (frame.fields.p || frame.fields.phase))
    return { fields: {}, json: {}, rows: [], warnings: [] };
  const fluid = { density: density ?? 1, viscosity: viscosity ?? 0 };
  const p = pressureFromVelocity(frame, fluid);
  const [low, high] = rangeOf(p);
  const label = `pressure range (steady, density ${fluid.density}, viscosity ${fluid.viscosity})`;
  return {
    fields: { p },
    json: { pressure: { ...fluid, min: low, max: high } },
    rows: [[label, formatNumber(high - low, 4)]],
    warnings: frame.fields.phase
      ? ['The pressure is that of one fluid, with no surface tension.']
      : [],
  };
}

function phaseStage(frame: Frame): Stage {
  const { phase, multipliers, converged } = boundPhase(frame);
  const [min, max] = rangeOf(frame.fields.phase);
  const volumes = nodeVolumes(frame);
  const [before, after] = [frame.fields.phase, phase].map((values) => dot(values, volumes));
  return {
    fields: { phase, phaseBound: multipliers },
    json: { phase: { before: { min, max, volume: before }, volume: after } },
    rows: [
      ['least phase before', min],
      ['greatest phase before', max],
      ['phase volume before', before],
      ['phase volume after', after],
    ],
    warnings: [],
    failure: converged
      ? undefined
      : 'The phase is bounded and keeps its volume, but may not be the nearest such.',
  };
}

function tableOf(frame: Frame): Table {
  const fields = Object.values(frame.fields);
  const strides = frame.coordinates.map((_, axis) => strideOf(frame, axis));
  return {
    header: [...AXIS_NAMES.slice(0, strides.length), ...Object.keys(frame.fields)],
    rows: Array.from(fields[0], (_, node) => [
      ...frame.coordinates.map(
        (nodes, axis) => nodes[Math.floor(node / strides[axis]) % nodes.length],
      ),
      ...fields.map((values) => values[node]),
    ]),
  };
}
