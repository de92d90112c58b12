import fc from 'fast-check';
import { expect, it } from 'vitest';
import { Padded } from '../../src/grid/padded.ts';
import { logistic, Profile } from '../../src/physics/phase/profile.ts';
import { axis, equationsOf } from '../support/flows.ts';

it('reads the distance in any fraction to round-off, and a bounded one in bulk fluid', () => {
  const { grid, arena } = equationsOf({
    grid: { x: axis(8), y: axis(9) },
    fluid: { viscosity: 1 },
  });
  const padded = new Padded(grid, arena);
  const [profile, fraction] = [new Profile(padded, 0.5), padded.field()];
  const reads = (depths) => {
    fraction.set(depths.map(logistic));
    profile.read(fraction);
    for (const place of depths.keys()) {
      const phi = fraction[place];
      const exact = Math.log(Math.min(Math.max(phi / (1 - phi), 1 / (1e9 - 1)), 1e9 - 1));
      expect(Math.abs(2 * profile.distance[place] - exact)).toBeLessThan(1e-14);
    }
  };
  const depths = fc.array(
    fc.integer({ min: -4e6, max: 4e6 }).map((depth) => depth / 1e5),
    { minLength: 40, maxLength: 40 },
  );
  fc.assert(fc.property(depths, reads), { seed: 5, numRuns: 30 });
});
