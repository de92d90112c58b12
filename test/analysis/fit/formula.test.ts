import { expect, test } from 'vitest';
import { fitFormula } from '../../../src/analysis/fit/formula.ts';
import { seededRandom } from '../../../src/linalg/random.ts';

function sample(f, from, to, count, noise = 0) {
  const { normal } = seededRandom(1);
  const t = Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
  return { t, y: t.map((at) => f(at) + noise * normal()) };
}

test.each([
  [
    'y = a*exp(-k*t) + c',
    sample((t) => 2e-6 * Math.exp(-3e3 * t) + 1e-7, 0, 1e-3, 30),
    [2e-6, 3e3, 1e-7],
  ],
  ['y = a*t^b', sample((t) => 0.316 * t ** -0.25, 4e3, 1e5, 20), [0.316, -0.25]],
  [
    'log(y) = a + b*sqrt(t - c)',
    sample((t) => Math.exp(1 + 0.5 * Math.sqrt(t - 2)), 2.1, 9, 30),
    [1, 0.5, 2],
  ],
  [
    'y = a*cos(2*pi*abs(f)*t) + c',
    sample((t) => 3 * Math.cos(100 * Math.PI * t) + 10, 0, 0.2, 100),
    [3, 50, 10],
  ],
  [
    'y = a + b*t + c*t^2 + d*t^3',
    sample((t) => (t - 2000) ** 3, 1990, 2020, 12),
    [-8e9, 1.2e7, -6000, 1],
  ],
])('%s needs no starting values', (formula, data, expected) => {
  const fit = fitFormula(formula, data);
  expect(fit).toMatchObject({ status: 'converged', undetermined: [] });
  const sizes = fit.parameters.map(
    ({ name, value }, j) => (name === 'f' ? Math.abs(value) : value) / expected[j],
  );
  expect(sizes).toEqual(expected.map(() => expect.closeTo(1, 4)));
});

test('the standard error of a slope is that of linear regression', () => {
  const data = sample((t) => 1 + 2 * t, -1, 1, 21, 0.1);
  const fit = fitFormula('y = a + b*t', data, { start: { a: 0, b: 0 } });
  const squares = data.t.reduce((sum, t) => sum + t * t, 0);
  expect(fit.parameters[1].value).toBeCloseTo(
    data.t.reduce((sum, t, i) => sum + t * data.y[i], 0) / squares,
    7,
  );
  expect(fit.parameters[1].standardError).toBeCloseTo(
    fit.rmsResidual * Math.sqrt(21 / 19 / squares),
    8,
  );
});

test('what the data cannot fix is named', () => {
  const start = { a: 2, b: 2, mu: 0.5, rho: 2, z: 1 };
  const fit = fitFormula(
    'y = (a + 2*b)*exp(-2*mu/rho*t) + 0*z',
    sample((t) => 3 * Math.exp(-0.2 * t), 0, 10, 30),
    { start },
  );
  expect(fit.undetermined).toEqual([
    { parameters: ['a', 'b'], fixed: [{ formula: 'a + 2*b', value: expect.closeTo(3, 8) }] },
    { parameters: ['mu', 'rho'], fixed: [{ formula: 'mu / rho', value: expect.closeTo(0.1, 8) }] },
    { parameters: ['z'], fixed: [] },
  ]);
  expect(fit.parameters.map(({ standardError }) => standardError)).toEqual([
    NaN,
    NaN,
    NaN,
    NaN,
    NaN,
  ]);
});

test('fewer rows than parameters are matched exactly, and said to be too few', () => {
  const fit = fitFormula('y = a + b*t + c*t^2', { t: [1, 2, 3], y: [5, 7, NaN] });
  expect(fit.rmsResidual).toBeLessThan(1e-10);
  expect(fit.undetermined[0].parameters).toEqual(['a', 'b', 'c']);
});

test.each([
  ['a*t', /two sides/],
  ['y = 2*t', /0 parameters/],
  ['log(y) = a*t', /is NaN in row 1/],
  ['y = sqrt(-1 - a^2)', /not finite for any/],
])('%s is refused', (formula, message) => {
  expect(() => fitFormula(formula, { t: [0, 1], y: [-1, 1] })).toThrow(message);
});
