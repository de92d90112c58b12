import { expect, test } from 'vitest';
import { fromFactors, lorenz } from '../../bench/reproduce/papers/polynomial-systems.ts';
import { steadyStates } from '../../src/analysis/steady-states.ts';

test("Lorenz's model has its three unstable states", () => {
  const states = steadyStates(lorenz, [
    [-18, 19],
    [-24, 26],
    [4, 46],
  ]);
  const roll = Math.sqrt(72);
  const near = (values) => values.map((value) => expect.closeTo(value, 8));
  expect(states.map(({ state }) => state)).toEqual(
    [
      [-roll, -roll, 27],
      [0, 0, 0],
      [roll, roll, 27],
    ].map(near),
  );
  expect(states.map(({ stability }) => stability)).toEqual(['unstable', 'unstable', 'unstable']);
  expect(states[1].eigenvalues[0].real).toBeCloseTo((Math.sqrt(1201) - 11) / 2, 10);
});

test('a bistable model in small units has all three, one of them far from the data', () => {
  const states = steadyStates(
    [
      fromFactors(1, [
        [2, 1],
        [-2e8, 1, 1, 1],
      ]),
    ],
    [[1e-6, 1e-4]],
  );
  expect(states.map(({ state }) => Number(state[0].toPrecision(10)))).toEqual([-1e-4, 0, 1e-4]);
  expect(states.map(({ stability }) => stability)).toEqual(['stable', 'unstable', 'stable']);
  expect(states.map(({ inRange }) => inRange)).toEqual([false, true, true]);
});

test('a centre is marginal, a line is flagged, and a drift has no state', () => {
  const ranges = [
    [-1, 1],
    [-1, 1],
  ];
  const [x, y] = [fromFactors(2, [[-1, 1]]), fromFactors(2, [[1, 2]])];
  expect(steadyStates([y, x], ranges)).toMatchObject([
    { state: [0, 0], stability: 'marginal', simple: true },
  ]);
  expect(steadyStates([x, []], ranges)[0].simple).toBe(false);
  expect(steadyStates([fromFactors(1, [[1]])], [[0, 1]])).toEqual([]);
});
