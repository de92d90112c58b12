import type { PolynomialModel } from '../../analysis/equations/signals.ts';
import { type SteadyState, steadyStates } from '../../analysis/steady-states.ts';
import { rangeOf } from '../../linalg/vector.ts';
import type { Chart } from '../../render/chart.ts';
import type { Report, Table } from './report.ts';

/** Adds the steady states of a model to the report on its equations. */
export function withSteadyStates(
  report: Report,
  model: PolynomialModel,
  times: Float64Array,
  signals: Record<string, Float64Array>,
): Report {
  const { variables, equations } = model;
  // A model that explains nothing has no states worth seeking, and one without terms rests anywhere.
  if (report.failure !== undefined || equations.every(({ terms }) => terms.length === 0)) {
    return {
      ...report,
      warnings: [...(report.warnings ?? []), 'No steady states were sought for so poor a model.'],
    };
  }
  const ranges = variables.map((name) => rangeOf(signals[name]));
  const states = steadyStates(
    equations.map(({ terms }) => terms),
    ranges,
  );

  const table: Table = {
    title: 'Steady states of the model (there may be others)',
    header: [...variables, 'stability', 'growth rate', 'frequency', 'near the data'],
    rows: states.map(({ state, stability, eigenvalues: [leading], inRange }) => [
      ...state,
      stability,
      leading.real,
      leading.imaginary / (2 * Math.PI),
      inRange ? 'yes' : 'no',
    ]),
  };
  const none = 'No steady state was found, which does not show that the model has none.';
  const degenerate = states.some(({ simple }) => !simple);

  return {
    ...report,
    json: { ...report.json, steadyStates: states },
    text: [...report.text, states.length > 0 ? table : none],
    warnings: [
      ...(report.warnings ?? []),
      ...(degenerate
        ? [
            'Some steady states have a zero eigenvalue: they may be samples of a whole line of them.',
          ]
        : []),
    ],
    files: { ...report.files, 'steady-states.csv': table },
    async pictures(): Promise<Record<string, string | Uint8Array>> {
      const { chartPng } = await import('../../render/chart.ts');
      return {
        ...(await report.pictures?.()),
        'steady-states.png': chartPng(portrait(states, times, signals)),
      };
    },
  };
}

/** The first signal against the last, or a lone one against time, with the states near the data. */
function portrait(
  states: SteadyState[],
  times: Float64Array,
  signals: Record<string, Float64Array>,
): Chart {
  const names = Object.keys(signals);
  const last = names.length - 1;
  const marks = (['stable', 'unstable', 'marginal'] as const).map((name, k) => {
    const shown = states.filter(({ stability, inRange }) => stability === name && inRange);
    const x = shown.map(({ state }) => (last > 0 ? state[0] : times[times.length - 1]));
    return {
      name,
      x,
      y: shown.map(({ state }) => state[last]),
      style: 'points' as const,
      colour: k + 1,
    };
  });
  return {
    title: 'Steady states near the data',
    x: { label: last > 0 ? names[0] : 'time' },
    y: { label: names[last] },
    series: [
      { name: 'data', x: last > 0 ? signals[names[0]] : times, y: signals[names[last]] },
      ...marks.filter(({ x }) => x.length > 0),
    ],
  };
}
