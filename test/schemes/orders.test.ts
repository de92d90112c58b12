import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Derivative } from '../../src/schemes/derivative.ts';
import { axis, equationsOf, largest, orderOf, ring } from '../support/flows.ts';

const K = 2 * Math.PI;
const WAVE = {
  value: (s) => Math.sin(K * s + 0.4),
  slope: (s) => K * Math.cos(K * s + 0.4),
  curvature: (s) => -K * K * Math.sin(K * s + 0.4),
};
const MAPPED = { cluster: { at: 'both', ratio: 3 } };

function along(spec, convection = 'upwind5', direction = 0, diffusivity = 0) {
  const grid = Object.fromEntries(
    ['x', 'y', 'z'].map((name, k) => [name, k === direction ? spec : ring(5)]),
  );
  return equationsOf({
    grid,
    fluid: { viscosity: 1 },
    scalars: { c: { diffusivity } },
    numerics: { convection, beta: 1 },
    time: { end: 1 },
  });
}

function sampled({ grid }, direction, formula) {
  return Float64Array.from({ length: grid.size }, (_, node) =>
    formula(grid.pointOf(node)[direction]),
  );
}

function slopeError(spec, scheme, shape = WAVE, direction = 0) {
  const equations = along(spec, scheme, direction);
  const [field, result] = [equations.vector(), equations.vector()];
  field.set(sampled(equations, direction, shape.value));
  new Derivative(equations.lines[direction], scheme).addTo(result, 1, field);
  return largest(
    sampled(equations, direction, shape.slope).map((exact, node) => result[node] - exact),
  );
}

/** The residual of a scalar in a uniform stream along x. */
function transport(equations, speed, formula) {
  const [state, result] = [equations.vector(), equations.vector()];
  equations.grid.field(state, 1).fill(speed);
  equations.grid.field(state, 4).set(sampled(equations, 0, formula));
  equations.residual(state, result);
  return equations.grid.field(result, 4);
}

/** The nodes on a wall are left out: their rows hold the boundary's condition. */
function curvatureError(spec) {
  const equations = along(spec, 'upwind5', 0, 1);
  const [both, damping] = [equations, along(spec)].map((each) => transport(each, 0, WAVE.value));
  const isInside = sampled(equations, 0, (x) => Number(spec.periodic || (x > 0 && x < 1)));
  const exact = sampled(equations, 0, WAVE.curvature);
  return largest(exact.map((value, node) => isInside[node] * (damping[node] - both[node] - value)));
}

describe('the first derivative', () => {
  // Without its dissipation, an upwind scheme gains an order.
  it.each([
    ['upwind3', 4],
    ['upwind5', 6],
    ['central8', 8],
  ])('of %s has order %d on a periodic axis, in every direction', (scheme, order) => {
    for (const direction of [0, 1, 2]) {
      const errors = [13, 26].map((n) => slopeError(ring(n), scheme, WAVE, direction));
      expect(Math.abs(orderOf(...errors) - order)).toBeLessThan(0.2);
    }
  });

  it.each([
    ['upwind3', 3.8],
    ['upwind5', 5.7],
    ['central8', 5.7],
  ])('of %s has order %d on a mapped periodic axis', (scheme, order) => {
    const errors = [32, 64].map((n) => slopeError(ring(n, MAPPED), scheme));
    expect(orderOf(...errors)).toBeGreaterThan(order);
  });

  // One order may be lost at a wall without any loss in the solution (Gustafsson 1975).
  it.each([
    ['upwind3', 2],
    ['upwind5', 3],
    ['central8', 3],
  ])('of %s has order %d up to the walls, mapped or not', (scheme, order) => {
    for (const more of [{}, MAPPED, { cluster: 'start' }]) {
      const errors = [400, 800].map((n) => slopeError(axis(n, more), scheme));
      expect(orderOf(...errors)).toBeGreaterThan(order - 0.2);
    }
  });

  it('of upwind5 and central8 is exact for any cubic between walls', () => {
    const coefficients = fc.array(fc.integer({ min: -9, max: 9 }), { minLength: 3, maxLength: 3 });
    const sizes = fc.integer({ min: 8, max: 41 });
    fc.assert(
      fc.property(
        fc.constantFrom('upwind5', 'central8'),
        sizes,
        coefficients,
        (scheme, n, [a, b, c]) => {
          const cubic = {
            value: (s) => a * s + b * s ** 2 + c * s ** 3,
            slope: (s) => a + 2 * b * s + 3 * c * s ** 2,
          };
          expect(slopeError(axis(n), scheme, cubic, n % 3)).toBeLessThan(1e-10);
        },
      ),
      { seed: 1, numRuns: 25 },
    );
  });
});

describe('convection with its dissipation', () => {
  it.each([
    ['upwind3', 3],
    ['upwind5', 5],
    ['central8', 8],
  ])('by %s has order %d, either way', (scheme, order) => {
    for (const speed of [1, -1]) {
      const errors = [24, 48].map((n) => {
        const equations = along(ring(n), scheme);
        const found = transport(equations, speed, WAVE.value);
        return largest(
          sampled(equations, 0, WAVE.slope).map((exact, k) => found[k] - speed * exact),
        );
      });
      expect(orderOf(...errors)).toBeGreaterThan(order - 0.1);
    }
  });
});

describe('the second derivative', () => {
  it.each([
    ['a periodic axis', 5.9, (n) => ring(n / 4)],
    ['a mapped periodic axis', 5.5, (n) => ring(n / 2, MAPPED)],
    ['an axis with walls', 2.8, (n) => axis(2 * n)],
    ['a mapped axis with walls', 2.8, (n) => axis(2 * n, MAPPED)],
  ])('on %s has order %d', (_, order, spec) => {
    expect(orderOf(curvatureError(spec(64)), curvatureError(spec(128)))).toBeGreaterThan(order);
  });
});
