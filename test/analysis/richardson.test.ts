import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { extrapolate } from '../../src/analysis/richardson.ts';

const between = (min: number, max: number) => fc.double({ min, max, noNaN: true });

describe('Richardson extrapolation', () => {
  it('recovers the order and the limit of a power law, for any ratios', () => {
    const law = [between(0.5, 6), between(-5, 5), between(1.2, 3), between(1.2, 3)] as const;
    const property = fc.property(
      ...law,
      fc.constantFrom(-2, 3),
      (p, limit, first, second, size) => {
        const spacings = [1, 1 / first, 1 / first / second];
        const values = spacings.map((h) => limit + size * h ** p);
        const { order, extrapolated, uncertainty } = extrapolate(spacings, values);
        expect(order).toBeCloseTo(p, 8);
        expect(extrapolated).toBeCloseTo(limit, 8);
        expect(uncertainty).toBeGreaterThan(Math.abs(values[2] - limit));
      },
    );
    fc.assert(property, { seed: 1 });
  });

  it.each([[[1, 3, 2]], [[1, 1.5, 3]], [[1, 1, 3]]])('gives no limit for %j', (values) => {
    expect(extrapolate([4, 2, 1], values)).toEqual({ trend: 'irregular', uncertainty: 2 });
  });

  it('sees no order in noise', () => {
    const found = extrapolate([4, 2, 1], [1 + 4e-12, 1 + 1e-12, 1], 1e-9);
    expect([found.trend, found.order, found.extrapolated]).toEqual(['settled', undefined, 1]);
  });
});
