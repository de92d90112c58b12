import { describe, expect, it } from 'vitest';
import { evaluateChecks, measureFields } from '../../src/analysis/checks.ts';
import { exactErrors } from '../../src/analysis/errors.ts';
import { judgeOrder } from '../../src/analysis/order.ts';
import { wholePortion } from '../../src/analysis/portion.ts';
import { loadCase } from '../../src/case/load.ts';
import { frameOn } from '../support/frames.ts';

const { sin, cos, exp, PI } = Math;

const load = (more) =>
  loadCase({
    parameters: { Re: 100, n: 48 },
    grid: { x: { range: [-1, 2], cells: 'n', cluster: 'start' }, y: { range: [0, 1], cells: 17 } },
    fluid: { viscosity: 1 },
    time: { end: 10 },
    ...more,
  });

const frame = frameOn(load().problem.axes, {
  u: (x, y) => y * sin(PI * (x - 0.1)),
  v: (x, y) => x * y * y,
  p: (x) => x + 5,
});

const history = Array.from({ length: 401 }, (_, i) => {
  const time = 10 * (i / 400) ** 1.3;
  return {
    time,
    decay: exp(-time),
    'a-b.u': 3 + exp(-0.3 * time) * cos(2 * time),
    lift: 1 + sin(9 * time) + 0.4 * sin(18 * time + 1),
    growing: time * sin(time),
  };
});

const outcome = { history, quantities: { drag: 2 }, errors: { u: { max: 0.3, l2: 0.1 } } };
const run = (checks, more = {}) => {
  const loaded = load({ checks });
  const fields = measureFields(loaded, wholePortion(frame));
  return evaluateChecks(loaded, { ...outcome, fields, ...more });
};
const one = (check) => run({ check })[0];

const top = { from: [-1, 1], to: [2, 1] };

describe('a check measures', () => {
  it.each([
    [{ quantity: 'drag*Re + errors.u.max' }, 200.3, 12],
    [{ field: 'v + x', at: [0.5, 0.3] }, 0.545, 12],
    [{ field: 'p', at: [1.5, 0], minus: [0.25, 1] }, 1.25, 12],
    [{ field: 'dvdx - dvdy', at: [2, 0.3] }, 0.09 - 1.2, 10],
    [{ field: 'u', ...top, take: 'max' }, 1, 5],
    [{ field: 'u', from: [0, 1], to: [2, 1], take: 'whereMin' }, 1.6, 3],
    [{ field: 'u', ...top, take: 'whereMax' }, 0.6, 4],
    [{ field: 'u', ...top, take: 'amplitude' }, 1, 4],
    [{ field: 'dudy', from: [-1, 0], to: [2, 0], take: 'crossing', nth: 2 }, 0.1, 6],
    [{ field: 'u', ...top, take: 'crossing', level: 0.5, nth: -1 }, 0.1 + 5 / 6, 5],
    [{ field: 'u', from: [2, 1], to: [-1, 1], take: 'crossing' }, 1.1, 5],
    [{ field: 'p', from: [-1, 0], to: [2, 1], take: 'crossing', level: 5 }, 10 ** 0.5 / 3, 10],
    [{ field: 'v', from: [2, 0], to: [2, 1], take: 'mean' }, 2 / 3, 12],
    [{ field: 'x', ...top, take: 'rms' }, 1, 12],
    [{ field: 'v', take: 'min' }, -1, 12],
    [{ field: 'dvdy + y', take: 'mean' }, 1, 4],
    [{ history: 'decay', at: 1, minus: 2 }, exp(-1) - exp(-2), 7],
    [{ history: 'decay', rate: true, at: 1 }, -exp(-1), 7],
    [{ history: 'decay*exp(t)', take: 'final' }, 1, 12],
    [{ history: 'decay', take: 'mean', from: 1, to: 3 }, (exp(-1) - exp(-3)) / 2, 7],
    [{ history: '2*decay', take: 'drift' }, 1 - exp(-10), 12],
    [{ history: 'decay', take: 'rise' }, 0, 15],
    [{ history: 'growing', take: 'peak' }, 1.8197057, 6],
    [{ history: 'growing', take: 'wherePeak', nth: 2 }, 7.9786657, 4],
    [{ history: 'a-b.u', take: 'frequency' }, 1 / PI, 4],
    [{ history: 'a-b.u', take: 'frequency', to: 3.6 }, 1 / PI, 4],
    [{ history: 'lift', take: 'frequency', from: 2.2 }, 9 / (2 * PI), 3],
  ])('%j', (check, expected, digits) => expect(one(check).value).toBeCloseTo(expected, digits));

  it('a rise that lasts one step', () => {
    const rows = [4, 3, 3.5, 1].map((energy, time) => ({ time, energy }));
    const [result] = run({ a: { history: 'energy', take: 'rise', atMost: 0 } }, { history: rows });
    expect(result).toMatchObject({ status: 'failed', value: 0.125 });
  });

  it('from earlier checks', () => {
    expect(run({ a: { quantity: 'drag' }, b: { quantity: 'a^3' } })[1].value).toBe(8);
  });

  it('the distance from a curve, and keeps both for a plot', () => {
    const curve = [
      [0, 4.4],
      [1, 6],
    ];
    const check = { field: 'p', ...top, curve, curveScale: 2, curveShift: -1 };
    const result = one({ ...check, tolerance: 0.3 });
    expect(result.status).toBe('failed');
    expect(result.error).toBeCloseTo(0.4, 12);
    expect(result.curve).toMatchObject({
      xLabel: 'x',
      published: [
        [-1, 4.4],
        [1, 6],
      ],
    });
    expect(result.curve.ours.at(-1)).toEqual([2, 7]);
    expect(one({ ...check, take: 'rmsError', tolerance: 0.3 }).status).toBe('passed');
    expect(one({ ...check, tolerance: '10%' }).error).toBeCloseTo(0.4 / 4.4, 12);
  });

  it('a tracked front, which may be gone by the end', () => {
    const front = { field: 'p', ...top, take: 'crossing', level: 6, track: true };
    const [found, gone] = run({ front, gone: { ...front, level: 60 } });
    expect(found.value).toBeCloseTo(1, 12);
    expect([gone.status, gone.value]).toEqual(['measured', undefined]);
  });
});

describe('a check is judged', () => {
  const references = [
    { when: 'Re == 10', expected: 1 },
    { when: 'Re == 100', expected: 2 },
  ];

  it.each([
    [{}, 'measured'],
    [{ expected: 3 }, 'measured'],
    [{ expected: 2.1, tolerance: 0.11 }, 'passed'],
    [{ expected: 2.1, tolerance: 0.09 }, 'failed'],
    [{ expected: 2.1, tolerance: '5%' }, 'passed'],
    [{ expected: -2.1, tolerance: '5%' }, 'failed'],
    [{ atLeast: 1, atMost: 2 }, 'passed'],
    [{ atLeast: 2.5 }, 'failed'],
    [{ atMost: 1.5 }, 'failed'],
    [{ atMost: 1.5, when: 'Re > 100' }, 'skipped'],
    [{ references, tolerance: 0 }, 'passed'],
    [{ references: references.slice(0, 1), tolerance: 0 }, 'skipped'],
  ])('%j: %s', (reference, status) => {
    expect(one({ quantity: 'drag', ...reference })).toMatchObject({ status, value: 2 });
  });

  it.each([
    [{ quantity: 'darg' }, 'Did you mean "drag"'],
    [{ quantity: 'sqrt(-drag)' }, 'NaN'],
    [{ field: 'u', ...top, take: 'crossing', nth: 4 }, '3 crossing(s)'],
    [{ history: 'decay', at: 11 }, 'not 11'],
    [{ history: 'decay', take: 'peak' }, '0 peak(s)'],
    [{ history: 'decay', take: 'frequency' }, 'does not swing'],
    [{ history: 'sqrt(growing)', take: 'max' }, 'NaN at time'],
  ])('as failed when it cannot be measured: %j', (check, words) => {
    const result = one({ ...check, atMost: 100 });
    expect(result).toMatchObject({ status: 'failed', note: expect.stringContaining(words) });
  });
});

describe('errors against exact fields', () => {
  it('are the maximum and the RMS over the volume', () => {
    const { v } = exactErrors(load({ exact: { v: 'x*y^2 + y' } }), wholePortion(frame));
    expect(v.max).toBeCloseTo(1, 12);
    expect(v.l2).toBeCloseTo(Math.sqrt(1 / 3), 12);
  });

  it('leave out a constant in pressure unless a boundary fixes it', () => {
    const boundaries = { left: { type: 'pressure' } };
    expect(exactErrors(load({ exact: { p: 'x' } }), wholePortion(frame)).p.max).toBeLessThan(1e-12);
    expect(
      exactErrors(load({ exact: { p: 'x' }, boundaries }), wholePortion(frame)).p.max,
    ).toBeCloseTo(5, 12);
  });

  it('name the point where a formula is not finite', () => {
    expect(() => exactErrors(load({ exact: { u: 'sqrt(x)' } }), wholePortion(frame))).toThrow(
      'exact.u: This is NaN at (-1, 0)',
    );
  });

  it('give an observed order', () => {
    const atLeast = { 'errors.u.max': 3.7, 'errors.u.l2': 3.7 };
    const orders = [{ vary: 'n', values: [10, 30], atLeast, report: ['errors.w.max'] }];
    const [study] = load({ verify: { orders } }).verify.orders;
    const at = (n) => ({
      quantities: {},
      checks: [],
      errors: { u: { max: n ** -4, l2: n ** -2 } },
    });
    expect(study.runs).toEqual([['parameters.n=10'], ['parameters.n=30']]);
    expect(judgeOrder(study, [at(10), at(30)])).toMatchObject([
      { status: 'passed', value: expect.closeTo(4, 12) },
      { status: 'failed', value: expect.closeTo(2, 12) },
      { status: 'failed', note: expect.stringContaining('no errors.w.max') },
    ]);
  });
});
