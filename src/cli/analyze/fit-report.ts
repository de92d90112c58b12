import type { Degeneracy } from '../../analysis/fit/degeneracy.ts';
import type { Fit } from '../../analysis/fit/least-squares.ts';
import { formatNumber } from '../table.ts';
import type { Report } from './report.ts';

/** What the reports of all least-squares fits share. `summary` is the line under the table. */
export function describeFit(
  fit: Fit,
  summary: string,
): Required<Pick<Report, 'json' | 'text' | 'files' | 'warnings'>> & Report {
  const { status, parameters, undetermined, rmsResidual, iterations, evaluations } = fit;
  const header = ['parameter', 'value', 'standard error'];
  const rows = parameters.map(({ name, value, standardError }) => {
    return { name, value, error: Number.isNaN(standardError) ? null : standardError };
  });
  const printed = rows.map(({ name, value, error }) => [
    name,
    formatNumber(value, 8),
    error && formatNumber(error, 2),
  ]);
  const weak = rows.filter(
    ({ value, error }) => error !== null && error > Math.abs(value) && error > 1e-12,
  );

  return {
    json: {
      status,
      parameters,
      undetermined,
      rmsResidual,
      points: fit.predicted.length,
      iterations,
      evaluations,
    },
    text: [
      { header, rows: printed },
      [summary, ...undetermined.map(describeDegeneracy)].join('\n'),
    ],
    files: {
      'parameters.csv': {
        header,
        rows: rows.map(({ name, value, error }) => [name, value, error]),
      },
    },
    warnings: weak.map(
      ({ name }) => `The data cannot tell ${name} from zero: its standard error is larger.`,
    ),
    failure:
      status === 'converged'
        ? undefined
        : status === 'not-found'
          ? 'No values were found that keep within the bounds, though some may exist. Widen the bounds, or start from other values.'
          : `The fit did not converge (${status}), so these values are not the best. Start from others${status === 'iteration-limit' ? ', or raise --max-iterations' : ''}.`,
  };
}

function describeDegeneracy({ parameters, fixed }: Degeneracy): string {
  if (fixed.length === 0)
    return `The data cannot fix ${parameters.join(', ')}: it has no effect here.`;
  const combinations = fixed.map(({ formula, value }) => `${formula} = ${formatNumber(value, 8)}`);
  return `The data cannot fix ${parameters.join(' and ')} separately, only ${combinations.join(' and ')}.`;
}
