import { expect, it } from 'vitest';
import { alignModeSigns } from '../../src/analysis/mode-signs.ts';

it('weighs the inner product', () => {
  const modes = [
    [1, 2],
    [1, -2],
  ];
  expect(alignModeSigns(modes).signs).toEqual([1, -1]);
  expect(alignModeSigns(modes, [9, 1]).signs).toEqual([1, 1]);
});

it('proves the best signs of a mode that turns from run to run, which order 1 cannot', () => {
  const modes = [0, 1, 2, 3, 4].map((k) =>
    [Math.cos(0.62 * k), Math.sin(0.62 * k)].map((x) => (k % 2 ? -x : x)),
  );
  const { signs, optimal, agreement, bound } = alignModeSigns(modes);
  expect([signs, optimal]).toEqual([[1, -1, 1, -1, 1], true]);
  expect(bound).toBeCloseTo(agreement, 5);
});

it.each([
  [[[1, 2]], /two runs/],
  [[[1, 2], [1]], /modes\[1\]: It has 1/],
  [
    [
      [1, 2],
      [0, 0],
    ],
    /modes\[1\]: It is zero/,
  ],
])('refuses %j', (modes, message) => expect(() => alignModeSigns(modes)).toThrow(message));
