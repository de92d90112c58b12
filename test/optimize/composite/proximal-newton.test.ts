import { expect, test } from 'vitest';
import { distance } from '../../../src/linalg/vector.ts';
import {
  cappedL1Penalty,
  clippedDeviationPenalty,
  l1Penalty,
  logSumPenalty,
  minimaxConcavePenalty,
} from '../../../src/optimize/composite/difference-penalties.ts';
import {
  applyMetric,
  memorylessMetric,
} from '../../../src/optimize/composite/memoryless-metric.ts';
import { proximalNewton } from '../../../src/optimize/composite/proximal-newton.ts';

const TARGET = Float64Array.of(0.4, -1.5, 2.5, -6);
const bowl = {
  value: (x) => distance(x, TARGET) ** 2 / 2,
  gradient: (x, g) => g.set(x.map((value, i) => value - TARGET[i])),
};
const logRoot = (size) => (size - 2 + Math.sqrt((size + 2) ** 2 - 4)) / 2;

const THRESHOLDS = [
  ['l1', l1Penalty(1), [0, -0.5, 1.5, -5]],
  ['MCP', minimaxConcavePenalty(1), [0, -0.75, 2.25, -6]],
  ['SCAD', clippedDeviationPenalty(1), [0, -0.5, 3.05 / 1.7, -6]],
  ['capped l1', cappedL1Penalty(1, 1.2), [0, -0.5, 2.5, -6]],
  ['log-sum', logSumPenalty(1, 2), [0, -logRoot(1.5), logRoot(2.5), -logRoot(6)]],
];

test.each(THRESHOLDS)('%s gives its known threshold under every update', (_, penalty, expected) => {
  for (const update of ['bfgs', 'sr1', 'none', 0.5, 1]) {
    const result = proximalNewton(bowl, penalty, [0, 0, 0, 0], { update, tolerance: 1e-7 });
    expect(result.status).toBe('converged');
    expect(result.solution[0]).toBe(0);
    expect(distance(result.solution, Float64Array.from(expected))).toBeLessThan(1e-5);
  }
});

test.each(THRESHOLDS.slice(1))(
  'the subgradient of %s is the slope of its value',
  (_, { subtracted }) => {
    const slopes = new Float64Array(4);
    subtracted.subgradient(TARGET, slopes);
    for (const [i, slope] of slopes.entries()) {
      const at = (step) => subtracted.value(TARGET.with(i, TARGET[i] + step));
      expect((at(1e-5) - at(-1e-5)) / 2e-5).toBeCloseTo(slope, 7);
    }
  },
);

test.each(['bfgs', 0.3, 1, 'sr1'])(
  'the metric %s maps the step along the change of gradient',
  (update) => {
    const [s, y] = [Float64Array.of(1, 2, 0), Float64Array.of(2, 1, 1)];
    const gamma = (update === 'sr1' ? 0.8 : 1) * 3 * (4 / 6);
    expect(
      distance(
        applyMetric(memorylessMetric(s, y, 3, update), s),
        y.map((value) => gamma * value),
      ),
    ).toBeLessThan(1e-12);
  },
);

test('NaN and options out of range are named', () => {
  expect(proximalNewton({ ...bowl, value: () => NaN }, l1Penalty(1), TARGET).status).toBe(
    'not-finite',
  );
  expect(() => proximalNewton(bowl, l1Penalty(1), TARGET, { update: 2 })).toThrow(/update/);
  expect(() => l1Penalty(-1)).toThrow(/weight/);
});
