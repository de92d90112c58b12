import * as z from 'zod';
import {
  expecting,
  flag,
  interval,
  list,
  named,
  number,
  section,
  text,
  vector,
  word,
} from './values.ts';

/** The ways to take one number from values along a line or in time. */
export const STATISTICS = [
  ...(['min', 'max', 'whereMin', 'whereMax', 'peak', 'wherePeak', 'crossing'] as const),
  ...(['final', 'mean', 'rms', 'amplitude', 'frequency', 'drift', 'rise'] as const),
] as const;

export const CURVE_ERRORS = ['maxError', 'rmsError'] as const;

const formula = z.string({ error: expecting('a name or a formula') });

const place = z.union([number, vector], { error: expecting('a point, as in [0, 1], or a time') });

const reference = {
  when: number.optional().describe('A condition on the parameters, such as Re == 1000.'),
  expected: number.optional().describe('The right value.'),
  curve: list(interval, '[[0, 1], [0.5, 2]]')
    .optional()
    .describe('Published points: a position or a time, and a value.'),
  tolerance: number.optional().describe('The error allowed: absolute, or relative as in 0.5%.'),
  atLeast: number.optional().describe('A lower bound.'),
  atMost: number.optional().describe('An upper bound.'),
  citation: text.optional().describe('Where the reference comes from.'),
};

export const check = section({
  quantity: formula.optional().describe('A formula of quantities, errors and earlier checks.'),
  field: formula.optional().describe('A formula of the final fields and their slopes, like dudy.'),
  history: formula.optional().describe('A formula of the columns of the history.'),
  at: place.optional().describe('A point of a field, or a time of the history.'),
  minus: place.optional().describe('A second point or time, whose value is subtracted.'),
  from: place.optional().describe('The start of a line, or of a window in time.'),
  to: place.optional().describe('The end of a line, or of a window in time.'),
  take: word([...STATISTICS, ...CURVE_ERRORS])
    .optional()
    .describe('Which number to take from the values.'),
  level: number.optional().describe('The value that a crossing crosses. 0 by default.'),
  nth: number.optional().describe('Which crossing or peak: 1 is the first and -1 the last.'),
  rate: flag.optional().describe('Use the rate of change of the history.'),
  track: flag.optional().describe('Measure a field at every step, as a column of the history.'),
  curveScale: number.optional().describe("Multiplies the curve's positions or times."),
  curveShift: number.optional().describe("Is then added to the curve's positions or times."),
  ...reference,
  references: list(section(reference), '[{ when: Re == 100, expected: 1 }]')
    .optional()
    .describe('Alternatives: the first whose condition holds is used.'),
  skip: text.optional().describe('A reason not to judge this check.'),
});

const variation = {
  set: named(z.union([number, flag, vector], { error: expecting('a number, a word or a list') }))
    .optional()
    .describe('Overrides, as in { parameters.Re: 100 }.'),
  slow: flag.optional().describe('Run only in verify --full.'),
};

const order = section({
  vary: formula.describe('The parameter that sets the number of cells or the time step.'),
  values: vector.describe('Two values of it, the coarser first.'),
  atLeast: named(number).optional().describe('The least order of each error, by name.'),
  report: list(formula, '[errors.p.max]').optional().describe('Errors whose order is only shown.'),
  ...variation,
});

export const verify = section({
  slow: variation.slow,
  also: list(section(variation), '[{ set: { parameters.Re: 100 } }]')
    .optional()
    .describe('Further runs whose checks must pass.'),
  orders: list(order, '[{ vary: n, values: [16, 32], atLeast: { errors.u.max: 3.7 } }]')
    .optional()
    .describe('Observed orders of convergence.'),
});
