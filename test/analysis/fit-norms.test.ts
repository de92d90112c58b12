import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { fitFormula } from '../../src/analysis/fit/formula.ts';
import { meniscus } from '../support/cli.ts';
import { scratchFolder } from '../support/scratch.ts';

const range = (count, from, to) =>
  Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1));
const valuesOf = ({ parameters }) =>
  Object.fromEntries(parameters.map(({ name, value }) => [name, value]));

it.each([1, 300])('recovers a decay rate despite spikes of %f times the signal', (height) => {
  const t = range(101, 0, 2e-3);
  const E = t.map(
    (time, i) => 4e5 * (Math.exp(-700 * time) + (i % 10 === 9 ? (height * i) / 100 : 0)),
  );
  const fit = fitFormula('E = a*exp(-k*t)', { t, E }, { norm: 'l1' });
  expect(fit.status).toBe('converged');
  expect(valuesOf(fit).k / 700).toBeCloseTo(1, 7);
  expect(Math.abs(valuesOf(fitFormula('E = a*exp(-k*t)', { t, E })).k / 700 - 1)).toBeGreaterThan(
    0.05,
  );
});

it('finds the minimax line x - 1/8 for x^2, and a rational fit whose error alternates', () => {
  const x = range(41, 0, 1);
  const line = valuesOf(fitFormula('y = a + b*x', { x, y: x.map((v) => v * v) }, { norm: 'max' }));
  expect(line).toEqual({ a: expect.closeTo(-1 / 8, 8), b: expect.closeTo(1, 8) });

  const y = x.map(Math.exp);
  const errors = [
    ...fitFormula('y = (a + b*x)/(1 + c*x)', { x, y }, { norm: 'max' }).predicted,
  ].map((v, i) => v - y[i]);
  const worst = Math.max(...errors.map(Math.abs));
  const signs = errors.filter((error) => Math.abs(error) > (1 - 1e-6) * worst).map(Math.sign);
  expect(signs).toEqual([1, -1, 1, -1].map((sign) => sign * signs[0]));
});

it.each(['l2', 'l1', 'max'])(
  'keeps a polynomial through an interface within 0 and 1 everywhere, in %s',
  (norm) => {
    const x = range(21, -1, 1);
    const columns = { x, phi: x.map((v) => (1 + Math.tanh(8 * v)) / 2) };
    const extent = (options) => {
      const fit = fitFormula('phi = a + b*x + c*x^3 + d*x^5 + f*x^7', columns, {
        norm,
        ...options,
      });
      expect(fit.status).toBe('converged');
      const { a, b, c, d, f } = valuesOf(fit);
      return Math.max(
        ...range(20001, -1, 1).map((v) =>
          Math.abs(a + b * v + c * v ** 3 + d * v ** 5 + f * v ** 7 - 0.5),
        ),
      );
    };
    expect(extent({})).toBeGreaterThan(0.51);
    expect(extent({ bounds: [0, 1] })).toBeCloseTo(0.5, 7);
  },
);

it('gives the best fit that is nonnegative between the rows, in two inputs', () => {
  // The data's own bowl dips below 0 at the origin, which is no row, so the best fit has b = 0.
  const [x, y] = [
    [-1, 1, 0, 0, -2, 2, 0, 0],
    [0, 0, -1, 1, 0, 0, -2, 2],
  ];
  const z = x.map((v, i) => 1.25 * (v * v + y[i] ** 2) - 1.35);
  const { a, b } = valuesOf(
    fitFormula('z = a*(x^2 + y^2) + b', { x, y, z }, { bounds: [0, Infinity] }),
  );
  expect([a, b]).toEqual([expect.closeTo(1.25 - (1.35 * 5) / 17, 6), expect.closeTo(0, 6)]);
});

it('leaves a fit alone, errors and all, when the bounds do not bind', () => {
  const columns = { x: [0, 1, 2, 3], y: [1, 2.1, 2.9, 4] };
  expect(fitFormula('y = a + b*x', columns, { bounds: [0, 9] }).parameters).toEqual(
    fitFormula('y = a + b*x', columns).parameters,
  );
});

it('takes norms and bounds on the command line', async () => {
  const [file, out] = [join(scratchFolder(), 'data.csv'), scratchFolder()];
  writeFileSync(file, 'x,y\n0,-1\n1,1\n2,3\n3,50\n4,7\n');
  const analyze = (...flags) =>
    meniscus([
      'analyze',
      'fit',
      file,
      '--formula',
      'y = a + b*x',
      '--out',
      out,
      '--no-pictures',
      '--json',
      ...flags,
    ]);

  expect(valuesOf((await analyze('--norm', 'l1')).json())).toEqual({
    a: expect.closeTo(-1, 7),
    b: expect.closeTo(2, 7),
  });
  expect(valuesOf((await analyze('--bounds', 'b=,1')).json())).toEqual({
    a: expect.closeTo(10, 6),
    b: expect.closeTo(1, 7),
  });
  expect((await analyze('--norm', 'max', '--bounds', '-1,5')).json().worstResidual).toBeCloseTo(
    45,
    6,
  );

  const impossible = await analyze('--bounds', '0,1', '--bounds', 'b=2,3');
  expect([impossible.code, impossible.json().status]).toEqual([3, 'not-found']);
  for (const bad of ['1', '2,1', 'q=0,1']) expect((await analyze('--bounds', bad)).code).toBe(2);
});
